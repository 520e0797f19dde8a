"""Event codes, and how serious each is."""

from enum import StrEnum
from typing import Final


class Level(StrEnum):
    """How serious an event is, worst first."""

    WARNING = "warning"
    EMERGENCY = "emergency"
    WATCH = "watch"
    STATEMENT = "statement"
    TEST = "test"


EARTHQUAKE: Final = "EQW"
NATIONAL_EMERGENCY: Final = "EAN"
TORNADO: Final = "TOR"
TEST_CODES: Final = frozenset({"DMO", "NAT", "NPT", "NST", "RMT", "RWT"})
CONTROL_CODES: Final = frozenset({"TXB", "TXF", "TXO", "TXP"})
# fmt: off
ALERT_CODES: Final = frozenset({
    "ADR", "AVA", "AVW", "BLU", "BZW", "CAE", "CDW", "CEM", "CFA", "CFW", "DSW", "EAN",
    "EAT", "EQW", "EVI", "EWW", "FFA", "FFS", "FFW", "FLA", "FLS", "FLW", "FRW", "HLS",
    "HMW", "HUA", "HUW", "HWA", "HWW", "LAE", "LEW", "MEP", "NIC", "NMN", "NUW", "RHW",
    "SMW", "SPS", "SPW", "SQW", "SSA", "SSW", "SVA", "SVR", "SVS", "TOA", "TOE", "TOR",
    "TRA", "TRW", "TSA", "TSW", "VOW", "WSA", "WSW",
})
# fmt: on
KNOWN_CODES: Final = ALERT_CODES | TEST_CODES | CONTROL_CODES
SHELTER_CODES: Final = frozenset(
    {"CDW", "EAN", EARTHQUAKE, "EWW", "HMW", "NUW", "RHW", "SPW", TORNADO}
)
EVACUATE_CODES: Final = frozenset({"EVI", "TSW"})
# These are emergencies by their level, but whoever hears them is in no danger.
NO_DANGER_CODES: Final = frozenset({"BLU", "CAE", "MEP", "TOE"})
SEISMIC_PRIORITY: Final = 100

_LEVEL_OF_LETTER = {
    "W": Level.WARNING,
    "E": Level.EMERGENCY,
    "A": Level.WATCH,
    "S": Level.STATEMENT,
}
_LEVEL_OF_CODE = {
    **dict.fromkeys(TEST_CODES, Level.TEST),
    **dict.fromkeys(("ADR", "EAT", "NIC", "NMN", *CONTROL_CODES), Level.STATEMENT),
    **dict.fromkeys(("BLU", "CEM", "MEP"), Level.EMERGENCY),
}
PRIORITY_OF_LEVEL: Final = {
    Level.WARNING: 60,
    Level.EMERGENCY: 50,
    Level.WATCH: 30,
    Level.STATEMENT: 20,
    Level.TEST: 10,
}
_PRIORITY_OF_CODE = {
    # These are equal, so that the newest order is the one that sounds.
    **dict.fromkeys(SHELTER_CODES | EVACUATE_CODES, 90),
    # These leave minutes to act, where other warnings leave hours.
    **dict.fromkeys(("AVW", "DSW", "FFW", "FRW", "SMW", "SQW", "SVR"), 70),
    **dict.fromkeys(NO_DANGER_CODES, 40),
}


def level_of(event_code: str) -> Level:
    """Return a code's level, which its third letter usually gives.

    If the letter gives no level, as in TOR or a future code, the event is a warning.
    """
    return _LEVEL_OF_CODE.get(event_code) or _LEVEL_OF_LETTER.get(
        event_code[2:], Level.WARNING
    )


def priority_of(event_code: str) -> int:
    """Return a number that is higher for a more urgent event.

    A seismic alert, which its code alone does not tell, has SEISMIC_PRIORITY.
    """
    return _PRIORITY_OF_CODE.get(event_code) or PRIORITY_OF_LEVEL[level_of(event_code)]
