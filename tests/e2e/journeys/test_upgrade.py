"""A house that the first release set up, started on today's code."""

import json
import shutil

import pytest

from harness.demo import house
from harness.firmware import Firmware
from harness.paths import ROOT, SASMEX
from harness.signals.transmissions import TEST, bursts

from .journey import automations, sound_of_the_speaker

RELEASED = ROOT / "tests" / "integration"
# The comment and the quotes would be lost if the file were written anew.
AUTOMATIONS = f"""\
# Do not turn this off!
- id: "1766318400000"
  alias: Seismic sound
  use_blueprint:
    path: same_receiver/seismic_sound.yaml
    input:
      speakers: [{house.SPEAKER}]
      sirens: []
      volume: 80
      sound:
        media_content_id: media-source://same_receiver/seismic
        media_content_type: audio/wav
      drills: true
""".encode()


def store_the_released_house(folder, port):
    storage = folder / ".storage"
    for name in ("log", "holds"):
        shutil.copy(
            RELEASED / f"{name}-version-1.json", storage / f"same_receiver.{name}"
        )
    entry = {
        # The released log knows the receiver by this id.
        "entry_id": "01ENTRY",
        "version": 1,
        "domain": "same_receiver",
        "title": "SAME Receiver",
        "source": "user",
        "data": {"source": "serial", "device": port},
        "options": {"country": "mx"},
    }
    entries = {"key": "core.config_entries", "version": 1, "data": {"entries": [entry]}}
    (storage / entries["key"]).write_text(json.dumps(entries))
    (folder / "automations.yaml").write_bytes(AUTOMATIONS)


@pytest.mark.slow
async def test_it_keeps_its_automation_and_gets_no_second(tmp_path):
    ha = house.create(tmp_path / "config")
    async with Firmware(tmp_path / "firmware") as firmware:
        store_the_released_house(ha.config_dir, firmware.serial_path)
        async with ha:
            # The stored test is long past, so the receiver needs another.
            firmware.play(bursts(0, TEST, TEST, TEST, "NNNN", gap=0.2))
            await ha.wait_for_state(house.PROTECTED, "on")
            log = await ha.call("same_receiver.get_log", response=True)
            assert "01NOTE" in [entry["id"] for entry in log["entries"]]

            firmware.play(SASMEX / "earthquake-2022-03-03.air.jsonl")
            assert await sound_of_the_speaker(ha) == "seismic"
            assert await automations(ha) == ["automation.seismic_sound"]

    assert (ha.config_dir / "automations.yaml").read_bytes() == AUTOMATIONS
