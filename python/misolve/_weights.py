"""Vertex weights, from any of the forms that they are given in."""

from __future__ import annotations

import math
from array import array
from collections.abc import Iterable, Sequence
from typing import Any

from ._errors import InputError, UsageError
from ._flags import is_path
from ._source import Label, Source, is_whole, plain


def _has_labels(weights: Any) -> bool:
    return hasattr(weights, "items") and not hasattr(weights, "columns")


def labelled_weights(weights: Any) -> Iterable[tuple[Label, Any]]:
    """A mapping or a pandas Series gives its own labels. A sequence is indexed by id."""
    if _has_labels(weights):
        items: Iterable[tuple[Label, Any]] = weights.items()
        return items
    return enumerate(plain(weights))


def _by_attribute(source: Source, name: Any) -> Sequence[Any]:
    if source.attribute is None or not isinstance(name, str):
        raise UsageError("for this kind of graph, weights takes a mapping, a Series or a sequence")
    values = source.attribute(name)
    if values and all(value is None for value in values):
        raise InputError(f"weights: no vertex has the attribute {name!r}")
    return values


def _in_vertex_order(source: Source, weights: Any) -> Sequence[Any]:
    """None stands for a weight that is not given."""
    if is_path(weights):
        return _by_attribute(source, weights)
    if not _has_labels(weights):
        if source.has_own_order:
            values = list(plain(weights))
            if len(values) != len(source.labels):
                raise InputError(f"weights: there are {len(values)} for {len(source.labels)} vertices")
            return values
        if not all(map(is_whole, source.labels)):
            raise UsageError("weights: a sequence is indexed by id; for these labels give a mapping")
    values = [None] * len(source.labels)
    for label, weight in labelled_weights(weights):
        number = source.number_of(label, "weights")
        if values[number] is not None and values[number] != weight:
            raise InputError(f"weights: vertex {label!r} has two different weights")
        values[number] = weight
    return values


def _is_finite(value: Any) -> bool:
    try:
        return math.isfinite(value)
    except (TypeError, OverflowError):
        return False


def weights_for(source: Source, weights: Any) -> array[Any]:
    """Whole numbers stay exact. Any others become doubles, which the library scales."""
    values = _in_vertex_order(source, weights)
    missing = sum(value is None for value in values)
    if missing:
        values = [1 if value is None else value for value in values]
        source.notices.append(f"weights: {missing} of {len(values)} vertices are given no weight, and get 1")
    try:
        whole = array("q", values)
        if min(whole, default=0) >= 0:
            return whole
    except (TypeError, OverflowError):
        pass
    for label, value in zip(source.labels, values):
        if not _is_finite(value):
            raise InputError(f"weights: vertex {label!r} has {value!r}, which is not a finite number")
    return array("d", values)
