"""misolve and the peers on the same graphs."""

from catalog import Graph
from lab import Lab
from ours import Convert, Solve
from peers import PEERS, PeerRun
from sample import ABSENT, Sample, rounded, seconds_for, share_of
from suites.common import SMALL_MEMORY, STAND_IN_NOTE, Report, peer_limit
from table import Table

GRAPHS = ["cnr-2000", "NY", "COL", "wave", "social1", "spatial2"]
SHARES = [9950, 9990, 9999]
NUMVC_VERTICES = 300_000  # its first cover takes quadratic time; FastVC is its form for larger graphs
TEN_TIMES_SOONER = ["OnlineMIS", "ReduMIS", "CHILS"]


def peer_samples(lab: Lab, graph: Graph) -> dict[str, Sample]:
    return {name: lab.seeded(PeerRun(graph, name, peer_limit(graph) if peer.searches else 0))
            for name, peer in PEERS.items() if name != "NuMVC" or graph.vertices <= NUMVC_VERTICES}


def to_size_of(lab: Lab, graph: Graph, peer: Sample, threads: int, memory: int = 0) -> Sample:
    if not peer:
        return Sample(())
    limit = lab.limit(peer_limit(graph))
    return lab.seeded(Solve(graph, limit, int(peer.size), memory=memory, threads=threads))


def race(lab: Lab) -> Report:
    """The time that misolve takes to each peer's final size."""
    columns = ["graph", "peer", "its size", "its process, s", "its core", "it got there at, s", "its MiB",
               "our process, s", "our MiB", "times sooner", "goal"]
    notes = ["Our whole process is compared with the moment when the peer first showed its final size, or "
             "with its whole process if it shows no progress. That moment is scaled down by the share of a "
             "core that the peer had, so that a busy machine does not count against it.", STAND_IN_NOTE]

    def add(table: Table, graph: Graph, name: str, peer: Sample, ours: Sample, goal: int) -> None:
        our_time = seconds_for(peer.size)
        arrived = peer.high(lambda run: run.time_to(run.size) * run.core_share)
        sooner = arrived / ours.high(our_time)
        table.add([graph, name, peer.size_text, peer.seconds_text, peer.core_text, rounded(arrived),
                   peer.mib_text, ours.spread(our_time), ours.mib_text, rounded(sooner), goal],
                  ours, sooner >= goal, peer)

    one_thread = Table("To each peer's final size, on one thread", columns, list(notes))
    for graph in lab.graphs(*GRAPHS):
        for name, peer in peer_samples(lab, graph).items():
            add(one_thread, graph, name, peer, to_size_of(lab, graph, peer, 1),
                10 if name in TEN_TIMES_SOONER else 1)

    small = Table(f"To NearLinear's size, on two threads with --memory {SMALL_MEMORY}M", columns, [notes[1]])
    for graph in lab.graphs("web8"):
        peer = lab.seeded(PeerRun(graph, "NearLinear"))
        add(small, graph, "NearLinear", peer, to_size_of(lab, graph, peer, 2, SMALL_MEMORY), 2)
    return [one_thread, small]


def progress(lab: Lab) -> Report:
    """Everyone's times to 99.5%, 99.9% and 99.99% of the best known size; conversion apart."""
    table = Table("Seconds to a share of the best known size, on one thread",
                  ["graph", "solver", *(f"{share / 100:g}%" for share in SHARES), "final size",
                   "process, s", "CPU, s", "MiB"],
                  ["Times count from the start of the process, reading included. The limit is 20 s on "
                   "cnr-2000 and the stand-ins, and 10 s elsewhere.", STAND_IN_NOTE])
    conversion = Table("Conversion, which no other table includes", ["graph", "to", "for", "seconds", "MiB"],
                       ["All by misconv. The arrays for LinearTime and NearLinear are made from the METIS "
                        "file by a script, which is not timed."])
    for graph in lab.graphs(*GRAPHS):
        ours = lab.seeded(Solve(graph, lab.limit(peer_limit(graph)), threads=1))
        for name, sample in {"misolve": ours, **peer_samples(lab, graph)}.items():
            if name in PEERS and sample.error:  # no failure of ours
                table.notes.append(f"{graph}: {sample.error}.")
                continue
            times = [time_to_text(sample, share_of(graph.best, share)) for share in SHARES]
            table.add([graph, name, *times, sample.size_text, sample.seconds_text,
                       rounded(sample.high(lambda run: run.cpu_seconds)), sample.mib_text], sample)
        for form, users in ("mcsr", "misolve"), ("metis", "KaMIS, CHILS"), ("dimacs", "FastVC, NuMVC"):
            sample = lab.once(Convert(graph, to=form))
            conversion.add([graph, form, users, sample.seconds_text, sample.mib_text], sample)
    return [table, conversion]


def time_to_text(sample: Sample, size: int) -> str:
    return sample.spread(lambda run: run.time_to(size)).replace("not reached", ABSENT)
