"""Each graph in the forms that the programs read, made on first use and kept in the work folder."""

import bz2
import lzma
import os
import shutil
import tempfile
import threading
from array import array
from collections.abc import Callable
from pathlib import Path

import process
from catalog import Graph
from settings import Settings
from weights import add_weights

PATIENCE = 3600
UNPACKERS: dict[str, Callable[[bytes], bytes]] = {".xz": lzma.decompress, ".bz2": bz2.decompress}


def write_adjacency_arrays(metis: Path, folder: Path) -> None:
    """The two files of 32-bit integers that NearLinear and LinearTime read."""
    folder.mkdir()
    with open(metis, "rb") as lines, open(folder / "b_adj.bin", "wb") as file:
        vertices, edges = map(int, next(lines).split()[:2])
        degrees = array("i", [4, vertices, 2 * edges])
        for line in lines:
            neighbours = array("i", [int(word) - 1 for word in line.split()])
            neighbours.tofile(file)
            degrees.append(len(neighbours))
    (folder / "b_degree.bin").write_bytes(degrees.tobytes())


def warm(path: Path) -> None:
    """Reads a file, a folder or a dump into the page cache, so that no run's time depends on the order."""
    for name in path.iterdir() if path.is_dir() else [path if path.exists() else Path(f"{path}.graph")]:
        with open(name, "rb", buffering=0) as file:
            while file.read(1 << 20):
                pass


def evict(path: Path) -> None:
    with open(path, "rb") as file:
        os.fsync(file)  # dirty pages would stay
        os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


class Inputs:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.folder = settings.work / "inputs"
        self.folder.mkdir(parents=True, exist_ok=True)
        self.lock = threading.RLock()

    def program(self, name: str) -> Path:
        if name not in self.settings.programs:
            raise process.Failure(f"{name} is needed, and its path is not known")
        return self.settings.programs[name]

    def place(self, graph: Graph, form: str) -> Path:
        return self.folder / f"{graph.name}.{form}"

    def original(self, graph: Graph) -> Path:
        if graph.recipe:
            self.made(Path(f"{graph.path}.properties"), lambda draft: self.generate(graph, draft))
        return graph.path

    def unpacked(self, graph: Graph) -> Path:
        """The original bytes, without their compression."""
        if graph.path.suffix not in UNPACKERS:
            return self.original(graph)
        unpack = UNPACKERS[graph.path.suffix]
        return self.made(self.place(graph, "unpacked"),
                         lambda draft: draft.write_bytes(unpack(graph.path.read_bytes())))

    def exported(self, graph: Graph, form: str) -> Path:
        """As `metis`, `dimacs` or `edges`."""
        return self.made(self.place(graph, form),
                         lambda draft: self.convert(self.original(graph), draft, "--to", form))

    def metis(self, graph: Graph, weighted: bool = False) -> Path:
        if not weighted:
            return self.exported(graph, "metis")
        return self.made(self.place(graph, "weighted.metis"),
                         lambda draft: add_weights(self.metis(graph), draft))

    def mcsr(self, graph: Graph, weighted: bool = False) -> Path:
        return self.made(
            self.place(graph, "weighted.mcsr" if weighted else "mcsr"),
            lambda draft: self.convert(self.metis(graph, True) if weighted else self.original(graph), draft))

    def adjacency_arrays(self, graph: Graph) -> Path:
        return self.made(self.place(graph, "arrays"),
                         lambda draft: write_adjacency_arrays(self.metis(graph), draft))

    def made(self, path: Path, make: Callable[[Path], object]) -> Path:
        """`path`, which `make` first drafts elsewhere if it is absent, so that it is never half written."""
        with self.lock:
            if not path.exists():
                path.parent.mkdir(parents=True, exist_ok=True)
                with tempfile.TemporaryDirectory(dir=path.parent) as folder:
                    make(Path(folder) / path.name)
                    shutil.move(Path(folder) / path.name, path)
        return path

    def convert(self, source: Path, output: Path, *flags: str) -> None:
        process.run([self.program("misconv"), source, output, "--quiet", *flags], output.parent, PATIENCE)

    def generate(self, graph: Graph, properties: Path) -> None:
        kind, *sizes = graph.recipe
        base = properties.with_suffix("")
        process.run([self.program("standin"), kind, base, 1, *sizes], base.parent, PATIENCE)
        shutil.move(f"{base}.graph", f"{graph.path}.graph")
