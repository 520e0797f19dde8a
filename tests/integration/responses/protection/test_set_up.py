"""Set-up ends with a sound, and makes one ordinary automation."""

import re
from textwrap import indent

from homeassistant.components.media_player import MediaPlayerEntityFeature as Feature
from homeassistant.components.repairs import repairs_flow_manager
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component
from homeassistant.util.yaml import dump, load_yaml
import pytest

from tests.integration.boards import TEST, Board
from tests.integration.responses.fakes import Siren, Speaker

HALL = {"speakers": ["media_player.hall"]}
OKLAHOMA_CITY = {"country": "US", "latitude": 35.39, "longitude": -97.52}
THEIRS = """\
# The porch light, which took ages to get right.
- alias: Porch  # no id
  triggers: []
  actions: []
"""
LATER = "# Added later.\n- {id: '2', alias: Later, triggers: [], actions: []}\n"


class Dialog:
    """A flow, answered as the frontend would."""

    def __init__(self, house, kind, flow_id):
        entries = house.hass.config_entries
        self._flows = {"config_flow": entries.flow, "configure": entries.options}[kind]
        self._house, self._id = house, flow_id
        self.step = None

    async def answer(self, answer=None):
        house, flows = self._house, self._flows
        answer = {"next_step_id": answer} if isinstance(answer, str) else answer
        self.step = await house.run(flows.async_configure(self._id, answer))
        if self.step["type"] == "progress":
            self.heard = [
                s.state for s in house.hass.states.async_all(("media_player", "siren"))
            ]
            await house.wait(5.5)
            await self.answer()
        return self.step.get("step_id") or self.step.get("reason")

    def field(self, name):
        schema = self.step["data_schema"].schema
        [key] = (key for key in schema if key == name)
        labels = [option["label"] for option in schema[key].config["options"]]
        return labels, (key.description or {}).get("suggested_value")


@pytest.fixture
async def file(house, tmp_path):
    (tmp_path / "configuration.yaml").write_text(
        "automation: !include automations.yaml"
    )
    (file := tmp_path / "automations.yaml").write_text("[]\n")
    assert await async_setup_component(house.hass, "automation", {})
    return file


@pytest.fixture
async def add_receiver(house, file, tmp_path):
    boards, entries = [], house.hass.config_entries

    async def add_receiver():
        """Return the dialog that adding one goes on to, if there is one."""
        boards.append(board := Board(tmp_path / f"port{len(boards)}"))
        house.clock.ports.append(board)
        step = await entries.flow.async_init(
            "same_receiver", context={"source": "user"}
        )
        for answer in ({"next_step_id": "serial"}, {"device": board.path}):
            step = await house.run(
                entries.flow.async_configure(step["flow_id"], answer)
            )
        assert step["type"] == "create_entry"
        if "next_flow" not in step:
            return None
        dialog = Dialog(house, *step["next_flow"])
        dialog.board = board
        await dialog.answer()
        return dialog

    yield add_receiver
    for entry in entries.async_loaded_entries("same_receiver"):
        await entries.async_unload(entry.entry_id)
    for board in boards:
        board.unplug()


async def configure(house, step="wake"):
    entry, *_ = house.hass.config_entries.async_entries("same_receiver")
    menu = await house.hass.config_entries.options.async_init(entry.entry_id)
    dialog = Dialog(house, "configure", menu["flow_id"])
    await dialog.answer(step)
    return dialog


async def test_from_the_receiver_to_a_heard_trial(house, file, add_receiver):
    await house.add(
        speaker := Speaker("Hall"),
        Speaker("Away", available=False),
        Speaker("Remote", supported_features=Feature.VOLUME_SET),
    )
    dialog = await add_receiver()
    assert dialog.field("speakers") == (
        ["Hall", "Away ⚠ unavailable now", "Remote ⚠ cannot play the alarm"],
        ["media_player.hall"],
    )
    assert await dialog.answer(HALL) == "question"
    assert "playing" in dialog.heard
    assert await dialog.answer("heard") == "waiting"
    [automation] = load_yaml(file)
    assert automation["use_blueprint"] == {
        "path": "same_receiver/wake_the_house.yaml",
        "input": HALL | {"sirens": [], "phones": []},
    }
    dialog.board.hear(TEST)
    assert await house.why_unprotected() == []
    await house.alert()
    assert speaker.sound == "seismic"
    assert await add_receiver() is None


