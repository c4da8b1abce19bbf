#!/usr/bin/env python3
"""Prints the largest unrelated subset of a cohort, keeping as many cases as possible first.

    unrelated.py KINSHIP PEOPLE [THRESHOLD] >keep.txt

KINSHIP is a table with the columns ID1, ID2 and Kinship, as KING writes. PEOPLE is a CSV file with the
columns id and case (1 or 0). The threshold of 0.0884 parts relatives of the second degree from the third.
"""

import csv
import sys

import misolve


def main(kinship: str, people: str, threshold: str = "0.0884") -> None:
    with open(people, newline="", encoding="utf-8") as file:
        is_case = {row["id"]: row["case"] == "1" for row in csv.DictReader(file)}
    # Two cases may be related, so they cannot all be included. One case outweighs all the controls instead.
    weights = {person: len(is_case) + 1 if case else 1 for person, case in is_case.items()}
    result = misolve.independent_set(
        kinship,
        columns=("ID1", "ID2"),
        where=f"Kinship>{threshold}",
        vertices=is_case.keys(),
        weights=weights,
        time_limit=60,
    )
    sys.stdout.writelines(f"{person}\n" for person in result.vertices)
    cases = sum(is_case.get(str(person), False) for person in result.vertices)
    proof = "optimal" if result.optimal else "not proven optimal"
    print(f"kept {result.size} people, of whom {cases} are cases; {proof}", file=sys.stderr)


if __name__ == "__main__":
    if len(sys.argv) not in (3, 4):
        sys.exit(__doc__)
    main(*sys.argv[1:])
