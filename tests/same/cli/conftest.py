from dataclasses import dataclass
import json
import os
import subprocess
import sys

import pytest

from custom_components.same_receiver.same.cli import main
from harness.paths import ROOT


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


@pytest.fixture
def start(tmp_path):
    """Start the command as pip lays it out, with pipes for its streams."""
    package = ROOT / "custom_components" / "same_receiver" / "same"
    (tmp_path / "same_receiver").symlink_to(package)
    # It must need no Home Assistant, though there is one here.
    (tmp_path / "homeassistant.py").write_text("raise ImportError")
    processes = []

    def start(*arguments, **streams):
        command = [sys.executable, "-m", "same_receiver.cli", *arguments]
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE) | streams
        environment = os.environ | {"PYTHONPATH": str(tmp_path)}
        processes.append(subprocess.Popen(command, bufsize=0, env=environment, **pipes))
        return processes[-1]

    yield start
    for process in processes:
        with process:
            process.kill()