@pytest.mark.parametrize(
    ("answer", "calls"), [("trial", ["on", "off"]), ("finish", [])]
)
async def test_siren_sounds_only_after_a_warning(house, add_receiver, answer, calls):
    await house.add(siren := Siren("Yard"))
    dialog = await add_receiver()
    assert await dialog.answer({"sirens": ["siren.yard"]}) == "siren_warning"
    assert siren.calls == []
    await dialog.answer(answer)
    assert siren.calls == calls


async def test_a_no_says_what_each_did_and_is_not_protected(
    house, add_receiver, phones
):
    speakers = (
        Speaker("Good"),
        Speaker("Mute", losing=["play"] * 2),
        Speaker("Down", failing=["play"]),
    )
    await house.add(*speakers)
    dialog = await add_receiver()
    dialog.board.hear(TEST)
    await dialog.answer(
        {"speakers": [s.entity_id for s in speakers], "phones": [phones[0].id]}
    )
    assert await dialog.answer("not_heard") == "not_heard"
    lines = dialog.step["description_placeholders"]["results"].splitlines()
    assert [line.partition(".")[0] for line in lines] == [
        "- **Good** reported that it sounded",
        "- **Mute** accepted the command, but did not report any sound",
        "- **Down** did not accept the command",
        "- **first** was sent a notification",
    ]
    assert len(await house.why_unprotected()) == 3
    assert await dialog.answer("start_trial") == "question"
    assert await dialog.answer("heard") == "protected"
    assert list(house.repairs) == ["not_sounded_media_player.down"]
    assert "Down did not sound" in dialog.step["description_placeholders"]["notes"]


async def test_a_yes_vouches_for_the_only_speaker(house, add_receiver):
    await house.add(Speaker("Hall", losing=["play"] * 9))
    dialog = await add_receiver()
    dialog.board.hear(TEST)
    await dialog.answer(HALL)
    assert (await dialog.answer("heard"), house.repairs) == ("protected", {})


async def test_skipped_and_run_later_from_the_repair(house, file, add_receiver):
    await house.add(Speaker("Hall"))
    dialog = await add_receiver()
    assert await dialog.answer({}) == "nothing_chosen"
    assert await dialog.answer("finish") == "not_protected"
    assert file.read_text() == "[]\n"
    await house.wait(121)
    assert await async_setup_component(house.hass, "repairs", {})
    repairs = repairs_flow_manager(house.hass)
    menu = await repairs.async_init("same_receiver", data={"issue_id": "not_protected"})
    done = await repairs.async_configure(menu["flow_id"], {"next_step_id": "wake"})
    assert await Dialog(house, *done["next_flow"]).answer(HALL) == "question"


async def test_nothing_found(add_receiver):
    assert (await add_receiver()).step["step_id"] == "nothing_found"


@pytest.mark.parametrize(
    "text",
    [
        "",
        "[]",
        "# None yet\n[]\n",
        THEIRS,
        THEIRS.rstrip(),
        THEIRS.replace("\n", "\r\n"),
    ],
)
async def test_twice_makes_one_and_changes_no_other(house, file, add_receiver, text):
    file.write_bytes(text.encode())
    await house.add(Speaker("Hall"), Speaker("Study"))
    await (await add_receiver()).answer(HALL)
    first = file.read_bytes().decode()
    edited = first.replace("    input:\n", "    input:\n      volume: 40\n") + LATER
    file.write_bytes(edited.encode())
    await house.call("automation.reload")

    dialog = await configure(house)
    assert dialog.field("speakers")[1] == HALL["speakers"]
    assert await dialog.answer({"speakers": ["media_player.study"]}) == "question"
    assert first.startswith(re.sub(r"(?m)^\[]\n?", "", text))
    assert file.read_bytes().decode() == edited.replace(".hall", ".study")


async def test_unusual_layout_is_rewritten_as_the_editor_would(
    house, file, add_receiver
):
    file.write_text("[{id: '1', alias: Porch, triggers: [], actions: []}]")
    [theirs] = load_yaml(file)
    await house.add(Speaker("Hall"))
    assert await (await add_receiver()).answer(HALL) == "question"
    assert load_yaml(file)[:-1] == [theirs]


