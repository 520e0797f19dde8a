"""Builds the parts of the firmware's C++ that do not depend on ESPHome."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
import fcntl
import hashlib
import os
from pathlib import Path
import re
import shutil
import subprocess

from .paths import BUILD, COMPONENTS, ROOT

WARNINGS = ("-Wall", "-Wextra", "-Wpedantic", "-Wshadow", "-Werror")
OPTIMISED = ("-O2",)
SANITISED = ("-O1", "-g1", "-fsanitize=address,undefined", "-fno-sanitize-recover=all")

_INCLUDE = re.compile(rb'^\s*#\s*include\s*["<]([^">]+)', re.MULTILINE)


class BuildError(Exception):
    """The compiler is missing, or has reported an error."""


def portable_sources(*components: str) -> list[Path]:
    """Return the components' sources, except those that use ESPHome.

    In each component, only the source that has the component's name does.
    """
    return [
        source
        for component in components
        for source in sorted((COMPONENTS / component).glob("*.cpp"))
        if source.stem != component
    ]


def digest(files: Iterable[Path], *extras: str) -> str:
    """Return a hash of the files' paths and contents, and of the extra strings."""
    state = hashlib.sha256(repr(extras).encode())
    for file in sorted(files):
        contents = file.read_bytes()
        state.update(repr((str(file), len(contents))).encode() + contents)
    return state.hexdigest()[:16]


def _with_includes(sources: Iterable[Path]) -> set[Path]:
    """Return the sources, and every file of ours that they include at any depth."""
    found: set[Path] = set()
    pending = list(sources)
    while pending:
        file = pending.pop().resolve()
        if file in found or not file.is_file():
            continue
        found.add(file)
        for include in _INCLUDE.findall(file.read_bytes()):
            # The compiler looks in these two folders before the system's.
            pending += [folder / include.decode() for folder in (file.parent, ROOT)]
    return found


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
    """Compile and link the sources, unless the result is cached, and return it."""
    if shutil.which(compiler) is None:
        raise BuildError(f"{compiler} is not installed. scripts/setup installs it.")
    folder = BUILD / "cxx" / name
    command = [compiler, "-std=c++20", f"-I{ROOT}", *WARNINGS, *flags]
    program = folder / digest(_with_includes(sources), *command, *map(str, sources))
    with locked(folder):
        if program.exists():
            return program
        for stale in folder.glob("[0-9a-f]*"):
            stale.unlink()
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
    """Write one file for each folder that includes all of its sources.

    Most of the compiler's time goes to reading headers, which it then does only once.
    """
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
