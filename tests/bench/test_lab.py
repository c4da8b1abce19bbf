"""Which jobs run, when, and how often."""

import contextlib
import io
import tempfile
import unittest
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from inputs import Inputs
from job import Job
from lab import Lab
from ours import Solve
from peers import WinnerRun
from process import Failure
from results import Result
from settings import Settings
from suites import SUITES
from table import MET, MISSED, Table

INDEX = """path\tformat\tvertices\tedges\tproblem\tbest
webgraph/cnr-2000.graph\twebgraph-bv\t10\t20\tindependent-set\t5
walshaw/wave.graph.bz2\tmetis+bz2\t10\t20\tindependent-set\t4
dimacs/keller4.clq\tdimacs-ascii\t10\t20\tclique\t3
"""
OPTIMA = "file\tvertices\tedges\toptimum\nvc-exact_001.gr.xz\t10\t20\t4\nvc-exact_003.gr.xz\t10\t20\t5\n"
log: list[tuple[int, int]] = []


@dataclass(frozen=True)
class Fake(Job):
    """Claims to take `seconds`, and fails if they are negative."""

    seconds: int
    seed: int = 1

    program = "misolve"

    @property
    def stage(self) -> int:
        return self.seed

    def run(self, inputs: Inputs, folder: Path) -> Result:
        log.append((self.seconds, self.seed))
        if self.seconds < 0:
            raise Failure("negative")
        return Result(self.seconds)


class Scheduling(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.enterContext(contextlib.redirect_stderr(io.StringIO()))
        (self.folder / "INDEX.tsv").write_text(INDEX)
        (self.folder / "pace2019").mkdir()
        (self.folder / "pace2019/OPTIMA.tsv").write_text(OPTIMA)

    def lab(self, **choices: Any) -> Lab:
        return Lab(Settings(self.folder, self.folder, self.folder, {"misolve": Path()}, **choices))

    def runs(self, *durations: int, **choices: Any) -> list[tuple[int, int]]:
        log.clear()
        self.lab(**choices).complete(
            [lambda lab: [lab.seeded(Fake(lab.catalog["wave"], seconds)) for seconds in durations]])
        return log

    def test_equal_jobs_share_a_run_and_a_second_start_resumes(self) -> None:
        self.assertEqual(self.runs(1, 1, seeds=1), [(1, 1)])
        self.assertEqual(self.runs(1, 2, seeds=1), [(2, 1)])

    def test_first_runs_come_before_repeats_and_slow_ones_are_not_repeated(self) -> None:
        self.assertEqual(self.runs(1, 50, 2, seeds=2, repeat_under=10),
                         [(1, 1), (50, 1), (2, 1), (1, 2), (2, 2)])

    def test_a_failed_job_is_not_repeated(self) -> None:
        self.assertEqual(self.runs(-1, seeds=3), [(-1, 1)])

    def test_redo_and_only_choose_by_program(self) -> None:
        self.assertEqual(self.runs(1, -1, seeds=1, only_programs={"CHILS"}), [])
        self.assertEqual(self.runs(1, -1, seeds=1), [(1, 1), (-1, 1)])
        self.assertEqual(self.runs(1, -1, seeds=1, redo={"CHILS"}), [])
        self.assertEqual(self.runs(1, -1, seeds=1, redo={"failed"}), [(-1, 1)])
        self.assertEqual(self.runs(1, -1, seeds=1, redo={"misolve"}), [(1, 1), (-1, 1)])

    def test_no_suite_meets_a_goal_without_a_run(self) -> None:
        lab = self.lab()
        for name, suite in SUITES.items():
            tables = [part for part in suite(lab) if isinstance(part, Table)]
            self.assertTrue(any(table.rows for table in tables), name)
            for table in tables:
                self.assertNotIn(MET, table.verdicts)
                self.assertLessEqual({len(row) for row in table.rows}, {len(table.columns) + 1}, table.title)

    def test_pace_counts_proofs_and_runs_longer_only_without_one(self) -> None:
        lab = self.lab()
        easy, hard = lab.catalog["pace-001"], lab.catalog["pace-003"]
        longer = Solve(hard, 60.0, threads=1, reads_text=True)
        for job, size, bound in [(Solve(easy, 5.0, threads=1, reads_text=True), 4, 4),
                                 (Solve(hard, 5.0, threads=1, reads_text=True), 4, 6),
                                 (WinnerRun(easy, 5), 0, 10), (WinnerRun(hard, 5), 0, 10)]:
            lab.results.put(job.key, Result(1, size=size, report={"optimal": size == bound, "bound": bound}))
        self.assertEqual(lab.survey([SUITES["pace"]]), [longer])
        lab.results.put(longer.key, Result(60, size=5, report={"optimal": False, "bound": 6}))
        summary = SUITES["pace"](lab)[0]
        self.assertEqual([row[2] for row in summary.rows], ["1", "1", "2"])
        self.assertEqual(summary.verdicts, [MET, MISSED, MET])
