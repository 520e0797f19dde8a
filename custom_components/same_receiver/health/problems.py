"""The list of what can be wrong with a receiver."""

from enum import StrEnum
from typing import Final

from ..same.reports import ChipFault


class Problem(StrEnum):
    """Something wrong with a receiver, worst first. The value names its repair."""

    NOT_ANSWERING = "not_answering"
    ESPHOME_MISSING = "esphome_missing"
    ESPHOME_INCOMPATIBLE = "esphome_incompatible"
    FIRMWARE_TOO_OLD = "firmware_too_old"
    RADIO_FAULT = "radio_fault"
    NOT_READY = "not_ready"
    NO_AUDIO = "no_audio"
    SILENT_INPUT = "silence"
    NO_SAMPLES = "no_samples"
    NO_LINES = "no_lines"
    OFF_AIR = "off_air"
    TOO_SLOW = "too_slow"
    UNSTEADY = "unsteady"
    HIDES_REPEATS = "hides_repeats"
    NO_SIGNAL = "no_signal"
    TEST_OVERDUE = "test_overdue"
    SEISMIC_MODE_OFF = "seismic_mode_off"
    WEAK_SIGNAL = "weak_signal"
    ON_BATTERY = "on_battery"
    FLASH_FAULT = "flash_fault"


# A receiver with only these problems still receives alerts.
MINOR_PROBLEMS: Final = frozenset(
    {
        Problem.SEISMIC_MODE_OFF,
        Problem.WEAK_SIGNAL,
        Problem.ON_BATTERY,
        Problem.FLASH_FAULT,
        Problem.HIDES_REPEATS,
    }
)


def translation_key_of(problem: Problem, chip_fault: ChipFault | None) -> str:
    """Return the key of a problem's texts. Each fault of the chip has its own."""
    if problem is Problem.RADIO_FAULT and chip_fault:
        return f"{problem}_{chip_fault}"
    return problem
