"""Graphs that are read item by item: pairs, groups, memberships and adjacency lists."""

from __future__ import annotations

import itertools
import reprlib
import tempfile
from array import array
from collections.abc import Iterable, Iterator, Mapping
from typing import IO, Any

from ._errors import InputError, UsageError
from ._source import BATCH_EDGES, Label, Numbering, Source, plain, put_in_order

_BATCH_BYTES = 8 * BATCH_EDGES
_LARGEST_GROUP = 10_000
_TEXT = (str, bytes)


def _refusal(index: int, item: object, expected: str) -> InputError:
    return InputError(f"item {index} of the graph is not {expected}: {reprlib.repr(item)}")


def _pairs(items: Iterable[Any]) -> Iterator[tuple[Label, Label]]:
    for index, item in enumerate(items):
        try:
            first, second = () if isinstance(item, _TEXT) else item
        except (TypeError, ValueError):
            raise _refusal(index, item, "a pair") from None
        yield first, second


def _rows(items: Iterable[Any]) -> Iterator[Iterable[Label]]:
    for index, item in enumerate(items):
        if isinstance(item, _TEXT) or not isinstance(item, Iterable):
            raise _refusal(index, item, "a collection of vertices")
        yield plain(item)


def _ends_of_edges(items: Iterable[Any], numbering: Numbering) -> Iterator[int]:
    return map(numbering.__getitem__, itertools.chain.from_iterable(_pairs(items)))


def _ends_within(groups: Iterable[Iterable[int]]) -> Iterator[int]:
    for group in groups:
        members = dict.fromkeys(group)
        if len(members) > _LARGEST_GROUP:
            raise InputError(
                f"a group has {len(members):,} members, and one in memory may have {_LARGEST_GROUP:,}; "
                "give the groups as a file, where their pairs need not all be listed"
            )
        yield from itertools.chain.from_iterable(itertools.combinations(members, 2))


def _ends_of_groups(items: Iterable[Any], numbering: Numbering) -> Iterator[int]:
    groups = _rows(items.values() if isinstance(items, Mapping) else items)
    return _ends_within(map(numbering.__getitem__, group) for group in groups)


def _ends_of_memberships(items: Iterable[Any], numbering: Numbering) -> Iterator[int]:
    groups: dict[Label, list[int]] = {}
    for member, group in _pairs(items.items() if isinstance(items, Mapping) else items):
        number = numbering[member]
        if group is not None and group == group:
            groups.setdefault(group, []).append(number)
    return _ends_within(groups.values())


def _ends_of_adjacency(items: Iterable[Any], numbering: Numbering) -> Iterator[int]:
    rows = _rows(items)
    if isinstance(items, Mapping):
        rows = (itertools.chain([vertex], row) for vertex, row in zip(items, _rows(items.values())))
    for row in rows:
        numbers = [numbering[label] for label in row]
        for neighbour in numbers[1:]:
            yield from (numbers[0], neighbour)


_READERS = {
    "edges": _ends_of_edges,
    "groups": _ends_of_groups,
    "memberships": _ends_of_memberships,
    "adjacency": _ends_of_adjacency,
}


def in_batches(ends: Iterator[int]) -> Iterator[array[int]]:
    while batch := array("I", itertools.islice(ends, 2 * BATCH_EDGES)):
        yield batch


def _read_back(spool: IO[bytes], new_numbers: list[int] | None) -> Iterator[array[int]]:
    spool.seek(0)
    while batch := array("I", spool.read(_BATCH_BYTES)):
        yield batch if new_numbers is None else array("I", map(new_numbers.__getitem__, batch))


def from_iterable(items: Iterable[Any], form: str, extra: Iterable[Label], tmp_dir: str | None) -> Source:
    """Reads the items once. The edges wait in a scratch file, since the last label may change the order."""
    if form not in _READERS:
        raise UsageError(f"from_ takes {', '.join(_READERS)} for this kind of graph, not {form!r}")
    numbering = Numbering()
    spool = tempfile.SpooledTemporaryFile(_BATCH_BYTES, dir=tmp_dir)
    try:
        for batch in in_batches(_READERS[form](items, numbering)):
            spool.write(batch.tobytes())
        labels, new_numbers = put_in_order(list(numbering), extra)
    except BaseException:
        spool.close()
        raise
    return Source(labels, _read_back(spool, new_numbers), scratch=spool)
