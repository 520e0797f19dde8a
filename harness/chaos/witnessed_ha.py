"""A real Home Assistant with the witness, and its sirens, speaker and lock.

The witness is the integration in witness/, which writes each event to a file.
"""

from dataclasses import dataclass
import json
from pathlib import Path
import re

from harness.paths import INTEGRATION
from harness.rig.home_assistant import HomeAssistant
from harness.rig.home_assistant_client import HomeAssistantError, Json, until

DOMAIN = INTEGRATION.name
ALERT = f"{DOMAIN}_alert"
ENDED = f"{DOMAIN}_alert_ended"
TEST = f"{DOMAIN}_test"
LOGGED = f"{DOMAIN}_logged"
SIREN = "siren.yard"
SIRENS = (SIREN, "siren.hall")
SPEAKER = "media_player.bedroom"
SOUNDERS = (*SIRENS, SPEAKER)
LOCK = "lock.front_door"
# This is short so that the door is locked between most earthquakes, and in a restart.
RELOCK_SECONDS = 21
# The automation below stands for an owner's own. It fires this each time that it runs.
AUTOMATION_RAN = "witnessed"
# These entities are unavailable until their receiver has answered, with its settings.
_LISTENING_ENTITIES = re.compile(r"_seismic_(mode|alert)")
_CONFIGURATION = f"""
witness:
siren:
  - platform: witness
media_player:
  - platform: witness
lock:
  - platform: witness
automation witness:
  - mode: parallel
    triggers:
      - trigger: {DOMAIN}.alert
    actions:
      - event: {AUTOMATION_RAN}
        event_data:
          areas: "{{{{ trigger.event.data.areas }}}}"
          event_code: "{{{{ trigger.event.data.event_code }}}}"
"""


@dataclass(frozen=True)
class WitnessedEvent:
    """A bus event or a notification. `at` is its `time.monotonic()`."""

    at: float
    kind: str
    data: Json


@dataclass(frozen=True)
class DeviceCommand:
    """A line of a device's diary. `at` is its `time.monotonic()`."""

    at: float
    state: str
    """The state that it left: `locked`, `unlocked`, `off`, or the name of a sound."""


def create_witnessed_ha(
    config_dir: Path, integration: Path = INTEGRATION
) -> HomeAssistant:
    """Return the Home Assistant, not yet started."""
    ha = HomeAssistant(
        config_dir, integration=integration, configuration=_CONFIGURATION
    )
    folder = ha.install(Path(__file__).with_name("witness"), "witness")
    manifest = {"domain": "witness", "name": "Witness", "version": "1.0.0"}
    (folder / "manifest.json").write_text(json.dumps(manifest))
    # Home Assistant logs an error if a browser asks for actions that no file lists.
    (folder / "services.yaml").write_text("count_memory:\nfast_forward:\n")
    return ha


async def add_responses(ha: HomeAssistant) -> None:
    """Have alerts sound the sirens and the speaker, and earthquakes open the door."""
    await ha.add_automation("Wake", "wake_the_house", speakers=[SPEAKER], sirens=SIRENS)
    await ha.add_automation(
        "Doors", "open_doors", locks=[LOCK], relock_minutes=RELOCK_SECONDS / 60
    )


def witnessed_events(
    ha: HomeAssistant, kind: str | None = None
) -> list[WitnessedEvent]:
    """Return the events of one kind or of all, including those before a restart."""
    events = (WitnessedEvent(**line) for line in _read(ha, "witness"))
    return [event for event in events if kind in {None, event.kind}]


def device_commands(ha: HomeAssistant) -> dict[str, list[DeviceCommand]]:
    """Return each device's own account of what it was told to do."""
    return {
        entity_id: [DeviceCommand(**line) for line in _read(ha, entity_id)]
        for entity_id in (*SOUNDERS, LOCK)
    }


def _read(ha: HomeAssistant, name: str) -> list[Json]:
    # Whatever follows the last newline is still being written.
    *lines, _ = (ha.config_dir / f"{name}.jsonl").read_text().split("\n")
    return [json.loads(line) for line in lines]


def logged_errors(ha: HomeAssistant) -> list[str]:
    """Return the errors that Home Assistant logged about our integration."""
    entries = ha.logged_messages
    ours = f"custom_components.{DOMAIN}"
    return [entry for entry in entries if " ERROR " in entry and re.search(ours, entry)]


async def device_id_of(ha: HomeAssistant, entry_id: str) -> str:
    """Return the id of a config entry's device."""
    if (device := await ha.device_of(entry_id)) is None:
        raise HomeAssistantError(f"The entry {entry_id} has no device")
    return str(device["id"])


async def log_entries(ha: HomeAssistant) -> list[Json]:
    """Return the integration's log."""
    return list((await ha.call(f"{DOMAIN}.get_log", response=True))["entries"])


async def until_listening(ha: HomeAssistant) -> None:
    """Wait until every receiver has answered, and has given its settings."""

    async def listening() -> bool:
        states = await ha.command("get_states")
        return all(
            state["state"] != "unavailable"
            for state in states
            if _LISTENING_ENTITIES.search(state["entity_id"])
        )

    await until(listening)
