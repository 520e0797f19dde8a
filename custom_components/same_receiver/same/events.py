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
TEST_CODES: Final = frozenset({"DMO", "NPT", "RMT", "RWT"})
CONTROL_CODES: Final = frozenset({"TXB", "TXF", "TXO", "TXP"})
# fmt: off
ALERT_CODES: Final = frozenset({
    "ADR", "AVA", "AVW", "BLU", "BZW", "CAE", "CDW", "CEM", "CFA", "CFW", "DSW", "EAN",
    "EQW", "EVI", "EWW", "FFA", "FFS", "FFW", "FLA", "FLS", "FLW", "FRW", "HLS", "HMW",
    "HUA", "HUW", "HWA", "HWW", "LAE", "LEW", "MEP", "NIC", "NMN", "NUW", "RHW", "SMW",
    "SPS", "SPW", "SQW", "SSA", "SSW", "SVA", "SVR", "SVS", "TOA", "TOE", "TOR", "TRA",
    "TRW", "TSA", "TSW", "VOW", "WSA", "WSW",
})
# fmt: on
KNOWN_CODES: Final = ALERT_CODES | TEST_CODES | CONTROL_CODES

_LEVEL_OF_LETTER = {
    "W": Level.WARNING,
    "E": Level.EMERGENCY,
    "A": Level.WATCH,
    "S": Level.STATEMENT,
}
_LEVEL_OF_CODE = {
    **dict.fromkeys(TEST_CODES, Level.TEST),
    **dict.fromkeys(("ADR", "NIC", "NMN", *CONTROL_CODES), Level.STATEMENT),
    **dict.fromkeys(("BLU", "CEM", "MEP"), Level.EMERGENCY),
}


def level_of(event_code: str) -> Level:
    """Return a code's level, which its third letter usually gives.

    If the letter gives no level, as in TOR or a future code, the event is a warning.
    """
    return _LEVEL_OF_CODE.get(event_code) or _LEVEL_OF_LETTER.get(
        event_code[2:], Level.WARNING
    )
