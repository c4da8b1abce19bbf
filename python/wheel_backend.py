"""Builds the Python package for pip (PEP 517): make builds the library and the commands, and this packs them.

It needs only the standard library, so installing works where no package index can be reached. The setting
build-dir names a folder to build in, in place of a temporary one.
"""

from __future__ import annotations

import base64
import hashlib
import io
import os
import re
import subprocess
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
COMMANDS = ("misconv", "misolve", "mischeck")
SOURCES = (
    "LICENSE",
    "Makefile",
    "README.md",
    "pyproject.toml",
    "include",
    "mk",
    "python",
    "scripts",
    "src",
    "tools",
)
BUILD_ADVICE = (
    "misolve could not be built. It needs make, a C compiler, pkg-config, and the development files of "
    "the libraries that its README lists. On Debian, scripts/need build installs them."
)


def _version() -> str:
    match = re.search(r'define MIS_VERSION "(.*)"', (ROOT / "include/misolve.h").read_text("utf-8"))
    assert match
    return match[1]


def _metadata() -> bytes:
    fields = (
        "Metadata-Version: 2.1\n"
        "Name: misolve\n"
        f"Version: {_version()}\n"
        "Summary: Near-maximum independent sets, vertex covers and cliques in graphs of any size\n"
        "License: MIT\n"
        "Classifier: Operating System :: POSIX :: Linux\n"
        "Classifier: Typing :: Typed\n"
        "Requires-Python: >=3.9\n"
        "Description-Content-Type: text/markdown\n\n"
    )
    return fields.encode() + (ROOT / "README.md").read_bytes()


def _built_files(build: Path) -> dict[str, bytes]:
    """The package and the commands, by their places in the wheel."""
    jobs = len(os.sched_getaffinity(0))
    try:
        subprocess.run(["make", "-s", f"-j{jobs}", f"BUILD={build}", "python"], cwd=ROOT, check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        raise SystemExit(f"{error}\n{BUILD_ADVICE}") from None
    staged = build / "python"
    files = {f"misolve/{path.name}": path for path in (staged / "misolve").iterdir() if path.is_file()}
    files.update({f"misolve-{_version()}.data/scripts/{name}": staged / "bin" / name for name in COMMANDS})
    return {name: path.read_bytes() for name, path in sorted(files.items())}


def _record_row(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def build_wheel(
    wheel_directory: str, config_settings: dict[str, str] | None = None, metadata_directory: str | None = None
) -> str:
    with tempfile.TemporaryDirectory() as temporary:
        files = _built_files(ROOT / (config_settings or {}).get("build-dir", temporary))
    # The library is reached through ctypes, so one wheel serves every version of Python.
    tag = "py3-none-" + re.sub(r"[-.]", "_", sysconfig.get_platform())
    info = f"misolve-{_version()}.dist-info"
    files[f"{info}/METADATA"] = _metadata()
    files[f"{info}/LICENSE"] = (ROOT / "LICENSE").read_bytes()
    files[f"{info}/WHEEL"] = (
        f"Wheel-Version: 1.0\nGenerator: misolve\nRoot-Is-Purelib: false\nTag: {tag}\n".encode()
    )
    record = "".join(_record_row(name, content) for name, content in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()

    wheel_name = f"misolve-{_version()}-{tag}.whl"
    with zipfile.ZipFile(Path(wheel_directory, wheel_name), "w") as wheel:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (0o100755 if "/scripts/" in name else 0o100644) << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return wheel_name


def build_sdist(sdist_directory: str, config_settings: dict[str, str] | None = None) -> str:
    stem = f"misolve-{_version()}"
    with tarfile.open(Path(sdist_directory, f"{stem}.tar.gz"), "w:gz") as archive:
        for name in SOURCES:
            archive.add(
                ROOT / name, f"{stem}/{name}", filter=lambda e: None if "__pycache__" in e.name else e
            )
        entry, metadata = tarfile.TarInfo(f"{stem}/PKG-INFO"), _metadata()
        entry.size = len(metadata)
        archive.addfile(entry, io.BytesIO(metadata))
    return f"{stem}.tar.gz"
