"""The usual weights for unweighted benchmarks, after Pullan: (i mod 200) + 1 for vertex i, from 1."""

from pathlib import Path

PERIOD = 200


def weight(vertex: int) -> int:
    return vertex % PERIOD + 1


def total_weight(flags: bytes) -> int:
    """Of a set that is given as a line of 0 or 1 for each vertex."""
    return sum(weight(row + 1) * flags[2 * row::2 * PERIOD].count(b"1") for row in range(PERIOD))


def add_weights(metis: Path, output: Path) -> None:
    with open(metis, "rb") as lines, open(output, "wb") as file:
        file.write(b"%b %b 10\n" % tuple(next(lines).split()[:2]))
        for vertex, line in enumerate(lines, 1):
            file.write(b"%d %b" % (weight(vertex), line))
