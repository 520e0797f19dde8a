"""The layout that docs/architecture.md describes."""

from collections import Counter
import re

from harness.paths import INTEGRATION, ROOT

PIP_PACKAGE = INTEGRATION / "same"
MODULES = [p for p in INTEGRATION.rglob("*.py") if not p.is_relative_to(PIP_PACKAGE)]


def modules_with(pattern):
    return {
        path.relative_to(INTEGRATION).as_posix()
        for path in MODULES
        if re.search(pattern, path.read_text())
    }


def test_no_folder_has_more_than_twelve_python_files():
    files = [*MODULES, *ROOT.glob("harness/**/*.py"), *ROOT.glob("tests/**/*.py")]
    folders = Counter(path.parent for path in files if path.parent != INTEGRATION)
    assert {folder: count for folder, count in folders.items() if count > 12} == {}


def test_actions_are_registered_in_one_place():
    registers = r"services\.async_register|async_register_\w+_service"
    assert modules_with(registers) == {"services/registration.py"}


def test_one_file_reaches_into_the_esphome_integration():
    reaches = r"aioesphomeapi|components\.esphome|runtime_data\.client"
    assert modules_with(reaches) == {"sources/board/esphome_internals.py"}


def test_every_file_that_the_architecture_names_exists():
    folders = ("custom_components", "esphome", "harness", "tests")
    paths = [path.as_posix() for name in folders for path in (ROOT / name).rglob("*")]
    page = (ROOT / "docs" / "architecture.md").read_text()
    named = re.findall(r"`([\w/]+\.(?:py|cpp|yaml|json)|[\w/]+(?=/`))", page)
    assert len(named) > 40
    for name in set(named) - {"scripts", *folders}:
        assert any(path.endswith(f"/{name}") for path in paths), name
