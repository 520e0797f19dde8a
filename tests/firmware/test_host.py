"""The firmware as ESPHome builds it, with no Home Assistant anywhere."""

from pathlib import Path
import re
import time

from PIL import Image
import pytest

from harness.firmware import Firmware, compile_for_host
from harness.signals.transmissions import (
    EARTHQUAKE,
    TEST,
    TORNADO,
    bursts,
    seismic_alert,
)

pytestmark = pytest.mark.usefixtures("on_loopback")

HERE = Path(__file__).parent


async def test_it_alarms_alone_and_keeps_its_journal_and_settings(tmp_path):
    async with Firmware(tmp_path) as firmware:
        firmware.command("AREA_ADD,009014")
        firmware.command("SAVE")
        firmware.play(seismic_alert(0)[:1])
        await firmware.wait_for("RELAY_ON")
        await firmware.wait_for("SAME_HDR_RDY")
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


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return tmp_path_factory.mktemp("home")


@pytest.fixture(scope="module")
def built_from_git(home, repository):
    text = (HERE / "from_git.yaml").read_text()
    (home / "mine.yaml").write_text(text.replace("${repository}", repository))
    return compile_for_host(home / "mine.yaml", home / ".esphome")


def lit_share(path, box):
    """Return the fraction of the pixels in a part of a screenshot that are lit."""
    pixels = Image.open(path).convert("1").crop(box).histogram()
    return pixels[-1] / sum(pixels)


@pytest.mark.slow
async def test_from_a_git_url_with_triggers_and_a_display(
    tmp_path, home, built_from_git
):
    async with Firmware(tmp_path, program=built_from_git) as firmware:
        firmware.play(
            bursts(
                0, TORNADO, TORNADO, "NNNN", EARTHQUAKE, "NNNN", TEST, "NNNN", gap=0.6
            )
        )
        await firmware.wait_for("SAME_RWT")
        firmware.command("QUALITY")
        await firmware.wait_for("QUALITY")

    # Headers are compared only up to their "+", because on a busy machine the alarm
    # starts before the rest has been fetched.
    assert re.findall(
        r"(on_\w+[^\x1b\n+]*)", (tmp_path / "firmware.log").read_text()
    ) == [
        "on_alert TOR",
        "on_alert_end",
        "on_earthquake ZCZC-CIV-EQW-000000",
        "on_alert_end",
        "on_test RWT",
    ]
    screens = {path.stem: path for path in home.rglob("*.bmp")}
    top, body = (0, 0, 128, 14), (0, 16, 128, 64)
    assert 0.5 < lit_share(screens["earthquake"], top) < 1
    assert (
        lit_share(screens["alert"], top) < 0.5 < lit_share(screens["alert"], body) < 1
    )
    assert 0 < lit_share(screens["calm"], body) < 0.5


@pytest.mark.slow
async def test_the_driver_is_of_use_by_itself(tmp_path, built_from_git):
    async with Firmware(tmp_path, program=built_from_git) as firmware:
        firmware.play(
            [
                {"t": 0, "signal": [22, 7]},
                {"t": 0, "burst": TEST, "confidence": "333301230123", "channel": 3},
                {"t": 1, "tone": 1.5},
                {"t": 3.5, "burst": "NNNN"},
                {"t": 4.5, "command": "QUALITY"},
            ]
        )
        await firmware.wait_for("QUALITY")

    log = (tmp_path / "firmware.log").read_text()
    assert re.findall(r"heard ([^\x1b\n]*)", log) == [
        "header -CIV-RWT 01230123",
        "tone 1",
        "tone 0",
        "end at 22 7, loudness 32",
    ]
