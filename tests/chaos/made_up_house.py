"""Makes up the evidence of an experiment, one step of a house's work at a time."""

from datetime import UTC, datetime
from itertools import count

from harness.chaos.evidence import Evidence, Outage, ReceiverAccount
from harness.chaos.plan import FaultKind
from harness.chaos.transmission import Transmission
from harness.chaos.verdict import judge
from harness.chaos.witnessed_ha import (
    ALERT,
    AUTOMATION_RAN,
    ENDED,
    LOCK,
    LOGGED,
    RELOCK_SECONDS,
    SOUNDERS,
    DeviceCommand,
    WitnessedEvent,
)

EPOCH = 1_800_000_000
# A board reports an earthquake this long after its first bit.
HEARING_SECONDS = 1


class House:
    def __init__(self, *boards, streams=()):
        self._numbers = count(1)
        names = [*(boards or ["a"]), *streams]
        self.receivers = {
            name: ReceiverAccount(
                name, name not in streams, [], [], [], relay_closed=False
            )
            for name in names
        }
        self.evidence = Evidence(
            played={},
            outages=[],
            acts=[],
            clock_errors=[],
            receivers=list(self.receivers.values()),
            log=[],
            events=[],
            devices={entity_id: [] for entity_id in (*SOUNDERS, LOCK)},
            final_states={},
            errors=[],
            epoch=EPOCH,
        )

    def findings(self):
        self.evidence.events.sort(key=lambda event: event.at)
        for commands in self.evidence.devices.values():
            commands.sort(key=lambda command: command.at)
        return judge(self.evidence)

    def verdict(self):
        return {finding.kind for finding in self.findings()}

    def send(self, at, event_code="EQW", **options):
        transmission = Transmission(event_code, next(self._numbers), **options)
        self.evidence.played[transmission] = at
        return transmission.messages

    def hear(self, message, at, by="a", ended=None, ended_at=None):
        board = self.receivers[by]
        outcome = "seismic" if message.seismic else "alert"
        start = f"MESSAGE,id=0-{len(board.journal) + 1},outcome={outcome}"
        entry = f"{start},header={message.header}"
        board.first_reports.append((at, entry))
        if ended:
            entry = f"{start},ended={ended},header={message.header}"
            board.ending_reports.append((ended_at, entry))
        board.journal.append(entry)

    def log(self, message, by=("a",), ended="expired", missed=False):
        heard_by = [{"device_id": name} for name in by]
        entry = {"heard_by": heard_by, "ended": ended, "missed": missed}
        self.evidence.log.append(_identity(message) | entry)

    def event(self, kind, message, at, **data):
        self.evidence.events.append(WitnessedEvent(at, kind, _identity(message) | data))

    def fire(self, message, at, received_at=None, by="a", automation=True):
        date = datetime.fromtimestamp(EPOCH + (received_at or at), UTC).isoformat()
        self.event(ALERT, message, at, received_at=date, device_id=by)
        if automation:
            self.event(AUTOMATION_RAN, message, at + 0.01)

    def end(self, message, at, reason="expired"):
        self.event(ENDED, message, at, reason=reason)

    def report_missed(self, message, at):
        self.event(LOGGED, message, at)
        self.evidence.events.append(WitnessedEvent(at + 0.01, "notification", {}))

    def sound(self, start, end, sound="seismic", on=SOUNDERS):
        for entity_id in on:
            self._command(entity_id, (start, sound), (end, "off"))

    def unlock(self, start, end):
        self._command(LOCK, (start, "unlocked"), (end, "locked"))

    def act(self, kind, at):
        self.evidence.acts.append((at, kind))

    def outage(self, start, end, kind=FaultKind.KILL, of=None):
        self.evidence.outages.append(Outage(kind, of, start, end))

    def earthquake(self, first_bit=0, *, end=60, sound=True, door=True):
        """Play out an earthquake as it should be, but for the steps left to a test."""
        (message,), at = self.send(first_bit), first_bit + HEARING_SECONDS
        self.hear(message, at)
        self.log(message)
        self.fire(message, at)
        if end:
            self.end(message, at + end)
        if sound:
            self.sound(at + 0.1, at + (end or 60))
        if door:
            self.unlock(at + 0.1, at + RELOCK_SECONDS)
        return message

    def _command(self, entity_id, *commands):
        self.evidence.devices[entity_id] += [
            DeviceCommand(at, state) for at, state in commands if at is not None
        ]


def _identity(message):
    return {"event_code": message.event_code, "areas": [message.transmission.area]}
