"""Measurements of misconv, misolve and mischeck, and the reference pass that large runs are timed in."""

import csv
import json
import shutil
from dataclasses import dataclass
from pathlib import Path

import process
from catalog import MIB, SET, Graph
from confirm import confirm
from inputs import PATIENCE, Inputs, warm
from job import Job, rough_pass
from results import Result, Trace, improvements

THREADS = 2


def run_json(command: process.Command, folder: Path, patience: float = PATIENCE) -> Result:
    finished = process.run([*command, "--json", "--quiet"], folder, patience)
    return Result.of(finished, json.loads(finished.output))


def resource_flags(threads: int, memory: int) -> list[object]:
    return ["--threads", threads, *(["--memory", f"{memory}M"] if memory else [])]


def within_budget(result: Result, memory: int) -> Result:
    if memory and result.peak_rss > memory * MIB:
        result.error = f"peak RSS of {result.peak_rss / MIB:.1f} MiB passes --memory {memory}M"
    return result


def read_trace(path: Path) -> Trace:
    with open(path, newline="", encoding="utf-8") as file:
        rows = csv.DictReader(file)
        return improvements([(float(row["seconds"]), int(row["size"])) for row in rows if row["size"]])


@dataclass(frozen=True)
class ReferencePass(Job):
    """One decoding of a dump on one thread, from the page cache."""

    turn: int = 0  # the first sets the solver's limit; later ones come between the runs that they measure

    program = "checkset"

    @property
    def stage(self) -> int:
        return self.turn

    def run(self, inputs: Inputs, folder: Path) -> Result:
        warm(inputs.original(self.graph))
        finished = process.run([inputs.program("checkset"), self.graph.path], folder, PATIENCE)
        return Result.of(finished, {"arcs": int(finished.output.split()[-1])})


@dataclass(frozen=True)
class Convert(Job):
    memory: int = 0  # MiB; 0 leaves it to the command
    threads: int = THREADS
    source: str = ""  # the form of an export to read in place of the original
    to: str = "mcsr"
    seed: int = 1  # only tells repeats apart

    program = "misconv"

    @property
    def stage(self) -> int:
        return 0 if self.seed == 1 else 2

    def duration(self) -> tuple[float, float]:
        return 3 * rough_pass(self.graph), 10 * rough_pass(self.graph) * THREADS / self.threads

    def run(self, inputs: Inputs, folder: Path) -> Result:
        source = inputs.exported(self.graph, self.source) if self.source else inputs.original(self.graph)
        output = folder / f"graph.{self.to}"
        warm(source)
        result = run_json([inputs.program("misconv"), source, output,
                           *resource_flags(self.threads, self.memory),
                           *([] if self.to == "mcsr" else ["--to", self.to])], folder)
        if self.source:
            result.report["input_bytes"] = source.stat().st_size
        else:
            shutil.move(output, inputs.place(self.graph, self.to))  # for the runs that follow
        return within_budget(result, self.memory)


