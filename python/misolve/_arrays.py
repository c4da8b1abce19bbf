"""Graphs in NumPy arrays and SciPy matrices, read without a Python object for each edge."""

from __future__ import annotations

import sys
from array import array
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from ._errors import InputError
from ._source import BATCH_EDGES, Label, Numbering, Source, put_in_order

Array = Any


def _batches(first: Array, second: Array) -> Iterator[array[int]]:
    for start in range(0, len(first), BATCH_EDGES):
        part = slice(start, start + BATCH_EDGES)
        ends = np.empty((len(first[part]), 2), np.uint32)
        ends[:, 0], ends[:, 1] = first[part], second[part]
        yield array("I", ends.tobytes())


def _require_square(shape: tuple[int, ...]) -> None:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(f"an adjacency matrix is square, but this has the shape {shape}")


def from_sparse_matrix(matrix: Any) -> Source:
    _require_square(matrix.shape)
    cells = matrix.tocoo(copy=False)
    if cells.dtype.kind not in "bu" and not (cells.data > 0).all():
        # Entries that share a cell are summed, and only then can they be told from zero.
        cells = cells.tocsr().tocoo(copy=False)
    rows, columns = cells.row, cells.col
    if not cells.data.all():
        rows, columns = rows[cells.data != 0], columns[cells.data != 0]
    return Source(range(matrix.shape[0]), _batches(rows, columns), has_own_order=True)


def from_dense_matrix(cells: Array, labels: list[Label] | None = None) -> Source:
    """A cell that is NaN makes no edge."""
    _require_square(cells.shape)
    rows, columns = np.nonzero((cells != 0) & (cells == cells))
    return Source(labels or range(len(cells)), _batches(rows, columns), has_own_order=True)


def _number_integers(values: Array) -> tuple[Array, list[Label]]:
    """Where ids are dense, a table of them is far quicker than a sort."""
    if values.min() < 0 or values.max() > 4 * len(values):
        distinct, numbers = np.unique(values, return_inverse=True)
        return numbers, distinct.tolist()
    is_used = np.zeros(int(values.max()) + 1, bool)
    is_used[values] = True
    return (np.cumsum(is_used, dtype=np.uint32) - 1)[values], np.flatnonzero(is_used).tolist()


def _number_values(values: Array) -> tuple[Array, list[Label]]:
    """Each value's number, and the distinct values."""
    if values.dtype.kind in "iu" and len(values):
        return _number_integers(values)
    if "pandas" in sys.modules:
        numbers, distinct = sys.modules["pandas"].factorize(values)
        if (numbers < 0).any():
            raise InputError(f"row {(numbers < 0).argmax() // 2} (from 0) of the graph lacks a vertex")
        return numbers, distinct.tolist()
    numbering = Numbering()
    return np.fromiter(map(numbering.__getitem__, values.tolist()), np.uint32), list(numbering)


def _whole_ids(values: Array) -> Array:
    """Ids often come as floats, as from numpy.loadtxt. Others are likelier to be a column of weights."""
    is_id = (values == np.floor(values)) & (np.abs(values) <= 2 ** (np.finfo(values.dtype).nmant + 1))
    if not is_id.all():
        place = int(is_id.argmin())
        raise InputError(f"row {place // 2} (from 0) of the graph has {values[place]} in place of a vertex")
    return values.astype(np.int64)


def from_edge_array(edges: Array, extra: Iterable[Label], is_edge: Array | None = None) -> Source:
    """Rows for which `is_edge` is false only add their vertices."""
    if edges.size and (edges.ndim != 2 or edges.shape[1] != 2 or edges.dtype.kind == "b"):
        raise InputError(
            f"an array of edges has two columns of ids, and not {edges.dtype} in the shape {edges.shape}; "
            'transpose or slice it, or give from_="matrix" for an adjacency matrix'
        )
    values = edges.ravel()
    numbers, found = _number_values(_whole_ids(values) if values.dtype.kind == "f" else values)
    labels, new_numbers = put_in_order(found, extra)
    if new_numbers is not None:
        numbers = np.array(new_numbers, np.uint32)[numbers]
    ends = numbers.reshape(-1, 2)
    if is_edge is not None:
        ends = ends[is_edge]
    return Source(labels, _batches(ends[:, 0], ends[:, 1]))
