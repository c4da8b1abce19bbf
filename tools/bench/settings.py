"""What the user chose: where things are, and how much to run."""

from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class Settings:
    graphs: Path
    work: Path
    stand_ins: Path
    programs: dict[str, Path] = field(default_factory=dict)  # those that are at hand, by name
    large: str = "web325"
    seeds: int = 3
    repeat_under: float = 100
    time_scale: float = 1
    jobs: int = 1
    only_graphs: frozenset[str] = frozenset()
    only_programs: frozenset[str] = frozenset()
    redo: frozenset[str] = frozenset()
