import json
import subprocess
from zipfile import ZipFile

from homeassistant.const import __version__ as tested_version
from PIL import Image
import pytest

from harness.paths import INTEGRATION, ROOT
from harness.tools.release import shipped_files

VERSION = json.loads((INTEGRATION / "manifest.json").read_text())["version"]


def release(folder, *arguments):
    command = [ROOT / "scripts" / "release", *arguments]
    return subprocess.run(
        command, cwd=folder, capture_output=True, text=True, check=False
    )


def test_the_folder_stays_under_five_megabytes():
    assert sum(path.stat().st_size for path in shipped_files().values()) < 5_000_000


def test_the_zip_holds_the_integration_and_no_litter(tmp_path):
    assert release(tmp_path, "out/a.zip", "--tag", f"v{VERSION}").returncode == 0

    with ZipFile(tmp_path / "out" / "a.zip") as archive:
        names = set(archive.namelist())
        spanish = json.loads(archive.read("translations/es-419.json"))
    assert names >= {
        "LICENSE",
        "__init__.py",
        "blueprints/seismic_sound.yaml",
        "brand/icon.png",
        "card/www/same-receiver-card.js",
        "manifest.json",
    }
    assert not [name for name in names if name.endswith(".pyc")]
    assert "config" in spanish


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [(["a.zip", "--tag", "v99.0.0"], "99.0.0 in the tag"), (["."], "Cannot write .")],
)
def test_a_release_that_cannot_be_made_says_why(tmp_path, arguments, complaint):
    result = release(tmp_path, *arguments)

    assert result.returncode == 1
    assert complaint in result.stderr
    assert "Traceback" not in result.stderr
    assert not list(tmp_path.iterdir())


def test_hacs_is_promised_only_the_home_assistant_that_the_tests_run():
    hacs = json.loads((ROOT / "hacs.json").read_text())
    assert hacs["homeassistant"] == tested_version


@pytest.mark.parametrize(("name", "side"), [("icon.png", 256), ("icon@2x.png", 512)])
def test_the_icon_has_the_size_that_home_assistant_asks_for(name, side):
    with Image.open(INTEGRATION / "brand" / name) as icon:
        assert (icon.format, icon.size) == ("PNG", (side, side))
