"""The suites by name, in the order in which they run."""

from collections.abc import Callable

from lab import Lab
from suites import budget, cold, conversion, pace, papers, parts, quality, race, scale
from suites.common import Report

SUITES: dict[str, Callable[[Lab], Report]] = {
    "large": scale.large,
    "scaling": scale.scaling,
    "threads": scale.threads,
    "race": race.race,
    "progress": race.progress,
    "tight": budget.tight,
    "memory": budget.memory_sweep,
    "quality": quality.quality,
    "pace": pace.pace,
    "dumps": conversion.dumps,
    "parsing": conversion.parsing,
    "io": cold.cold_reads,
    "parts": parts.parts,
    "weighted": papers.weighted,
    "dense": papers.dense,
    "sparse": papers.sparse,
}
