"""Areas and events, by name or by code."""

import pytest

from custom_components.same_receiver.places import is_doubtful, load_places
from custom_components.same_receiver.settings import countries
from custom_components.same_receiver.settings.code_parsing import (
    CodeError,
    area_codes,
    event_codes,
)
from harness.tools.us_places import us_places

MEXICO = {"country": "mx"}


@pytest.mark.parametrize(
    ("typed", "codes"),
    [
        *(
            (text, "009014")
            for text in ("9014", "09014", " 009 014 ", "9,014", "0-09-014")
        ),
        ("００９０１４", "009014"),  # noqa: RUF001
        ("39173, 39051", "039173 039051"),
        ("039173,039051;039173", "039173 039051"),
        ("039173-039051", "039173 039051"),
        (" , ", ""),
    ],
)
def test_an_area_is_understood_as_people_type_it(typed, codes):
    assert area_codes([typed]) == tuple(codes.split())


@pytest.mark.parametrize(
    ("parse", "typed", "reason"),
    [
        (area_codes, "OHC173", "area_not_digits"),
        (area_codes, "14", "area_length"),
        (area_codes, "0391731", "area_length"),
        (area_codes, " ".join(f"0390{n:02}" for n in range(21)), "too_many_codes"),
        (event_codes, "tornado", "invalid_event"),
    ],
)
def test_or_refused_with_the_reason(parse, typed, reason):
    with pytest.raises(CodeError) as error:
        parse([typed])
    assert error.value.reason == reason


def test_the_us_table_is_what_its_script_makes():
    places = load_places(countries.UNITED_STATES)
    assert places == us_places()
    assert (places["039173"], places["009000"]) == ("Wood County, OH", "Connecticut")


async def test_places_and_events_are_offered_by_name(home, board):
    form = await home.options(board.entry, MEXICO)
    areas, events = (s.config["options"] for s in form["data_schema"].schema.values())
    assert {"value": "009014", "label": "Benito Juárez, CDMX (009014)"} in areas
    assert len(areas) == 32 + 16
    assert {"value": "VOW", "label": "Volcano warning (VOW)"} in events


async def test_the_choice_is_saved_in_the_receiver_and_shown_from_it(home, board):
    filters = {"areas": ["9014", "015000"], "events": ["vow, tor"]}
    assert (await home.options(board.entry, MEXICO, filters))["type"] == "create_entry"
    assert board.saved["AREA"] == ["009014", "015000"]
    assert board.saved["EVENT"] == ["VOW", "TOR"]
    form = await home.options(board.entry, MEXICO)
    shown = [key.description["suggested_value"] for key in form["data_schema"].schema]
    assert shown == [["009014", "015000"], ["VOW", "TOR"]]
    await home.options(board.entry, MEXICO, {})
    assert board.saved["AREA"] == board.saved["EVENT"] == []


async def test_a_bad_code_is_named_and_nothing_is_saved(home, board):
    form = await home.options(board.entry, MEXICO, {"areas": ["9014"], "events": ["x"]})
    assert form["errors"] == {"events": "invalid_event"}
    assert form["description_placeholders"] == {"typed": "x"}
    assert board.settings["AREA"] == []


async def test_a_postal_code_is_queried_once(home, board):
    filters = {"areas": ["03100", "009014", "14000", "9000", "44100"]}
    form = await home.options(board.entry, MEXICO, filters)
    assert form["errors"] == {"areas": "unknown_area"}
    assert form["description_placeholders"]["typed"] == (
        "003100 (somewhere in Baja California Sur), 014000 (Jalisco), "
        "044100 (an unknown place)"
    )
    assert board.saved["AREA"] == []
    await home.options(board.entry, MEXICO, filters, filters)
    assert board.saved["AREA"] == ["003100", "009014", "014000", "009000", "044100"]
    assert (await home.options(board.entry, MEXICO, filters))["type"] == "create_entry"


def test_no_postal_code_passes_for_a_place_outside_mexico_city():
    places = load_places(countries.MEXICO)
    for typed in (f"{number:05}" for number in range(1, 100_000)):
        area = f"0{typed}"
        assert is_doubtful(area, [typed], countries.MEXICO, places) or area[:3] == "009"


async def test_in_the_us_only_an_unknown_county_is_queried(home, board):
    filters = {"areas": ["139173", "39000", "000000", "039999"]}
    form = await home.options(board.entry, {"country": "us"}, filters)
    assert form["description_placeholders"] == {"typed": "039999 (somewhere in Ohio)"}


async def test_half_a_list_is_never_left_in_the_receiver(home, board):
    board.refuses = {"EVENT_ADD"}
    form = await home.options(
        board.entry, MEXICO, {"areas": ["9014"], "events": ["VOW"]}
    )
    assert form["errors"] == {"base": "refused"}
    assert board.settings["AREA"] == []


async def test_another_country_brings_its_defaults(home, board):
    await home.options(board.entry, {"country": "us"}, {"areas": ["39173"]})
    assert board.entry.options["country"] == "us"
    assert (board.saved["CDMX"], board.saved["RWT_PERIOD"]) == (0, 12960)


async def test_options_need_the_receiver(home, board):
    flows = home.hass.config_entries.options
    form = await home.options(board.entry, MEXICO)
    board.unplug()
    await home.wait(1)
    assert (await home.options(board.entry))["reason"] == "not_connected"
    form = await home.run(flows.async_configure(form["flow_id"], {}))
    assert form["errors"] == {"base": "no_answer"}
    await home.run(home.hass.config_entries.async_unload(board.entry.entry_id))
    assert (await home.options(board.entry))["reason"] == "not_connected"
