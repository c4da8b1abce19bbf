"""The library's statuses as exceptions, and its notices as warnings."""

from __future__ import annotations

import inspect
import warnings
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._results import Result


class Error(Exception):
    """Any failure of misolve. `result` is the set if one was found, as when only writing it failed."""

    result: Result | None = None


class UsageError(Error, ValueError):
    """An argument is wrong, or does not go with the others."""


class InputError(Error, ValueError):
    """The graph, its weights or a set is bad or damaged. The message names the place and the cause."""


class ResourceError(Error, OSError):
    """Memory, disk or descriptors ran out, or I/O failed."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a search. `result` is the best set so far, or None if the search had not begun."""

    result: Result | None = None


class Notice(UserWarning):
    """What a user should know, though it is no failure."""


def warn(text: str) -> None:
    """Gives a notice that points at the line that called the package."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(text, Notice, stacklevel=level)
