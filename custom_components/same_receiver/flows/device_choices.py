"""The speakers, sirens and phones that set-up offers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from operator import attrgetter

from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import device_registry as dr, entity_registry as er

from ..health.device_faults import needs_internet
from ..health.device_repairs import name_of
from ..protection.wakers import async_reasons_to_fail
from ..texts import async_text


@dataclass(frozen=True)
class Choice:
    """An entity or a phone, with a label that says what is wrong with it."""

    id: str
    label: str
    works: bool


async def async_choices(
    hass: HomeAssistant, chosen: Mapping[str, Sequence[str]]
) -> dict[str, list[Choice]]:
    """Return the choices for each field, those that work first."""
    entities, devices = hass.states.async_entity_ids, dr.async_get(hass)
    echoes = [
        entry.entity_id
        for entry in map(er.async_get(hass).async_get, entities(Platform.NOTIFY))
        if entry
        and (entry.platform, entry.translation_key) == ("alexa_devices", "announce")
    ]
    found = {
        "speakers": entities((Platform.MEDIA_PLAYER, Platform.ASSIST_SATELLITE))
        + echoes,
        "sirens": entities(Platform.SIREN),
        "phones": [
            phone.id
            for entry in hass.config_entries.async_entries("mobile_app")
            for phone in dr.async_entries_for_config_entry(devices, entry.entry_id)
        ],
    }
    choices = {}
    for field, ids in found.items():
        offered = [await _async_choice(hass, x) for x in {*ids, *chosen.get(field, ())}]
        offered.sort(key=attrgetter("label", "id"))
        choices[field] = sorted(offered, key=lambda choice: not choice.works)
    return choices


async def _async_choice(hass: HomeAssistant, device: str) -> Choice:
    name = name_of(hass, device)
    if faults := await async_reasons_to_fail(hass, device):
        worst = "cannot_play" if "cannot_play" in faults else faults[0]
        return Choice(device, async_text(hass, f"mark_{worst}", name=name), works=False)
    if needs_internet(hass, device):
        name = async_text(hass, "mark_internet", name=name)
    return Choice(device, name, works=True)
