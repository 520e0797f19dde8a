"""The time stamps that loggers put in a line."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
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
_DAY_FIRST: Final = rf"{_DAY}[-/.]{_MONTH}[-/.]{_YEAR}"
_MONTH_FIRST: Final = rf"{_MONTH}[-/.]{_DAY}[-/.]{_YEAR}"
# Each form of date must end where the time of day begins. The first valid one is used.
# There is a list for logs that put the month first, and one for the others.
_DATES: Final = {
    month_first: [
        re.compile(rf"\b{form}[ ,T_:]+$", re.IGNORECASE)
        for form in (
            rf"(?P<year>\d{{4}})[-/.]{_MONTH}[-/.]{_DAY}",
            *numeric,
            rf"{_DAY}[-/ ]{_NAME}[-/ ]{_YEAR}",
            rf"{_NAME} +{_DAY}(?:,? {_YEAR})?",
            rf"{_DAY} {_NAME}",
        )
    ]
    for month_first, numeric in (
        (False, (_DAY_FIRST, _MONTH_FIRST)),
        (True, (_MONTH_FIRST, _DAY_FIRST)),
    )
}
_EITHER_ORDER: Final = re.compile(
    r"(?<![\d/.-])(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d)[ ,T_:]+\d\d?:\d\d:"
)
_LONGEST_DATE: Final = 32
_TIME: Final = re.compile(
    r"(?<!\d)(\d\d?):(\d\d):(\d\d(?:[.,]\d+)?)(?![\d:]\d)(?: ?([ap])\.? ?m\b)?",
    re.IGNORECASE,
)
_EPOCH: Final = re.compile(r"(?<![\w.])([12]\d{9})(?:\.(\d+)|(\d{3}))?\b")
# Dire Wolf's atest gives the minutes and seconds into its recording.
_ATEST: Final = re.compile(r"DECODED\[\d+\] (\d{1,9}):(\d\d\.\d+)")
# Syslog's dates have no year. A leap year is assumed, so that February 29 is valid.
_LEAP_YEAR: Final = 2000


@dataclass(slots=True)
class _Fit:
    """How well a log's dates fit one order of day and month."""

    impossible: int = 0
    steps_back: int = 0
    days_moved: int = 0
    latest: int | None = None

    @property
    def cost(self) -> tuple[int, int, int]:
        """Return a value that is lower for a better fit."""
        return self.impossible, self.steps_back, self.days_moved

    def add(self, year: str, month: str, day: str) -> None:
        """Take the log's next date."""
        try:
            days = _days_since_2000(year, month, day)
        except ValueError:
            self.impossible += 1
            return
        if self.latest is not None:
            self.steps_back += days < self.latest
            self.days_moved += abs(days - self.latest)
        self.latest = days


class DateOrder:
    """Works out whether a log's 03/04/2026 is in March or in April.

    The right order is that in which every date exists. If both are, it is that in which
    the log runs forward, and then that in which its dates are closest together.
    """

    def __init__(self) -> None:
        """Start with the day first."""
        self._day_first, self._month_first = _Fit(), _Fit()

    @property
    def month_first(self) -> bool:
        """Return whether the month comes first, by the lines so far."""
        return self._month_first.cost < self._day_first.cost

    def learn(self, lines: Iterable[str]) -> None:
        """Take the log's next lines."""
        for match in filter(None, map(_EITHER_ORDER.search, lines)):
            first, second, year = match.groups()
            self._day_first.add(year, second, first)
            self._month_first.add(year, first, second)


def time_stamp(line: str, *, month_first: bool = False) -> float | None:
    """Return a line's time in seconds, good only for differences within one log."""
    if time := _TIME.search(line):
        hour, half = int(time[1]), time[4]
        if half:
            hour = hour % 12 + 12 * (half in "pP")
        days = _days(line[: time.start()][-_LONGEST_DATE:], _DATES[month_first])
        second = float(time[3].replace(",", "."))
        return days * DAY_SECONDS + hour * 3600 + int(time[2]) * 60 + second
    if epoch := _EPOCH.search(line):
        return float(f"{epoch[1]}.{epoch[2] or epoch[3] or 0}")
    if offset := _ATEST.search(line):
        return int(offset[1]) * 60 + float(offset[2])
    return None


def _days(text: str, forms: list[re.Pattern[str]]) -> int:
    """Return the days from 2000 to the date that ends a text, or 0 if none does."""
    for match in filter(None, (form.search(text) for form in forms)):
        year = match.groupdict().get("year") or "0"
        with suppress(ValueError):
            return _days_since_2000(year, match["month"], match["day"])
    return 0


def _days_since_2000(year: str, month: str, day: str) -> int:
    then = date(_LEAP_YEAR + int(year) % 100, _month(month), int(day))
    return (then - date(_LEAP_YEAR, 1, 1)).days


def _month(text: str) -> int:
    named = (n for n, names in enumerate(_MONTHS, 1) if text.lower() in names)
    return next(named, 0) or int(text)
