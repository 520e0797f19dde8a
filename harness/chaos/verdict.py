"""Judges an experiment, by running every check on its evidence."""

from collections.abc import Iterator

from .checks import devices, firings, reception, timing
from .checks.findings import Finding, Violation
from .evidence import Evidence

_MESSAGE_CHECKS = (
    reception.check_journals,
    reception.check_log,
    timing.check_promptness,
    timing.check_date,
    timing.check_length,
)
_HOUSE_CHECKS = (
    firings.check_firings,
    devices.check_sounds,
    devices.check_silence,
    devices.check_door,
)


def judge(evidence: Evidence) -> list[Finding]:
    """Return everything that went wrong, including what a kill excuses."""
    findings: list[Finding] = []
    for message in evidence.messages:
        for check_message in _MESSAGE_CHECKS:
            findings += check_message(evidence, message)
    for check_house in (*_HOUSE_CHECKS, _check_the_end):
        findings += check_house(evidence)
    return findings


def _check_the_end(evidence: Evidence) -> Iterator[Finding]:
    """Require that nothing is left on or unlocked, and that no error was logged."""
    # A receiver that has been through many outages is rightly called unsteady.
    earned = {"unsteady"} if any(each.device_id for each in evidence.outages) else set()
    for entity_id, state in evidence.final_states.items():
        if state["state"] == "on" and "_alert" in entity_id:
            yield Finding(Violation.STUCK, entity_id)
        if problems := set(state["attributes"].get("problems", ())) - earned:
            yield Finding(Violation.STUCK, f"{entity_id}: {sorted(problems)}")
    for entity_id, commands in evidence.devices.items():
        if commands and commands[-1].state not in {"off", "locked"}:
            yield Finding(Violation.STUCK, f"{entity_id} is {commands[-1].state}")
    for receiver in evidence.receivers:
        if receiver.relay_closed:
            yield Finding(Violation.STUCK, f"the relay of {receiver.device_id}")
    for error in evidence.errors:
        yield Finding(Violation.ERROR, error)
