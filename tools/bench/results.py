"""Measurements, and the file that keeps them: one JSON object a line, of which a key's last counts."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from process import Finished

Trace = list[tuple[float, int]]  # seconds from the start of the process, and the size then


@dataclass
class Result:
    seconds: float = 0
    cpu_seconds: float = 0
    peak_rss: int = 0
    size: int = 0  # the confirmed size or weight
    trace: Trace = field(default_factory=list)
    report: dict[str, Any] = field(default_factory=dict)  # the program's own figures
    remarks: list[str] = field(default_factory=list)  # what a table must say about this run
    error: str = ""

    @classmethod
    def of(cls, finished: Finished, report: dict[str, Any] | None = None) -> "Result":
        return cls(finished.seconds, finished.cpu_seconds, finished.peak_rss, report=report or {})

    @property
    def core_share(self) -> float:
        """Of one core, that the run had. CPU times are too coarse to tell for short runs."""
        return min(1, self.cpu_seconds / self.seconds) if self.seconds > 0.5 else 1

    def time_to(self, size: float) -> float:
        """Infinite if the run never got there. A size counts only if the confirmed set has it too."""
        if self.size < size:
            return float("inf")
        return next((seconds for seconds, reached in self.trace if reached >= size), self.seconds)


def improvements(points: Trace) -> Trace:
    """The points that beat all earlier ones, and of those at one moment only the last."""
    best_at: dict[float, int] = {}
    best = 0
    for seconds, size in points:
        if size > best:
            best = best_at[round(seconds, 4)] = size
    return list(best_at.items())


class ResultLog:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.latest: dict[str, Result | None] = {}
        for line in path.read_text(encoding="utf-8").splitlines() if path.exists() else []:
            try:
                entry = json.loads(line)
            except json.JSONDecodeError:
                continue  # blank, or cut short by a kill
            self.latest[entry["key"]] = Result(**entry["result"]) if entry["result"] else None

    def get(self, key: str) -> Result | None:
        return self.latest.get(key)

    def put(self, key: str, result: Result | None) -> None:
        """None withdraws the key's result."""
        self.latest[key] = result
        with open(self.path, "a", encoding="utf-8") as file:
            # The line break comes first, so that a line that was cut short spoils no other.
            file.write("\n" + json.dumps({"key": key, "result": result and asdict(result)}))
