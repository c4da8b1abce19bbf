"""Tells what kind of graph an object is. No library is imported that the user has not imported already."""

from __future__ import annotations

import itertools
import sys
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

from ._errors import InputError, UsageError
from ._flags import is_path, repeated
from ._iterables import from_iterable, in_batches
from ._source import Source, put_in_order


def is_instance(value: object, module: str, name: str) -> bool:
    kind = getattr(sys.modules.get(module), name, None)
    return isinstance(kind, type) and isinstance(value, kind)


def _from_networkx(graph: Any) -> Source:
    labels, _ = put_in_order(list(graph), ())
    numbers = dict(zip(labels, range(len(labels))))
    ends = map(numbers.__getitem__, itertools.chain.from_iterable(graph.edges()))
    return Source(labels, in_batches(ends), lambda name: [graph.nodes[label].get(name) for label in labels])


def _from_igraph(graph: Any) -> Source:
    attributes = graph.vs.attributes()
    labels = graph.vs["name"] if "name" in attributes else range(graph.vcount())
    for label, count in Counter(labels if "name" in attributes else ()).items():
        if count > 1:
            raise InputError(f"{count} vertices of the graph have the name {label!r}")

    def attribute(name: str) -> list[Any]:
        return list(graph.vs[name]) if name in attributes else [None] * len(labels)

    ends = itertools.chain.from_iterable(graph.get_edgelist())
    return Source(labels, in_batches(ends), attribute, has_own_order=True)


def _take_vertices(flags: dict[str, Any]) -> Iterable[Any]:
    extra: Iterable[Any] = flags.pop("vertices", ())
    if is_path(extra):
        raise UsageError("for a graph in memory, vertices takes the labels themselves and not a file")
    return extra


def _from_items(items: Iterable[Any], form: str, flags: dict[str, Any]) -> Source:
    return from_iterable(items, form, _take_vertices(flags), flags.get("tmp_dir"))


def _from_pandas(table: Any, flags: dict[str, Any]) -> Source:
    from . import _tables

    form = flags.pop("from_", "edges")
    if form == "matrix":
        return _tables.from_square_table(table)
    notices: list[str] = []
    columns = flags.pop("columns", None)
    passes = _tables.rows_that_pass(table, repeated(flags.pop("where", ())), notices)
    if form == "memberships":
        source = _from_items(_tables.memberships_of(table, columns, passes), form, flags)
    elif form == "edges":
        source = _tables.from_edge_table(table, columns, passes, _take_vertices(flags))
    else:
        raise UsageError(f"from_ takes edges, memberships or matrix for a table, not {form!r}")
    source.notices += notices
    return source


def _from_numpy(cells: Any, flags: dict[str, Any]) -> Source:
    from . import _arrays

    cells, form = sys.modules["numpy"].asarray(cells), flags.pop("from_", "edges")
    if form == "matrix":
        return _arrays.from_dense_matrix(cells)
    if form == "edges" and cells.dtype.names is None:
        return _arrays.from_edge_array(cells, _take_vertices(flags))
    return _from_items(cells.tolist(), form, flags)


def source_of(graph: Any, flags: dict[str, Any]) -> Source:
    """Removes from `flags` those that it has applied."""
    if is_instance(graph, "networkx", "Graph"):
        return _from_networkx(graph)
    if is_instance(graph, "igraph", "Graph"):
        return _from_igraph(graph)
    if is_instance(graph, "pandas", "DataFrame"):
        return _from_pandas(graph, flags)
    if is_instance(graph, "numpy", "ndarray"):
        return _from_numpy(graph, flags)
    if "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(graph):
        from . import _arrays

        return _arrays.from_sparse_matrix(graph)
    # Other libraries' tables give their columns when iterated, and those could pass for pairs.
    if not isinstance(graph, Iterable) or hasattr(graph, "columns"):
        raise TypeError(f"cannot read a {type(graph).__name__} as a graph; give its edges as pairs")
    # networkx's views of edges are mappings from pairs.
    is_adjacency = isinstance(graph, Mapping) and not type(graph).__name__.endswith("EdgeView")
    return _from_items(graph, flags.pop("from_", "adjacency" if is_adjacency else "edges"), flags)
