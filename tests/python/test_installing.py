"""The wheel, as pip builds and installs it without an index."""

import os
import subprocess
import sys
import venv
from pathlib import Path

from support import SOURCE, InFolder

PROGRAM = (
    "import misolve; print(misolve.independent_set([('a', 'b'), ('b', 'c')]).vertices, misolve.__file__)"
)


class Installing(InFolder):
    def test_pip_installs_the_package_and_the_commands(self):
        hidden = "PYTHONPATH", "MAKEFLAGS"
        environment = {name: value for name, value in os.environ.items() if name not in hidden}

        def run(*words):
            return subprocess.check_output(words, env=environment, text=True)

        venv.create("fresh")
        pip = sys.executable, "-m", "pip", "--python", "fresh/bin/python", "install", "--quiet", "--no-index"
        run(*pip, f"--config-settings=build-dir={os.environ['BUILD']}", SOURCE)
        self.assertIn(f"['a', 'c'] {Path('fresh').resolve()}", run("fresh/bin/python", "-c", PROGRAM))
        self.assertTrue(list(Path("fresh").glob("lib/*/site-packages/misolve/py.typed")))
        Path("g.txt").write_text("1 2\n2 3\n")
        self.assertEqual(run("fresh/bin/misolve", "g.txt", "-q", "-o", "-"), "1\n3\n")
