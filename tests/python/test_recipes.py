"""The scripts in examples/, on generated data."""

import itertools
import random
import subprocess
import sys
from pathlib import Path

from support import SOURCE, InFolder


def run_example(name, *arguments):
    words = sys.executable, "-B", SOURCE / "examples" / name, *arguments
    run = subprocess.run(words, text=True, capture_output=True)
    assert run.returncode == 0, run.stderr
    return run.stdout


def gamma(number):
    digits = f"{number + 1:b}"
    return "0" * (len(digits) - 1) + digits


def write_path_dump(name, vertices):
    """Each vertex but the last has an arc to the next: a degree of 1, and a gap of +1, coded as 2."""
    bits = (gamma(1) + gamma(2)) * (vertices - 1) + gamma(0)
    bits += "0" * (-len(bits) % 8)
    Path(f"{name}.graph").write_bytes(int(bits, 2).to_bytes(len(bits) // 8, "big"))
    Path(f"{name}.properties").write_text(
        f"graphclass=it.unimi.dsi.webgraph.BVGraph\nversion=0\nnodes={vertices}\narcs={vertices - 1}\n"
        "windowsize=0\nmaxrefcount=0\nminintervallength=0\nzetak=1\ncompressionflags=\n"
    )


class Recipes(InFolder):
    def test_unrelated_keeps_the_most_cases_and_then_the_most_people(self):
        draw = random.Random(1)
        families = [[f"f{family}_{i}" for i in range(draw.randint(1, 6))] for family in range(100)]
        is_case = {person: draw.random() < 0.3 for family in families for person in family}
        pairs = (pair for family in families for pair in itertools.combinations(family, 2))
        kinship = {pair: draw.choice([0.25, 0.125, 0.06, -0.01]) for pair in pairs}
        rows = "".join(f"F\t{a}\tF\t{b}\t{value}\n" for (a, b), value in kinship.items())
        Path("king.kin0").write_text("FID1\tID1\tFID2\tID2\tKinship\n" + rows)
        Path("people.csv").write_text("id,case\n" + "".join(f"{p},{case:d}\n" for p, case in is_case.items()))
        kept = set(run_example("unrelated.py", "king.kin0", "people.csv").split())

        def merit(people):
            is_unrelated = all(kinship[pair] < 0.0884 for pair in itertools.combinations(people, 2))
            return is_unrelated, sum(map(is_case.get, people)), len(people)

        for family in families:
            subsets = (each for size in range(7) for each in itertools.combinations(family, size))
            self.assertEqual(merit([person for person in family if person in kept]), max(map(merit, subsets)))

    def test_deduplicate_keeps_every_other_document_of_a_chain(self):
        buckets = [["d0", "d1", "copy"]] + [[f"d{i}", f"d{i + 1}"] for i in range(1, 20)]
        Path("buckets").write_text("".join(" ".join(bucket) + "\n" for bucket in buckets))
        stand_in = dict(line.split("\t") for line in run_example("deduplicate.py", "buckets").splitlines())
        kept = set(stand_in.values())
        self.assertEqual((len(stand_in), len(kept)), (22, 11))
        self.assertTrue(all(len(kept.intersection(bucket)) <= 1 for bucket in buckets))
        self.assertTrue(all(any({*pair} <= {*bucket} for bucket in buckets) for pair in stand_in.items()))

    def test_web_crawl_converts_once_and_resumes(self):
        write_path_dump("crawl", 1001)
        for _ in range(2):
            summary = run_example("web_crawl.py", "crawl", "out", "40M")
            self.assertIn("501 vertices, of at most 501; valid and maximal: True", summary)
            Path("crawl.graph").unlink(missing_ok=True)
        self.assertEqual(Path("out/set.txt").read_text().split(), list(map(str, range(0, 1001, 2))))
