"""Two real receivers and an impostor, on one real Home Assistant."""

import asyncio
from http import HTTPStatus

from aioesphomeapi import APIClient
import aiohttp
import pytest

from harness.chaos.experiment import start_experiment
from harness.chaos.links import HOST
from harness.chaos.receivers import Esphome, Serial
from harness.chaos.witnessed_ha import (
    ALERT,
    AUTOMATION_RAN,
    ENDED,
    SIREN,
    log_entries,
    logged_errors,
    witnessed_events,
)
from harness.rig.home_assistant_client import until
from harness.signals import transmissions
from harness.signals.transmissions import EARTHQUAKE

from .impostor import Impostor

# Senders whose names are a template, markup and a spreadsheet's formula.
SENDERS = {"TOR": "{{7*7}}", "SVR": "<b>x</b>", "FFW": "=SUM(A1)"}


@pytest.mark.slow
async def test_only_receivers_raise_alerts_and_two_raise_one(tmp_path):
    """These checks share one test, since Home Assistant is slow to start."""
    async with start_experiment(tmp_path, (Esphome, Serial)) as experiment:
        await an_impostor_raises_nothing(experiment.ha, experiment.receivers[0])
        await a_stranger_raises_nothing(experiment.ha)
        await two_receivers_fire_one_alert(experiment.ha, *experiment.receivers)
        await a_sender_stays_text(experiment.ha, experiment.receivers[0])
        assert not logged_errors(experiment.ha)


async def wait_for_events(ha, kind, times=1):
    async def enough():
        return len(witnessed_events(ha, kind)) >= times

    await until(enough)
    return [event.data for event in witnessed_events(ha, kind)]


def called_actions(ha):
    return [call.data["service"] for call in witnessed_events(ha, "call_service")]


async def an_impostor_raises_nothing(ha, receiver):
    client = APIClient(HOST, receiver.firmware.api_port)
    await client.connect()
    (reports,), _ = await client.list_entities_services()
    await client.disconnect()
    status = await receiver.firmware.wait_for("STATUS")
    line = f"MESSAGE,id=5f3a91c2-1,outcome=seismic,age=0,header={EARTHQUAKE}"
    forged = {"device_id": receiver.device_id, "event_code": "EQW", "line": line}

    async with Impostor(reports.key) as impostor:
        await ha.add_esphome(impostor.port)
        await asyncio.wait_for(impostor.subscribed.wait(), 60)
        for lines in ([status], [status], ["CDMX_ALERT_ON", line]):
            impostor.report(*lines)
        impostor.request("same_receiver.open_doors", {}, is_event=False)
        for domain in ("same_receiver", "esphome"):
            impostor.request(f"{domain}.same_receiver_alert", forged, is_event=True)
        # ESPHome does fire the event in its own domain, with the forged device id.
        (event,) = await wait_for_events(ha, "esphome.same_receiver_alert")
        assert event["device_id"] == receiver.device_id

    assert not await log_entries(ha)
    assert not witnessed_events(ha, ALERT)
    assert not {"open_doors", "unlock", "turn_on"}.intersection(called_actions(ha))


async def a_stranger_raises_nothing(ha):
    for path in ("events/same_receiver_alert", "services/same_receiver/drill"):
        async with aiohttp.request("POST", f"{ha.url}/api/{path}") as response:
            assert response.status == HTTPStatus.UNAUTHORIZED


async def two_receivers_fire_one_alert(ha, later, first):
    first.firmware.play(transmissions.bursts(0, EARTHQUAKE, "NNNN", gap=0.2))
    await wait_for_events(ha, ALERT)
    later.firmware.play(transmissions.bursts(0, EARTHQUAKE, "NNNN", gap=0.2))

    async def confirmed():
        return len((await log_entries(ha))[0]["heard_by"]) == 2

    await until(confirmed)
    await ha.wait_for_state(SIREN, "on")
    await ha.call("same_receiver.dismiss")
    await ha.wait_for_state(SIREN, "off")
    for receiver in (first, later):
        await receiver.firmware.wait_for("CDMX_ALERT_OFF")

    (entry,) = await log_entries(ha)
    heard_by = [reception["device_id"] for reception in entry["heard_by"]]
    assert heard_by == [first.device_id, later.device_id]
    for kind in (ALERT, AUTOMATION_RAN, ENDED):
        assert len(witnessed_events(ha, kind)) == 1
    assert called_actions(ha).count("unlock") == 1
    await later.firmware.wait_for("SAME_EOM_DET")


async def a_sender_stays_text(ha, receiver):
    bursts = []
    for code, sender in SENDERS.items():
        header = f"ZCZC-WXR-{code}-039173+0030-1591829-{sender}-"
        bursts += [header, header, "NNNN"]
    receiver.firmware.play(transmissions.bursts(0, *bursts, gap=0.2))
    _, *alerts = await wait_for_events(ha, ALERT, 1 + len(SENDERS))
    for described in (alerts, (await log_entries(ha))[: len(SENDERS)]):
        assert {each["event_code"]: each["sender"] for each in described} == SENDERS
        # The name and the message are spoken, and shown as Markdown or HTML, so the
        # sender must not be in them.
        words = " ".join(each["name"] + each["message"] for each in described)
        assert not any(sender in words for sender in SENDERS.values())
