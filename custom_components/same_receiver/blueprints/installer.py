"""Installs the blueprints in Home Assistant's language, sparing any that was edited."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from copy import deepcopy
from hashlib import sha256
from operator import itemgetter
from pathlib import Path
from typing import Any, Final

from homeassistant.components.automation import automations_with_blueprint
from homeassistant.components.automation.const import DOMAIN as AUTOMATION_DOMAIN
from homeassistant.components.automation.helpers import async_get_blueprints
from homeassistant.const import (
    EVENT_CORE_CONFIG_UPDATE,
    SERVICE_RELOAD,
    STATE_UNAVAILABLE,
)
from homeassistant.core import Event, HomeAssistant
from homeassistant.helpers.translation import async_get_translations
from homeassistant.setup import async_wait_component
from homeassistant.util.file import WriteError, write_utf8_file
from homeassistant.util.json import load_json_object
from homeassistant.util.yaml import dump, load_yaml

from ..const import DOMAIN, LOGGER
from ..same.events import ALERT_CODES, Level

SOURCE: Final = Path(__file__).parent

type PickLists = dict[str, list[dict[str, str]]]


async def async_setup_blueprints(hass: HomeAssistant) -> None:
    """Install the blueprints now, and again when the language changes."""

    async def async_config_updated(event: Event) -> None:
        if "language" in event.data:
            await _async_install(hass)

    await _async_install(hass)
    hass.bus.async_listen(EVENT_CORE_CONFIG_UPDATE, async_config_updated)


async def _async_install(hass: HomeAssistant) -> None:
    blueprints = async_get_blueprints(hass)
    # Have Home Assistant copy its sample blueprints first, since it skips them once
    # the folder exists. That fails harmlessly if it is copying them at this moment.
    with suppress(OSError):
        await blueprints.async_populate()
    language = hass.config.language
    names = await async_get_translations(hass, language, "selector", {DOMAIN})
    written = await hass.async_add_executor_job(
        _write_all, blueprints.blueprint_folder / DOMAIN, language, _pick_lists(names)
    )
    if written:
        # This is not awaited, because an automation's set-up may be waiting for ours.
        hass.async_create_task(_async_reload_automations(hass, written))


async def _async_reload_automations(hass: HomeAssistant, names: list[str]) -> None:
    """Reload the automations if any uses an outdated file, or failed to load."""
    running = await async_wait_component(hass, AUTOMATION_DOMAIN)
    await async_get_blueprints(hass).async_reset_cache()
    outdated = any(automations_with_blueprint(hass, f"{DOMAIN}/{n}") for n in names)
    broken = any(
        state.state == STATE_UNAVAILABLE
        for state in hass.states.async_all(AUTOMATION_DOMAIN)
    )
    if running and (outdated or broken):
        await hass.services.async_call(AUTOMATION_DOMAIN, SERVICE_RELOAD)


def _pick_lists(names: dict[str, str]) -> PickLists:
    """Return the options that replace `[all events]` and `[all levels]`."""

    def options(selector: str, values: Iterable[str]) -> list[dict[str, str]]:
        prefix = f"component.{DOMAIN}.selector.{selector}.options."
        return [
            {"value": value, "label": names.get(prefix + value.lower(), value)}
            for value in values
        ]

    events = options("event_code", ALERT_CODES)
    return {
        "all events": sorted(events, key=itemgetter("label", "value")),
        "all levels": options("level", (x.value for x in Level if x is not Level.TEST)),
    }


def _write_all(folder: Path, language: str, pick_lists: PickLists) -> list[str]:
    """Bring the installed files up to date, and return the names of those written."""
    written = []
    for source in sorted(SOURCE.glob("*.yaml")):
        target = folder / source.name
        wanted = _stamped(_rendered(source, language, pick_lists).encode())
        try:
            if _may_write(target, wanted):
                folder.mkdir(parents=True, exist_ok=True)
                write_utf8_file(str(target), wanted, mode="wb")
                written.append(source.name)
        except (OSError, WriteError) as error:
            LOGGER.error("Cannot install the blueprint %s: %s", target, error)
    return written


def _may_write(target: Path, wanted: bytes) -> bool:
    if not target.exists():
        return True
    installed = target.read_bytes()
    if installed != _stamped(installed.partition(b"\n")[2]):
        LOGGER.info("Keeping %s, which has been edited", target)
        return False
    return installed != wanted


def _stamped(content: bytes) -> bytes:
    """Put a checksum on the first line: a file that still matches it is unedited."""
    return f"# {DOMAIN} v1 {sha256(content).hexdigest()}\n".encode() + content


def _rendered(source: Path, language: str, pick_lists: PickLists) -> str:
    """Return a blueprint in that language, or in English if we do not have it."""
    document: Any = load_yaml(source)
    blueprint = document["blueprint"]
    translations = SOURCE / "translations" / f"{language.partition('-')[0]}.json"
    texts: Any = load_json_object(translations) if translations.exists() else {}
    for name, field in _inputs(blueprint):
        _overlay(field, texts.get("shared inputs", {}).get(name, {}))
        if select := field["selector"].get("select"):
            # Copy the list, or YAML would write its second use as an alias.
            select["options"] = deepcopy(pick_lists[select["options"][0]])
    _overlay(blueprint, texts.get(source.stem, {}))
    return dump(document)


def _inputs(section: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    for name, field in section["input"].items():
        yield from _inputs(field) if "input" in field else [(name, field)]


def _overlay(target: dict[str, Any], texts: Any) -> None:  # noqa: ANN401
    for key, value in texts.items():
        if isinstance(value, dict):
            _overlay(target[key], value)
        else:
            target[key] = value
