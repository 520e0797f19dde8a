"""The time from an earthquake's first bit to the relay, on the virtual clock."""

from harness.paths import SASMEX
from harness.replay import replay
from harness.signals.air_script import Script
from harness.signals.transmissions import TORNADO, bursts, seismic_alert

# An earthquake cuts into a tornado warning's first burst, this many seconds into it.
CUT_IN_AT = 0.6


def _seconds_to_relay(script: Script, *quirks: str) -> float:
    reports = replay(script, sanitised=False, quirks=quirks)
    return next(t for t, line in reports if line == "RELAY_ON")


def _reference_seconds_to_relay() -> float:
    log = (SASMEX / "earthquake-2022-03-03.serial.tsv").read_text(encoding="ascii")
    rows = (row.split("\t") for row in log.splitlines())
    return next(float(t) for t, line in rows if line == "RELAY_ON")


def main() -> None:
    """Print the time for each way that the chip may behave, and the reference's."""
    real = SASMEX / "earthquake-2022-03-03.air.jsonl"
    cutting_in = bursts(0, TORNADO) + seismic_alert(CUT_IN_AT)
    seconds = {
        "The chip shows a header once it is over": _seconds_to_relay(real),
        "It shows bytes as they come": _seconds_to_relay(real, "early_bytes"),
        "Cutting in, where clearing loses a preamble": (
            _seconds_to_relay(cutting_in, "clear_loses_preamble") - CUT_IN_AT
        ),
        "The reference receiver, from its log": _reference_seconds_to_relay(),
    }
    for name, value in seconds.items():
        print(f"{value:.2f} s  {name}")
