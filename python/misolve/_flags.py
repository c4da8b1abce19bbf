"""Keyword arguments as the library's options."""

from __future__ import annotations

import datetime
import difflib
import itertools
import os
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from ._job import Job
from ._library import Option, library

_JOINTS = {"columns": ",", "part": "/"}
_REPEATABLE = ("initial", "param", "where")


def _options() -> Iterator[Option]:
    for index in itertools.count():
        option = library.mis_option_at(index)
        if not option:
            return
        yield option.contents


def _keyword(name: str) -> str:
    return "from_" if name == "from" else name.replace("-", "_")


OPTIONS = {_keyword(option.name.decode()): option for option in _options()}


def is_path(value: object) -> bool:
    return isinstance(value, (str, bytes, os.PathLike))


def require_known(keywords: Iterable[str], command: int) -> None:
    for keyword in keywords:
        if keyword not in OPTIONS or not OPTIONS[keyword].commands & command:
            known = [name for name, option in OPTIONS.items() if option.commands & command]
            advice = "".join(
                f"; did you mean {name}?" for name in difflib.get_close_matches(keyword, known, 1)
            )
            raise TypeError(f"unexpected keyword argument {keyword!r}{advice}")


def _text(keyword: str, value: Any) -> str:
    if is_path(value):
        return os.fsdecode(value)
    if isinstance(value, datetime.timedelta):
        return str(value.total_seconds())
    if OPTIONS[keyword].argument is None:
        return "true" if value else "false"
    if keyword == "header" and isinstance(value, bool):
        return "yes" if value else "no"
    if keyword in _JOINTS and isinstance(value, Iterable):
        return _JOINTS[keyword].join(map(str, value))
    return str(value)


def repeated(value: Any) -> list[Any]:
    """The values of a flag that may be given several times."""
    if isinstance(value, Mapping):
        return [f"{name}={number}" for name, number in value.items()]
    return [value] if is_path(value) else list(value)


def set_flags(job: Job, flags: Mapping[str, Any]) -> None:
    for keyword, value in flags.items():
        for each in repeated(value) if keyword in _REPEATABLE else [value]:
            job.set(OPTIONS[keyword].name.decode(), _text(keyword, each))
