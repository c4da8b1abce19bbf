"""What io_uring is worth on a cold cache."""

from disk import ColdRead, DiskRate
from lab import Lab
from sample import Sample, rounded, whole
from suites.common import STAND_IN_NOTE, Report
from table import Table

QUEUE_DEPTH = 32
# A scanner's pattern, fio's nearest one, the figure, and its unit.
PATTERNS = [("sequential", "sequential", "bytes_per_second", 1e6, "MB/s"),
            ("sparse", "sequential", "bytes_per_second", 1e6, "MB/s"),
            ("scattered", "scattered", "reads_per_second", 1, "reads/s")]


def rate_text(sample: Sample, key: str, unit: float) -> str:
    return sample.spread(lambda run: float(run.report[key]) / unit, whole, higher_is_better=True)


def cold_reads(lab: Lab) -> Report:
    """--io uring against --io sync against fio."""
    table = Table("Cold reads, on one thread",
                  ["graph", "pattern", "unit", "uring", "sync", "uring / sync", "fio, depth 1",
                   f"fio, depth {QUEUE_DEPTH}"],
                  ["sequential decodes every list; sparse passes over the whole file for one list in 4,096; "
                   "scattered reads single lists at random. MB are those of the file.",
                   "fio reads the same file with O_DIRECT, 1 MiB at a time in order and 16 KiB at random. "
                   "Only this kernel's cache is emptied: a virtual machine's host may still hold the file.",
                   STAND_IN_NOTE])
    for graph in lab.graphs("web32", "shuffled8"):
        for pattern, disk_pattern, key, unit, unit_name in PATTERNS:
            uring, sync = (lab.seeded(ColdRead(graph, pattern, io)) for io in ("uring", "sync"))
            disk = [lab.seeded(DiskRate(graph, disk_pattern, depth)) for depth in (1, QUEUE_DEPTH)]
            rates = [rate_text(sample, key, unit) for sample in (uring, sync, *disk)]
            gain = rounded(uring.reported(key) / sync.reported(key))
            table.add([graph, pattern, unit_name, *rates[:2], gain, *rates[2:]], uring, None, sync, *disk)
    return [table]
