"""Confirms a set with checkset, which shares no code with the solvers."""

import re
from pathlib import Path

import process
from catalog import CLIQUE, SET, Graph
from inputs import PATIENCE, Inputs
from weights import total_weight

READABLE_FORMATS = ("webgraph-bv", "metis", "dimacs-ascii", "pace-gr")


def checked_size(answer: str, maximal: bool) -> int:
    """The size in checkset's answer, unless the answer names a fault."""
    counts = {name: int(count) for name, count in re.findall(r"(\w+) (-?\d+)", answer)}
    faults = ["conflicts", "missing", "free"] if maximal else ["conflicts", "missing"]
    if "size" not in counts or any(counts.get(fault) for fault in faults):
        raise process.Failure(f"checkset refuses the set: {answer.strip()}")
    return counts["size"]


def confirm(inputs: Inputs, graph: Graph, flags: Path, problem: str = SET, weighted: bool = False,
            maximal: bool = True) -> tuple[int, list[str]]:
    """The size or weight of the set in `flags`, and a remark if the original input could not serve."""
    if graph.format.startswith(READABLE_FORMATS):
        source, remarks = inputs.unpacked(graph), []
    else:
        # checkset counts a clique's edges, so each must be listed once.
        form = "dimacs" if problem == CLIQUE else "metis"
        source = inputs.exported(graph, form)
        remarks = [f"checkset cannot read the format of {graph}, so it checked a {form.upper()} export."]
    command = [inputs.program("checkset"), source, flags, *(["--clique"] if problem == CLIQUE else [])]
    size = checked_size(process.run(command, flags.parent, PATIENCE, (0, 1)).output.decode(), maximal)
    return total_weight(flags.read_bytes()) if weighted else size, remarks
