"""Cold reads of a .mcsr: through the scanner, and by fio for the disk's own rate."""

import json
from dataclasses import dataclass
from pathlib import Path

import process
from inputs import PATIENCE, Inputs, evict, warm
from job import Job
from results import Result

FIO_SECONDS = 2


@dataclass(frozen=True)
class ColdRead(Job):
    pattern: str  # sequential, sparse or scattered, as scan.c defines them
    io: str  # uring or sync
    seed: int = 1

    program = "scan"

    def run(self, inputs: Inputs, folder: Path) -> Result:
        graph = inputs.mcsr(self.graph)
        warm(graph)  # so that caches below the kernel's favour no run over the first
        evict(graph)
        finished = process.run([inputs.program("scan"), graph, self.pattern, self.io], folder, PATIENCE)
        report = json.loads(finished.output)
        return Result.of(finished, report | {"bytes_per_second": report["bytes"] / report["seconds"],
                                             "reads_per_second": report["lists"] / report["seconds"]})


@dataclass(frozen=True)
class DiskRate(Job):
    """Past the page cache, so that it is the disk that is measured."""

    pattern: str  # sequential or scattered
    depth: int  # requests under way at once
    seed: int = 1

    program = "fio"

    def duration(self) -> tuple[float, float]:
        return 0.5, FIO_SECONDS + 0.5

    def run(self, inputs: Inputs, folder: Path) -> Result:
        (folder / "graph").symlink_to(inputs.mcsr(self.graph))  # fio splits file names at colons
        access = ["--rw=read", "--bs=1M"] if self.pattern == "sequential" else ["--rw=randread", "--bs=16k"]
        finished = process.run(
            [inputs.program("fio"), "--name=disk", "--filename=graph", "--readonly", "--direct=1", *access,
             f"--ioengine={'psync' if self.depth == 1 else 'io_uring'}", f"--iodepth={self.depth}",
             f"--runtime={FIO_SECONDS}", f"--randseed={self.seed}", "--output-format=json"], folder, PATIENCE)
        reads = json.loads(finished.output)["jobs"][0]["read"]
        return Result.of(finished, {"bytes_per_second": reads["bw_bytes"], "reads_per_second": reads["iops"]})
