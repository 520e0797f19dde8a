"""A cached program must never outlive a change to anything that it was built from."""

import subprocess

import pytest

from harness import cxx, firmware


def write(path, text=""):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    return path


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    """Return an empty folder that the harness takes for the repository."""
    monkeypatch.setattr(cxx, "ROOT", tmp_path)
    monkeypatch.setattr(cxx, "BUILD", tmp_path / ".build")
    monkeypatch.setattr(firmware, "BUILD", tmp_path / ".build")
    monkeypatch.setattr(firmware, "CONFIGS", tmp_path / "esphome")
    write(tmp_path / ".build/installed")
    write(tmp_path / "esphome/host.yaml")
    return tmp_path


@pytest.fixture
def esphome_build(checkout, monkeypatch):
    """Replace ESPHome with a stub that writes a program, and return its folder."""
    folder = checkout / ".build/firmware/build/same-receiver"

    def esphome(*_, data):
        write(folder / "program", "new")
        return subprocess.CompletedProcess([], 0)

    monkeypatch.setattr(firmware, "esphome", esphome)
    return folder


def exit_status(program):
    return subprocess.run([program], check=False).returncode


@pytest.mark.parametrize("include", ['"far/a.h"', "<far/a.h>", '"../far/a.h"'])
def test_a_header_in_another_folder_is_noticed(checkout, include):
    main = write(
        checkout / "near/main.cpp", f"#include {include}\nint main() {{ return N; }}\n"
    )
    write(checkout / "far/a.h", '#pragma once\n#include "b.inc"\n')
    write(checkout / "far/b.inc", '#include "a.h"\n#define N 1\n')
    assert exit_status(cxx.build("test", [main], [])) == 1

    write(checkout / "far/b.inc", "#define N 2\n")
    assert exit_status(cxx.build("test", [main], [])) == 2

    (checkout / "far/b.inc").unlink()
    with pytest.raises(cxx.BuildError, match=r"b\.inc"):
        cxx.build("test", [main], [])


def test_nothing_is_rebuilt_until_something_changes(checkout, monkeypatch):
    main = write(checkout / "main.cpp", "int main() { int a = 1; return a + .5; }\n")
    built = cxx.build("test", [main], []).stat().st_mtime_ns
    assert cxx.build("test", [main], []).stat().st_mtime_ns == built

    monkeypatch.setattr(cxx, "WARNINGS", ("-Wconversion", "-Werror"))
    with pytest.raises(cxx.BuildError, match="conversion"):
        cxx.build("test", [main], [])


def test_files_of_one_name_in_two_folders_are_told_apart(tmp_path):
    one, other = write(tmp_path / "one/a.h"), write(tmp_path / "other/a.h")

    assert cxx.digest([one]) != cxx.digest([other])


@pytest.mark.usefixtures("esphome_build")
@pytest.mark.parametrize(
    "name", ["host/new.h", "packages/new.yaml", "components/radio/sensor/new.h"]
)
def test_the_firmware_notices_a_file_added_changed_or_renamed(checkout, name):
    programs = [firmware.build()]
    path = write(checkout / "esphome" / name, "1")
    programs.append(firmware.build())
    path.write_text("2")
    programs.append(firmware.build())
    path.rename(path.with_stem("renamed"))
    programs.append(firmware.build())

    assert len(set(programs)) == 4


@pytest.mark.usefixtures("esphome_build")
def test_the_firmware_ignores_what_tools_leave_among_its_sources(checkout):
    program = firmware.build()
    write(checkout / "esphome/components/radio/__pycache__/sensor.pyc")
    write(checkout / "esphome/.esphome/build/main.cpp")

    assert firmware.build() == program


def test_leftovers_in_esphomes_build_folder_are_not_used(esphome_build):
    old_include = write(esphome_build / "src/removed.cpp")
    old_program = write(esphome_build.with_name("old-name") / "program", "old")
    component = write(esphome_build / "src/esphome/components/radio/radio.cpp")

    assert firmware.build().read_text() == "new"
    assert not old_include.exists()
    assert not old_program.exists()
    # ESPHome keeps these copies current itself, and needs them to build only changes.
    assert component.exists()
