"""How objects are read as graphs, and what is refused."""

import sqlite3
import subprocess
import sys
from pathlib import Path

import igraph
import networkx
import numpy
import pandas
import scipy.sparse
from support import InFolder

import misolve
from misolve import InputError, UsageError, independent_set

PATH = [("ann", "bob"), ("bob", "cy")]


class Reading(InFolder):
    def test_empty_graphs(self):
        table, matrix = pandas.DataFrame({"a": [], "b": []}), scipy.sparse.csr_matrix((0, 0))
        for graph in [], networkx.Graph(), igraph.Graph(), numpy.array([]), table, matrix:
            result = independent_set(graph)
            self.assertEqual((result.vertices, result.assignment, result.optimal), ([], {}, True))

    def test_whole_numbers_are_ordered_by_value(self):
        edges = [(30, 20), (20, 10)]
        for graph in edges, numpy.array(edges, float), networkx.Graph(edges), networkx.Graph(edges).edges:
            self.assertEqual(independent_set(graph).assignment, {10: 10, 20: 10, 30: 30})
            misolve.convert(graph, "g.mcsr")
            self.assertEqual(independent_set("g.mcsr").vertices, [10, 30])

    def test_a_stream_longer_than_a_batch(self):
        result = independent_set((v, v + 1) for v in reversed(range(300_000)))
        self.assertTrue(result.vertices == list(range(0, 300_001, 2)))
        self.assertEqual(result.assignment[299_999], 299_998)

    def test_an_iterator_runs_on_the_callers_thread(self):
        database = sqlite3.connect(":memory:")
        self.addCleanup(database.close)
        self.assertEqual(independent_set(database.execute("values (1, 2), (2, 3)")).vertices, [1, 3])

    def test_cells_that_are_zero_make_no_edge(self):
        matrix = scipy.sparse.coo_matrix(([0, 1, -1, 2, 5], ([0, 1, 1, 2, 3], [1, 2, 2, 3, 3])), (4, 4))
        report = independent_set(matrix).report
        self.assertEqual((report["edges"], report["self_loops"], matrix.nnz), (1, 1, 5))

    def test_groups_memberships_and_square_tables(self):
        rows = [("a", 1), ("b", 1), ("b", 2), ("c", 2), ("d", None)]
        cells = [[0, 1, 0, 0], [1, 0, 1, 0], [0, 1, 0, None], [0, 0, 0, 0]]
        for form, graph in (
            ("groups", [["a", "b"], ["b", "c", "b"], ["d"]]),
            ("adjacency", [["a"], ["b", "a", "c"], ["d"]]),
            ("memberships", rows),
            ("memberships", pandas.DataFrame(rows)),
            ("matrix", pandas.DataFrame(cells, list("abcd"), list("abcd"))),
        ):
            result = independent_set(graph, from_=form)
            self.assertEqual((result.vertices, result.report["edges"]), (["a", "c", "d"], 2))

    def test_conditions_on_a_table(self):
        columns = {"FID1": 1, "ID1": list("abc"), "FID2": 1, "ID2": list("bcd"), "k": [0.3, 0.3, None]}
        table = pandas.DataFrame({**columns, "kind": ["PO", "UN", "PO"]})
        with self.assertWarnsRegex(misolve.Notice, "1 cells of the column k"):
            report = independent_set(table, where=["k >= 0.3", "6!=UN"]).report
        self.assertEqual((report["vertices"], report["edges"]), (4, 1))
        self.assertEqual(independent_set(table, where=["kind!=1", "k<1"], quiet=True).report["edges"], 2)
        self.assertEqual(independent_set(table, columns="FID1,4").vertices, ["b", "c", "d"])

    def test_a_missing_weight_is_1_with_a_notice(self):
        with self.assertWarnsRegex(misolve.Notice, "2 of 3 vertices"):
            self.assertEqual(independent_set(PATH, weights={"ann": 0.1}).weight, 1.1)

    def test_weighted_alone_uses_the_attribute_weight(self):
        graph = igraph.Graph(3, [(0, 1), (1, 2)], vertex_attrs={"weight": [1, 3, 1]})
        self.assertEqual(independent_set(graph, weighted=True).vertices, [1])

    def test_times_in_a_table_stay_times(self):
        days = list(pandas.date_range("2020-01-01", periods=3))
        self.assertEqual(
            independent_set(pandas.DataFrame({"a": days[:2], "b": days[1:]})).vertices, days[::2]
        )

    def test_large_whole_weights_stay_exact(self):
        self.assertEqual(independent_set([(0, 1)], weights=[2**60 + 1, 2**60]).weight, 2**60 + 1)

    def test_files_carry_the_labels_of_a_graph_in_memory(self):
        Path("drop").write_text("ann\n")
        result = independent_set(PATH, exclude="drop", include=["cy"], output="set", assign="table")
        self.assertEqual((result.vertices, Path("set").read_text()), (["cy"], "cy\n"))
        self.assertEqual(Path("table").read_text(), "ann\t\nbob\tcy\ncy\tcy\n")
        self.assertEqual(independent_set(PATH, initial="set").size, 2)

    def test_awkward_names_survive_a_file(self):
        names = ['say "hi"', " padded ", "two\nlines", "#tag", "007", "a,b\tc", "id"]
        misolve.convert([("hub", name) for name in names], "g.mcsr")
        weights = dict.fromkeys([*names, "hub"], 1.125)
        self.assertEqual(independent_set("g.mcsr", include=names, weights=weights).vertices, names)

    def test_no_other_library_is_imported(self):
        script = "import sys, misolve; misolve.clique([(1, 2)]); print('numpy' in sys.modules)"
        self.assertEqual(subprocess.check_output([sys.executable, "-B", "-c", script]), b"False\n")


