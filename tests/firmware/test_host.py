"""The firmware as ESPHome builds it, with no Home Assistant anywhere."""

from pathlib import Path
import re
import shutil
import subprocess
import time

from PIL import Image
import pytest

from harness import air
from harness.firmware import CONFIGS, Firmware, compile_for_host
from harness.paths import COMPONENTS
from harness.transmissions import EARTHQUAKE, TEST, TORNADO, bursts, seismic_alert

pytestmark = pytest.mark.usefixtures("on_loopback")

HERE = Path(__file__).parent


async def test_it_alarms_alone_and_keeps_its_journal_and_settings(tmp_path):
    async with Firmware(tmp_path) as firmware:
        firmware.command("AREA_ADD,009014")
        firmware.command("SAVE")
        firmware.play(seismic_alert(0)[:1])
        await firmware.wait_for("RELAY_ON")
        firmware.play([{"t": 0, "mains": False}, {"t": 0, "button": 0.5}])
        await firmware.wait_for("RELAY_OFF")
        firmware.command("STATUS")
        status = await firmware.wait_for("STATUS", since=len(firmware.reports))
        await firmware.stop()

        await firmware.start()
        firmware.command("DUMP")
        firmware.command("JOURNAL")
        await firmware.wait_for("CONFIG_AREA_CODE,0,009014")
        entry = await firmware.wait_for("JOURNAL_ENTRY")

    assert ",mains=0" in status
    assert ",outcome=seismic,ended=silenced," in entry
    assert entry.endswith(EARTHQUAKE)
    assert int(re.search(r"time=(\d+)", entry)[1]) == pytest.approx(
        time.time(), abs=100
    )
    log = (tmp_path / "firmware.log").read_text()
    assert re.findall(r"Relay (\w+)", log) == ["ON", "OFF"]
    assert "[E]" not in log


@pytest.fixture
def built_from_git(tmp_path):
    repository, home = tmp_path / "repository", tmp_path / "home"
    shutil.copytree(
        CONFIGS, repository / "esphome", ignore=shutil.ignore_patterns("__pycache__")
    )
    git = [
        "git",
        "-C",
        repository,
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@invalid",
    ]
    for command in (["init", "-q"], ["add", "."], ["commit", "-qm", "Release"]):
        subprocess.run([*git, *command], check=True)
    # ESPHome looks for an included header beside the user's own file.
    shutil.copytree(CONFIGS / "host", home / "host")
    text = (HERE / "from_git.yaml").read_text()
    (home / "mine.yaml").write_text(text.replace("${repository}", repository.as_uri()))
    return compile_for_host(home / "mine.yaml", home / ".esphome")


def lit_share(path, box):
    pixels = Image.open(path).convert("1").crop(box).histogram()
    return pixels[-1] / sum(pixels)


async def test_from_a_git_url_with_triggers_and_a_display(tmp_path, built_from_git):
    async with Firmware(tmp_path, program=built_from_git) as firmware:
        firmware.play(
            bursts(
                0, TORNADO, TORNADO, "NNNN", EARTHQUAKE, "NNNN", TEST, "NNNN", gap=0.6
            )
        )
        await firmware.wait_for("SAME_RWT")
        firmware.command("QUALITY")
        await firmware.wait_for("QUALITY")

    assert re.findall(
        r"(on_\w+[^\x1b\n]*)", (tmp_path / "firmware.log").read_text()
    ) == [
        "on_alert TOR",
        "on_alert_end",
        f"on_earthquake {EARTHQUAKE}",
        "on_alert_end",
        "on_test RWT",
    ]
    screens = {path.stem: path for path in tmp_path.rglob("*.bmp")}
    top, body = (0, 0, 128, 14), (0, 16, 128, 64)
    assert 0.5 < lit_share(screens["earthquake"], top) < 1
    assert (
        lit_share(screens["alert"], top) < 0.5 < lit_share(screens["alert"], body) < 1
    )
    assert 0 < lit_share(screens["calm"], body) < 0.5


def test_the_driver_is_of_use_by_itself(tmp_path):
    text = (HERE / "driver_alone.yaml").read_text()
    (tmp_path / "radio.yaml").write_text(text.replace("${components}", str(COMPONENTS)))
    program = compile_for_host(tmp_path / "radio.yaml", tmp_path)
    script = [
        {"t": 0, "signal": [22, 7]},
        {"t": 0, "burst": TEST, "confidence": "333301230123", "channel": 3},
        {"t": 1, "tone": 1.5},
        {"t": 3.5, "burst": "NNNN"},
    ]
    start = time.monotonic() + 3
    log = subprocess.check_output(
        [program],
        input="".join(cue.spell(start) for cue in air.cues(script)),
        env={"SI4707_SIM_CUES": "/dev/stdin", "ESPHOME_PREFDIR": tmp_path},
        text=True,
        timeout=30,
    )

    assert re.findall(r"heard ([^\x1b\n]*)", log) == [
        "header -CIV-RWT 01230123",
        "tone 1",
        "tone 0",
        "end at 22 7, loudness 32",
    ]
