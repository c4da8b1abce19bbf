"""The papers' algorithms beside the papers' figures, and weights."""

import math
from dataclasses import replace

from catalog import SET
from figures import quoted, quoted_for
from lab import Lab
from ours import THREADS, Solve
from peers import PeerRun
from sample import Sample, percent, share_of
from suites.common import SMALL_MEMORY, STAND_IN_NOTE, GoalTable, Report, peer_limit, sparse_graphs
from table import Table

WAO_RUNS = 20  # as in the paper


def against_pls_paper(lab: Lab, algorithm: str, weighted: bool, limit: int, threads: int) -> GoalTable:
    table = GoalTable(lab, f"{algorithm}{', weighted' if weighted else ''}, within {limit} s: the PLS paper",
                      f"--threads {threads}.")
    for figure in quoted("pls"):
        for graph in lab.graphs(figure.graph) if figure.weighted == weighted else []:
            job = Solve(graph, lab.limit(limit), figure.value, algorithm, figure.problem, weighted,
                        threads=threads)
            table.attempt(job, figure.source, f"{graph}, {'set' if figure.problem == SET else 'clique'}")
    return table


def dense(lab: Lab) -> Report:
    """auto, pls and wao on the DIMACS and BHOSLIB graphs."""
    auto = GoalTable(lab, "auto, within 60 s: DIMACS cliques and BHOSLIB sets")
    for graph in lab.families("dimacs", "bhoslib"):
        goal, source = (344, "PLS paper") if graph.name == "MANN_a45" else (graph.best, "best known")
        auto.attempt(Solve(graph, lab.limit(60), goal, problem=graph.problem), source)

    wao = Table(f"wao, best of {WAO_RUNS} runs within 5 s each: the WAO paper",
                ["graph", "paper", "ours", "seconds"], ["--threads 1. Goal: the paper's clique, less 1."])
    for figure in quoted("wao"):
        for graph in lab.graphs(figure.graph):
            ours = lab.seeded(Solve(graph, lab.limit(5), figure.value, "wao", figure.problem, threads=1),
                              WAO_RUNS)
            best = max((run.size for run in ours.runs), default=0)
            wao.add([graph, figure.value, best or "", ours.seconds_text], ours, best >= figure.value - 1)
    return [auto, against_pls_paper(lab, "pls", False, 60, 1), against_pls_paper(lab, "pls", True, 10, 1),
            against_pls_paper(lab, "auto", True, 10, THREADS), wao]


def sparse(lab: Lab) -> Report:
    """evomis, redumis, ares and kermis on the Walshaw and road graphs and cnr-2000."""
    report: Report = []
    for algorithm in "evomis", "redumis", "ares", "kermis":
        table = GoalTable(lab, f"{algorithm}, within 60 s: 99.5% of the published figure", "--threads 1.")
        for graph in sparse_graphs(lab):
            figure = quoted_for(algorithm, graph.name)
            value, source = (figure.value, figure.source) if figure else (graph.best, "best published")
            table.attempt(Solve(graph, lab.limit(60), share_of(value, 9950), algorithm, threads=1),
                          f"{value:,}: {source}")
        report.append(table)

    table = GoalTable(lab, "redumis beside KaMIS's", "--threads 1. KaMIS overruns its limit, so ours is the "
                      "time that its process took.")
    for graph in sparse_graphs(lab):
        peer = lab.seeded(PeerRun(graph, "ReduMIS", peer_limit(graph)))
        ours = Sample(())
        if peer:
            limit = lab.limit(max(math.floor(peer.seconds), peer_limit(graph)))
            ours = lab.seeded(Solve(graph, limit, int(peer.size), "redumis", threads=1))
        table.judge(graph.name, peer.size, f"KaMIS, {peer.seconds_text} s at {peer.core_text} of a core",
                    ours, peer)
    return [*report, table]


def weighted(lab: Lab) -> Report:
    """auto --weighted beside CHILS, and out of core."""
    table = GoalTable(lab, "auto --weighted, within 10 s: CHILS's weight", "Vertex i weighs (i mod 200) + 1.",
                      "CHILS has one thread. The goal is the best of its runs.")
    for graph in sparse_graphs(lab):
        peer = lab.seeded(PeerRun(graph, "CHILS", 10, weighted=True))
        goals = [(int(peer.size), "CHILS, 10 s")] if peer else []
        if earlier := quoted_for("chils", graph.name):
            goals.append((earlier.value, earlier.source))
        if goals:
            goal, source = max(goals, key=lambda choice: choice[0])
            table.attempt(Solve(graph, lab.limit(10), goal, weighted=True), source)

    outside = Table("Weights out of core, 15 s", ["graph", "--memory", "weight", "of ample", "MiB"],
                    ["Goal: 99.5% of the weight with ample memory.", STAND_IN_NOTE])
    for graph in lab.graphs("web8"):
        job = Solve(graph, lab.limit(15), weighted=True, memory=4096)
        ample, small = lab.seeded(job), lab.seeded(replace(job, memory=SMALL_MEMORY))
        share = small.size / ample.size
        outside.add([graph, f"{job.memory}M", ample.size_text, "", ample.mib_text], ample)
        outside.add([graph, f"{SMALL_MEMORY}M", small.size_text, percent(share), small.mib_text], small,
                    share >= 0.995, ample)
    return [table, outside]
