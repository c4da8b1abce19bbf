"""Markdown tables whose rows are judged against goals."""

import re
from dataclasses import dataclass, field

from sample import Sample

MISSED = "**miss**"
FAILED = "**failed**"
NOT_RUN = "not run"
MET = "met"


def escaped(text: str) -> str:
    return re.sub(r"([\\|<`])", r"\\\1", " ".join(text.split()))


@dataclass
class Table:
    title: str
    columns: list[str]
    notes: list[str] = field(default_factory=list)
    rows: list[list[str]] = field(default_factory=list)
    verdicts: list[str] = field(default_factory=list)

    def add(self, cells: list[object], sample: Sample, met: bool | None = None, *beside: Sample) -> None:
        """A row about `sample`. `met` is None without a goal; `beside` is what the goal was taken from."""
        samples = [sample, *beside]
        for remark in [part.error and f"{cells[0]}: {part.error}." for part in samples] + [
                remark for part in samples for run in part.runs for remark in run.remarks]:
            if remark and remark not in self.notes:
                self.notes.append(remark)
        if sample.error:
            verdict = FAILED
        elif not all(samples):
            verdict = "no comparison" if sample or any(part.error for part in beside) else NOT_RUN
        else:
            verdict = "" if met is None else MET if met else MISSED
        self.rows.append([*map(str, cells), str(len(sample.runs))])
        self.verdicts.append(verdict)

    def markdown(self) -> str:
        header, rows = [*self.columns, "runs"], self.rows
        if any(self.verdicts):
            header.append("verdict")
            rows = [[*row, verdict] for row, verdict in zip(rows, self.verdicts)]
        lines = [f"| {' | '.join(map(escaped, row))} |" for row in [header, ["---"] * len(header), *rows]]
        notes = [f"- {escaped(note)}" for note in self.notes]
        return "\n".join([f"### {self.title}", "", *lines, *([""] if notes else []), *notes, ""])
