"""Every kind of graph object against brute force, with weights, include and exclude."""

import itertools
import random
from pathlib import Path

import igraph
import networkx
import numpy
import pandas
import scipy.sparse
from support import InFolder

import misolve

SEEDS = range(24)
SOLVERS = {
    "independent-set": misolve.independent_set,
    "vertex-cover": misolve.vertex_cover,
    "clique": misolve.clique,
}


class Case:
    """Vertices are numbers here, and each kind of object gives them labels of its own."""

    def __init__(self, seed):
        draw = random.Random(seed)
        self.problem = list(SOLVERS)[seed % 3]
        self.vertices = range(draw.randint(3, 9))
        pairs = list(itertools.combinations(self.vertices, 2))
        self.edges = draw.sample(pairs, draw.randint(1, len(pairs)))
        self.weights = [draw.randint(-1, 9) / 4 if seed % 2 else draw.randint(0, 9) for _ in self.vertices]
        self.include = {v for v in self.vertices if draw.random() < 0.15}
        self.exclude = {v for v in self.vertices if draw.random() < 0.15} - self.include

    def is_answer(self, members):
        chosen = set(self.vertices) - members if self.problem == "vertex-cover" else members
        pairs = itertools.combinations(sorted(chosen), 2)
        return (
            self.include <= members
            and not self.exclude & members
            and all(self.weights[v] >= 0 for v in chosen)
            and all((pair in self.edges) == (self.problem == "clique") for pair in pairs)
        )

    def weight(self, members):
        return sum(self.weights[v] for v in members)

    def optimum(self):
        sets = (set(each) for n in range(10) for each in itertools.combinations(self.vertices, n))
        best = min if self.problem == "vertex-cover" else max
        return best(map(self.weight, filter(self.is_answer, sets)), default=None)

    def labelled(self, label):
        labels = [label(v) for v in self.vertices]
        edges = [(labels[u], labels[v]) for u, v in self.edges]
        return labels, edges, {"weights": dict(zip(labels, self.weights)), "vertices": labels}


def as_networkx(case):
    labels, edges, _ = case.labelled(lambda v: ("node", v))
    graph = networkx.MultiDiGraph(edges + edges[:1])
    graph.add_nodes_from((label, {"score": weight}) for label, weight in zip(labels, case.weights))
    return labels, graph, {"weights": "score"}


def as_igraph(case):
    labels, _, _ = case.labelled("v{}".format)
    graph = igraph.Graph(len(labels), case.edges, vertex_attrs={"name": labels, "score": case.weights})
    return labels, graph, {"weights": "score"}


def as_sparse_matrix(case):
    shape = (len(case.vertices),) * 2
    matrix = scipy.sparse.coo_matrix(([0.5] * len(case.edges), tuple(zip(*case.edges))), shape)
    form = ("csr", "csc", "coo", "lil", "dok")[len(case.edges) % 5]
    return case.vertices, matrix.asformat(form), {"weights": numpy.array(case.weights)}


def as_dense_matrix(case):
    labels, matrix, flags = as_sparse_matrix(case)
    return labels, matrix.toarray(), {**flags, "from_": "matrix"}


def as_edge_array(case):
    labels, edges, flags = case.labelled(lambda v: (9 - v) * (1 if len(case.edges) % 2 else 10**15))
    return labels, numpy.array(edges), flags


def as_table(case):
    labels, edges, flags = case.labelled("p {}".format)
    rows = [(0.25, *edge) for edge in edges] + [(0.01, labels[0], labels[-1])]
    table = pandas.DataFrame(rows, columns=["kinship", "a", "b"])
    return labels, table, {**flags, "weights": pandas.Series(flags["weights"]), "where": "kinship>0.1"}


def as_generator(case):
    labels, edges, flags = case.labelled(lambda v: 100 - 7 * v)
    return labels, iter(edges), flags


def as_mapping(case):
    labels, edges, flags = case.labelled(lambda v: frozenset([v]))
    return labels, {u: [b for a, b in edges if a == u] for u in labels}, {"weights": flags["weights"]}


def as_file(case):
    labels, edges, flags = case.labelled("né {}".format if len(case.edges) % 2 else lambda v: 3 * v)
    Path("g.csv").write_text("source,target\n" + "".join(f"{u},{v}\n" for u, v in edges), "utf-8")
    return labels, Path("g.csv"), {**flags, "quiet": True}


KINDS = (
    as_networkx,
    as_igraph,
    as_sparse_matrix,
    as_dense_matrix,
    as_edge_array,
    as_table,
    as_generator,
    as_mapping,
    as_file,
)


class BruteForce(InFolder):
    def require_assignment(self, case, members, assignment):
        self.assertEqual(set(assignment), set(case.vertices))
        for v, member in assignment.items():
            near = {u for u in members if tuple(sorted((u, v))) in case.edges}
            heaviest = {u for u in near if case.weights[u] == max(case.weights[w] for w in near)}
            self.assertIn(member, {v} if v in members else heaviest or {None})

    def require_optimum(self, case, optimum, kind):
        labels, graph, flags = kind(case)
        flags.update(include=[labels[v] for v in case.include], exclude={labels[v] for v in case.exclude})
        if optimum is None:
            self.assertRaises(misolve.InputError, SOLVERS[case.problem], graph, **flags)
            return
        result = SOLVERS[case.problem](graph, **flags)
        number = {None: None, **{label: v for v, label in enumerate(labels)}}
        members = {number[label] for label in result.vertices}
        self.assertTrue(case.is_answer(members) and result.optimal)
        self.assertEqual((case.weight(members), result.weight, result.bound), (optimum,) * 3)
        self.assertEqual(result.size, len(members))
        if case.problem == "independent-set":
            assignment = {number[label]: number[member] for label, member in result.assignment.items()}
            self.require_assignment(case, members, assignment)
        verdict = misolve.check(kind(case)[1], result, problem=case.problem, **flags)
        self.assertEqual((verdict.valid, verdict.maximal, verdict.weight), (True, True, optimum))

    def test_every_kind_gives_the_optimum_under_its_own_labels(self):
        for seed in SEEDS:
            case = Case(seed)
            optimum = case.optimum()
            for kind in KINDS:
                with self.subTest(seed=seed, kind=kind.__name__):
                    self.require_optimum(case, optimum, kind)
