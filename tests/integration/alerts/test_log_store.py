"""The stored log: an old one opens, and a bad one is kept and stops nothing."""

import json
from pathlib import Path

from homeassistant.core import CoreState
import pytest

from tests.integration.boards import QUAKE, TEST

VERSION_1 = Path(__file__).parents[1] / "log-version-1.json"


async def test_version_1_opens(unstarted_home):
    home = unstarted_home
    home.storage.mkdir()
    (home.storage / "same_receiver.log").write_bytes(VERSION_1.read_bytes())
    await home.start()
    assert not home.repairs
    assert [(e["kind"], e["header"], e["missed"]) for e in await home.log()] == [
        ("note", None, False),
        ("alert", QUAKE, True),
        ("test", TEST, False),
    ]
    assert [entry["responses"] for entry in await home.log()] == [[]] * 3


@pytest.mark.parametrize(
    "spoil",
    [
        lambda text: text[:200],
        lambda _: "[1]",
        lambda _: '{"version": 1}',
        lambda text: text.replace('"version": 1', '"version": 2'),
        lambda text: text.replace('"test"', '"tset"'),
        lambda text: text.replace('"0300"', '"soon"'),
        lambda text: text.replace('"saved_at": "2', '"saved_at": "x'),
    ],
)
async def test_a_bad_file_is_reported_and_kept(home, board, spoil):
    board.hear(TEST)
    await home.settle()
    await home.stop()
    path = home.storage / "same_receiver.log"
    spoilt = spoil(path.read_text())
    path.write_text(spoilt)
    await home.start()
    board.hear(QUAKE)
    await home.wait(1)
    assert len(home.events("alert")) == 1
    assert [kept.read_text() for kept in home.storage.glob("*.log.*")] == [spoilt]
    issues = home.hass.data["issue_registry"].issues
    assert any("log" in issue_id for _, issue_id in issues)


async def test_a_later_minor_version_opens(home, board):
    board.hear(TEST)
    await home.settle()
    await home.stop()
    path = home.storage / "same_receiver.log"
    stored = json.loads(path.read_text()) | {"minor_version": 2}
    stored["data"]["records"][0]["new"] = 1
    path.write_text(json.dumps(stored))
    await home.start()
    assert not home.repairs
    assert home.state("sensor.last_test") != "unknown"


async def test_responses_and_their_repair_outlive_a_restart(home, board):
    await home.call("same_receiver.drill")
    [drill] = await home.log()
    await home.call("same_receiver.sound_alarm", alert=drill, speakers="media_player.a")
    await home.wait(300)
    before = await home.log()
    assert before[0]["responses"][0]["obeyed"] is False
    await home.stop()
    await home.start(CoreState.starting)
    assert (await home.log())[0]["responses"] == before[0]["responses"]
    assert home.repairs == {"not_sounded"}
