"""What every graph in memory becomes: labelled vertices, and batches of edges between their numbers."""

from __future__ import annotations

import numbers
from array import array
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import IO, Any

from ._errors import InputError

Label = Any
BATCH_EDGES = 1 << 18


@dataclass
class Source:
    labels: Sequence[Label]
    batches: Iterable[array[int]]  # of two ends for each edge; all but the last have BATCH_EDGES
    attribute: Callable[[str], Sequence[Any]] | None = None  # each vertex's value, or None where it has none
    has_own_order: bool = False  # the user's object numbers its vertices, so a sequence can follow that order
    scratch: IO[bytes] | None = None  # where the batches wait
    notices: list[str] = field(default_factory=list)

    @cached_property
    def _numbers(self) -> dict[Label, int]:
        return {label: number for number, label in enumerate(self.labels)}

    def number_of(self, label: Label, keyword: str) -> int:
        """`keyword` is the argument that named the label."""
        if isinstance(self.labels, range):
            if is_whole(label) and 0 <= label < len(self.labels):
                return int(label)
        elif label in self._numbers:
            return self._numbers[label]
        is_closed = self.has_own_order or self.attribute
        advice = "" if is_closed else "; vertices that have no edge are given with vertices="
        raise InputError(f"{keyword}: the graph has no vertex {label!r}{advice}")


class Numbering(dict[Label, int]):
    """Numbers labels as they first appear."""

    def __missing__(self, label: Label) -> int:
        if label is None or (isinstance(label, float) and label != label):
            raise InputError(f"{label} stands in place of a vertex")
        number = self[label] = len(self)
        return number


def is_whole(label: Label) -> bool:
    return type(label) is int or (isinstance(label, numbers.Integral) and not isinstance(label, bool))


def plain(values: Iterable[Any]) -> Iterable[Any]:
    """An array's or a column's values as Python's own objects."""
    if hasattr(values, "columns"):
        raise TypeError("a whole table stands where one of its columns is expected")
    to_list = getattr(values, "tolist", None)
    return values if to_list is None else list(to_list())


def put_in_order(found: list[Label], extra: Iterable[Label]) -> tuple[list[Label], list[int] | None]:
    """Orders labels as an edge list's are: by value if all are whole numbers, and else as they appeared.

    Returns them with the `extra` ones, and each found label's new number unless those are unchanged.
    """
    labels, extra = found, list(plain(extra))
    if extra:
        numbering = Numbering(zip(found, range(len(found))))
        for label in extra:
            numbering[label]
        labels = list(numbering)
    if not all(map(is_whole, labels)):
        return labels, None
    ordered = sorted(labels)
    if ordered == labels:
        return labels, None
    numbers = dict(zip(ordered, range(len(ordered))))
    return ordered, [numbers[label] for label in found]
