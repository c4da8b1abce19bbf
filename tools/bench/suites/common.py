"""What several suites share, above all the jobs: equal jobs are run once."""

from catalog import Graph
from figures import quoted_for
from lab import Lab
from ours import Solve
from peers import PeerRun
from plot import Plot
from sample import Sample, whole
from table import Table

Report = list[Table | Plot]

SMALL_MEMORY = 64
SEARCHING_PEERS = ["OnlineMIS", "ReduMIS", "CHILS", "FastVC", "NuMVC"]
STAND_IN_NOTE = "webN, shuffled8, social1 and spatial2 are generated stand-ins, not real graphs."


def peer_limit(graph: Graph) -> int:
    return 20 if graph.recipe or graph.family == "webgraph" else 10


def best_peer(lab: Lab, graph: Graph) -> tuple[int, str]:
    """The largest size that a peer is known to reach in its time, and who; or else the best known size."""
    earlier = quoted_for("peers", graph.name)
    if not earlier:
        return graph.best, "best known; no peer figure"
    sizes = [(earlier.value, f"{earlier.source}, earlier survey")]
    for name in SEARCHING_PEERS:
        run = lab.results.get(PeerRun(graph, name, peer_limit(graph)).key)
        if run and not run.error:
            sizes.append((run.size, f"{name}, {peer_limit(graph)} s"))
    return max(sizes, key=lambda size: size[0])


def sparse_graphs(lab: Lab) -> list[Graph]:
    return lab.families("walshaw", "road") + lab.graphs("cnr-2000")


class GoalTable(Table):
    """Runs that stop at their goal, so that their time is the time to reach it."""

    def __init__(self, lab: Lab, title: str, *notes: str) -> None:
        super().__init__(title, ["graph", "goal", "goal from", "ours", "ours less goal", "seconds", "MiB"],
                         [*notes, "A run stops once it meets its goal."])
        self.lab = lab

    def attempt(self, job: Solve, source: str, label: str = "") -> Sample:
        ours = self.lab.seeded(job)
        self.judge(label or job.graph.name, job.target, source, ours)
        return ours

    def judge(self, label: str, goal: float, source: str, ours: Sample, *beside: Sample) -> None:
        self.add([label, whole(goal), source, ours.size_text, whole(ours.size - goal), ours.seconds_text,
                  ours.mib_text], ours, ours.size >= goal, *beside)
