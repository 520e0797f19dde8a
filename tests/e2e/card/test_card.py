"""The card alone in Chromium, with a virtual clock and a stand-in connection."""

from pathlib import Path
import re

from playwright.async_api import expect
import pytest
import pytest_asyncio

from harness.paths import INTEGRATION
from harness.rig.browser import PHONE, chromium, collect_errors

from .states import (
    ago,
    problem,
    receiver,
    record,
    response,
    state,
    tornado,
    unplugged,
    week,
)

pytestmark = pytest.mark.asyncio(loop_scope="module")

MOUNT = """async ([state, config, locale]) => {
  window.server = Object.assign(new Server(), { state });
  window.card = document.createElement("same-receiver-card");
  card.setConfig(config);
  card.hass = window.hass = {
    connection: server,
    callService: server.callService,
    config: { time_zone: "America/Mexico_City" },
    locale: { language: "en", time_format: "language", time_zone: "server", ...locale },
  };
  document.body.replaceChildren(card);
}"""
# Playwright's own "visible" is also true of an element that another one covers.
IS_ON_TOP = """element => {
  const { x, y, width, height } = element.getBoundingClientRect();
  const top = element.getRootNode().elementFromPoint(x + width / 2, y + height / 2);
  return top === element && element.checkVisibility({ opacityProperty: true });
}"""
MARKUP = '<img src="x" onerror="document.title=1">{{ 7 * 7 }} {name} $&'
DRILLS = {"suggested": "EQW", "events": {"EQW": "Seismic alert", "TOR": "Tornado"}}


class Card:
    def __init__(self, page):
        self.page = page
        self.find = page.locator
        self.verdict = page.locator(".banner h2")
        self.spoken = page.get_by_role("alert")

    async def show(self, state, locale=None, **config):
        await self.page.evaluate(MOUNT, [state, config, locale or {}])

    async def push(self, state):
        await self.page.evaluate("state => server.push(state)", state)

    async def answer(self, **answers):
        await self.page.evaluate("answers => { server.answers = answers }", answers)

    async def wait(self, seconds):
        await self.page.clock.run_for(round(seconds * 1000))

    async def press(self, name):
        await self.page.get_by_role("button", name=name).click()

    async def calls(self):
        return await self.page.evaluate("server.calls")


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def page():
    async def serve(route):
        if name := route.request.url.rpartition("/")[2]:
            await route.fulfill(path=INTEGRATION / "card" / "www" / name)
        else:
            await route.fulfill(body="<!doctype html>", content_type="text/html")

    async with chromium() as browser:
        page = await browser.new_page(viewport=PHONE, timezone_id="UTC")
        page.errors = collect_errors(page)
        await page.route("**", serve)
        await page.clock.install(time=0)
        await page.goto("http://127.0.0.1/")
        await page.add_script_tag(path=Path(__file__).with_name("server.js"))
        await page.evaluate("""async () => {
          await import("/same-receiver-card.js");
          customElements.define("home-assistant", class extends HTMLElement {});
          await customElements.whenDefined("same-receiver-card");
        }""")
        # The page's clock is decades behind the server's, which must not matter.
        await page.clock.pause_at(3600)
        yield page


@pytest.fixture
def card(page):
    page.errors.clear()
    yield Card(page)
    assert page.errors == []


async def test_calm(card):
    await card.show(state(receivers=[receiver(tests=week(missed={9, 30}))]))

    await expect(card.verdict).to_have_text("Listening")
    await expect(card.find(".facts dd")).to_have_text(
        ["Strong", "162.550 MHz", "20 min ago", "2:45 PM", "in 3 h", "about 5:45 PM"]
    )
    await expect(card.find(".tally")).to_have_text("54 of 56 heard2 missed")
    await expect(card.page.get_by_role("img")).to_have_accessible_name(
        re.compile(r"Missed: Sep 13, 8:45\sPM. Missed: Sep 16, 11:45\sAM")
    )
    heard, missed = [
        await card.find(f"rect.{kind}").first.bounding_box()
        for kind in ("heard", "missed")
    ]
    assert missed["y"] >= heard["y"] + heard["height"]
    await expect(card.spoken).to_be_empty()


