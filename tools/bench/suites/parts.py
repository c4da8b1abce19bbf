"""One graph shared among the jobs of an array."""

from lab import Lab
from ours import SolveInParts
from sample import whole
from suites.common import STAND_IN_NOTE, Report
from table import Table

PARTS = 4
SECONDS = 4


def parts(lab: Lab) -> Report:
    """Four --part jobs against one run of twice their time."""
    limit = lab.limit(SECONDS)
    table = Table(f"{PARTS} --part jobs of {limit:g} s against one run of {2 * limit:g} s",
                  ["graph", "first set", "best part", "combined", "combining, s", "one run"],
                  ["All start from the same first set. Combining stops as soon as it has a set.",
                   STAND_IN_NOTE])
    for graph in lab.graphs("spatial2"):
        ours = lab.seeded(SolveInParts(graph, limit, PARTS))
        single = ours.reported("single")
        table.add([graph, whole(ours.reported("first")), whole(ours.reported("best_part")), ours.size_text,
                   ours.seconds_text, whole(single)], ours, ours.size >= single)
    return [table]
