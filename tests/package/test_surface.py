"""What the pip package declares, and the example in docs/decoder.md that shows it."""

from importlib import import_module
import re
import subprocess
import sys
import tomllib

import pytest

from custom_components.same_receiver import same
from harness.paths import ROOT

from .pip_layout import SOURCE, lay_out
from .public_names import PACKAGE

PAGE = (ROOT / "docs" / "decoder.md").read_text()
SETUPTOOLS = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]


@pytest.fixture
def python(tmp_path):
    environment = lay_out(tmp_path)

    def python(code):
        command = [sys.executable, "-c", code]
        return subprocess.check_output(
            command, cwd=tmp_path, env=environment, text=True
        )

    return python


def block(language):
    (text,) = re.findall(rf"^```{language}\n(.*?)^```", PAGE, re.MULTILINE | re.DOTALL)
    return text


def test_the_example_has_ten_lines_and_prints_what_the_page_says(python):
    example = block("python")

    assert len(example.splitlines()) <= 10
    assert python(example) == block("text")


def test_the_page_names_the_whole_surface():
    assert [name for name in same.__all__ if not re.search(rf"`{name}\b", PAGE)] == []


@pytest.mark.parametrize("name", SETUPTOOLS["packages"])
def test_each_package_has_the_names_that_it_declares(name):
    package = import_module(name.replace("same_receiver", PACKAGE))

    assert package.__all__
    assert set(package.__all__) <= set(dir(package))
    assert all(hasattr(package, each) for each in package.__all__)
    assert not hasattr(package, "misspelled")


def test_pip_installs_every_package_and_py_typed():
    folders = [path.parent.relative_to(SOURCE) for path in SOURCE.rglob("__init__.py")]

    assert set(SETUPTOOLS["packages"]) == {
        ".".join(("same_receiver", *folder.parts)) for folder in folders
    }
    # setuptools puts this file in the wheel without being told to.
    assert (SOURCE / "py.typed").exists()


@pytest.mark.parametrize(
    ("statement", "loads_numpy"),
    [
        ("from same_receiver import parse_header", False),
        ("import same_receiver.line_decoder", False),
        # The command limits NumPy's threads, which works only before NumPy is loaded.
        ("from same_receiver.cli import main", False),
        ("from same_receiver import Decoder", True),
    ],
)
def test_only_audio_loads_numpy(statement, loads_numpy, python):
    printed = python(f"{statement}; import sys; print('numpy' in sys.modules)")

    assert printed == f"{loads_numpy}\n"
