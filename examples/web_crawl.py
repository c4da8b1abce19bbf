#!/usr/bin/env python3
"""Solves a WebGraph dump on a small server. Run again after a stop, it goes on from where it was.

    web_crawl.py DUMP FOLDER [MEMORY [TIME]]

DUMP is the base name of a .graph and its .properties. FOLDER gets the converted graph, a checkpoint and
set.txt. The set goes straight to that file, so Python never holds it. The defaults are 256M and 10m.
"""

import sys
from pathlib import Path

import misolve


def show(progress: misolve.Progress) -> None:
    if sys.stderr.isatty():
        sys.stderr.write(f"\r\x1b[K{progress.seconds:.0f} s: {progress.phase}, best {progress.best}")


def main(dump: str, folder: str, memory: str = "256M", time_limit: str = "10m") -> None:
    graph, checkpoint, members = (Path(folder, name) for name in ("graph.mcsr", "checkpoint", "set.txt"))
    graph.parent.mkdir(parents=True, exist_ok=True)
    if not graph.exists():
        misolve.convert(dump, graph, memory=memory, progress=show)
    result = misolve.independent_set(
        graph, memory=memory, time_limit=time_limit, checkpoint=checkpoint, output=members, progress=show
    )
    verdict = misolve.check(graph, members, memory=memory)
    print(f"\n{result.size} vertices, of at most {result.bound}; valid and maximal: {verdict.maximal}")


if __name__ == "__main__":
    if len(sys.argv) not in (3, 4, 5):
        sys.exit(__doc__)
    main(*sys.argv[1:])
