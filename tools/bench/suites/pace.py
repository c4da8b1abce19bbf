"""The public graphs of PACE 2019's exact track, beside the solver that won it."""

from catalog import PACE_FAMILY
from lab import Lab
from ours import Solve
from peers import WinnerRun
from sample import ABSENT, Sample, whole
from suites.common import Report
from suites.quality import is_proven
from table import Table

SHORT_LIMIT, LONG_LIMIT = 5, 60
PROVEN_SHARE, FOUND_SHARE = 0.9, 0.97


def has_proof(sample: Sample) -> bool:
    return bool(sample) and is_proven(sample.runs[0])


def proof_text(sample: Sample) -> str:
    return sample.seconds_text if has_proof(sample) else ABSENT


def pace(lab: Lab) -> Report:
    """Optima found and proven on the PACE 2019 graphs in 5 and 60 s, beside the winner."""
    rows = Table("PACE 2019, on one thread",
                 ["graph", "optimum", "our size", "our bound", "our proof, s", "the winner's proof, s"],
                 [f"The winner has {SHORT_LIMIT} s. misolve runs again for {LONG_LIMIT} s where it has no "
                  "proof by then. Both read the original text."])
    short, long, winner, found = [], [], [], 0
    for graph in lab.families(PACE_FAMILY):
        winner.append(lab.once(WinnerRun(graph, SHORT_LIMIT)))
        ours = lab.once(Solve(graph, lab.limit(SHORT_LIMIT), threads=1, reads_text=True))
        short.append(ours)
        if ours and not has_proof(ours):
            ours = lab.once(Solve(graph, lab.limit(LONG_LIMIT), threads=1, reads_text=True))
        long.append(ours)
        found += bool(ours) and ours.size >= graph.best
        rows.add([graph, whole(graph.best), ours.size_text, whole(ours.reported("bound")), proof_text(ours),
                  proof_text(winner[-1])], ours)

    summary = Table(f"PACE 2019: of {len(short)} graphs", ["figure", "goal", "ours"])
    if short:
        early, late, theirs = (sum(map(has_proof, samples)) for samples in (short, long, winner))
        summary.add([f"proven in {SHORT_LIMIT} s", f"more than the winner's {theirs}", early],
                    short[0], early > theirs, *short, *winner)
        for figure, share, count in ("proven", PROVEN_SHARE, late), ("optimum found", FOUND_SHARE, found):
            summary.add([f"{figure} in {LONG_LIMIT} s", f"{share:.0%}", count],
                        long[0], count >= share * len(long), *long)
    return [summary, rows]
