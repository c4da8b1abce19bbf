"""From runs to the figures and verdicts that are printed."""

import math
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from confirm import checked_size
from plot import Chart, Plot, linear_ticks
from process import Failure
from results import Result, improvements
from sample import Sample, percent, share_of
from table import FAILED, MET, MISSED, NOT_RUN, Table


def sizes(*values: int) -> Sample:
    return Sample(tuple(Result(seconds=value / 10, size=value) for value in values))


class Figures(unittest.TestCase):
    def test_of_two_middle_runs_the_worse_counts(self) -> None:
        self.assertEqual((sizes(10, 20).size, sizes(10, 20).seconds), (10, 2))
        self.assertEqual(sizes(3000, 1000, 2000).size_text, "2,000 (1,000 to 3,000)")

    def test_shares_are_rounded_against_us(self) -> None:
        self.assertEqual(share_of(74_761_700, 9999), 74_754_224)
        self.assertEqual(share_of(10_000, 9950), 9950)
        self.assertEqual(percent(0.99989999), "99.9899%")

    def test_a_traced_size_counts_only_if_the_set_has_it(self) -> None:
        run = Result(seconds=9, size=25, trace=improvements([(1, 10), (1, 12), (2, 11), (3, 30)]))
        self.assertEqual(run.trace, [(1, 12), (3, 30)])
        self.assertEqual([run.time_to(size) for size in (12, 13, 26)], [1, 3, math.inf])
        self.assertEqual(Result(seconds=9, size=25).time_to(25), 9)

    def test_only_complete_rows_are_judged(self) -> None:
        table = Table("title", ["graph"])
        broken = Sample((Result(size=9), Result(size=9, error="a conflict")))
        for sample in sizes(9), sizes(8), Sample(()), broken:
            table.add(["a|b"], sample, sample.size >= 9)
        table.add(["a|b"], sizes(9), True, Sample(()))
        self.assertEqual(table.verdicts, [MET, MISSED, NOT_RUN, FAILED, "no comparison"])
        self.assertIn("| a\\|b | 1 | met |", table.markdown())
        self.assertIn("a conflict", table.markdown())

    def test_a_fault_in_a_set_is_a_failure(self) -> None:
        self.assertEqual(checked_size("size 5 conflicts 0 free 0", maximal=True), 5)
        self.assertEqual(checked_size("size 5 conflicts 0 free 2", maximal=False), 5)
        for answer in "size 5 conflicts 1 free 0", "size 5 conflicts 0 free 2", "size 5 missing -1", "":
            self.assertRaises(Failure, checked_size, answer, maximal=True)


class Plots(unittest.TestCase):
    def test_ticks_enclose_any_range(self) -> None:
        for low, high in (0, 0), (0, 256), (99.91, 99.99), (5, 5):
            ticks = linear_ticks(low, high)
            self.assertTrue(ticks[0] <= low <= high <= ticks[-1] and 2 <= len(ticks) <= 7, ticks)

    def test_names_stay_text_and_gaps_are_left_out(self) -> None:
        chart = Chart("<b>&", "x", "y", log_y=True)
        for x, y in (1, 2), (2, math.nan), (3, math.inf), (4, 500):
            chart.add("</text>", x, y)
        with tempfile.TemporaryDirectory() as folder:
            Plot("plot", [chart]).save(Path(folder))
            picture = ElementTree.parse(Path(folder) / "plot.svg").getroot()
        self.assertLessEqual({"<b>&", "● </text>"}, set(picture.itertext()))
        self.assertEqual(len(picture.findall(".//{*}circle")), 2)
