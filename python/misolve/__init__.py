"""Near-maximum independent sets, with a proven bound, in graphs of any size.

>>> import misolve
>>> misolve.independent_set([("ann", "bob"), ("bob", "cy")]).vertices
['ann', 'cy']

A graph is a path, a networkx or igraph graph, a SciPy sparse matrix, a NumPy array of edges, a pandas table,
a mapping to neighbours, or any iterable of pairs. Keyword arguments are the flags of the commands misolve,
mischeck and misconv, so that time_limit=10 is --time-limit 10.
"""

from ._calls import check, clique, convert, independent_set, vertex_cover
from ._errors import Error, InputError, Interrupted, Notice, ResourceError, UsageError
from ._job import Progress
from ._library import VERSION
from ._results import Result, Verdict

__version__ = VERSION

__all__ = [
    "Error",
    "InputError",
    "Interrupted",
    "Notice",
    "Progress",
    "ResourceError",
    "Result",
    "UsageError",
    "Verdict",
    "check",
    "clique",
    "convert",
    "independent_set",
    "vertex_cover",
]
