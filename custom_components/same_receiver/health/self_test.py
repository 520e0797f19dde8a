"""Checks, without a sound, that our automations would work if an alert came now."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Any, Final

from homeassistant.components.automation import (
    DATA_COMPONENT as AUTOMATIONS,
    EVENT_AUTOMATION_RELOADED,
)
from homeassistant.components.lock import CONF_DEFAULT_CODE
from homeassistant.components.lock.const import LockState
from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import ATTR_CODE_FORMAT, STATE_ON, STATE_UNAVAILABLE, Platform
from homeassistant.core import (
    HomeAssistant,
    ServiceCall,
    ServiceResponse,
    SupportsResponse,
    callback,
    valid_entity_id,
)
from homeassistant.helpers import (
    config_validation as cv,
    device_registry as dr,
    entity_registry as er,
    issue_registry as ir,
)
from homeassistant.helpers.event import async_track_time_interval
from homeassistant.helpers.start import async_at_started
import probatio

from ..alerts.event_data import async_text
from ..const import DOMAIN, NAME
from ..responses.targets import FIELDS, without_groups
from ..services.registration import ACTIONS
from .problems import Problem

INTERVAL: Final = timedelta(minutes=15)
ISSUE: Final = "self_test"
RESPONSES: Final = {f"{DOMAIN}.{name}" for name in ACTIONS}

# The key of a text, and the name of what is at fault.
type Fault = tuple[str, str]


@callback
def async_setup_self_test(hass: HomeAssistant) -> None:
    """Run the test on a schedule, when automations are loaded, and on request."""
    previous: list[Fault] = []
    reported: list[Fault] = []

    def report(faults: list[Fault]) -> list[str]:
        if not set(faults).issubset(reported):
            # The owner may have ignored the others.
            ir.async_delete_issue(hass, DOMAIN, ISSUE)
        reported[:] = faults
        return _show_repair(hass, faults)

    @callback
    def on_schedule(now: datetime) -> None:
        faults = _find_faults(hass)
        report(_lasting(faults, previous))
        previous[:] = faults

    @callback
    def on_automations_loaded(_: object) -> None:
        report(_lasting(_find_faults(hass), reported))

    @callback
    def on_request(call: ServiceCall) -> ServiceResponse:
        previous[:] = _find_faults(hass)
        return {"faults": [*report(previous)]}

    async_track_time_interval(hass, on_schedule, INTERVAL, cancel_on_shutdown=True)
    async_at_started(hass, on_automations_loaded)
    hass.bus.async_listen(EVENT_AUTOMATION_RELOADED, on_automations_loaded)
    hass.services.async_register(
        DOMAIN, "self_test", on_request, probatio.Schema({}), SupportsResponse.OPTIONAL
    )


def _lasting(faults: list[Fault], earlier: list[Fault]) -> list[Fault]:
    """Leave out what may pass, as a device that is restarting. An omission will not."""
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


def _find_faults(hass: HomeAssistant) -> list[Fault]:
    """List what would fail. With no automation of ours, nothing would."""
    component = hass.data.get(AUTOMATIONS)
    faults: list[Fault] = []
    in_use = False
    for automation in component.entities if component else ():
        if not (steps := list(_our_steps(automation.raw_config))):
            continue
        in_use = True
        if automation.state != STATE_ON:
            key = "disabled" if automation.available else "invalid"
            faults.append((key, _name(hass, automation.entity_id)))
        for step in steps:
            faults += _step_faults(hass, step, _name(hass, automation.entity_id))
    return list(dict.fromkeys([*_receiver_faults(hass), *faults])) if in_use else []


def _our_steps(config: Any) -> Iterator[dict[str, Any]]:  # noqa: ANN401
    """Find the calls of our actions, or our blueprint where it failed to load."""
    if isinstance(config, dict):
        target = config.get("action") or config.get("service") or config.get("path")
        if str(target) in RESPONSES or str(target).startswith(f"{DOMAIN}/"):
            yield config
            return
        config = list(config.values())
    if isinstance(config, list):
        for part in config:
            yield from _our_steps(part)


def _step_faults(
    hass: HomeAssistant, step: dict[str, Any], automation: str
) -> Iterator[Fault]:
    if not isinstance(data := step.get("data"), dict):
        return
    fields = [field for field in FIELDS if field in data]
    # The phones for a plain message are optional in the blueprint that sends one.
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
        if not loaded or entry.runtime_data.deaf:
            yield "deaf", entry.title
        if loaded and Problem.SEISMIC_MODE_OFF in entry.runtime_data.problems:
            yield "seismic_mode", entry.title


def _name(hass: HomeAssistant, entity_id: str) -> str:
    return state.name if (state := hass.states.get(entity_id)) else entity_id
