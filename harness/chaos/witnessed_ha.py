"""A real Home Assistant with a witness inside, a lock, a speaker and a siren."""

import asyncio
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
import json
from pathlib import Path
import re

from harness.demo import house
from harness.paths import INTEGRATION
from harness.rig.home_assistant import HomeAssistant
from harness.rig.home_assistant_client import TIMEOUT, Json

DOMAIN = INTEGRATION.name
ALERT, ENDED, TEST = (f"{DOMAIN}_{name}" for name in ("alert", "alert_ended", "test"))
LOGGED = f"{DOMAIN}_logged"
SIREN = "siren.yard"
# What an automation of the owner's fires, each time that it runs for an alert.
RUN = "witnessed"
_CONFIGURATION = f"""
witness:
siren:
  - platform: witness
automation witness:
  - mode: parallel
    triggers:
      - trigger: {DOMAIN}.alert
    actions:
      - event: {RUN}
        event_data:
          areas: "{{{{ trigger.event.data.areas }}}}"
"""


@dataclass(frozen=True)
class Sighting:
    """A bus event or a notification, and its `time.monotonic()`."""

    at: float
    kind: str
    data: Json


def create(config_dir: Path, integration: Path = INTEGRATION) -> HomeAssistant:
    """Return one that has not started."""
    home = house.create(config_dir, integration=integration)
    folder = home.install(Path(__file__).with_name("witness"), "witness")
    manifest = {"domain": "witness", "name": "Witness", "version": "1.0.0"}
    (folder / "manifest.json").write_text(json.dumps(manifest))
    with (config_dir / "configuration.yaml").open("a") as file:
        file.write(_CONFIGURATION)
    return home


async def add_responses(home: HomeAssistant) -> None:
    """Have a seismic alert sound the siren and the speaker, and open the door."""
    await home.add_automation(
        "Sound", "seismic_sound", speakers=[house.SPEAKER], sirens=[SIREN]
    )
    await home.add_automation("Doors", "open_doors", locks=[house.LOCK])


def sightings(home: HomeAssistant, kind: str | None = None) -> list[Sighting]:
    """Return what the witness has seen, across restarts."""
    *lines, _ = (home.config_dir / "witness.jsonl").read_text().split("\n")
    seen = (Sighting(**json.loads(line)) for line in lines)
    return [sighting for sighting in seen if kind in {None, sighting.kind}]


def complaints(home: HomeAssistant) -> list[str]:
    """Return the errors that it logged about us."""
    entries = re.split(r"\n(?=\d{4}-\d\d-\d\d )", home.log)
    ours = f"custom_components.{DOMAIN}"
    return [e for e in entries if " ERROR " in e and re.search(ours, e)]


async def device_id(home: HomeAssistant, entry_id: str) -> str:
    """Return the id of a config entry's device."""
    devices = await home.command("config/device_registry/list")
    return str(next(d["id"] for d in devices if entry_id in d["config_entries"]))


async def log(home: HomeAssistant) -> list[Json]:
    """Return the integration's log."""
    return list((await home.call(f"{DOMAIN}.get_log", response=True))["entries"])


async def until_listening(home: HomeAssistant) -> None:
    """Wait until every receiver has answered, and has given its settings."""

    async def listening() -> bool:
        states = await home.command("get_states")
        return all(s["state"] != "unavailable" for s in states if _tells(s))

    await until(listening)


def _tells(state: Json) -> bool:
    return bool(re.search(r"_seismic_(mode|alert)", state["entity_id"]))


async def until(condition: Callable[[], Awaitable[object]]) -> None:
    """Wait for something in another process."""
    async with asyncio.timeout(TIMEOUT):
        while not await condition():  # noqa: ASYNC110
            await asyncio.sleep(0.2)