@pytest.mark.parametrize(
    ("changes", "look", "verdict"),
    [
        ({"receivers": [unplugged()]}, "deaf", "Not listening"),
        ({"receivers": []}, "deaf", "No receiver"),
        ({"receivers": [receiver(), unplugged()]}, "troubled", "1 of 2 receivers is"),
        ({"receivers": [receiver(problems=[problem()])]}, "troubled", "attention"),
        ({"receivers": [receiver(radio="scanning")]}, "waiting", "Tuning"),
        ({"receivers": [receiver(tests=week(valid=None))]}, "waiting", "Not yet"),
        (
            {"receivers": [receiver(tests=week(supervised=False))]},
            "waiting",
            "Not checked",
        ),
        ({"running": False}, "troubled", "not ready"),
    ],
)
async def test_nothing_else_looks_calm(card, changes, look, verdict):
    await card.show(state(**changes))

    await expect(card.find(f".banner.{look} h2")).to_contain_text(verdict)
    if look != "waiting":
        await expect(card.spoken).to_contain_text(verdict)


async def test_a_new_receiver_has_yet_to_prove_that_it_hears(card):
    tests = week(count=0, last=None, next=None, valid=None)
    await card.show(state(receivers=[receiver(tests=tests)]))

    await expect(card.find(".banner")).to_contain_text("Waiting for a first test")


async def test_each_of_several_receivers_says_whether_it_has_proved_itself(card):
    new = receiver(device_id="new", tests=week(valid=None))
    await card.show(state(receivers=[receiver(), new]))

    await expect(card.find(".chip")).to_have_text(["Listening", "Not yet proven"])


async def test_a_source_with_no_signal_and_no_tests(card):
    tests = week(count=0, last=None, next=None, supervised=False, expected=False)
    await card.show(state(receivers=[receiver(signal=None, tests=tests)]))

    await expect(card.find(".banner")).to_have_text("ListeningNo alerts")
    await expect(card.find(".receiver")).to_be_empty()


async def test_a_seismic_alert_counts_and_can_be_silenced(card):
    await card.show(state(alerts=[record(age=7), tornado()]))
    await card.wait(5.1)

    await expect(card.find("h2")).to_have_text(["Alerta Sísmica", "Tornado warning"])
    await expect(card.find(".seismic")).to_have_css(
        "background-color", "rgb(208, 0, 18)"
    )
    await expect(card.page.get_by_role("timer")).to_have_text("Arrived 12 s ago")
    await expect(card.find(".until")).to_have_text("At least until 3:30 PM")
    await expect(card.spoken).to_contain_text("Seismic alert. Go to your safe place")
    await card.press("Silence")
    assert await card.calls() == [["same_receiver.dismiss", {"id": "5f3a91c2-17"}]]


async def test_reduced_motion_stops_the_pulsing_icon(card):
    await card.show(state(alerts=[record()]))
    for preference, animation in (("no-preference", "pulse"), ("reduce", "none")):
        await card.page.emulate_media(reduced_motion=preference)
        await expect(card.find(".pulse svg")).to_have_css("animation-name", animation)


async def test_a_seismic_alert_can_fill_the_screen_until_it_ends(card):
    await card.show(state(alerts=[record()]), full_screen=True)
    assert await card.find(".seismic").bounding_box() == {"x": 0, "y": 0, **PHONE}

    await card.push(state(recent=record(ended="silenced")))
    await expect(card.find(".seismic")).to_have_count(0)
    await expect(card.find(".recent")).to_contain_text("danger may still")


