"""Runs one program under /usr/bin/time, and notes when each part of its output appeared."""

import bisect
import contextlib
import os
import signal
import subprocess
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

POLL_SECONDS = 0.005
interrupted = threading.Event()  # once set, every running program is killed

Command = Sequence[object]


class Failure(Exception):
    """A measurement that gave no usable figure."""


@dataclass(frozen=True)
class Finished:
    status: int
    seconds: float
    cpu_seconds: float
    peak_rss: int
    output: bytes
    complaint: str  # the last line of standard error
    growth: list[tuple[int, float]]  # the output's length, and when it was first seen that long

    def printed_at(self, offset: int) -> float:
        """Seconds from the start until the output's byte at `offset` was written."""
        index = bisect.bisect_right(self.growth, offset, key=lambda point: point[0])
        return self.growth[index][1] if index < len(self.growth) else self.seconds


class Watcher(threading.Thread):
    """Polls the size of the output file. Reading a pipe would take a core from a talkative solver."""

    def __init__(self, group: int, output: Path, started: float, patience: float) -> None:
        super().__init__()
        self.group, self.output, self.started, self.patience = group, output, started, patience
        self.growth = [(0, 0.0)]
        self.done = threading.Event()
        self.killed = False

    def run(self) -> None:
        while not self.done.wait(POLL_SECONDS):
            size, elapsed = self.output.stat().st_size, time.perf_counter() - self.started
            if size > self.growth[-1][0]:
                self.growth.append((size, elapsed))
            if elapsed > self.patience or interrupted.is_set():
                self.killed = True
                with contextlib.suppress(ProcessLookupError):
                    os.killpg(self.group, signal.SIGKILL)


def run(command: Command, folder: Path, patience: float, statuses: Sequence[int] = (0,),
        source: Path = Path(os.devnull)) -> Finished:
    """Runs in `folder`, with `source` as its standard input.

    Fails after `patience` seconds, or on an exit status that is not in `statuses`.
    """
    output, errors, usage = folder / "stdout", folder / "stderr", folder / "usage"
    one_openmp_thread = os.environ | {"OMP_NUM_THREADS": "1"}  # KaMIS has no flag for it
    words = ["/usr/bin/time", "--format=%U %S %M", f"--output={usage}", *map(str, command)]
    with (open(source, "rb") as input_file, open(output, "wb") as output_file,
          open(errors, "wb") as errors_file):
        started = time.perf_counter()
        child = subprocess.Popen(words, cwd=folder, stdin=input_file, stdout=output_file,
                                 stderr=errors_file, env=one_openmp_thread, start_new_session=True)
    watcher = Watcher(child.pid, output, started, patience)
    watcher.start()
    status = child.wait()
    seconds = time.perf_counter() - started
    watcher.done.set()
    watcher.join()

    name = Path(str(command[0])).name
    complaint = errors.read_text(errors="replace").strip().rpartition("\n")[2]
    if watcher.killed:
        raise Failure(f"{name} had not ended after {seconds:.0f} s")
    if status not in statuses:
        raise Failure(f"{name} ended with status {status}: {complaint}")
    user, system, kib = usage.read_text().split()[-3:]
    return Finished(status, seconds, float(user) + float(system), 1024 * int(kib), output.read_bytes(),
                    complaint, watcher.growth)
