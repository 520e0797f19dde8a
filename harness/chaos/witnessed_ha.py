"""A real Home Assistant with a lock, a speaker, a siren and the witness.

The witness is the integration in witness/, which writes each event to a file.
"""

from dataclasses import dataclass
import json
from pathlib import Path
import re

from harness.demo import house
from harness.paths import INTEGRATION
from harness.rig.home_assistant import HomeAssistant
from harness.rig.home_assistant_client import HomeAssistantError, Json, until

DOMAIN = INTEGRATION.name
ALERT = f"{DOMAIN}_alert"
ENDED = f"{DOMAIN}_alert_ended"
TEST = f"{DOMAIN}_test"
LOGGED = f"{DOMAIN}_logged"
SIREN = "siren.yard"
# The automation below stands for an owner's own. It fires this each time that it runs.
AUTOMATION_RAN = "witnessed"
# These entities are unavailable until their receiver has answered, with its settings.
_LISTENING_ENTITIES = re.compile(r"_seismic_(mode|alert)")
_CONFIGURATION = f"""
witness:
siren:
  - platform: witness
automation witness:
  - mode: parallel
    triggers:
      - trigger: {DOMAIN}.alert
    actions:
      - event: {AUTOMATION_RAN}
        event_data:
          areas: "{{{{ trigger.event.data.areas }}}}"
"""


@dataclass(frozen=True)
class WitnessedEvent:
    """A bus event or a notification. `at` is its `time.monotonic()`."""

    at: float
    kind: str
    data: Json


def create_witnessed_ha(
    config_dir: Path, integration: Path = INTEGRATION
) -> HomeAssistant:
    """Return the Home Assistant, not yet started."""
    ha = house.create(config_dir, integration=integration)
    folder = ha.install(Path(__file__).with_name("witness"), "witness")
    manifest = {"domain": "witness", "name": "Witness", "version": "1.0.0"}
    (folder / "manifest.json").write_text(json.dumps(manifest))
    # Home Assistant logs an error if a browser asks for actions that no file lists.
    (folder / "services.yaml").write_text("count_memory:\nfast_forward:\n")
    with (config_dir / "configuration.yaml").open("a") as file:
        file.write(_CONFIGURATION)
    return ha


async def add_responses(ha: HomeAssistant) -> None:
    """Have a seismic alert sound the siren and the speaker, and open the door."""
    await ha.add_automation(
        "Sound", "seismic_sound", speakers=[house.SPEAKER], sirens=[SIREN]
    )
    await ha.add_automation("Doors", "open_doors", locks=[house.LOCK])


def witnessed_events(
    ha: HomeAssistant, kind: str | None = None
) -> list[WitnessedEvent]:
    """Return the events of one kind or of all, including those before a restart."""
    # Whatever follows the last newline is still being written.
    *lines, _ = (ha.config_dir / "witness.jsonl").read_text().split("\n")
    events = (WitnessedEvent(**json.loads(line)) for line in lines)
    return [event for event in events if kind in {None, event.kind}]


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
