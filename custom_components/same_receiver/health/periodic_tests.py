"""Which of the periodic tests were heard, and which were missed."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from ..settings.countries import Country


@dataclass(frozen=True, slots=True)
class ExpectedTest:
    """A test: when it was heard, or else when it should have come."""

    time: datetime
    heard: bool


def expected_tests(
    heard: Iterable[datetime], start: datetime, now: datetime, country: Country
) -> list[ExpectedTest]:
    """Return the tests from a time until now, oldest first.

    Stations keep to no exact timetable, so the missed ones are found in the gaps.
    """
    interval = country.test_interval
    times = sorted(heard)
    # The first that was heard sets the rhythm before it, too.
    due = (
        min(times[0], start + (times[0] - start) % interval)
        if times
        else start + interval
    )
    tests = []
    for time in times:
        if time < due - interval / 2:
            continue  # An extra test makes up for no missed one.
        while time > due + interval / 2:
            tests.append(ExpectedTest(due, heard=False))
            due += interval
        tests.append(ExpectedTest(time, heard=True))
        due = time + interval
    while due + country.test_grace < now:
        tests.append(ExpectedTest(due, heard=False))
        due += interval
    return [test for test in tests if test.time >= start]
