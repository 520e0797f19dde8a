"""Plays an air script through the firmware, and lets a test query the reports."""

from pathlib import Path

import pytest

from harness.replay import replay
from harness.signals.air_script import QUIRKS

CHIPS = {
    "plain": {},
    **{quirk: {"quirks": [quirk]} for quirk in QUIRKS if quirk != "loses_r8"},
    "interrupt_pin": {"interrupt_pin": True},
    "everything": {"quirks": set(QUIRKS) - {"loses_r8"}, "interrupt_pin": True},
    "everything_late": {"quirks": set(QUIRKS) - {"loses_r8", "early_bytes"}},
}
# A faithful chip passes a header on unchanged. One with loses_r8 does not, because it
# loses every eighth character.
every_faithful_chip = pytest.mark.parametrize("chip", CHIPS.values(), ids=CHIPS)
every_chip = pytest.mark.parametrize(
    "chip", [*CHIPS.values(), {"quirks": ["loses_r8"]}], ids=[*CHIPS, "loses_r8"]
)


def command(t, *lines):
    return [{"t": t, "command": line} for line in lines]


def power_cut(t, seconds=1):
    return [{"t": t, "power": False}, {"t": t + seconds, "power": True}]


def about(*times, within=0.05):
    return pytest.approx(list(times), abs=within)


class Run:
    def __init__(self, *parts, **options):
        """Play one script file, or any mix of script lines and lists of lines."""
        if parts and isinstance(parts[0], Path):
            script = parts[0]
        else:
            lists = (part if isinstance(part, list) else [part] for part in parts)
            script = sorted((x for part in lists for x in part), key=lambda x: x["t"])
        self.reports = replay(script, **options)

    def times(self, line):
        return [report.t for report in self.reports if report.line == line]

    def lines(self, prefix="", since=0, until=1e12):
        return [
            line
            for t, line in self.reports
            if line.startswith(prefix) and since <= t < until
        ]

    def fields(self, kind, since=0):
        """Return the key=value fields of each report of a kind."""
        rows = []
        for line in self.lines(f"{kind},", since):
            start, _, header = line.partition(",header=")
            row = dict(field.split("=") for field in start.split(",")[1:])
            rows.append(row | {"header": header} if header else row)
        return rows

    @property
    def messages(self):
        """Return each numbered message, as it was last reported."""
        return list({row["id"]: row for row in self.fields("MESSAGE")}.values())

    @property
    def outcomes(self):
        return [message["outcome"] for message in self.messages]
