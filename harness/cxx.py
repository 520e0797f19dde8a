"""Builds the firmware's portable C++, which needs nothing of ESPHome's."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
import fcntl
import hashlib
import os
from pathlib import Path
import shutil
import subprocess

from .paths import BUILD, COMPONENTS, ROOT

WARNINGS = ("-Wall", "-Wextra", "-Wpedantic", "-Wshadow", "-Werror")
OPTIMISED = ("-O2",)
SANITISED = ("-O1", "-g1", "-fsanitize=address,undefined", "-fno-sanitize-recover=all")


class BuildError(Exception):
    """The compiler is missing, or has refused."""


def portable_sources(*components: str) -> list[Path]:
    """Return the sources of components, but for the one that joins each to ESPHome."""
    return [
        source
        for component in components
        for source in sorted((COMPONENTS / component).glob("*.cpp"))
        if source.stem != component
    ]


def digest(files: Iterable[Path], *extras: str) -> str:
    """Return a name that changes when any of these does."""
    state = hashlib.sha256(repr(extras).encode())
    for file in sorted(files):
        state.update(file.name.encode() + file.read_bytes())
    return state.hexdigest()[:16]


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Keep other processes from building in a folder."""
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def build(
    name: str, sources: Sequence[Path], flags: Sequence[str], compiler: str = "g++"
) -> Path:
    """Return what the sources compile to, which is made anew if anything changed."""
    if shutil.which(compiler) is None:
        raise BuildError(f"{compiler} is not installed. scripts/setup installs it.")
    folder = BUILD / "cxx" / name
    headers = [
        file for parent in {s.parent for s in sources} for file in parent.glob("*.h")
    ]
    program = folder / digest([*sources, *headers], compiler, *flags)
    with locked(folder):
        if program.exists():
            return program
        for stale in folder.glob("[0-9a-f]*"):
            stale.unlink()
        command = [compiler, "-std=c++20", f"-I{ROOT}", *WARNINGS, *flags]
        units = _write_units(sources, folder)
        objects = [unit.with_suffix(".o") for unit in units]
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            jobs = [
                pool.submit(_run, *command, "-c", unit, "-o", target)
                for unit, target in zip(units, objects, strict=True)
            ]
        for job in jobs:
            job.result()
        _run(*command, *objects, "-o", folder / "linked")
        return (folder / "linked").rename(program)


def _write_units(sources: Sequence[Path], folder: Path) -> list[Path]:
    """Join each folder's sources, since most of the time goes on reading headers."""
    units: dict[Path, str] = defaultdict(str)
    for source in sources:
        units[folder / f"unit-{source.parent.name}.cpp"] += f'#include "{source}"\n'
    for unit, text in units.items():
        unit.write_text(text)
    return list(units)


def _run(*command: str | Path) -> None:
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    if result.returncode:
        raise BuildError(result.stderr)
