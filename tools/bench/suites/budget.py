"""Solving in little memory, and what more memory buys."""

from lab import Lab
from ours import Convert, Solve
from plot import Chart, Plot
from sample import percent, rounded, share_of, whole
from suites.common import SMALL_MEMORY, STAND_IN_NOTE, GoalTable, Report, best_peer
from table import Table

STAND_INS = ["web8", "shuffled8", "social1", "spatial2"]
SWEEP_SECONDS = 5
NO_CLIFF = 0.998


def tight(lab: Lab) -> Report:
    """Set sizes at 33 and 64 MiB, and the least budget."""
    sizes = GoalTable(lab, "Sets in little memory", STAND_IN_NOTE, "The peers had no limit on memory.")
    gains = Table(f"Gain after the first set, --memory {SMALL_MEMORY}M", ["graph", "first set", "last set"])
    for graph in lab.graphs("cnr-2000"):
        sizes.attempt(Solve(graph, lab.limit(20), 229_900, "online", memory=33), "project goal",
                      f"{graph}, online, 33M, 20 s")
    for graph in lab.graphs("shuffled8", "social1", "spatial2"):
        if graph.name == "shuffled8":
            limit, (goal, source) = 25, (share_of(graph.best, 9995), "99.95% of the best known")
        else:
            limit, (goal, source) = 20, best_peer(lab, graph)
        ours = sizes.attempt(Solve(graph, lab.limit(limit), goal, memory=SMALL_MEMORY), source,
                             f"{graph}, {SMALL_MEMORY}M, {limit} s")
        first = ours.high(lambda run: run.trace[0][1] if run.trace else run.size)
        gains.add([graph, whole(first), ours.size_text], ours, ours.size > first)

    least = Table("1 byte per vertex + 24 MiB", ["graph", "command", "--memory", "peak MiB", "seconds"])
    for graph in lab.graphs("cnr-2000", *STAND_INS):
        memory = graph.least_memory
        for job in Convert(graph, memory), Solve(graph, lab.limit(SWEEP_SECONDS), memory=memory):
            ours = lab.once(job)
            least.add([graph, job.program, f"{memory}M", rounded(ours.mib), rounded(ours.seconds)], ours,
                      ours.mib <= memory)
    return [sizes, gains, least]


def memory_sweep(lab: Lab) -> Report:
    """Set size against --memory."""
    table = Table(f"Size after {SWEEP_SECONDS} s against --memory",
                  ["graph", "--memory", "size", "of the best known", "peak MiB"],
                  [f"Goal: no run gives under {NO_CLIFF:.1%} of a smaller budget's median.", STAND_IN_NOTE])
    charts = [Chart(f"{kind} stand-ins after {lab.limit(SWEEP_SECONDS):g} s", "--memory (MiB)",
                    "% of the best known size", from_zero=False) for kind in ("Web", "Social and spatial")]
    for graph in lab.graphs(*STAND_INS):
        most = 0.0
        for memory in graph.least_memory, SMALL_MEMORY, 256, 2048:
            ours = lab.seeded(Solve(graph, lab.limit(SWEEP_SECONDS), memory=memory))
            share = ours.size / graph.best
            table.add([graph, f"{memory}M", ours.size_text, percent(share), ours.mib_text], ours,
                      all(run.size >= NO_CLIFF * most for run in ours.runs))
            most = max(most, ours.size)
            charts[graph.name in ("social1", "spatial2")].add(graph.name, memory, 100 * share)
    return [table, Plot("memory", charts)]
