#!/usr/bin/env python3
"""The benchmark command. docs/benchmarks.md describes its use and its method."""

import signal
import sys
from collections import Counter

from job import Job
from lab import Lab
from options import OURS, make_parser, settings_from
from plot import Plot
from suites import SUITES
from table import FAILED


def print_estimates(lab: Lab, names: list[str]) -> None:
    """A job that suites share counts for the first. Repeats are not counted."""
    def describe(name: str, jobs: list[Job]) -> None:
        least, most = (sum(job.duration()[end] / (lab.settings.jobs if job.may_share_machine else 1)
                           for job in jobs) / 60 for end in (0, 1))
        print(f"{name:10}{len(jobs):4} first runs, {least:4.1f} to {most:5.1f} minutes", file=sys.stderr)

    counted: list[Job] = []
    for name in names:
        jobs = [job for job in lab.survey([SUITES[name]])
                if job not in counted and getattr(job, "seed", 1) == 1]
        describe(name, jobs)
        counted += jobs
    describe("together", counted)
    print("The longer times are for runs that all miss their goals.", file=sys.stderr)


def print_report(lab: Lab, names: list[str]) -> Counter[str]:
    """Returns how many rows have each verdict."""
    verdicts: Counter[str] = Counter()
    if lab.settings.time_scale != 1:
        print(f"misolve's time limits were {lab.settings.time_scale:g} times those named below.\n")
    for name in names:
        print(f"## {name}\n")
        for part in SUITES[name](lab):
            if isinstance(part, Plot):
                if path := part.save(lab.settings.work):
                    print(f"![{part.name}]({path.name})\n")
            elif part.rows:
                print(part.markdown())
                verdicts.update(filter(None, part.verdicts))
    print("Rows:", ", ".join(f"{count} {verdict}" for verdict, count in verdicts.items()) or "no goals")
    return verdicts


def main() -> int:
    parser = make_parser()
    options = parser.parse_args()
    names = list(SUITES) if "all" in options.suites else list(dict.fromkeys(options.suites))
    try:
        lab = Lab(settings_from(options))
    except OSError as error:
        parser.error(str(error))
    if unknown := options.graph.difference(lab.catalog):
        parser.error(f"there is no graph {min(unknown)}; there are {', '.join(lab.catalog)}")

    status = 0
    if not options.tables:
        if absent := [name for name in OURS if name not in lab.settings.programs]:
            print(f"Not in {options.build}, so not run: {', '.join(absent)}.", file=sys.stderr)
        print_estimates(lab, names)
        if options.plan:
            return 0
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        try:
            lab.complete([SUITES[name] for name in names], 60 * options.minutes)
        except KeyboardInterrupt:
            status = 128 + signal.SIGINT
    verdicts = print_report(lab, names)
    return status or int(FAILED in verdicts)


if __name__ == "__main__":
    sys.exit(main())