@pytest.mark.parametrize("loss", ["socket closes", "heartbeats stop"])
async def test_a_full_screen_alert_says_when_the_connection_is_lost(card, loss):
    """The alert covers the banner that would say so."""
    alert = card.find(".seismic")
    warning = alert.get_by_text("No connection")
    await card.show(state(alerts=[record()]), full_screen=True)
    await card.wait(24)
    await expect(alert).to_be_visible()
    await expect(warning).to_have_count(0)

    if loss == "socket closes":
        await card.page.evaluate("server.setConnected(false)")
    else:
        await card.wait(2)
    await expect(warning).to_be_in_viewport(ratio=1)
    assert await warning.evaluate(IS_ON_TOP)
    await expect(warning).to_have_css("color", "rgb(255, 255, 255)")
    assert await alert.bounding_box() == {"x": 0, "y": 0, **PHONE}
    await expect(card.verdict).to_have_text("No connection")
    assert not await card.verdict.evaluate(IS_ON_TOP)

    if loss == "socket closes":
        await card.page.evaluate("server.setConnected(true)")
    else:
        await card.push(state(alerts=[record(age=33)]))
    await expect(warning).to_have_count(0)
    assert await alert.bounding_box() == {"x": 0, "y": 0, **PHONE}


async def test_a_connection_that_dies_silently_is_noticed(card):
    await card.show(state())
    await card.wait(24)
    await expect(card.verdict).to_have_text("Listening")

    await card.wait(2)
    await expect(card.find(".banner.deaf h2")).to_have_text("No connection")
    await expect(card.find(".receiver")).to_have_count(0)

    await card.push(state())
    await expect(card.verdict).to_have_text("Listening")


async def test_a_tablet_that_wakes_does_not_trust_what_it_knew(card):
    await card.show(state())
    await card.page.clock.set_system_time(
        await card.page.evaluate("Date.now()/1000") + 900
    )
    await card.wait(1)

    await expect(card.verdict).to_have_text("No connection")


async def test_an_alert_outlives_the_connection_but_not_its_time(card):
    await card.show(state(alerts=[record(age=50)]))
    await card.page.evaluate("server.setConnected(false)")
    await expect(card.find("h2")).to_have_text(["Alerta Sísmica", "No connection"])

    await card.wait(11)
    await expect(card.find("h2")).to_have_text(["No connection"])


async def test_it_waits_for_a_restart_to_load_the_integration(card):
    await card.show(state())
    await card.page.evaluate(
        "server.setConnected(false); server.loaded = false; server.setConnected(true)"
    )
    await card.wait(5)
    await expect(card.verdict).to_have_text("No connection")

    await card.page.evaluate("server.loaded = true")
    await card.wait(1)
    await expect(card.verdict).to_have_text("Listening")
    assert await card.page.evaluate("server.subscribers.size") == 1
    assert await card.page.evaluate("card.remove(), server.subscribers.size") == 0


async def test_a_drill_must_be_confirmed(card):
    await card.show(state())
    await card.answer(drills=DRILLS)
    await card.press("Drill")
    await expect(card.page.get_by_role("button", name="Cancel")).to_be_focused()
    await card.press("Cancel")
    await expect(card.find("dialog")).to_have_count(0)
    assert await card.calls() == []

    await card.press("Drill")
    await card.page.get_by_label("Event to rehearse").select_option("Tornado")
    await card.press("Start drill")
    assert await card.calls() == [["same_receiver.drill", {"event_code": "TOR"}]]


async def test_the_drill_dialog_never_covers_a_real_alert(card):
    await card.show(state())
    await card.answer(drills=DRILLS)
    await card.press("Drill")
    await expect(card.find("dialog")).to_be_visible()

    await card.push(state(alerts=[record()]))
    await expect(card.find("dialog")).to_have_count(0)


@pytest.mark.parametrize(
    ("language", "mark"), [("es-419", "SIMULACRO"), ("de", "DRILL")]
)
@pytest.mark.parametrize("event", [record, tornado])
async def test_a_drill_is_marked(card, language, mark, event):
    await card.show(state(drill=event(kind="drill")), {"language": language})

    await expect(card.find(".drill-mark")).to_have_text(mark)
    await expect(card.spoken).to_contain_text(f"{mark}: ")
    await expect(card.find(".seismic")).to_have_count(0)


