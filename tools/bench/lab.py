"""Joins suites to measurements.

A suite is a function of the results so far. What it asks for and does not find is noted as wanted; the lab
runs the earliest stage of that and calls the suite again, until nothing is wanted.
"""

import math
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from threading import Lock

import process
from catalog import Graph, pace_graphs, public_graphs, stand_ins
from inputs import Inputs
from job import Job
from results import ResultLog, Result
from sample import Sample
from settings import Settings


class Lab:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.catalog = public_graphs(settings.graphs) | pace_graphs(settings.graphs)
        if "cnr-2000" in self.catalog:
            self.catalog |= stand_ins(settings.stand_ins, self.catalog["cnr-2000"])
        self.inputs = Inputs(settings)
        self.results = ResultLog(settings.work / "results.jsonl")
        self.wanted: dict[str, Job] = {}
        self.measured_now: set[str] = set()
        self.lock = Lock()

    def chosen(self, graphs: Iterable[Graph]) -> list[Graph]:
        only = self.settings.only_graphs
        return [graph for graph in graphs if not only or graph.name in only]

    def graphs(self, *names: str) -> list[Graph]:
        """Those of the named graphs that are at hand and chosen."""
        return self.chosen(self.catalog[name] for name in names if name in self.catalog)

    def families(self, *families: str) -> list[Graph]:
        return self.chosen(graph for family in families for graph in self.catalog.values()
                           if graph.family == family)

    def limit(self, seconds: float) -> float:
        """A time limit for misolve. The peers keep theirs, so a scale below 1 never flatters us."""
        return float(round(seconds * self.settings.time_scale, 2))

    def once(self, job: Job) -> Sample:
        result = self.results.get(job.key)
        if self.may_run(job) and (result is None or self.is_to_be_redone(job, result)):
            self.wanted[job.key] = job
            return Sample(())
        return Sample((result,) if result else ())

    def seeded(self, job: Job, seeds: int = 0) -> Sample:
        """The job under each seed. Unless `seeds` insists, a slow first run is not repeated."""
        runs = self.once(job).runs
        if runs and runs[0].error:
            return Sample(runs)
        first_seconds = runs[0].seconds if runs else job.duration()[0]
        worth_repeating = seeds or first_seconds < self.settings.repeat_under
        for seed in range(2, (seeds or self.settings.seeds) + 1):
            repeat = replace(job, seed=seed)
            if worth_repeating or self.results.get(repeat.key):
                runs += self.once(repeat).runs
        return Sample(runs)

    def may_run(self, job: Job) -> bool:
        only = self.settings.only_programs
        return job.program in self.settings.programs and (not only or job.program in only)

    def is_to_be_redone(self, job: Job, result: Result) -> bool:
        redo = self.settings.redo
        reasons = {job.program: True, "failed": bool(result.error), "disturbed": job.was_disturbed(result)}
        return any(reasons.get(reason) for reason in redo) and job.key not in self.measured_now

    def survey(self, suites: Iterable[Callable[["Lab"], object]]) -> list[Job]:
        """What the suites still want, as far as they can tell."""
        self.wanted = {}
        for suite in suites:
            suite(self)
        return list(self.wanted.values())

    def complete(self, suites: Sequence[Callable[["Lab"], object]], seconds: float = math.inf) -> None:
        """Runs what the suites want, but starts nothing after that many seconds."""
        deadline = time.monotonic() + seconds
        while (jobs := self.survey(suites)) and time.monotonic() < deadline:
            for job in jobs:
                if self.results.get(job.key):  # withdrawn now, so that an interrupted redo mixes no builds
                    self.results.put(job.key, None)
            stage = min(job.stage for job in jobs)
            jobs = [job for job in jobs if job.stage == stage]
            shared = [job for job in jobs if job.may_share_machine and self.settings.jobs > 1]
            self.measure_all(shared, self.settings.jobs, deadline)
            self.measure_all([job for job in jobs if job not in shared], 1, deadline)

    def measure_all(self, jobs: list[Job], at_once: int, deadline: float) -> None:
        def measure_in_time(job: Job) -> None:
            if time.monotonic() < deadline and not process.interrupted.is_set():
                self.measure(job, at_once)

        with ThreadPoolExecutor(at_once) as pool:
            try:
                list(pool.map(measure_in_time, jobs))
            except BaseException:
                process.interrupted.set()
                raise

    def measure(self, job: Job, at_once: int) -> None:
        with tempfile.TemporaryDirectory(dir=self.settings.work, prefix="run-") as folder:
            try:
                result = job.run(self.inputs, Path(folder))
            except (process.Failure, OSError, ValueError, LookupError) as failure:
                # The last three come from a program whose output is missing or malformed.
                result = Result(error=str(failure) if isinstance(failure, process.Failure) else repr(failure))
        if process.interrupted.is_set():
            return
        if at_once > 1:
            result.remarks.append(f"One-thread runs on the public graphs ran {at_once} at a time.")
        with self.lock:
            self.results.put(job.key, result)
            self.measured_now.add(job.key)
            size = f", {result.size:,}" if result.size else ""
            outcome = result.error or f"{result.seconds:.2f} s{size}"
            print(f"{job.key}: {outcome}", file=sys.stderr, flush=True)
