"""Hands a graph in memory to the library."""

from __future__ import annotations

import itertools
from array import array
from collections.abc import Sequence
from typing import Any

from ._errors import InputError
from ._job import Job, Relay
from ._library import Batch, BatchCallback, library
from ._source import BATCH_EDGES, Label, Source


def _label_text(labels: Sequence[Label]) -> bytes:
    spelled: dict[str, Label] = {}
    for label in labels:
        text = str(label)
        if text in spelled:
            raise InputError(f"the vertices {spelled[text]!r} and {label!r} would look the same in a file")
        if not text or "\0" in text:
            raise InputError(f"the vertex {label!r} cannot be written to a file")
        spelled[text] = label
    return "\0".join(spelled).encode() + b"\0"


def _address(values: array[Any] | None, typecode: str) -> int | None:
    return values.buffer_info()[0] if values is not None and values.typecode == typecode else None


def build(job: Job, source: Source, weights: array[Any] | None, labelled: bool) -> None:
    """Unless `labelled`, the library knows the vertices by their numbers."""
    vertices, labels = len(source.labels), _label_text(source.labels) if labelled else None
    rest = iter(source.batches)
    ends = next(rest, array("I"))
    is_small = max(vertices, len(ends)) < BATCH_EDGES
    if is_small and not labelled and _address(weights, "d") is None:
        # All batches but the last are full, so this is the whole graph.
        job.call_here(
            library.mis_build, vertices, _address(ends, "I"), len(ends) // 2, _address(weights, "q")
        )
        return
    batches = itertools.chain([ends], rest)

    def fill(batch: Batch) -> None:
        nonlocal ends  # The library reads it after this has returned.
        ends = next(batches, array("I"))
        batch.ends, batch.edges = _address(ends, "I"), len(ends) // 2
        batch.vertices, batch.labels = vertices, labels
        batch.weights, batch.real_weights = _address(weights, "q"), _address(weights, "d")

    relay = Relay()
    next_batch = BatchCallback(lambda _user, batch: relay.ask(lambda: fill(batch.contents)))
    job.call(library.mis_build_from, next_batch, None, relay=relay)
