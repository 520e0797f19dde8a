"""The time from an earthquake's first bit to the relay, on the virtual clock."""

from harness.paths import SASMEX
from harness.replay import replay
from harness.signals.air_script import Script
from harness.signals.transmissions import TORNADO, bursts, seismic_alert

CUT_IN_AT = 0.6


def _relay_closes(script: Script, *quirks: str) -> float:
    reports = replay(script, sanitised=False, quirks=quirks)
    return next(t for t, line in reports if line == "RELAY_ON")


def _reference_closes() -> float:
    log = (SASMEX / "earthquake-2022-03-03.serial.tsv").read_text(encoding="ascii")
    rows = (row.split("\t") for row in log.splitlines())
    return next(float(t) for t, line in rows if line == "RELAY_ON")


def main() -> None:
    """Print it for each kind of chip, and for the reference receiver."""
    real = SASMEX / "earthquake-2022-03-03.air.jsonl"
    cutting_in = bursts(0, TORNADO) + seismic_alert(CUT_IN_AT)
    seconds = {
        "The chip shows a header once it is over": _relay_closes(real),
        "It shows bytes as they come": _relay_closes(real, "early_bytes"),
        "Cutting in, where clearing loses a preamble": (
            _relay_closes(cutting_in, "clear_loses_preamble") - CUT_IN_AT
        ),
        "The reference receiver, from its log": _reference_closes(),
    }
    for name, value in seconds.items():
        print(f"{value:.2f} s  {name}")
