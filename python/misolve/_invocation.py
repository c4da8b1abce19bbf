"""Readies a job for a call: its options, its graph, and files for the sets that were given as objects."""

from __future__ import annotations

import contextlib
import os
import re
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from . import _library
from ._building import build
from ._errors import InputError, UsageError, warn
from ._flags import OPTIONS, is_path, require_known, set_flags
from ._graphs import source_of
from ._job import Job, Report
from ._results import Result
from ._source import Label, Source, plain
from ._weights import labelled_weights, weights_for

# The flags whose files name vertices. With any of them, the library must be told the labels.
_LABELLED_FILES = ("output", "assign", "include", "exclude", "initial", "members")

# So small a graph is still in the page cache after it is built, and not worth setting up io_uring for.
_CACHED_VERTICES = 1000

_VERTEX_IN_MESSAGE = re.compile(r"(?:(?<=between )|(?<=\d and )|(?<=vertex ))\d+")


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def _cell(label: Label) -> str:
    text = str(label)
    return text if text.isascii() and text.isdecimal() else _quoted(text)


def _initial_sets(initial: Any) -> list[Any]:
    """Strings in a list are labels, so several sets come as a list of results or of path objects."""
    if is_path(initial) or isinstance(initial, Result):
        return [initial]
    items = list(plain(initial))
    return items if items and all(isinstance(item, (Result, os.PathLike)) for item in items) else [items]


class Invocation:
    """Leaving it removes the scratch files. `flags` may also hold `members`, the set to check."""

    def __init__(self, command: int, flags: dict[str, Any]) -> None:
        self._scratch_files = contextlib.ExitStack()
        self._start = time.monotonic()
        self._command = command
        self._flags = {keyword: value for keyword, value in flags.items() if value is not None}
        self.job = Job()
        self.job.progress = self._flags.pop("progress", None)
        self.job.is_quiet = bool(self._flags.pop("quiet", False))
        require_known(self._flags.keys() - {"members"}, command)
        self._source: Source | None = None
        self._library_has_labels = True
        self.path: bytes | None = None
        self.members_path: bytes | None = None

    def __enter__(self) -> Invocation:
        return self

    def __exit__(self, *_exception: object) -> None:
        self._scratch_files.close()

    @property
    def labels(self) -> Sequence[Label] | None:
        """None for a graph in a file."""
        return self._source.labels if self._source else None

    def open(self, graph: Any) -> None:
        flags = self._flags
        if "weights" in flags and self._command != _library.FOR_CONVERT:
            flags.setdefault("weighted", True)
        if "initial" in flags:
            flags["initial"] = _initial_sets(flags["initial"])
        if is_path(graph):
            self.path = checked_path(graph)
            self._write_graphs_side_files()
            self._set_flags()
            return
        self._source = source = source_of(graph, flags)
        if source.scratch:
            self._scratch_files.enter_context(source.scratch)
        if flags.get("weighted") and source.attribute:
            flags.setdefault("weights", "weight")
        weights = weights_for(source, flags.pop("weights")) if "weights" in flags else None
        for keyword in flags.keys() - {"members"}:
            if OPTIONS[keyword].group == b"Input":
                raise UsageError(f"{keyword} does not apply to a graph that is a {type(graph).__name__}")
        for notice in () if self.job.is_quiet else source.notices:
            warn(notice)
        self._library_has_labels = self._names_labelled_file() and not isinstance(source.labels, range)
        if len(source.labels) <= _CACHED_VERTICES:
            flags.setdefault("io", "sync")
        self._set_flags()
        build(self.job, source, weights, labelled=self._library_has_labels)

    def call(self, function: Callable[..., int], *arguments: object) -> Report:
        """Runs the call that the invocation is for. Its time limit covers what came before it."""
        self.job.set("elapsed", f"{time.monotonic() - self._start:.6f}")
        try:
            self.job.call(function, *arguments)
        except InputError:
            raise InputError(self._name_offenders()) from None
        if "error" in self.job.report:
            self._name_offenders()
        return self.job.report

    def _name_offenders(self) -> str:
        """Puts labels in place of the numbers by which the library knows a graph in memory."""
        report, labels = self.job.report, self.labels
        if labels and not self._library_has_labels and report.keys() & {"offending_edge", "offending_vertex"}:
            known = labels
            report["error"] = _VERTEX_IN_MESSAGE.sub(
                lambda match: repr(known[int(match[0])]), report["error"]
            )
            if "offending_edge" in report:
                report["offending_edge"] = [labels[int(end)] for end in report["offending_edge"]]
            else:
                report["offending_vertex"] = labels[int(report["offending_vertex"])]
        return str(report["error"])

    def _names_labelled_file(self) -> bool:
        values = [self._flags.get(keyword) for keyword in _LABELLED_FILES] + self._flags.get("initial", [])
        return self._command == _library.FOR_CONVERT or any(map(is_path, values))

    def _write(self, keyword: str, rows: Iterable[str]) -> str:
        scratch = self._scratch_files.enter_context(
            tempfile.NamedTemporaryFile(
                "w", encoding="utf-8", errors="surrogateescape", newline="", dir=self._flags.get("tmp_dir")
            )
        )
        scratch.writelines(f"{row}\n" for row in rows)
        scratch.flush()
        self.job.aliases[scratch.name] = keyword
        return scratch.name

    def _rows_of_set(self, keyword: str, vertices: Iterable[Label]) -> Iterator[str]:
        source = self._source
        for label in dict.fromkeys(plain(vertices)):
            if isinstance(label, bool):
                raise UsageError(f"{keyword} takes the vertices themselves, and not a mask of True and False")
            if source is None:
                yield _cell(label)
            else:
                number = source.number_of(label, keyword)
                yield _cell(source.labels[number]) if self._library_has_labels else str(number)

    def _as_file(self, keyword: str, vertices: Any) -> Any:
        if is_path(vertices):
            return vertices
        if keyword in ("initial", "members") and self._flags.get("set_format", "ids") != "ids":
            raise UsageError(f"with this set_format, {keyword} must be a file")
        return self._write(keyword, self._rows_of_set(keyword, vertices))

    def _write_graphs_side_files(self) -> None:
        flags = self._flags
        if "vertices" in flags:
            flags["vertices"] = self._as_file("vertices", flags["vertices"])
        if "weights" in flags and not is_path(flags["weights"]):
            rows = [f"{_cell(label)}\t{weight}" for label, weight in labelled_weights(flags["weights"])]
            flags["weights"] = self._write("weights", ["id\tweight", *rows])

    def _set_flags(self) -> None:
        flags = self._flags
        for keyword in flags.keys() & {"include", "exclude"}:
            flags[keyword] = self._as_file(keyword, flags[keyword])
        if "initial" in flags:
            flags["initial"] = [self._as_file("initial", each) for each in flags["initial"]]
        if "members" in flags:
            self.members_path = checked_path(self._as_file("members", flags.pop("members")))
        set_flags(self.job, flags)


def checked_path(path: Any) -> bytes:
    encoded = os.fsencode(path)
    if b"\0" in encoded:
        raise UsageError(f"the path {path!r} holds a NUL character")
    return encoded
