#!/usr/bin/env python3
"""Solves a graph through ctypes: solve.py GRAPH [OPTION=VALUE...], such as time-limit=5 or output=a.set."""

import ctypes
import json
import os
import sys
from typing import Any


def load_library() -> ctypes.CDLL:
    library = ctypes.CDLL("libmisolve.so.1")
    job, text = ctypes.c_void_p, ctypes.c_char_p
    library.mis_new.restype = job
    library.mis_free.argtypes, library.mis_free.restype = [job], None
    library.mis_error.argtypes, library.mis_error.restype = [job], text
    library.mis_json.argtypes, library.mis_json.restype = [job], text
    library.mis_set.argtypes = [job, text, text]
    library.mis_solve.argtypes = [job, text]
    library.mis_contains.argtypes, library.mis_contains.restype = [job, ctypes.c_uint32], ctypes.c_bool
    return library


def solve(graph: str, options: dict[str, str]) -> tuple[list[int], dict[str, Any]]:
    """Returns the set, as positions from 0 in the graph's order of vertices, and the run's results."""
    library = load_library()
    job = library.mis_new()
    if not job:
        raise MemoryError

    def require(status: int) -> None:
        if status:
            raise RuntimeError(os.fsdecode(library.mis_error(job)))

    try:
        for name, value in options.items():
            require(library.mis_set(job, name.encode(), os.fsencode(value)))
        require(library.mis_solve(job, os.fsencode(graph)))
        results = json.loads(library.mis_json(job))
        return [v for v in range(results["vertices"]) if library.mis_contains(job, v)], results
    finally:
        library.mis_free(job)


def main(arguments: list[str]) -> None:
    if not arguments or not all("=" in option for option in arguments[1:]):
        sys.exit(__doc__)
    try:
        members, results = solve(arguments[0], dict(option.split("=", 1) for option in arguments[1:]))
    except RuntimeError as error:
        sys.exit(str(error))
    print(f"size {len(members)}, bound {results['bound']}, first members {members[:10]}")


if __name__ == "__main__":
    main(sys.argv[1:])
