"""Other people's figures, and earlier ones of the peers, that serve as goals. figures.tsv credits them."""

import csv
from dataclasses import dataclass
from functools import cache
from pathlib import Path


@dataclass(frozen=True)
class Quoted:
    group: str  # the algorithm whose paper gives it, or "peers"
    graph: str
    problem: str
    weighted: bool
    value: int
    source: str


@cache
def quoted(group: str) -> list[Quoted]:
    lines = Path(__file__).with_name("figures.tsv").read_text(encoding="utf-8").splitlines()
    rows = csv.DictReader((line for line in lines if not line.startswith("#")), delimiter="\t")
    return [Quoted(group, row["graph"], row["problem"], row["weighted"] == "yes", int(row["value"]),
                   row["source"]) for row in rows if row["group"] == group]


def quoted_for(group: str, graph: str) -> Quoted | None:
    return next((figure for figure in quoted(group) if figure.graph == graph), None)