@dataclass(frozen=True)
class Solve(Job):
    limit: float
    target: int = 0
    algorithm: str = "auto"
    problem: str = SET
    weighted: bool = False
    memory: int = 0  # MiB; 0 leaves it to the command
    threads: int = THREADS
    drop_cache: bool = False
    reads_text: bool = False  # the unpacked original, in place of a .mcsr
    seed: int = 1

    program = "misolve"

    @property
    def stage(self) -> int:
        return 1 if self.seed == 1 else 2

    @property
    def may_share_machine(self) -> bool:
        return self.threads == 1 and not self.graph.recipe

    def duration(self) -> tuple[float, float]:
        checking = 2 * rough_pass(self.graph) + 0.05
        return checking + (rough_pass(self.graph) if self.target else self.limit), checking + self.limit

    def run(self, inputs: Inputs, folder: Path) -> Result:
        result = self.solve(inputs, folder, "set")
        if self.drop_cache:  # the large runs, whose sets are worth timing mischeck on
            self.time_check(inputs, folder, result)
        return result

    def solve(self, inputs: Inputs, folder: Path, output: str, *extra_flags: object) -> Result:
        graph = inputs.unpacked(self.graph) if self.reads_text else inputs.mcsr(self.graph, self.weighted)
        if not self.drop_cache:
            warm(graph)
        result = run_json(
            [inputs.program("misolve"), graph, "-o", output, "--set-format", "flags", "--trace", "trace.csv",
             "--time-limit", self.limit, "--seed", self.seed, "--algorithm", self.algorithm,
             "--problem", self.problem, *resource_flags(self.threads, self.memory),
             *(["--target", self.target] if self.target else []), *(["--weighted"] if self.weighted else []),
             *(["--drop-cache"] if self.drop_cache else []), *extra_flags],
            folder, 2 * self.limit + 20 * rough_pass(self.graph) + 10)
        result.trace = read_trace(folder / "trace.csv")
        result.size, result.remarks = confirm(inputs, self.graph, folder / output, self.problem,
                                              self.weighted)
        claimed, bound = result.report["weight" if self.weighted else "size"], result.report["bound"]
        if claimed != result.size:
            raise process.Failure(f"misolve reports {claimed}, but its set has {result.size}")
        known = self.graph.best if (self.problem, self.weighted) == (self.graph.problem, False) else 0
        if bound is not None and bound < max(result.size, known):
            raise process.Failure(f"misolve's bound of {bound} is below a known set")
        return within_budget(result, self.memory)

    def time_check(self, inputs: Inputs, folder: Path, result: Result) -> None:
        graph = inputs.mcsr(self.graph)
        warm(graph)  # as the dump is for a reference pass
        check = run_json([inputs.program("mischeck"), graph, "set", "--set-format", "flags",
                          *resource_flags(self.threads, self.memory)], folder)
        if check.report["size"] != result.size or not check.report["maximal"]:
            raise process.Failure("mischeck and checkset disagree")
        result.report |= {"check_seconds": check.seconds, "check_peak_rss": check.peak_rss}
        result.error = result.error or within_budget(check, self.memory).error


@dataclass(frozen=True)
class SolveInParts(Job):
    """Parts of one first set, improved apart and combined; and one run from that set for twice as long."""

    limit: float
    parts: int
    seed: int = 1

    program = "misolve"

    @property
    def stage(self) -> int:
        return 1 if self.seed == 1 else 2

    def duration(self) -> tuple[float, float]:
        return (self.parts + 2) * self.limit, (self.parts + 4) * self.limit

    def run(self, inputs: Inputs, folder: Path) -> Result:
        def solve(output: str, limit: float, *flags: object, target: int = 0) -> Result:
            return Solve(self.graph, limit, target, seed=self.seed).solve(inputs, folder, output, *flags)

        # A target of 1 ends a run as soon as it has a set.
        first = solve("first", self.limit, target=1)
        names = [f"part{part}" for part in range(self.parts)]
        parts = [solve(name, self.limit, "--initial", "first", "--part", f"{part}/{self.parts}")
                 for part, name in enumerate(names)]
        combined = solve("combined", self.limit, *(word for name in names for word in ("--initial", name)),
                         target=1)
        single = solve("single", 2 * self.limit, "--initial", "first")
        combined.report |= {"first": first.size, "best_part": max(part.size for part in parts),
                            "single": single.size}
        return combined


def listed_edges(graph_txt: Path) -> set[tuple[int, int]]:
    """The undirected simple edges of a graph in WebGraph's text form, between vertices from 1."""
    lists = graph_txt.read_text(encoding="ascii").splitlines()[1:]
    arcs = ((u + 1, int(word) + 1) for u, line in enumerate(lists) for word in line.split())
    return {(min(arc), max(arc)) for arc in arcs if arc[0] != arc[1]}


@dataclass(frozen=True)
class DecodeVariant(Job):
    """Compares a dump's edges with those of the .graph-txt beside it."""

    program = "misconv"

    def run(self, inputs: Inputs, folder: Path) -> Result:
        export = folder / "graph.dimacs"
        finished = process.run([inputs.program("misconv"), self.graph.path, export, "--to", "dimacs"],
                               folder, PATIENCE, (0, 3))
        if finished.status:
            return Result.of(finished, {"outcome": "refused"})
        lines = export.read_text(encoding="ascii").splitlines()
        pairs = [sorted(map(int, line.split()[1:])) for line in lines if line.startswith("e")]
        same = {(u, v) for u, v in pairs} == listed_edges(Path(f"{self.graph.path}.graph-txt"))
        return Result.of(finished, {"outcome": "same edges" if same else "other edges"})


def variant_dumps(folder: Path) -> list[Graph]:
    return [Graph(path.stem, "variants", path.with_suffix(""), "webgraph-bv", 0, 0, 0)
            for path in sorted(folder.glob("*.graph-txt"))]
