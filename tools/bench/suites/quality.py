"""--algorithm auto on the public sparse graphs: sizes, bounds and proofs."""

from lab import Lab
from ours import Solve
from results import Result
from sample import Sample, percent, seconds_for, whole
from suites.common import GoalTable, Report, best_peer
from table import Table

PROVABLE = ["enron", "oregon1_010526", "vc-exact_001", "vc-exact_003", "vc-exact_009", "vc-exact_011"]
WALSHAW_SHARE = 0.9995


def is_proven(run: Result) -> bool:
    return bool(run.report["optimal"] and run.report["bound"] == run.size)


def quality(lab: Lab) -> Report:
    """Against the best published sizes at 60 s and the best peer at 10 s; bounds and proofs."""
    published = GoalTable(lab, "Best published size, within 60 s",
                          "The other forms of cnr-2000 are the same graph, and are not solved again.")
    peers = GoalTable(lab, "Best peer's size, within 10 s")
    proofs = Table("Proofs of optimality, within 60 s", ["graph", "size", "bound", "seconds"])
    walshaw: list[tuple[Sample, int]] = []
    for graph in lab.graphs("cnr-2000") + lab.families("road", "social", "walshaw", "pace"):
        # A target could end a run before its proof.
        ours = lab.seeded(Solve(graph, lab.limit(60), 0 if graph.name in PROVABLE else graph.best))
        published.judge(graph.name, graph.best, "best published", ours)
        if graph.name in PROVABLE:
            proofs.add([graph, ours.size_text, whole(ours.reported("bound")), ours.seconds_text], ours,
                       ours.low(is_proven) == 1)
        if graph.family == "walshaw":
            walshaw.append((ours, graph.best))
        goal, source = best_peer(lab, graph)
        peers.attempt(Solve(graph, lab.limit(10), goal), source)

    summary = Table("Walshaw graphs and cnr-2000", ["figure", "goal", "ours"])
    if len(walshaw) == 6:
        first, *others = (ours for ours, _ in walshaw)
        worst = min(ours.size / best for ours, best in walshaw)
        reached = sum(ours.size >= best for ours, best in walshaw)
        summary.add(["Walshaw: least share of the best published", percent(WALSHAW_SHARE), percent(worst)],
                    first, worst >= WALSHAW_SHARE, *others)
        summary.add(["Walshaw: graphs at the best published", 4, reached], first, reached >= 4, *others)
    for graph in lab.graphs("cnr-2000"):
        quick = lab.seeded(Solve(graph, lab.limit(20), 230_030))
        arrival = seconds_for(230_030)
        summary.add([f"{graph}: seconds to 230,030", 2, quick.spread(arrival)], quick,
                    quick.high(arrival) <= 2)
        ours = lab.seeded(Solve(graph, lab.limit(60), graph.best))
        gap = ours.reported("bound") / ours.size - 1
        summary.add([f"{graph}: bound above the size", "0.3%", f"{whole(ours.reported('bound'))}, {gap:.3%}"],
                    ours, gap <= 0.003)
    return [published, peers, proofs, summary]