class Refusals(InFolder):
    def test_each_names_its_cause(self):
        wide = pandas.DataFrame({"a": [1], "b": [2], "c": [3]})
        Path("g.txt").write_text("source,target\n1,2\n")
        for graph, flags, error, words in (
            (PATH, {"include": ["bob", "cy"]}, InputError, "include: .* between 'bob' and 'cy'"),
            (PATH, {"include": ["cy"], "exclude": ["cy"]}, InputError, "'cy' is both"),
            (PATH, {"include": ["dee"]}, InputError, "no vertex 'dee'.*vertices="),
            ("g.txt", {"exclude": [5]}, InputError, "^exclude: .*5"),
            ([(0, 1)], {"include": numpy.array([True, False])}, UsageError, "mask"),
            (PATH, {"initial": ["ann", "bob"]}, InputError, "initial: .* between 'ann' and 'bob'"),
            (PATH, {"weights": [1, 2, 3]}, UsageError, "give a mapping"),
            (PATH, {"weights": {"ann": 1, "bob": float("nan"), "cy": 1}}, InputError, "'bob' has nan"),
            (networkx.Graph(PATH), {"weights": "score"}, InputError, "attribute 'score'"),
            (scipy.sparse.eye(3), {"weights": [1, 2]}, InputError, "2 for 3 vertices"),
            (scipy.sparse.eye(3, 4), {}, InputError, "square"),
            (numpy.eye(3), {}, InputError, 'from_="matrix"'),
            (numpy.array([[1, 0.5]]), {}, InputError, "row 0 .* 0.5"),
            (wide, {}, UsageError, "columns="),
            (wide, {"columns": "a,z"}, UsageError, "no column 'z'"),
            (wide, {"columns": "a,b", "where": "c"}, UsageError, "COLUMN>VALUE"),
            (pandas.DataFrame([("a", "b"), ("b", None)]), {}, InputError, "row 1 .* lacks"),
            (igraph.Graph(2, vertex_attrs={"name": ["x", "x"]}), {}, InputError, "name 'x'"),
            (["ab", "bc"], {}, InputError, "item 0 .* not a pair"),
            ([(1, 2), (2, 3, 0.5)], {}, InputError, "item 1 .* not a pair"),
            ([(1, None)], {}, InputError, "None"),
            ([(1, "1")], {"output": "set"}, InputError, "look the same"),
            (PATH, {"vertices": wide}, TypeError, "whole table"),
            ([range(10_001)], {"from_": "groups"}, InputError, "10,001 members"),
            (7, {}, TypeError, "as a graph"),
            (PATH, {"delimiter": ","}, UsageError, "does not apply"),
            (PATH, {"timelimit": 1}, TypeError, "did you mean time_limit"),
            (PATH, {"to": "metis"}, TypeError, "'to'"),
            (PATH, {"time_limit": -1}, UsageError, "a time"),
            (PATH, {"memory": "1M"}, misolve.ResourceError, "at least"),
            ("absent.txt", {}, InputError, "absent.txt"),
            ("g.txt\0x", {}, UsageError, "NUL"),
        ):
            with self.subTest(words), self.assertRaisesRegex(error, words):
                independent_set(graph, **flags)

    def test_an_invalid_set_is_a_verdict_under_the_users_labels(self):
        verdict = misolve.check(PATH, ["bob", "cy"])
        self.assertFalse(verdict)
        self.assertIn("between 'bob' and 'cy'", verdict.reason)
        self.assertEqual(verdict.report["offending_edge"], ["bob", "cy"])
        self.assertFalse(misolve.check(PATH, ["cy"]).maximal)
        self.assertEqual(misolve.check(PATH).report["max_degree"], 2)
