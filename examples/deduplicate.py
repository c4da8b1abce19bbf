#!/usr/bin/env python3
"""Keeps as many documents as possible of which no two share a MinHash bucket.

    deduplicate.py BUCKETS >clusters.tsv

Each line of BUCKETS has the ids of the documents in one bucket, with blanks between them. Each line of the
output has a document and the kept one that stands for it. Keeping one document of each connected cluster,
as is usual, would also drop documents that resemble none of those kept.
"""

import sys

import misolve


def main(path: str) -> None:
    result = misolve.independent_set(path, from_="groups", time_limit=60)
    sys.stdout.writelines(f"{document}\t{kept}\n" for document, kept in result.assignment.items())
    print(f"kept {result.size} of {len(result.assignment)} documents", file=sys.stderr)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
