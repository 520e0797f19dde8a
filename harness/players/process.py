"""Runs a program that cannot outlive the harness."""

import asyncio
from collections.abc import AsyncIterator, Mapping, Sequence
from contextlib import asynccontextmanager, suppress
import os
from pathlib import Path
import shutil

from harness.paths import BUILD
from harness.rig.home_assistant import HOST
from harness.rig.home_assistant_client import until

# scripts/setup unpacks PulseAudio and mpd here, unless the system has them.
UNPACKED = BUILD / "players" / "usr"


class ProgramError(Exception):
    """A program is not installed, or did not start."""


def find(program: str | Path) -> str:
    """Return the path of an installed program."""
    if path := shutil.which(program, path=UNPACKED / "bin") or shutil.which(program):
        return path
    raise ProgramError(f"{program} is missing: run scripts/setup --all")


@asynccontextmanager
async def running(
    command: Sequence[str | Path],
    log: Path,
    env: Mapping[str, str],
    *,
    stdout: int | None = None,
    user: str | None = None,
) -> AsyncIterator[asyncio.subprocess.Process]:
    """Run a command, with the log's folder as its home. Only root may give a `user`."""
    # With this, the kernel kills the program even if the harness itself is killed.
    setpriv = ["setpriv", "--pdeathsig=KILL"]
    if user:
        setpriv += [f"--reuid={user}", "--regid=65534", "--clear-groups"]
    with log.open("ab") as output:
        process = await asyncio.create_subprocess_exec(
            *(*setpriv, find(command[0]), *command[1:]),
            stdin=asyncio.subprocess.DEVNULL,
            stdout=stdout or output,
            stderr=output,
            env={"PATH": os.environ["PATH"], "HOME": str(log.parent), **env},
        )
    try:
        yield process
    finally:
        with suppress(ProcessLookupError):
            process.kill()
        await process.communicate()


async def until_serving(
    process: asyncio.subprocess.Process, port: int, log: Path
) -> None:
    """Wait until a program accepts connections on its port."""

    async def accepts() -> bool:
        if process.returncode is not None:
            raise ProgramError(f"It stopped:\n{log.read_text()}")  # noqa: ASYNC240
        try:
            _, writer = await asyncio.open_connection(HOST, port)
        except OSError:
            return False
        writer.close()
        return True

    await until(accepts)
