"""Graphs in pandas tables."""

from __future__ import annotations

import operator
import re
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from ._arrays import Array, from_dense_matrix, from_edge_array
from ._errors import InputError, UsageError
from ._source import Label, Source

Table = Any

_USUAL_HEADINGS = ("source", "target"), ("src", "dst"), ("from", "to"), ("IID1", "IID2"), ("ID1", "ID2")
_OPERATORS = {
    ">=": operator.ge,
    "<=": operator.le,
    "!=": operator.ne,
    "==": operator.eq,
    ">": operator.gt,
    "<": operator.lt,
    "=": operator.eq,
}
_CONDITION = re.compile(rf"\s*(.+?)\s*({'|'.join(_OPERATORS)})\s*(.*?)\s*")


def _position(table: Table, name: Any) -> int:
    """A column goes by its heading or, as for a file, by its number from 1."""
    headings = list(table.columns)
    for position, heading in enumerate(headings):
        if str(heading) == str(name):
            return position
    if str(name).isdecimal() and 1 <= int(name) <= len(headings):
        return int(name) - 1
    raise UsageError(f"the table has no column {name!r}, but has {', '.join(map(repr, headings))}")


def _holds_ids(column: Any) -> bool:
    return column.dtype.kind not in "fcb"


def _id_columns(table: Table, columns: Any) -> list[Any]:
    if columns is not None:
        names = columns.split(",") if isinstance(columns, str) else list(columns)
        if len(names) != 2:
            raise UsageError(f"columns takes two columns, not {columns!r}")
        return [table.iloc[:, _position(table, name)] for name in names]
    for pair in _USUAL_HEADINGS:
        if all(name in table.columns for name in pair):
            return [table[name] for name in pair]
    every = [table.iloc[:, position] for position in range(table.shape[1])]
    candidates = every if len(every) == 2 else list(filter(_holds_ids, every))
    if len(candidates) != 2:
        headings = ", ".join(map(repr, table.columns))
        raise UsageError(f"say with columns=(A, B) which two columns hold the vertices, among {headings}")
    return candidates


def _passes(table: Table, condition: str, notices: list[str]) -> Array:
    match = _CONDITION.fullmatch(condition)
    if not match:
        raise UsageError(f"where takes COLUMN>VALUE with one of > >= < <= = !=, not {condition!r}")
    name, sign, value = match.groups()
    column, compare = table.iloc[:, _position(table, name.strip("'\""))], _OPERATORS[sign]
    is_ordering = compare not in (operator.eq, operator.ne)
    try:
        limit = float(value)
    except ValueError:
        if is_ordering:
            raise UsageError(f"where: {sign} takes a number, not {value!r}") from None
        return compare(column.astype(str), value.strip("'\"")).to_numpy(bool)
    cells = pd.to_numeric(column, errors="coerce").to_numpy(float, na_value=np.nan)
    # Text differs from every number, but cannot be put in order with one.
    is_unfit = np.isnan(cells) if is_ordering else column.isna().to_numpy()
    if is_unfit.any():
        notices.append(f"{is_unfit.sum()} cells of the column {name} are not numbers, and fail {condition}")
    return compare(cells, limit) & ~is_unfit


def rows_that_pass(table: Table, conditions: list[str], notices: list[str]) -> Array:
    passes = np.ones(len(table), bool)
    for condition in conditions:
        passes &= _passes(table, condition, notices)
    return passes


def _values(column: Any) -> Array:
    """NumPy's own times would come back as plain numbers."""
    return column.to_numpy(object if column.dtype.kind in "mM" else None)


def from_edge_table(table: Table, columns: Any, passes: Array, extra: Iterable[Label]) -> Source:
    first, second = map(_values, _id_columns(table, columns))
    if first.dtype != second.dtype:
        first, second = first.astype(object), second.astype(object)
    return from_edge_array(np.column_stack([first, second]), extra, passes)


def memberships_of(table: Table, columns: Any, passes: Array) -> Iterator[tuple[Label, Label]]:
    """Rows that fail a condition, or lack a group, only add their item."""
    items, groups = _id_columns(table, columns)
    if items.isna().any():
        raise InputError(f"row {items.isna().to_numpy().argmax()} (from 0) of the graph lacks a vertex")
    counts = groups.notna().to_numpy() & passes
    return zip(items.tolist(), np.where(counts, groups.to_numpy(object), np.array(None)).tolist())


def from_square_table(table: Table) -> Source:
    labels = table.index.tolist()
    if not table.index.is_unique or len(labels) != table.shape[1] or set(labels) != set(table.columns):
        raise InputError("an adjacency matrix has the same distinct labels on its rows and on its columns")
    return from_dense_matrix(table[labels].to_numpy(float, na_value=np.nan), labels)
