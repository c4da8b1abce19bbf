"""The files that the benchmark writes for the solvers, and the programs that it runs."""

import tempfile
import unittest
from array import array
from pathlib import Path

import process
from catalog import graph_name
from inputs import write_adjacency_arrays
from peers import flags_of
from results import ResultLog, Result
from weights import add_weights, total_weight


class Files(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.metis = self.folder / "metis"
        self.metis.write_text("3 1\n3\n\n1\n")

    def test_graphs_are_named_without_suffixes(self) -> None:
        names = map(graph_name, ["sanr200_0.9.clq.b", "NY.gr.xz", "wave.graph.bz2"])
        self.assertEqual(list(names), ["sanr200_0.9", "NY", "wave"])

    def test_weights_count_from_vertex_one(self) -> None:
        add_weights(self.metis, self.folder / "weighted")
        self.assertEqual((self.folder / "weighted").read_text(), "3 1 10\n2 3\n3 \n4 1\n")
        self.assertEqual(total_weight(flags_of([1, 199, 200, 201, 450], 450)), 2 + 200 + 1 + 2 + 51)

    def test_adjacency_arrays_count_from_zero(self) -> None:
        write_adjacency_arrays(self.metis, self.folder / "arrays")
        for name, content in ("b_degree.bin", [4, 3, 2, 1, 0, 1]), ("b_adj.bin", [2, 0]):
            self.assertEqual(list(array("i", (self.folder / "arrays" / name).read_bytes())), content)

    def test_the_log_survives_a_torn_line(self) -> None:
        path = self.folder / "results"
        ResultLog(path).put("kept", Result(size=1))
        ResultLog(path).put("torn", Result(size=2))
        path.write_text(path.read_text()[:-9])
        ResultLog(path).put("later", Result(size=3))
        self.assertEqual(ResultLog(path).latest, {"kept": Result(size=1), "later": Result(size=3)})

    def test_output_is_timed_as_it_appears(self) -> None:
        finished = process.run(["sh", "-c", "printf a; sleep 0.1; printf b"], self.folder, 60)
        self.assertEqual(finished.output, b"ab")
        self.assertTrue(finished.printed_at(0) <= finished.printed_at(1) >= 0.1)
        self.assertGreater(finished.peak_rss, 0)

    def test_a_failing_or_endless_program_is_a_failure(self) -> None:
        with self.assertRaisesRegex(process.Failure, "status 3: cause"):
            process.run(["sh", "-c", "echo cause >&2; exit 3"], self.folder, 60)
        with self.assertRaisesRegex(process.Failure, "had not ended"):
            process.run(["sleep", "60"], self.folder, 0.02)