@pytest.mark.parametrize(
    ("configuration", "text"),
    [
        ("automation: []", THEIRS),
        ("# automation: !include automations.yaml", "[]"),
        ("automation: !include_dir_merge_list automations/", "[]"),
        ("automation: !include automations.yaml\nbroken: [", THEIRS),
        (None, "- alias: [broken"),
        (None, "alias: Not a list\ntriggers: []\nactions: []"),
        (None, "- alias: !secret name\n  triggers: []\n  actions: []"),
        (None, None),
    ],
)
async def test_where_it_cannot_be_added_nothing_is_touched(
    house, file, add_receiver, configuration, text
):
    await house.add(speaker := Speaker("Hall"))
    dialog = await add_receiver()
    file.with_name("secrets.yaml").write_text("name: Porch")
    if configuration:
        file.with_name("configuration.yaml").write_text(configuration)
    file.unlink() if text is None else file.write_text(text)
    assert await dialog.answer(HALL) == "cannot_save"
    assert "/config/blueprint" in dialog.step["description_placeholders"]["blueprints"]
    assert ((file.read_text() if file.exists() else None), speaker.calls) == (text, [])


async def test_owners_automation_from_the_blueprint_is_only_tried(
    house, file, add_receiver
):
    await house.add(speaker := Speaker("Hall"))
    use = {"path": "same_receiver/wake_the_house.yaml", "input": HALL}
    text = dump([{"id": "1", "use_blueprint": use}])
    file.write_text(text)
    await house.call("automation.reload")
    assert await add_receiver() is None
    dialog = await configure(house)
    assert dialog.step["step_id"] == "existing"
    assert await dialog.answer("start_trial") == "question"
    assert (file.read_text(), speaker.calls.count("play")) == (text, 1)


async def test_county_is_proposed_and_saved_once_confirmed(house, add_receiver):
    await house.hass.config.async_update(**OKLAHOMA_CITY)
    await house.add(Speaker("Hall"))
    dialog = await add_receiver()
    labels, suggested = dialog.field("areas")
    assert labels == ["Oklahoma County, OK", "Cleveland County, OK"]
    assert await dialog.answer({"areas": suggested}) == "wake"
    [entry] = house.hass.config_entries.async_entries("same_receiver")
    settings = entry.runtime_data.settings
    assert (set(settings.areas), settings.seismic_mode) == ({"040109", "040027"}, False)


async def test_county_that_cannot_be_saved_says_so_and_can_be_left(house, add_receiver):
    await house.hass.config.async_update(**OKLAHOMA_CITY)
    dialog = await add_receiver()
    dialog.board.hung = True
    assert await dialog.answer({"areas": ["040109"]}) == "county"
    assert dialog.step["errors"] == {"base": "county_not_saved"}
    assert await dialog.answer({}) == "nothing_found"


@pytest.mark.parametrize(
    "home",
    [
        {"country": "US"},
        OKLAHOMA_CITY | {"country": "MX"},
        OKLAHOMA_CITY | {"latitude": 19},
    ],
)
async def test_no_county_is_proposed(house, add_receiver, home):
    await house.hass.config.async_update(**home)
    assert (await add_receiver()).step["step_id"] == "nothing_found"


async def test_indented_file_keeps_its_comments(house, file, add_receiver):
    file.write_text(text := indent(THEIRS, "  "))
    await house.add(Speaker("Hall"))
    assert await (await add_receiver()).answer(HALL) == "question"
    assert file.read_text().startswith(text)


async def test_our_automation_is_enabled_again(house, add_receiver):
    await house.add(Speaker("Hall"))
    await (await add_receiver()).answer(HALL)
    [automation] = house.hass.states.async_entity_ids("automation")
    disabled = er.RegistryEntryDisabler.USER
    er.async_get(house.hass).async_update_entity(automation, disabled_by=disabled)
    await house.settle()
    assert await (await configure(house)).answer(HALL) == "question"


async def test_automation_that_the_owner_took_over_is_tried_after_a_warning(
    house, file, add_receiver
):
    await house.add(siren := Siren("Yard"))
    sound = {"action": "siren.turn_on", "entity_id": "siren.yard"}
    text = dump(
        [{"id": "same_receiver_wake_the_house", "triggers": [], "actions": sound}]
    )
    file.write_text(text)
    await house.call("automation.reload")
    dialog = await add_receiver()
    assert await dialog.answer("start_trial") == "siren_warning"
    assert (file.read_text(), siren.calls) == (text, [])


async def test_county_is_offered_in_configure_until_it_is_set(house, add_receiver):
    await house.hass.config.async_update(**OKLAHOMA_CITY)
    await (await add_receiver()).answer({})
    assert (
        await (await configure(house, "county")).answer({"areas": ["040109"]})
        == "county_done"
    )
    assert "county" not in (await configure(house, None)).step["menu_options"]
