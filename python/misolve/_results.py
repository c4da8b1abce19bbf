"""What the calls return."""

from __future__ import annotations

import ctypes
import threading
from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from ._job import Job, Report
from ._library import NO_VERTEX, library
from ._source import Label

# Up to these sizes a result takes all of its answers at once, so that keeping thousands of results holds no
# open files. A larger graph stays open, and its answers cost nothing until they are asked for.
_SMALL_VERTICES, _SMALL_EDGES = 250_000, 5_000_000


def _zeros(count: int) -> array[int]:
    return array("I", [0]) * count


class _Answers:
    """Reads a solved job's set under the user's labels. Without `labels`, the graph's file has them."""

    def __init__(self, job: Job, labels: Sequence[Label] | None) -> None:
        self._job, self._labels = job, labels
        self._size: int = job.report["size"]
        self._vertices: int = job.report["vertices"]
        self.are_few: bool = self._vertices <= _SMALL_VERTICES and job.report["edges"] <= _SMALL_EDGES
        self._lock = threading.Lock()
        job.progress = None

    def vertices(self) -> list[Label]:
        with self._lock:
            members = _zeros(self._size)
            library.mis_members(self._job.handle, members.buffer_info()[0], len(members))
            if self._labels is None:
                return self._stored_labels(members.buffer_info()[0], len(members))
            return list(map(self._labels.__getitem__, members))

    def assignment(self) -> dict[Label, Label | None]:
        with self._lock:
            members = _zeros(self._vertices + 1)
            if self.are_few:
                self._job.call_here(library.mis_assign, members.buffer_info()[0])
            else:
                self._job.call(library.mis_assign, members.buffer_info()[0])
            labels = self._stored_labels(None, self._vertices) if self._labels is None else self._labels
            return {label: None if m == NO_VERTEX else labels[m] for label, m in zip(labels, members)}

    def _stored_labels(self, vertices: int | None, count: int) -> list[Label]:
        size = self._job.call_here(library.mis_labels, vertices, count, None, 0)["bytes"]
        text = ctypes.create_string_buffer(size)
        are_names = self._job.call_here(library.mis_labels, vertices, count, text, size)["named"]
        labels: list[Label] = text.raw.decode(errors="surrogateescape").split("\0")[:-1]
        return labels if are_names else list(map(int, labels))


class Result:
    """A valid, maximal set (a minimal cover). Iterating over it gives its vertices."""

    size: int
    weight: float
    """The size, unless weights count."""
    bound: float
    """Proven: no independent set or clique weighs more, and no cover less."""
    optimal: bool
    stop: str
    """Why the search ended: optimal, target, time-limit, work-limit, stalled or interrupted."""
    report: Report
    """All that the command's --json gives."""

    def __init__(self, job: Job, labels: Sequence[Label] | None) -> None:
        self.report = report = job.report
        self.size, self.weight, self.bound = report["size"], report["weight"], report["bound"]
        self.optimal, self.stop = report["optimal"], report["stop"]
        self._answers: _Answers | None = _Answers(job, labels)
        self._vertices: list[Label] | None = None
        self._assignment: dict[Label, Label | None] | None = None
        if self._answers.are_few:
            self._take_answers()

    @property
    def vertices(self) -> list[Label]:
        """The members under the user's labels, in the graph's order."""
        if self._vertices is None:
            assert self._answers
            self._vertices = self._answers.vertices()
        return self._vertices

    @property
    def assignment(self) -> dict[Label, Label | None]:
        """For each vertex, the member of the independent set that stands for it.

        A member stands for itself. Otherwise it is the heaviest neighbour in the set, then the first, and
        None for an excluded vertex that has no neighbour in the set.
        """
        if not self._has_assignment:
            raise AttributeError("only an independent set has an assignment")
        if self._assignment is None:
            assert self._answers
            self._assignment = self._answers.assignment()
        return self._assignment

    @property
    def _has_assignment(self) -> bool:
        return bool(self.report["problem"] == "independent-set")

    def _take_answers(self) -> None:
        self._vertices = self.vertices
        self._assignment = self.assignment if self._has_assignment else None
        self._answers = None

    def __getstate__(self) -> dict[str, Any]:
        self._take_answers()
        return self.__dict__

    def __iter__(self) -> Iterator[Label]:
        return iter(self.vertices)

    def __repr__(self) -> str:
        names = "size", "weight", "bound", "optimal", "stop"
        return f"Result({', '.join(f'{name}={getattr(self, name)!r}' for name in names)})"


@dataclass(frozen=True)
class Verdict:
    """What check found. It is true if the set is valid, and otherwise `reason` names an offender."""

    valid: bool
    maximal: bool
    size: int
    weight: float
    reason: str
    report: Report = field(repr=False)

    def __bool__(self) -> bool:
        return self.valid
