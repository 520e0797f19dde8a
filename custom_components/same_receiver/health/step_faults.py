"""Finds what would fail in one step of an automation, without running it."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from ipaddress import ip_address
from typing import Final

from homeassistant.components import device_automation
from homeassistant.components.lock import CONF_DEFAULT_CODE
from homeassistant.components.lock.const import LockState
from homeassistant.components.media_player.const import MediaPlayerEntityFeature
from homeassistant.const import ATTR_CODE_FORMAT, STATE_ON, STATE_UNAVAILABLE, Platform
from homeassistant.core import HomeAssistant, State
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.helpers.network import NoURLAvailableError, get_url
from yarl import URL

from ..const import DEVICE_FIELDS, DOMAIN
from ..foreign.entity import ForeignEntity
from ..foreign.quirks import quirks_of
from .automation_steps import Step
from .device_repairs import name_of

SPEAK: Final = f"{DOMAIN}.speak"
FEATURE_TO_PLAY: Final[dict[str, int]] = {
    Platform.MEDIA_PLAYER: MediaPlayerEntityFeature.PLAY_MEDIA,
    # This is ANNOUNCE. To import it would load all of Assist, with native libraries.
    Platform.ASSIST_SATELLITE: 1,
}
# Names with these endings are answered inside the home.
LOCAL_NAMES: Final = (".local", ".lan", ".home", ".home.arpa", ".internal")

# The key of a text, and the name of what is at fault.
type Fault = tuple[str, str]


async def async_step_faults(hass: HomeAssistant, step: Step) -> list[Fault]:
    """List the faults of a step's automation and of its devices."""
    faults: list[Fault] = []
    automation = name_of(hass, step.owner.entity_id)
    if step.owner.state != STATE_ON:
        faults.append(("disabled" if step.owner.available else "invalid", automation))
    if step.action is None:
        return faults
    fields = [field for field in DEVICE_FIELDS if field in step.data]
    # A step that sends a plain message may have no phones: its blueprint allows that.
    if (fields or "alert" in step.data) and not any(step.values(*fields, "phones")):
        faults.append(("empty", automation))
    for entity_id in step.entities(hass, *fields, "voice"):
        keys = _entity_faults(hass, entity_id, speech=step.action == SPEAK)
        faults += [(key, name_of(hass, entity_id)) for key in keys]
    for device_id in filter(str.isalnum, step.values("phones")):
        if (phone := dr.async_get(hass).async_get(device_id)) is None:
            faults.append(("phone", automation))
        elif not await _async_takes_pushes(hass, device_id):
            faults.append(("no_push", phone.name_by_user or phone.name or device_id))
    return faults


async def _async_takes_pushes(hass: HomeAssistant, device_id: str) -> bool:
    actions = await device_automation.async_get_device_automations(
        hass, device_automation.DeviceAutomationType.ACTION, [device_id]
    )
    return any(action["domain"] == "mobile_app" for action in actions[device_id])


def _entity_faults(
    hass: HomeAssistant, entity_id: str, *, speech: bool
) -> Iterator[str]:
    state = hass.states.get(entity_id)
    if state is None or state.state == STATE_UNAVAILABLE:
        yield "unavailable"
    elif state.domain == Platform.LOCK:
        yield from _lock_faults(hass, state)
    if feature := FEATURE_TO_PLAY.get(entity_id.partition(".")[0]):
        quirks, speaker = quirks_of(hass, entity_id), ForeignEntity(hass, entity_id)
        lacks_feature = not (speaker.is_away() or speaker.supports(feature))
        refuses_sound = quirks.plays_only_speech and not speech
        if quirks.plays_nothing or lacks_feature or refuses_sound:
            yield "cannot_play"
        elif not (quirks.reads_files or _has_local_address(hass)):
            yield "address"


def _lock_faults(hass: HomeAssistant, state: State) -> Iterator[str]:
    entry = er.async_get(hass).async_get(state.entity_id)
    options: Mapping[str, object] = (
        entry.options.get(Platform.LOCK, {}) if entry else {}
    )
    if state.state == LockState.JAMMED:
        yield "jammed"
    elif state.attributes.get(ATTR_CODE_FORMAT) and not options.get(CONF_DEFAULT_CODE):
        yield "code"


def _has_local_address(hass: HomeAssistant) -> bool:
    """Return whether the address that speakers are given works with no internet."""
    try:
        host = URL(get_url(hass)).host or ""
    except NoURLAvailableError:
        return False
    with suppress(ValueError):
        return ip_address(host).is_private
    # We cannot see the home's name server, so we believe the owner's local address.
    is_owners = host == URL(hass.config.internal_url or "").host
    return "." not in host or host.endswith(LOCAL_NAMES) or is_owners
