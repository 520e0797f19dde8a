import gzip
from pathlib import Path
import zlib

import pytest

from harness.signals.transmissions import (
    EARTHQUAKE,
    TEST,
    TORNADO,
    message,
    seismic_alert,
)

from .run import Run, command, power_cut

BLOCK_SIZE = 246
# The keys to which the settings and the first journal entry are first written.
SETTINGS, FIRST_ENTRY = 0, 6
# A flash record's third key keeps a copy of a block that could not be read.
BACKUP_OFFSET = 2


@pytest.fixture
def flash(tmp_path):
    """Return a flash image with volume 3 saved, and two messages in the journal."""
    path = tmp_path / "flash"
    script = (
        command(0, "CHANNEL,7", "VOLUME,3", "SAVE")
        + message(5, TEST)
        + message(30, TORNADO)
    )
    Run(script, flash=path, boot=True)
    return path


def block(path, key):
    return path.read_bytes()[key * BLOCK_SIZE :][:BLOCK_SIZE]


def rewrite(path, key, data):
    image = bytearray(path.read_bytes())
    image[key * BLOCK_SIZE : (key + 1) * BLOCK_SIZE] = data
    path.write_bytes(image)
    return data


def test_format_1_opens_whole(tmp_path):
    path = tmp_path / "flash"
    path.write_bytes(
        gzip.decompress(Path(__file__).with_name("flash-1.gz").read_bytes())
    )
    run = Run(command(2, "DUMP", "JOURNAL"), flash=path, boot=True)

    assert (
        run.lines(since=2)
        == Path(__file__).with_name("flash-1.txt").read_text().splitlines()
    )


def test_the_journal_keeps_the_latest_64_filtered_or_not():
    headers = [TORNADO.replace("039173", f"039{n:03}") for n in range(1, 71)]
    run = Run(
        command(0, "AREA_ADD,039070"),
        *(message(15 * n, header) for n, header in enumerate(headers)),
        power_cut(1100),
        command(1105, "JOURNAL"),
    )

    entries = run.fields("JOURNAL_ENTRY")
    assert [entry["header"] for entry in entries] == headers[-64:]
    assert [entry["outcome"] for entry in entries] == ["other_area"] * 63 + ["alert"]


def test_an_alert_is_in_flash_as_soon_as_the_outputs_have_fired():
    (fired,) = Run(seismic_alert(0)).times("RELAY_ON")
    run = Run(seismic_alert(0)[:1], power_cut(fired + 0.001), command(9, "JOURNAL"))

    assert [entry["header"] for entry in run.fields("JOURNAL_ENTRY")] == [EARTHQUAKE]


def test_an_entry_has_its_signal_and_gets_its_time_once_that_is_known():
    run = Run(
        {"t": 0, "signal": [12, 5]},
        message(0, TEST),
        {"t": 20, "signal": [40, 20]},
        {"t": 100, "clock": 1_800_000_100},
        power_cut(110),
        command(115, "JOURNAL"),
    )

    assert run.messages[0]["time"] == "unknown"
    (entry,) = run.fields("JOURNAL_ENTRY")
    assert (entry["rssi"], entry["snr"], entry["time"]) == ("12", "5", "1800000003")
    assert "age" not in entry


@pytest.mark.parametrize("earlier_saves", [0, 1, 2])
def test_settings_survive_a_power_cut_in_mid_write(earlier_saves):
    run = Run(
        *(command(n, f"VOLUME,{n}", "SAVE") for n in range(earlier_saves)),
        command(3, "VOLUME,7", "SAVE"),
        {"t": 4, "flash": "tears"},
        command(5, "VOLUME,9", "SAVE"),
        {"t": 6, "power": True},
        command(9, "DUMP"),
    )

    assert "STARTUP" in run.lines(since=6)
    assert "CONFIG_VOLUME,7" in run.lines(since=9)


def test_the_journal_survives_a_power_cut_in_mid_write():
    run = Run(
        message(0, TEST),
        {"t": 20, "flash": "tears"},
        message(21, TORNADO),
        {"t": 40, "power": True},
        message(45, TORNADO),
        command(60, "JOURNAL"),
    )

    assert [entry["header"] for entry in run.fields("JOURNAL_ENTRY")] == [TEST, TORNADO]
    assert len(run.messages) == 3


@pytest.mark.parametrize(
    ("key", "what"), [(SETTINGS, "settings"), (FIRST_ENTRY, "journal")]
)
def test_a_damaged_record_is_reported_and_kept(flash, key, what):
    good = block(flash, key)
    damaged = rewrite(flash, key, good[:9] + bytes([good[9] ^ 1]) + good[10:])
    run = Run(command(2, "JOURNAL", "SAVE"), seismic_alert(5), flash=flash, boot=True)

    assert run.lines("STORAGE_ERROR") == [f"STORAGE_ERROR,{what}"]
    assert run.fields("STATUS")[-1]["storage"] == "error"
    assert run.fields("JOURNAL_ENTRY")[-1]["header"] == TORNADO
    assert len(run.times("CDMX_ALERT_ON")) == 1
    assert block(flash, key + BACKUP_OFFSET) == damaged


@pytest.mark.parametrize(
    ("key", "what"), [(SETTINGS, "settings"), (FIRST_ENTRY, "journal")]
)
def test_a_record_from_a_newer_firmware_is_reported_and_kept(flash, key, what):
    body = b"\x02" + block(flash, key)[1:-4]
    newer = rewrite(flash, key, body + zlib.crc32(body).to_bytes(4, "little"))
    run = Run(
        command(2, "SAVE", "VOLUME,1", "SAVE"), seismic_alert(5), flash=flash, boot=True
    )

    assert run.lines("STORAGE_ERROR") == [f"STORAGE_ERROR,{what}"]
    assert len(run.times("CDMX_ALERT_ON")) == 1
    assert newer in (block(flash, key), block(flash, key + BACKUP_OFFSET))


def test_flash_that_fails_is_reported_and_stops_no_alarm():
    run = Run(
        {"t": 0, "flash": "fails"}, command(1, "VOLUME,1", "SAVE"), seismic_alert(5)
    )

    assert run.lines(("SAVE_ERROR", "STORAGE_ERROR")) == [
        "STORAGE_ERROR,settings",
        "SAVE_ERROR",
        "STORAGE_ERROR,journal",
    ]
    assert len(run.times("RELAY_ON")) == 1
