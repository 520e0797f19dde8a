from contextlib import contextmanager
from dataclasses import dataclass
import json
import signal
import subprocess
import sys

import pytest

from custom_components.same_receiver.same.cli import main
from tests.package.pip_layout import lay_out


@dataclass
class Result:
    status: int
    out: str
    err: str

    @property
    def messages(self):
        return [json.loads(line) for line in self.out.splitlines()]

    def each(self, key):
        return [message[key] for message in self.messages]


@pytest.fixture(autouse=True)
def _in_english_in_a_folder(monkeypatch, tmp_path):
    monkeypatch.setenv("LANGUAGE", "en")
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def run(capsys, monkeypatch, tmp_path):
    """Run the command in this process, which spares each test Python's start-up."""

    def run(*arguments, stdin=b""):
        (tmp_path / "stdin").write_bytes(stdin)
        with (tmp_path / "stdin").open() as file, monkeypatch.context() as patch:
            patch.setattr(sys, "stdin", file)
            try:
                status = main([*map(str, arguments)])
            except SystemExit as stop:
                status = stop.code
        return Result(status, *capsys.readouterr())

    return run


@contextmanager
def _sigint_not_ignored():
    """Let a child that is started here receive Ctrl-C, as it would in a terminal.

    A shell ignores SIGINT in a background job, and children inherit that. They do not
    inherit a handler, so with one installed they start with the default.
    """
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)


@pytest.fixture
def start(tmp_path):
    """Start the command as pip lays it out, with pipes for its streams."""
    environment = lay_out(tmp_path)
    processes = []

    def start(*arguments, **streams):
        command = [sys.executable, "-m", "same_receiver.cli", *arguments]
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE) | streams
        with _sigint_not_ignored():
            process = subprocess.Popen(command, bufsize=0, env=environment, **pipes)
        processes.append(process)
        return process

    yield start
    for process in processes:
        with process:
            process.kill()
