"""Adds our automation to automations.yaml, which Home Assistant's editor keeps."""

import asyncio
from collections.abc import Iterator, Mapping
from contextlib import suppress
from io import StringIO
from pathlib import Path
import re
from textwrap import indent
from typing import Any, Final

from homeassistant.components.automation import automations_with_blueprint
from homeassistant.components.automation.config import async_validate_config_item
from homeassistant.components.automation.const import DOMAIN as AUTOMATION_DOMAIN
from homeassistant.config import (
    AUTOMATION_CONFIG_PATH,
    YAML_CONFIG_FILE,
    async_hass_config_yaml,
)
from homeassistant.const import CONF_ID, SERVICE_RELOAD
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import entity_registry as er
from homeassistant.util.file import write_utf8_file_atomic
from homeassistant.util.hass_dict import HassKey
from homeassistant.util.yaml import dump, parse_yaml
import probatio
import yaml  # type: ignore[import-untyped]

from ..const import DOMAIN, LOGGER
from ..foreign.entity import get_entity
from ..texts import async_text

AUTOMATION_ID: Final = f"{DOMAIN}_wake_the_house"
BLUEPRINT: Final = f"{DOMAIN}/wake_the_house.yaml"
_DATA_LOCK: Final[HassKey[asyncio.Lock]] = HassKey(f"{DOMAIN}_automation_file")

type Config = dict[str, Any]


def our_automation(hass: HomeAssistant) -> str | None:
    """Return the entity id of the automation that set-up made, if it is loaded."""
    entity_id = _registered_id(hass)
    return entity_id if entity_id and get_entity(hass, entity_id) else None


def owners_automation(hass: HomeAssistant) -> str | None:
    """Return one that does the same job but is not ours to rewrite, if there is one."""
    ours = our_automation(hass)
    from_blueprint = automations_with_blueprint(hass, BLUEPRINT)
    if ours in from_blueprint:
        return None
    # An owner who has taken control of ours has detached it from the blueprint.
    return ours or next(iter(from_blueprint), None)


async def async_save_automation(
    hass: HomeAssistant, inputs: Mapping[str, list[str]]
) -> str | None:
    """Add the automation, or change those inputs in it. Return its entity id.

    If that cannot be done, return None and leave the file as it was.
    """
    new = {
        CONF_ID: AUTOMATION_ID,
        "alias": async_text(hass, "automation_name"),
        "description": "",
        "use_blueprint": {"path": BLUEPRINT, "input": dict(inputs)},
    }
    in_executor, folder = hass.async_add_executor_job, Path(hass.config.config_dir)
    async with hass.data.setdefault(_DATA_LOCK, asyncio.Lock()):
        try:
            if not hass.services.has_service(AUTOMATION_DOMAIN, SERVICE_RELOAD):
                return None
            # The reload reads the whole configuration, so all of that must parse.
            await async_hass_config_yaml(hass)
            await async_validate_config_item(hass, AUTOMATION_ID, new)
            is_loaded = our_automation(hass) is not None
            await in_executor(_write, folder, new, is_loaded)
            if entity_id := _registered_id(hass):
                # An automation whose entity is disabled would not load.
                er.async_get(hass).async_update_entity(entity_id, disabled_by=None)
            await hass.services.async_call(
                AUTOMATION_DOMAIN,
                SERVICE_RELOAD,
                {CONF_ID: AUTOMATION_ID},
                blocking=True,
            )
        except (
            HomeAssistantError,
            OSError,
            ValueError,
            probatio.Invalid,
            yaml.YAMLError,
        ) as error:
            LOGGER.warning("Cannot add to %s: %s", AUTOMATION_CONFIG_PATH, error)
            return None
    return our_automation(hass)


def _registered_id(hass: HomeAssistant) -> str | None:
    registry, domain = er.async_get(hass), AUTOMATION_DOMAIN
    return registry.async_get_entity_id(domain, domain, AUTOMATION_ID)


def _write(folder: Path, new: Config, is_loaded: bool) -> None:  # noqa: FBT001
    path = (folder / AUTOMATION_CONFIG_PATH).resolve()
    if path not in _included_files(folder):
        raise ValueError(f"{YAML_CONFIG_FILE} does not include it")
    text = path.read_bytes().decode()
    automations = _parse(text, path)
    ids = [each.get(CONF_ID) for each in automations]
    if AUTOMATION_ID in ids:
        index = ids.index(AUTOMATION_ID)
        new = _merged(automations[index], new)
    elif is_loaded:
        raise ValueError("the automation has been moved to another file")
    else:
        index = len(automations)
    wanted = [*automations[:index], new, *automations[index + 1 :]]
    # The editor writes the whole list anew, which loses comments. So that is the last
    # resort, for a layout in which our lines alone would not fit.
    with suppress(HomeAssistantError, ValueError):
        if _parse(spliced := _spliced(text, index, new), path) == wanted:
            write_utf8_file_atomic(str(path), spliced.encode(), mode="wb")
            return
    write_utf8_file_atomic(str(path), dump(wanted))


def _included_files(folder: Path) -> Iterator[Path]:
    """Yield the files that the configuration includes as automations."""
    root = yaml.compose((folder / YAML_CONFIG_FILE).read_bytes(), yaml.SafeLoader)
    for key, value in root.value if root else ():
        if (
            re.fullmatch(rf"{AUTOMATION_DOMAIN}( .+)?", key.value)
            and value.tag == "!include"
        ):
            yield (folder / value.value).resolve()


def _parse(text: str, path: Path) -> list[Config]:
    stream = StringIO(text)
    stream.name = str(path)
    automations = parse_yaml(stream) or []
    if not isinstance(automations, list) or not all(
        isinstance(x, dict) for x in automations
    ):
        raise ValueError("it is not a list of automations")
    return automations


def _merged(old: Config, new: Config) -> Config:
    """Return the automation with its new devices, and all else as the owner left it."""
    use = old.get("use_blueprint")
    if not isinstance(use, dict) or use.get("path") != BLUEPRINT:
        raise ValueError("the automation no longer uses the blueprint")
    inputs = {**(use.get("input") or {}), **new["use_blueprint"]["input"]}
    return {**old, "use_blueprint": {**use, "input": inputs}}


def _spliced(text: str, index: int, automation: Config) -> str:
    """Return the text with the item at that index replaced, or with one added."""
    root, lines = yaml.compose(text, yaml.SafeLoader), text.splitlines(keepends=True)
    items = root.value if root and isinstance(root.value, list) else []
    start = end = len(lines)
    if index < len(items):
        start, end = items[index].start_mark.line, items[index].end_mark.line
        # An item ends where the next begins, so give back the comments between them.
        while end > start and lines[end - 1].strip()[:1] in ("", "#"):
            end -= 1
    elif root and not items:
        # A new installation's file holds only `[]`.
        start, end = root.start_mark.line, root.end_mark.line + 1
    before = "".join(lines[:start])
    gap = "\n" if before and not before.endswith("\n") else ""
    margin = " " * root.start_mark.column if items else ""
    return before + gap + indent(dump([automation]), margin) + "".join(lines[end:])
