"""The web stand-ins at full size, and how time grows with the graph and falls with threads."""

import math
from dataclasses import dataclass

from catalog import MIB, Graph
from job import rough_pass
from lab import Lab
from ours import Convert, ReferencePass, Solve
from plot import Chart, Plot
from sample import Sample, percent, rounded, seconds_for, share_of, whole
from suites.common import SMALL_MEMORY, STAND_IN_NOTE, Report
from table import Table

MEMORY = 256
PASS_LIMIT = 24


@dataclass(frozen=True)
class WebRuns:
    graph: Graph
    reference: Sample
    conversion: Sample
    solving: Sample  # to 99.99% of the best known size

    @classmethod
    def of(cls, lab: Lab, graph: Graph) -> "WebRuns":
        reference = lab.once(ReferencePass(graph))
        limit = lab.limit(math.floor(PASS_LIMIT * (reference.seconds if reference else rough_pass(graph))))
        solve = Solve(graph, limit, share_of(graph.best, 9999), memory=MEMORY, drop_cache=True)
        conversion = lab.seeded(Convert(graph, MEMORY))
        between = lab.once(ReferencePass(graph, 1))
        solving = lab.seeded(solve)
        after = lab.once(ReferencePass(graph, 2))
        return cls(graph, Sample(reference.runs + between.runs + after.runs), conversion, solving)

    @property
    def arcs(self) -> float:
        return self.reference.reported("arcs")

    def time_to(self, share: int) -> float:
        return self.solving.time_to(share_of(self.graph.best, share))

    def steps(self) -> dict[str, tuple[Sample, float, float]]:
        """Each step's runs, seconds and peak MiB."""
        solving = self.solving
        finished = solving.high(seconds_for(share_of(self.graph.best, 9999)))
        return {
            "misconv": (self.conversion, self.conversion.seconds, self.conversion.mib),
            "misolve to 99.5%": (solving, self.time_to(9950), math.nan),
            "misolve to 99.9%": (solving, self.time_to(9990), math.nan),
            "misolve to 99.99%": (solving, finished, solving.mib),
            "mischeck": (solving, solving.reported("check_seconds"),
                         solving.reported("check_peak_rss") / MIB),
        }


TRACE_NOTE = ("misolve runs with --drop-cache. Its time to 99.99% is the whole process; the earlier times "
              "are from that run's trace, and leave out writing the set.")
# In reference passes: what must hold, and what is aimed at.
PASS_GOALS = {"misconv": (10, 5), "misolve to 99.5%": (4, 1.5), "misolve to 99.99%": (PASS_LIMIT, 12),
              "mischeck": (0.25,)}


def large(lab: Lab) -> Report:
    """The largest stand-in, converted, solved and checked in 256 MiB."""
    report: Report = []
    for graph in lab.graphs(lab.settings.large):
        runs = WebRuns.of(lab, graph)
        conversion, solving = runs.conversion, runs.solving
        times = Table(f"{graph}, a stand-in, with --memory {MEMORY}M",
                      ["step", "seconds", "peak MiB", "reference passes", "goal"],
                      [f"One reference pass took {runs.reference.seconds_text} s.", TRACE_NOTE])
        for step, (sample, seconds, mib) in runs.steps().items():
            passes = seconds / runs.reference.seconds
            for goal in PASS_GOALS.get(step, (None,)):
                times.add([step, rounded(seconds), rounded(mib), rounded(passes), goal or ""], sample,
                          passes <= goal if goal else None, runs.reference)

        facts = Table(f"{graph}: sizes", ["figure", "ours", "goal"])
        edges, scratch = conversion.reported("edges"), conversion.reported("peak_scratch_bytes") / runs.arcs
        facts.add(["vertices", whole(conversion.reported("vertices")), ""], conversion)
        facts.add(["edges", whole(edges), ""], conversion)
        facts.add([".mcsr, bytes", whole(conversion.reported("bytes")), ""], conversion)
        facts.add([".mcsr, bits per arc", rounded(4 * conversion.reported("bytes") / edges), ""], conversion)
        facts.add(["scratch, bytes per arc of the dump", rounded(scratch), 2], conversion, scratch <= 2,
                  runs.reference)
        facts.add(["set", solving.size_text, ""], solving)
        facts.add([f"of the best known, {graph.best:,}", percent(solving.size / graph.best), ""], solving)
        facts.add(["proven bound", whole(solving.reported("bound")), ""], solving)
        report += [times, facts]
    return report


def scaling(lab: Lab) -> Report:
    """Time and memory at 3, 32 and 325 copies."""
    table = Table(f"Scaling, with --memory {MEMORY}M",
                  ["graph", "step", "seconds", "peak MiB", "ns per arc", "growth per arc"],
                  ["Goal: from 32 copies to 325, time per arc of the dump grows at most 1.3 times.",
                   TRACE_NOTE, STAND_IN_NOTE])
    time_chart = Chart("Time on the web stand-ins", "copies of cnr-2000", "seconds", log_y=True)
    memory_chart = Chart(f"Memory with --memory {MEMORY}M", "copies of cnr-2000", "peak RSS (MiB)")
    before: dict[str, tuple[Sample, float]] = {}
    for graph in lab.graphs("web3", "web32", "web325"):
        runs, copies = WebRuns.of(lab, graph), int(graph.recipe[1])
        steps = runs.steps()
        for step in "misconv", "misolve to 99.99%", "mischeck", "misolve to 99.5%":
            sample, seconds, mib = steps[step]
            per_arc = 1e9 * seconds / runs.arcs
            earlier, earlier_per_arc = before.get(step, (Sample(()), math.nan))
            growth = per_arc / earlier_per_arc if math.isfinite(earlier_per_arc) else math.nan
            cells = [graph, step, rounded(seconds), rounded(mib), rounded(per_arc), rounded(growth)]
            if copies == 325:
                table.add(cells, sample, growth <= 1.3, earlier, runs.reference)
            else:
                table.add(cells, sample)
            before[step] = sample, per_arc
            time_chart.add(step, copies, seconds)
            memory_chart.add(step.partition(" ")[0], copies, mib)
    return [table, Plot("scaling", [time_chart, memory_chart])]


def threads(lab: Lab) -> Report:
    """One thread against two."""
    table = Table("Two threads against one", ["graph", "step", "--memory", "one, s", "two, s", "speed-up"],
                  ["Goal: 1.6 times as fast. Whole processes.", STAND_IN_NOTE])
    chart = Chart("Two threads against one, on stand-ins", "threads", "speed-up")
    for name, memory in ("web8", SMALL_MEMORY), ("web32", MEMORY):
        for graph in lab.graphs(name):
            target, limit = share_of(graph.best, 9990), lab.limit(round(PASS_LIMIT * rough_pass(graph)))
            conversions = [lab.seeded(Convert(graph, memory, count)) for count in (1, 2)]
            solves = [lab.seeded(Solve(graph, limit, target, memory=memory, threads=count))
                      for count in (1, 2)]
            for step, (one, two), goal in ("misconv", conversions, 0), ("misolve to 99.9%", solves, target):
                speed_up = one.seconds / two.seconds if one.size >= goal and two.size >= goal else math.nan
                times = [sample.spread(seconds_for(goal)) for sample in (one, two)]
                table.add([graph, step, f"{memory}M", *times, rounded(speed_up)], two, speed_up >= 1.6, one)
                if math.isfinite(speed_up):
                    chart.add(f"{graph}, {step}", 1, 1)
                    chart.add(f"{graph}, {step}", 2, speed_up)
    return [table, Plot("threads", [chart])]
