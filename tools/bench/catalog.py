"""The graphs: public ones, as the graph folder's INDEX.tsv lists them, and generated stand-ins."""

import csv
import re
from dataclasses import dataclass
from pathlib import Path

MIB = 1 << 20
SET = "independent-set"
CLIQUE = "clique"
PACE_FAMILY = "pace2019"


@dataclass(frozen=True)
class Graph:
    name: str
    family: str
    path: Path  # of a WebGraph dump: its base name
    format: str
    vertices: int
    arcs: int  # as the input lists them; for a public graph, its edges
    best: int  # the best known value, or 0
    problem: str = SET
    recipe: tuple[str, ...] = ()  # of a stand-in: the generator's kind, then what follows its seed

    def __str__(self) -> str:
        return self.name

    @property
    def least_memory(self) -> int:
        """The budget that is promised to suffice, rounded down to whole MiB."""
        return 24 + self.vertices // MIB


def graph_name(file_name: str) -> str:
    return re.sub(r"(\.(graph|gr|clq|mis|mtx|txt|b|xz|bz2|gz))+$", "", file_name)


def public_graphs(folder: Path) -> dict[str, Graph]:
    """The graphs that have a best known value. Of several files of one graph, the first listed is used."""
    graphs: dict[str, Graph] = {}
    with open(folder / "INDEX.tsv", newline="", encoding="utf-8") as index:
        for row in csv.DictReader(index, delimiter="\t"):
            if row["problem"] not in (SET, CLIQUE):
                continue
            path = folder / row["path"]
            name = graph_name(path.name)
            if row["format"] == "webgraph-bv":
                path = path.with_suffix("")
            graphs.setdefault(name, Graph(name, path.parent.name, path, row["format"], int(row["vertices"]),
                                          int(row["edges"]), int(row["best"]), row["problem"]))
    return graphs


def pace_graphs(folder: Path) -> dict[str, Graph]:
    """Those in the OPTIMA.tsv of the PACE folder, if there is one. vc-exact_001.gr.xz is named pace-001."""
    optima = folder / PACE_FAMILY / "OPTIMA.tsv"
    if not optima.exists():
        return {}
    with open(optima, newline="", encoding="utf-8") as rows:
        graphs = [Graph(graph_name(row["file"]).replace("vc-exact_", "pace-"), PACE_FAMILY,
                        optima.parent / row["file"], "pace-gr", int(row["vertices"]), int(row["edges"]),
                        int(row["optimum"])) for row in csv.DictReader(rows, delimiter="\t")]
    return {graph.name: graph for graph in graphs}


def stand_ins(folder: Path, base: Graph) -> dict[str, Graph]:
    """Copies of `base` are joined so that the independence number is the sum of the copies'."""
    def generated(name: str, vertices: int, arcs: int, best: int, *recipe: str) -> Graph:
        return Graph(name, "stand-in", folder / name, "webgraph-bv", vertices, arcs, best, SET, recipe)

    def copies(kind: str, count: int, arcs: int) -> Graph:
        return generated(f"{kind}{count}", count * base.vertices, arcs, count * base.best,
                         kind, str(count), str(base.path))

    graphs = [
        copies("web", 3, 31_072_693),
        copies("web", 8, 83_494_949),
        copies("web", 32, 333_982_219),
        copies("web", 325, 3_402_759_618),
        copies("shuffled", 8, 83_494_949),
        generated("social1", 1_000_000, 19_780_281, 250_147, "social", "1000000"),
        generated("spatial2", 2_000_000, 13_918_812, 311_491, "spatial", "2000000"),
        generated("spatial-tenth", 200_000, 1_391_881, 0, "spatial", "200000"),
    ]
    return {graph.name: graph for graph in graphs}
