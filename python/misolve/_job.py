"""A job of the C library.

A working call runs on a thread of its own, without the GIL. The caller's thread serves its callbacks, so
the user's code runs where it was called from, and Ctrl-C is raised in Python code that can ask for a stop.
"""

from __future__ import annotations

import json
import math
import os
import queue
import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from . import _library
from ._errors import Error, InputError, ResourceError, UsageError, warn
from ._library import CONTINUE, STOP, library

Report = dict[str, Any]

_ERRORS = {_library.USAGE: UsageError, _library.BAD_INPUT: InputError, _library.RESOURCE: ResourceError}

# A signal that reaches another thread does not end a wait, so waits are short.
_WAIT_SECONDS = 0.05


@dataclass(frozen=True)
class Progress:
    """How far a call has come. `done` and `total` count within the phase; what is not known is None."""

    phase: str
    done: int
    total: int | None
    best: float | None
    bound: float | None
    seconds: float


def _weight(value: float) -> float | None:
    if math.isnan(value):
        return None
    return int(value) if value.is_integer() else value


def _progress_from(fields: _library.ProgressFields) -> Progress:
    best, bound = _weight(fields.real_best), _weight(fields.real_bound)
    return Progress(fields.phase.decode(), fields.done, fields.total or None, best, bound, fields.seconds)


class Relay:
    """Carries the callbacks of one working call to the caller's thread, and the answers back."""

    def __init__(self) -> None:
        self._requests: queue.SimpleQueue[Callable[[], object] | None] = queue.SimpleQueue()
        self._answers: queue.SimpleQueue[int] = queue.SimpleQueue()
        self._is_over = threading.Event()
        self.is_stopping = False

    def ask(self, request: Callable[[], object]) -> int:
        """For the library's threads: has the request run, and gives STOP if it returned True or raised."""
        if self.is_stopping:
            return STOP
        self._requests.put(request)
        return self._answers.get()

    def run(self, call: Callable[[], None]) -> None:
        """Any exception stops the call, and is raised once that has ended. A second one does not wait."""

        def work() -> None:
            try:
                call()
            finally:
                self._is_over.set()
                self._requests.put(None)

        thread = threading.Thread(target=work, name="misolve", daemon=True)
        try:
            thread.start()
            self._serve()
        except BaseException:
            self.is_stopping = True
            self._answers.put(STOP)
            while thread.ident is not None and not self._is_over.wait(_WAIT_SECONDS):
                pass
            raise

    def _serve(self) -> None:
        while True:
            try:
                request = self._requests.get(timeout=_WAIT_SECONDS)
            except queue.Empty:
                continue
            if request is None:
                return
            self._answers.put(STOP if request() is True else CONTINUE)


class Job:
    """Owns a mis_job, and frees it when neither a result nor a running call refers to it."""

    def __init__(self) -> None:
        self.handle: int = library.mis_new()
        if not self.handle:
            raise MemoryError
        self.progress: Callable[[Progress], object] | None = None
        self.is_quiet = False
        self.report: Report = {}  # of the latest call that has ended
        self.aliases: dict[str, str] = {}  # what messages call the package's own scratch files

    def __del__(self, free: Callable[[int], None] = library.mis_free) -> None:
        free(self.handle)

    def set(self, name: str, value: str) -> None:
        if "\0" in value:
            raise UsageError(f"{name} holds a NUL character")
        if library.mis_set(self.handle, name.encode(), os.fsencode(value)):
            raise UsageError(os.fsdecode(library.mis_error(self.handle)))

    def call(self, function: Callable[..., int], *arguments: object, relay: Relay | None = None) -> Report:
        """Runs a working call, and raises its failure. An invalid set is a finding and no failure."""
        relay = relay or Relay()
        on_progress, on_notice = self._callbacks(relay)
        self.report = {}

        def work() -> None:
            library.mis_on_progress(self.handle, on_progress, None)
            library.mis_on_notice(self.handle, on_notice, None)
            function(self.handle, *arguments)
            self.report = json.loads(library.mis_json(self.handle))

        relay.run(work)
        return self._checked_report()

    def call_here(self, function: Callable[..., int], *arguments: object) -> Report:
        """The same on the caller's thread, for a call that is too brief to need watching."""
        library.mis_on_progress(self.handle, _library.ProgressCallback(0), None)
        library.mis_on_notice(self.handle, _library.NoticeCallback(0), None)
        function(self.handle, *arguments)
        self.report = json.loads(library.mis_json(self.handle))
        return self._checked_report()

    def _checked_report(self) -> Report:
        status = self.report.get("status", _library.OK)
        if status != _library.OK:
            self.report["error"] = self._with_aliases(self.report["error"])
        if status not in (_library.OK, _library.INVALID_SET):
            raise _ERRORS.get(status, Error)(self.report["error"])
        return self.report

    def _callbacks(self, relay: Relay) -> tuple[object, object]:
        progress, is_quiet, with_aliases = self.progress, self.is_quiet, self._with_aliases

        def on_progress(_user: None, fields: Any) -> int:
            if progress is None:
                return STOP if relay.is_stopping else CONTINUE
            state = _progress_from(fields.contents)
            return relay.ask(lambda: progress is not None and progress(state))

        def on_notice(_user: None, text: bytes) -> None:
            if not is_quiet:
                relay.ask(lambda: warn(with_aliases(text.decode(errors="replace"))))

        return _library.ProgressCallback(on_progress), _library.NoticeCallback(on_notice)

    def _with_aliases(self, message: str) -> str:
        for path, alias in self.aliases.items():
            message = message.replace(path, alias)
        return message
