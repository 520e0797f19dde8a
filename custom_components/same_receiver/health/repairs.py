"""Shows a receiver's problems as Home Assistant repairs."""

from collections.abc import Collection

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir

from ..const import DOMAIN
from ..same.reports import ChipFault
from .problems import MINOR_PROBLEMS, Problem, translation_key_of


@callback
def async_show_repairs(
    hass: HomeAssistant,
    entry: ConfigEntry,
    problems: Collection[Problem],
    chip_fault: ChipFault | None = None,
    *,
    settings_known: bool,
) -> None:
    """Raise a repair for each of a receiver's problems, and clear the others."""
    for problem in Problem:
        issue_id = f"{problem}_{entry.entry_id}"
        if problem not in problems:
            # Deleting a repair forgets that the owner ignored it. So an ignored one
            # for seismic mode stays while the settings are unknown, as at each start.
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
                if problem in MINOR_PROBLEMS
                else ir.IssueSeverity.ERROR
            ),
            translation_key=translation_key_of(problem, chip_fault),
            translation_placeholders={"name": entry.title},
        )


def _is_ignored(hass: HomeAssistant, issue_id: str) -> bool:
    issue = ir.async_get(hass).async_get_issue(DOMAIN, issue_id)
    return issue is not None and issue.dismissed_version is not None