async def test_the_log_updates_and_keeps_a_half_typed_note(card):
    missed = record(missed=True, received_at=None)
    await card.show(state())
    await card.answer(log={"entries": [missed], "more": False})
    await card.press("Log")
    await expect(card.find(".row")).to_have_text("Seismic alert Missedtime unknown")

    note = card.page.get_by_label("Maintenance note")
    await note.fill("New battery")
    older = tornado(kind="other_area", received_at=ago(days=400))
    await card.answer(log={"entries": [missed, older], "more": False})
    await card.push(state(log_changes=1))
    await expect(card.find(".row").last).to_contain_text("Another areaAug 13, 2025")
    await expect(note).to_be_focused()

    await note.press("Enter")
    await expect(note).to_have_value("")
    assert await card.calls() == [["same_receiver.add_note", {"text": "New battery"}]]


async def test_what_each_device_did_is_shown_with_faults_first(card):
    responses = [
        response("Kitchen"),
        response("Phone", obeyed=None, seconds=None),
        response(MARKUP, obeyed=False, seconds=None),
    ]
    rows = [f"{MARKUP}Did not respond", "PhoneNot confirmed", "KitchenResponded in 0.31 s"]
    drill = record(id="2", kind="drill", responses=responses)
    await card.show(state(drill=drill))
    await expect(card.find(".alert .responses li")).to_have_text(rows)

    alert = record(ended="expired", responses=responses)
    await card.push(state(recent=alert))
    await expect(card.find(".recent")).to_contain_text(f"No response from: {MARKUP}")
    await card.answer(log={"entries": [alert, drill], "more": False})
    await card.press("Log")
    await expect(card.find(".tag")).to_have_text(["A device did not respond"] * 2)
    await expect(card.find(".log .responses li")).to_have_text(rows * 2)
    await expect(card.find("img")).to_have_count(0)


async def test_text_from_the_air_stays_text(card):
    texts = dict.fromkeys(("name", "advice", "header"), MARKUP)
    alert = tornado(**texts, areas=[MARKUP], heard_by=[MARKUP])
    bulletin = alert | {
        "id": "2",
        "event_code": None,
        "header": None,
        "fields": {"a": 1},
    }
    deaf = unplugged(name=MARKUP, problems=[problem(MARKUP)])
    await card.show(
        state(alerts=[bulletin], receivers=[receiver(), deaf]), title=MARKUP
    )
    await card.answer(log={"entries": [alert, bulletin], "more": False})
    await card.press("Log")

    await expect(card.find("code")).to_have_text([MARKUP, "a=1"])
    await expect(card.find(".advice")).to_have_text(MARKUP)
    await expect(card.find("details p").nth(2)).to_have_text(f"Heard by {MARKUP}")
    await expect(card.find("img")).to_have_count(0)


async def test_choosing_receivers_hides_no_alert(card):
    receivers = [receiver(), unplugged(device_id="roof")]
    await card.show(
        state(alerts=[tornado()], receivers=receivers),
        devices=["hall"],
        hide_tests=True,
        hide_log=True,
        hide_drill=True,
    )

    await expect(card.find("h2")).to_have_text(["Tornado warning"])
    await expect(card.find(".strip, .buttons")).to_have_count(0)


@pytest.mark.parametrize("config", [{"devices": "hall"}, {"hide_log": "no"}])
async def test_a_bad_option_is_named(card, config):
    with pytest.raises(Exception, match=f"“{next(iter(config))}” must be"):
        await card.show(state(), **config)


async def test_it_follows_the_users_language_and_time_format(card):
    await card.show(state(), {"time_format": "24", "time_zone": "local"})
    await expect(card.find(".detail").nth(1)).to_have_text("20:45")

    await card.page.evaluate(
        "card.hass = { ...hass, locale: { ...hass.locale, language: 'es' } }"
    )
    await expect(card.verdict).to_have_text("Escuchando")
    assert await card.page.evaluate("[server.language, server.subscribers.size]") == [
        "es",
        1,
    ]


async def test_both_languages_have_every_text_and_placeholder(card):
    english, spanish = [
        {
            key: set(re.findall(r"{\w+}", str(text)))
            for key, text in (
                await card.page.evaluate(f"import('/{name}.js').then(m => m.default)")
            ).items()
        }
        for name in ("en", "es")
    ]
    assert english == spanish
