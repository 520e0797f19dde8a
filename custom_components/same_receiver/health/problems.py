"""What can be wrong with a receiver, and the repairs that say what to do."""

from collections.abc import Collection
from enum import StrEnum
from typing import Final

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir

from ..const import DOMAIN


class Problem(StrEnum):
    """Something that the owner should mend, worst first. Each names its repair."""

    NOT_ANSWERING = "not_answering"
    ESPHOME_MISSING = "esphome_missing"
    FIRMWARE_TOO_OLD = "firmware_too_old"
    RADIO_FAULT = "radio_fault"
    NO_AUDIO = "no_audio"
    SILENCE = "silence"
    NO_SAMPLES = "no_samples"
    NO_LINES = "no_lines"
    OFF_AIR = "off_air"
    TOO_SLOW = "too_slow"
    HIDES_REPEATS = "hides_repeats"
    NO_SIGNAL = "no_signal"
    TEST_OVERDUE = "test_overdue"
    SEISMIC_MODE_OFF = "seismic_mode_off"
    WEAK_SIGNAL = "weak_signal"
    ON_BATTERY = "on_battery"
    FLASH_FAULT = "flash_fault"


# With only these, alerts still arrive.
WARNINGS: Final = frozenset(
    {
        Problem.SEISMIC_MODE_OFF,
        Problem.WEAK_SIGNAL,
        Problem.ON_BATTERY,
        Problem.FLASH_FAULT,
        Problem.HIDES_REPEATS,
    }
)


@callback
def async_show_repairs(
    hass: HomeAssistant,
    entry: ConfigEntry,
    problems: Collection[Problem],
    *,
    settings_known: bool,
) -> None:
    """Raise a repair for each of a receiver's problems, and clear the others."""
    for problem in Problem:
        issue_id = f"{problem}_{entry.entry_id}"
        if problem not in problems:
            # Deleting it at each restart would forget that the owner wants it so.
            undecided = problem is Problem.SEISMIC_MODE_OFF and not settings_known
            if not (undecided and _is_ignored(hass, issue_id)):
                ir.async_delete_issue(hass, DOMAIN, issue_id)
            continue
        ir.async_create_issue(
            hass,
            DOMAIN,
            issue_id,
            is_fixable=False,
            severity=(
                ir.IssueSeverity.WARNING
                if problem in WARNINGS
                else ir.IssueSeverity.ERROR
            ),
            translation_key=problem,
            translation_placeholders={"name": entry.title},
        )


def _is_ignored(hass: HomeAssistant, issue_id: str) -> bool:
    issue = ir.async_get(hass).async_get_issue(DOMAIN, issue_id)
    return issue is not None and issue.dismissed_version is not None
