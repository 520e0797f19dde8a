"""The time stamps that loggers put in a line."""

from contextlib import suppress
from datetime import date
import re
from typing import Final

DAY_SECONDS: Final = 24 * 3600

_MONTHS: Final = (
    *("jan|ene", "feb", "mar", "apr|abr", "may", "jun"),
    *("jul", "aug|ago", "sep", "oct", "nov", "dec|dic"),
)
_NAME: Final = rf"(?P<month>{'|'.join(_MONTHS)})[a-z]*\.?"
_DAY, _MONTH, _YEAR = r"(?P<day>\d\d?)", r"(?P<month>\d\d?)", r"(?P<year>\d{4}|\d\d)"
# Each form of date must end where the time of day begins. The first valid one is used.
_DATES: Final = [
    re.compile(rf"\b{form}[ ,T_:]+$", re.IGNORECASE)
    for form in (
        rf"(?P<year>\d{{4}})[-/.]{_MONTH}[-/.]{_DAY}",
        rf"{_DAY}[-/.]{_MONTH}[-/.]{_YEAR}",
        rf"{_MONTH}/{_DAY}/{_YEAR}",
        rf"{_DAY}[-/ ]{_NAME}[-/ ]{_YEAR}",
        rf"{_NAME} +{_DAY}(?:,? {_YEAR})?",
        rf"{_DAY} {_NAME}",
    )
]
_LONGEST_DATE: Final = 32
_TIME: Final = re.compile(
    r"(?<!\d)(\d\d?):(\d\d):(\d\d(?:[.,]\d+)?)(?![\d:]\d)(?: ?([ap])\.? ?m\b)?",
    re.IGNORECASE,
)
_EPOCH: Final = re.compile(r"(?<![\w.])([12]\d{9})(?:\.(\d+)|(\d{3}))?\b")
# Syslog's dates have no year. A leap year is assumed, so that February 29 is valid.
_LEAP_YEAR: Final = 2000


def time_stamp(line: str) -> float | None:
    """Return a line's time in seconds, good only for differences within one log."""
    if time := _TIME.search(line):
        hour, half = int(time[1]), time[4]
        if half:
            hour = hour % 12 + 12 * (half in "pP")
        days = _days(line[: time.start()][-_LONGEST_DATE:])
        second = float(time[3].replace(",", "."))
        return days * DAY_SECONDS + hour * 3600 + int(time[2]) * 60 + second
    if epoch := _EPOCH.search(line):
        return float(f"{epoch[1]}.{epoch[2] or epoch[3] or 0}")
    return None


def _days(text: str) -> int:
    """Return the days from 2000 to the date that ends a text, or 0 if none does."""
    for match in filter(None, (form.search(text) for form in _DATES)):
        year = _LEAP_YEAR + int(match.groupdict().get("year") or 0) % 100
        with suppress(ValueError):
            day = date(year, _month(match["month"]), int(match["day"]))
            return (day - date(_LEAP_YEAR, 1, 1)).days
    return 0


def _month(text: str) -> int:
    named = (n for n, names in enumerate(_MONTHS, 1) if text.lower() in names)
    return next(named, 0) or int(text)
