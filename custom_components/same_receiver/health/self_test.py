"""Checks, without a sound, that our automations would work if an alert came now."""

from collections.abc import Collection, Iterable, Iterator
from datetime import datetime, timedelta
from typing import Any, Final

from homeassistant.components.automation import EVENT_AUTOMATION_RELOADED
from homeassistant.components.automation.const import DOMAIN as AUTOMATION_DOMAIN
from homeassistant.components.lock import CONF_DEFAULT_CODE
from homeassistant.components.lock.const import LockState
from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import ATTR_CODE_FORMAT, STATE_ON, STATE_UNAVAILABLE, Platform
from homeassistant.core import (
    HomeAssistant,
    callback,
    valid_entity_id,
)
from homeassistant.helpers import (
    config_validation as cv,
    device_registry as dr,
    entity_registry as er,
    issue_registry as ir,
)
from homeassistant.helpers.entity_component import DATA_INSTANCES
from homeassistant.helpers.event import async_track_time_interval
from homeassistant.helpers.start import async_at_started
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN, NAME
from ..responses.targets import FIELDS, without_groups
from ..texts import async_text
from .problems import Problem

INTERVAL: Final = timedelta(minutes=15)
ISSUE: Final = "self_test"
DATA_SELF_TEST: Final[HassKey[SelfTest]] = HassKey(f"{DOMAIN}_self_test")

# The key of a text, and the name of what is at fault.
type Fault = tuple[str, str]


class SelfTest:
    """Runs the check, and keeps one repair that lists its faults."""

    def __init__(self, hass: HomeAssistant, response_actions: Iterable[str]) -> None:
        """Take the names of the actions that make an automation one of ours."""
        self._hass = hass
        self._actions = {f"{DOMAIN}.{name}" for name in response_actions}
        self._previous: list[Fault] = []
        self._shown: list[Fault] = []

    @callback
    def async_setup(self) -> None:
        """Run on a schedule, and whenever automations are loaded."""
        hass = self._hass
        async_track_time_interval(
            hass, self._on_schedule, INTERVAL, cancel_on_shutdown=True
        )
        async_at_started(hass, self._on_automations_loaded)
        hass.bus.async_listen(EVENT_AUTOMATION_RELOADED, self._on_automations_loaded)

    @callback
    def async_run(self) -> list[str]:
        """Report every fault at once, and return a sentence for each."""
        self._previous = _find_faults(self._hass, self._actions)
        return self._show(self._previous)

    @callback
    def _on_schedule(self, _: datetime) -> None:
        faults = _find_faults(self._hass, self._actions)
        self._show(_lasting(faults, self._previous))
        self._previous = faults

    @callback
    def _on_automations_loaded(self, _: object) -> None:
        self._show(_lasting(_find_faults(self._hass, self._actions), self._shown))

    def _show(self, faults: list[Fault]) -> list[str]:
        if not set(faults).issubset(self._shown):
            # A new fault gets a new repair, in case the owner has ignored the old one.
            ir.async_delete_issue(self._hass, DOMAIN, ISSUE)
        self._shown = faults
        return _show_repair(self._hass, faults)


def _lasting(faults: list[Fault], earlier: list[Fault]) -> list[Fault]:
    """Keep the faults seen twice, since a device may only have been restarting.

    An automation with no devices is kept at once, since that fault cannot pass.
    """
    return [fault for fault in faults if fault in earlier or fault[0] == "empty"]


def _show_repair(hass: HomeAssistant, faults: list[Fault]) -> list[str]:
    lines = [async_text(hass, f"fault_{key}", name=name) for key, name in faults]
    if lines:
        ir.async_create_issue(
            hass,
            DOMAIN,
            ISSUE,
            is_fixable=False,
            severity=ir.IssueSeverity.WARNING,
            translation_key=ISSUE,
            translation_placeholders={"faults": "\n".join(f"- {x}" for x in lines)},
        )
    else:
        ir.async_delete_issue(hass, DOMAIN, ISSUE)
    return lines


def _find_faults(hass: HomeAssistant, actions: Collection[str]) -> list[Fault]:
    """List what would fail. The list is empty if no automation uses our actions."""
    faults: list[Fault] = []
    in_use = False
    for automation in _automations(hass):
        if not (steps := list(_our_steps(automation.raw_config, actions))):
            continue
        in_use = True
        if automation.state != STATE_ON:
            key = "disabled" if automation.available else "invalid"
            faults.append((key, _name(hass, automation.entity_id)))
        for step in steps:
            faults += _step_faults(hass, step, _name(hass, automation.entity_id))
    return list(dict.fromkeys([*_receiver_faults(hass), *faults])) if in_use else []


def _automations(hass: HomeAssistant) -> Iterable[Any]:
    # The automation integration's own key and entity class are in different modules
    # in the versions that we support, so go through the table of all components.
    component = hass.data.get(DATA_INSTANCES, {}).get(AUTOMATION_DOMAIN)
    return component.entities if component else ()


def _our_steps(config: object, actions: Collection[str]) -> Iterator[dict[str, Any]]:
    """Yield each step that calls our actions, and each of our unloaded blueprints."""
    if isinstance(config, dict):
        target = config.get("action") or config.get("service") or config.get("path")
        if str(target) in actions or str(target).startswith(f"{DOMAIN}/"):
            yield config
            return
        config = list(config.values())
    if isinstance(config, list):
        for part in config:
            yield from _our_steps(part, actions)


def _step_faults(
    hass: HomeAssistant, step: dict[str, Any], automation: str
) -> Iterator[Fault]:
    if not isinstance(data := step.get("data"), dict):
        return
    fields = [field for field in FIELDS if field in data]
    # A step that sends a plain message may have no phones: its blueprint allows that.
    if (fields or "alert" in data) and not any(map(data.get, (*fields, "phones"))):
        yield "empty", automation
    chosen = [
        entity_id
        for field in (*fields, "voice")
        for entity_id in cv.ensure_list(data.get(field))
        if valid_entity_id(str(entity_id))
    ]
    for entity_id in without_groups(hass, chosen):
        if fault := _entity_fault(hass, entity_id):
            yield fault, _name(hass, entity_id)
    for phone in cv.ensure_list(data.get("phones")):
        if str(phone).isalnum() and dr.async_get(hass).async_get(phone) is None:
            yield "phone", automation


def _entity_fault(hass: HomeAssistant, entity_id: str) -> str | None:
    state = hass.states.get(entity_id)
    if state is None or state.state == STATE_UNAVAILABLE:
        return "unavailable"
    if state.domain != Platform.LOCK:
        return None
    if state.state == LockState.JAMMED:
        return "jammed"
    entry = er.async_get(hass).async_get(entity_id)
    options = entry.options.get(Platform.LOCK) if entry else None
    code = options and options.get(CONF_DEFAULT_CODE)
    return "code" if state.attributes.get(ATTR_CODE_FORMAT) and not code else None


def _receiver_faults(hass: HomeAssistant) -> Iterator[Fault]:
    entries = hass.config_entries.async_entries(
        DOMAIN, include_ignore=False, include_disabled=False
    )
    if not entries:
        yield "deaf", NAME
    for entry in entries:
        loaded = entry.state is ConfigEntryState.LOADED
        if not loaded or entry.runtime_data.health.deaf:
            yield "deaf", entry.title
        if loaded and Problem.SEISMIC_MODE_OFF in entry.runtime_data.health.problems:
            yield "seismic_mode", entry.title


def _name(hass: HomeAssistant, entity_id: str) -> str:
    return state.name if (state := hass.states.get(entity_id)) else entity_id
