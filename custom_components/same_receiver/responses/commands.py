"""Sends one command to one entity, so that its failure or delay affects no other."""

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Final

from homeassistant.const import ATTR_ENTITY_ID
from homeassistant.core import Context, HomeAssistant, split_entity_id
from homeassistant.helpers.entity import Entity
from homeassistant.helpers.entity_component import DATA_INSTANCES

from ..const import DOMAIN, LOGGER

# The longest that one command may delay the next.
HEAD_START_SECONDS: Final = 0.2
# In seconds. It is this long because a Bluetooth lock can be that slow to connect.
COMMAND_TIMEOUT: Final = 30


def get_entity(hass: HomeAssistant, entity_id: str) -> Entity | None:
    """Return the object behind an entity id."""
    component = hass.data.get(DATA_INSTANCES, {}).get(split_entity_id(entity_id)[0])
    return component.get_entity(entity_id) if component else None


async def async_command(
    hass: HomeAssistant,
    entity_id: str,
    action: str,
    data: dict[str, Any],
    context: Context,
) -> bool:
    """Perform an action of the entity's domain, and return whether it succeeded."""
    try:
        with _extra_slot_if_slow(hass, entity_id):
            async with asyncio.timeout(COMMAND_TIMEOUT):
                await hass.services.async_call(
                    split_entity_id(entity_id)[0],
                    action,
                    {ATTR_ENTITY_ID: entity_id, **data},
                    blocking=True,
                    context=context,
                )
    except Exception as error:  # noqa: BLE001 - Another integration may raise anything
        LOGGER.warning("%s failed for %s: %r", action, entity_id, error)
        return False
    return True


@contextmanager
def _extra_slot_if_slow(hass: HomeAssistant, entity_id: str) -> Iterator[None]:
    """Stop counting a slow command against its platform's PARALLEL_UPDATES.

    Otherwise one hung lock keeps every other door of its hub shut. Cancelling the
    command would free its slot too, but it may be slow and still succeed.
    """
    entity = get_entity(hass, entity_id)
    if entity is None or (slots := entity.parallel_updates) is None:
        yield
        return
    lent = False

    def lend() -> None:
        nonlocal lent
        lent = True
        slots.release()

    timer = hass.loop.call_later(HEAD_START_SECONDS, lend)
    try:
        yield
    finally:
        timer.cancel()
        if lent:
            hass.async_create_background_task(slots.acquire(), f"{DOMAIN} slot")
