"""misconv: WebGraph dumps, and the speed of parsing text."""

from lab import Lab
from ours import Convert, DecodeVariant, variant_dumps
from peers import PeerReading
from sample import rounded, whole
from suites.common import SMALL_MEMORY, STAND_IN_NOTE, Report
from table import Table

CNR_COUNTS = [325_557, 2_738_969, 87_442]


def dumps(lab: Lab) -> Report:
    """Every form of cnr-2000, and every variant of the BV format."""
    forms = Table("cnr-2000 in each form", ["dump", "vertices", "edges", "loops", "bits per arc", "seconds"],
                  ["Goal: {:,} vertices, {:,} edges, {:,} loops, up to 4 bits an arc.".format(*CNR_COUNTS)])
    for graph in lab.families("webgraph"):
        ours = lab.seeded(Convert(graph))
        counts = [ours.reported(key) for key in ("vertices", "edges", "self_loops")]
        bits = 8 * ours.reported("bytes") / (2 * ours.reported("edges"))
        forms.add([graph, *map(whole, counts), rounded(bits), ours.seconds_text], ours,
                  counts == CNR_COUNTS and bits <= 4)

    variants = Table("BV variants against their text form", ["dump", "goal", "outcome"])
    for graph in lab.chosen(variant_dumps(lab.settings.graphs / "webgraph" / "variants")):
        ours = lab.once(DecodeVariant(graph))
        goal = "refused" if graph.name == "golomb5" else "same edges"
        outcome = ours.runs[0].report["outcome"] if ours else ""
        variants.add([graph, goal, outcome], ours, outcome == goal)
    return [forms, variants]


def parsing(lab: Lab) -> Report:
    """Reading METIS beside CHILS, and ten times the input."""
    speed = Table("Reading a METIS file",
                  ["graph", "MB", "threads", "misconv seconds", "MiB", "CHILS seconds", "times as fast"],
                  ["Goal, with two threads: twice as fast. misconv's time is its whole process, writing the "
                   ".mcsr included; CHILS's is until it has read and validated the file.", STAND_IN_NOTE])
    for graph in lab.graphs("cnr-2000", "social1", "spatial2"):
        peer = lab.seeded(PeerReading(graph, "CHILS"))
        for threads in (1, 2):
            ours = lab.seeded(Convert(graph, threads=threads, source="metis"))
            ratio = peer.seconds / ours.seconds
            speed.add([graph, whole(ours.reported("input_bytes") / 1e6), threads, ours.seconds_text,
                       ours.mib_text, peer.seconds_text, rounded(ratio)], ours,
                      ratio >= 2 if threads == 2 else None, peer)

    growth = Table(f"Ten times the input, --memory {SMALL_MEMORY}M",
                   ["format", "MB", "seconds", "MiB", "MB, tenfold", "seconds", "MiB", "growth per byte"],
                   ["Spatial stand-ins. Goal: time per byte grows at most 1.3 times, within the budget."])
    graphs = lab.graphs("spatial-tenth", "spatial2")
    for form in ("metis", "dimacs", "edges") if len(graphs) == 2 else ():
        small, large = (lab.seeded(Convert(graph, SMALL_MEMORY, source=form)) for graph in graphs)
        small_mb, large_mb = (sample.reported("input_bytes") / 1e6 for sample in (small, large))
        ratio = (large.seconds / large_mb) / (small.seconds / small_mb)
        growth.add([form, whole(small_mb), small.seconds_text, small.mib_text, whole(large_mb),
                    large.seconds_text, large.mib_text, rounded(ratio)], large, ratio <= 1.3, small)
    return [speed, growth]
