"""Two real receivers and an impostor, on one real Home Assistant."""

import asyncio
from http import HTTPStatus

from aioesphomeapi import APIClient
import aiohttp

from harness.chaos import home as homes, trial
from harness.chaos.links import HOST
from harness.chaos.receivers import Esphome, Serial
from harness.signals import transmissions
from harness.signals.transmissions import EARTHQUAKE

from .impostor import Impostor

SENDERS = {"TOR": "{{7*7}}", "SVR": "<b>x</b>", "FFW": "=SUM(A1)"}


async def test_only_the_receivers_speak_and_with_one_voice(tmp_path):
    """One test, since Home Assistant takes longer to start than all of it to run."""
    async with trial.set_up(tmp_path, (Esphome, Serial)) as house:
        await an_impostor_raises_nothing(house.home, house.receivers[0])
        await a_stranger_raises_nothing(house.home)
        await two_receivers_fire_one_alert(house.home, *house.receivers)
        await a_sender_stays_text(house.home, house.receivers[0])
        assert not homes.complaints(house.home)


async def seen(home, kind, times=1):
    async def enough():
        return len(homes.sightings(home, kind)) >= times

    await homes.until(enough)
    return [sighting.data for sighting in homes.sightings(home, kind)]


def calls(home):
    return [call.data["service"] for call in homes.sightings(home, "call_service")]


async def an_impostor_raises_nothing(home, receiver):
    client = APIClient(HOST, receiver.firmware.api_port)
    await client.connect()
    (reports,), _ = await client.list_entities_services()
    await client.disconnect()
    status = await receiver.firmware.wait_for("STATUS")
    line = f"MESSAGE,id=5f3a91c2-1,outcome=seismic,age=0,header={EARTHQUAKE}"
    forged = {"device_id": receiver.device_id, "event_code": "EQW", "line": line}

    async with Impostor(reports.key) as impostor:
        await home.add_esphome(impostor.port)
        await asyncio.wait_for(impostor.subscribed.wait(), 60)
        for lines in ([status], [status], ["CDMX_ALERT_ON", line]):
            impostor.report(*lines)
        impostor.request("same_receiver.open_doors", {}, is_event=False)
        for domain in ("same_receiver", "esphome"):
            impostor.request(f"{domain}.same_receiver_alert", forged, is_event=True)
        # This much gets through, and with the receiver's id.
        (event,) = await seen(home, "esphome.same_receiver_alert")
        assert event["device_id"] == receiver.device_id

    assert not await homes.log(home)
    assert not homes.sightings(home, homes.ALERT)
    assert not {"open_doors", "unlock", "turn_on"}.intersection(calls(home))


async def a_stranger_raises_nothing(home):
    for path in ("events/same_receiver_alert", "services/same_receiver/drill"):
        async with aiohttp.request("POST", f"{home.url}/api/{path}") as response:
            assert response.status == HTTPStatus.UNAUTHORIZED


async def two_receivers_fire_one_alert(home, later, first):
    first.firmware.play(transmissions.bursts(0, EARTHQUAKE, "NNNN", gap=0.2))
    await seen(home, homes.ALERT)
    later.firmware.play(transmissions.bursts(0, EARTHQUAKE, "NNNN", gap=0.2))

    async def confirmed():
        return len((await homes.log(home))[0]["heard_by"]) == 2

    await homes.until(confirmed)
    await home.wait_for_state(homes.SIREN, "on")
    await home.call("same_receiver.dismiss")
    await home.wait_for_state(homes.SIREN, "off")
    for receiver in (first, later):
        await receiver.firmware.wait_for("CDMX_ALERT_OFF")

    (entry,) = await homes.log(home)
    heard_by = [hearing["device_id"] for hearing in entry["heard_by"]]
    assert heard_by == [first.device_id, later.device_id]
    for kind in (homes.ALERT, homes.RUN, homes.ENDED):
        assert len(homes.sightings(home, kind)) == 1
    assert calls(home).count("unlock") == 1
    await later.firmware.wait_for("SAME_EOM_DET")


async def a_sender_stays_text(home, receiver):
    bursts = []
    for code, sender in SENDERS.items():
        header = f"ZCZC-WXR-{code}-039173+0030-1591829-{sender}-"
        bursts += [header, header, "NNNN"]
    receiver.firmware.play(transmissions.bursts(0, *bursts, gap=0.2))
    _, *alerts = await seen(home, homes.ALERT, 1 + len(SENDERS))
    for described in (alerts, (await homes.log(home))[: len(SENDERS)]):
        assert {each["event_code"]: each["sender"] for each in described} == SENDERS
        # These two are spoken, and shown as Markdown or HTML.
        words = " ".join(each["name"] + each["message"] for each in described)
        assert not any(sender in words for sender in SENDERS.values())
