"""The package's functions."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Union

from ._errors import Error, Interrupted
from ._invocation import Invocation, checked_path
from ._job import Progress, Report
from ._library import FOR_CHECK, FOR_CONVERT, FOR_SOLVE, library
from ._results import Result, Verdict

Path = Union[str, "os.PathLike[str]"]
Graph = Any
Vertices = Union[Path, Iterable[Any]]
Weights = Union[Path, Mapping[Any, float], Iterable[float]]
ProgressHook = Callable[[Progress], object]


def _set_so_far(invocation: Invocation) -> Result | None:
    return Result(invocation.job, invocation.labels) if "size" in invocation.job.report else None


def _solve(graph: Graph, **flags: Any) -> Result:
    with Invocation(FOR_SOLVE, flags) as invocation:
        try:
            invocation.open(graph)
            invocation.call(library.mis_solve, invocation.path)
        except KeyboardInterrupt:
            interruption = Interrupted()
            interruption.result = _set_so_far(invocation)
            raise interruption from None
        except Error as error:
            error.result = _set_so_far(invocation)
            raise
        return Result(invocation.job, invocation.labels)


def independent_set(
    graph: Graph,
    *,
    weights: Weights | None = None,
    include: Vertices | None = None,
    exclude: Vertices | None = None,
    progress: ProgressHook | None = None,
    **flags: Any,
) -> Result:
    """Finds a large set of vertices of which no two are adjacent.

    graph     a path, a networkx or igraph graph, a SciPy sparse matrix, a NumPy array of edges, a pandas
              table, a mapping from each vertex to its neighbours, or any iterable of pairs
    weights   a mapping or a Series by label, a sequence by id, a vertex attribute's name, or for a graph
              in a file another file
    include   vertices that must be in the set, or a file of them
    exclude   vertices that must not be
    progress  is called with a Progress up to 20 times a second, and ends the search by returning True
    flags     those of the misolve command, such as time_limit=10, seed=2, memory="256M" or from_="groups"

    Without a limit, the search ends once it stops gaining. Ctrl-C raises Interrupted with the best set.
    """
    return _solve(
        graph,
        problem="independent-set",
        weights=weights,
        include=include,
        exclude=exclude,
        progress=progress,
        **flags,
    )


def vertex_cover(
    graph: Graph,
    *,
    weights: Weights | None = None,
    include: Vertices | None = None,
    exclude: Vertices | None = None,
    progress: ProgressHook | None = None,
    **flags: Any,
) -> Result:
    """Finds a small set of vertices that touches every edge. The arguments are those of independent_set."""
    return _solve(
        graph,
        problem="vertex-cover",
        weights=weights,
        include=include,
        exclude=exclude,
        progress=progress,
        **flags,
    )


def clique(
    graph: Graph,
    *,
    weights: Weights | None = None,
    include: Vertices | None = None,
    exclude: Vertices | None = None,
    progress: ProgressHook | None = None,
    **flags: Any,
) -> Result:
    """Finds a large set of vertices that are all adjacent. The arguments are those of independent_set."""
    return _solve(
        graph, problem="clique", weights=weights, include=include, exclude=exclude, progress=progress, **flags
    )


def check(graph: Graph, members: Vertices | None = None, **flags: Any) -> Verdict:
    """Tells whether the members are a valid and a maximal set. The flags are those of mischeck.

    Without members, checks every byte of the graph, and the verdict's report describes it.
    """
    with Invocation(FOR_CHECK, {**flags, "members": members}) as invocation:
        invocation.open(graph)
        if members is None:
            report = invocation.call(library.mis_describe, invocation.path)
            return Verdict(valid=True, maximal=False, size=0, weight=0, reason="", report=report)
        report = invocation.call(library.mis_check, invocation.path, invocation.members_path)
        return Verdict(
            report["valid"],
            report["maximal"],
            report["size"],
            report["weight"],
            report.get("error", ""),
            report,
        )


def convert(graph: Graph, output: Path, **flags: Any) -> Report:
    """Writes the graph as a .mcsr, or as `to` says. The flags and the report are those of misconv."""
    with Invocation(FOR_CONVERT, flags) as invocation:
        invocation.open(graph)
        return invocation.call(library.mis_convert, invocation.path, checked_path(output))
