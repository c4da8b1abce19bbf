"""Other solvers: how each is called, how it shows progress, and how it writes its set."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from pathlib import Path

import process
from confirm import confirm
from inputs import Inputs, warm
from job import Job, rough_pass
from results import Result, improvements

SET_FILE = "set"
WINNER, WINNER_OPTION = "WeGotYouCovered", "pace-winner"
TIMED_OUT = 124  # the exit status of `timeout`
FAIR_CORE_SHARE = 0.9  # below it the machine was busy
OVERRUN_SECONDS = 180  # no peer's limit covers reading, and ReduMIS goes far past its own


@dataclass(frozen=True)
class Peer:
    option: str  # the benchmark's option for the path of its binary
    form: str  # of its input
    arguments: str
    progress: bytes = b""  # a pattern whose group is the best value so far
    counts_cover: bool = False
    members: Callable[[bytes, Path], bytes] | None = None  # finds its set's vertices, unless it writes flags
    size: bytes = b""  # a pattern for the size that it prints, for builds that write no set

    @property
    def searches(self) -> bool:
        return "{limit}" in self.arguments


def members_in_file(_: bytes, folder: Path) -> bytes:
    return (folder / SET_FILE).read_bytes()


def members_in_output(output: bytes, _: Path) -> bytes:
    return output.partition(b"c independent set:\n")[2].partition(b"\n")[0]


KAMIS = "{input} --output={set} --time_limit={limit} --seed={seed} --console_log"
LIBMVC_PROGRESS = rb"found\.\tSize: (\d+)"
PEERS = {
    "LinearTime": Peer("near-linear", "arrays", "LinearTime {input} {set}", size=rb"MIS: (\d+)"),
    "NearLinear": Peer("near-linear", "arrays", "NearLinear {input} {set}", size=rb"MIS: (\d+)"),
    "OnlineMIS": Peer("online-mis", "metis", KAMIS, rb"Size:\s+(\d+)\s+\["),
    "ReduMIS": Peer("redumis", "metis", KAMIS, rb"(?m)^\d+\t\t.*\t(\d+)\t[\d.e-]+$"),
    "CHILS": Peer("chils", "metis", "-g {input} -o {set} -t {limit} -r {seed} -p 1 -c 1 -v",
                  rb"\r *\d+: +(\d+) ", members=members_in_file),
    "FastVC": Peer("fastvc", "dimacs", "{input} 0 {limit}", LIBMVC_PROGRESS, True, members_in_output),
    "NuMVC": Peer("numvc", "dimacs", "{input} 0 {limit}", LIBMVC_PROGRESS, True, members_in_output),
}


def flags_of(members: Iterable[int], vertices: int) -> bytes:
    """A line of 0 or 1 for each vertex. Members count from 1."""
    flags = bytearray(b"0\n" * vertices)
    for vertex in members:
        flags[2 * (vertex - 1)] = ord("1")
    return bytes(flags)


@dataclass(frozen=True)
class PeerRun(Job):
    name: str
    limit: int = 0
    weighted: bool = False
    seed: int = 1

    @property
    def program(self) -> str:
        return self.name

    @property
    def stage(self) -> int:
        return 0

    @property
    def may_share_machine(self) -> bool:
        return self.limit > 0 and not self.graph.recipe

    def duration(self) -> tuple[float, float]:
        return self.limit + 5 * rough_pass(self.graph), self.limit + 100 * rough_pass(self.graph)

    def was_disturbed(self, result: Result) -> bool:
        return result.core_share < FAIR_CORE_SHARE

    def source(self, inputs: Inputs) -> Path:
        form = PEERS[self.name].form
        if form == "arrays":
            return inputs.adjacency_arrays(self.graph)
        return inputs.metis(self.graph, True) if self.weighted else inputs.exported(self.graph, form)

    def launch(self, inputs: Inputs, folder: Path) -> process.Finished:
        source = self.source(inputs)
        warm(source)
        arguments = [word.format(input=source, set=SET_FILE, limit=self.limit, seed=self.seed)
                     for word in PEERS[self.name].arguments.split()]
        return process.run([inputs.program(self.name), *arguments], folder, self.limit + OVERRUN_SECONDS)

    def run(self, inputs: Inputs, folder: Path) -> Result:
        peer, finished, flags = PEERS[self.name], self.launch(inputs, folder), folder / SET_FILE
        result = Result.of(finished)
        if peer.members:
            members = map(int, peer.members(finished.output, folder).split())
            flags.write_bytes(flags_of(members, self.graph.vertices))
        if flags.exists():
            result.size, result.remarks = confirm(inputs, self.graph, flags, weighted=self.weighted,
                                                  maximal=False)
        elif peer.size and (printed := re.search(peer.size, finished.output)):
            result.size = int(printed[1])
            result.remarks = [f"This build of {self.name} writes no set, so its sizes are unconfirmed."]
        else:
            raise process.Failure(f"{self.name} wrote no set")
        if peer.progress:
            result.trace = improvements([
                (finished.printed_at(match.start(1)),
                 self.graph.vertices - int(match[1]) if peer.counts_cover else int(match[1]))
                for match in re.finditer(peer.progress, finished.output)])
        return result


@dataclass(frozen=True)
class PeerReading(PeerRun):
    """The time until CHILS first prints, which it does once it has read and validated its input."""

    def run(self, inputs: Inputs, folder: Path) -> Result:
        finished = self.launch(inputs, folder)
        return replace(Result.of(finished), seconds=finished.printed_at(0))


@dataclass(frozen=True)
class WinnerRun(Job):
    """PACE 2019's winner, which has no time limit of its own and prints a cover only with a proof."""

    limit: int

    program = WINNER

    @property
    def may_share_machine(self) -> bool:
        return True

    def duration(self) -> tuple[float, float]:
        return 0.1, self.limit

    def was_disturbed(self, result: Result) -> bool:
        return result.core_share < FAIR_CORE_SHARE

    def run(self, inputs: Inputs, folder: Path) -> Result:
        source = inputs.unpacked(self.graph)
        warm(source)
        finished = process.run(["timeout", self.limit, inputs.program(WINNER)], folder,
                               self.limit + OVERRUN_SECONDS, (0, TIMED_OUT), source)
        result = Result.of(finished, {"optimal": finished.status == 0})
        if finished.status == 0:
            cover = {int(line) for line in finished.output.splitlines() if line.strip().isdigit()}
            vertices = self.graph.vertices
            (folder / SET_FILE).write_bytes(flags_of(set(range(1, vertices + 1)) - cover, vertices))
            result.size, result.remarks = confirm(inputs, self.graph, folder / SET_FILE)
            result.report["bound"] = result.size
        return result
