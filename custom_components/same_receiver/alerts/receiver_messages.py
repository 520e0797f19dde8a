"""The part of the log and of the running alerts that one receiver heard."""

from collections.abc import Iterable, Iterator

from .manager import AlertManager
from .message_log import Kind, Record


class ReceiverMessages:
    """A live view of the alert manager, for one receiver."""

    def __init__(self, manager: AlertManager, device_id: str) -> None:
        """Take the id of the receiver's device."""
        self._manager = manager
        self.device_id = device_id

    @property
    def alerts(self) -> list[Record]:
        """Return its running alerts, worst first."""
        return [alert for alert in self._manager.alerts if self.includes(alert)]

    @property
    def last_alert(self) -> Record | None:
        """Return its newest alert whose event was fired."""
        return next((alert for alert in self.of(Kind.ALERT) if alert.fired), None)

    @property
    def last_test(self) -> Record | None:
        """Return its newest test."""
        return next(self.of(Kind.TEST), None)

    def includes(self, record: Record) -> bool:
        """Return whether the receiver reported a record's message."""
        return record.reception_by(self.device_id) is not None

    def of(self, kind: Kind) -> Iterator[Record]:
        """Yield its records of one kind whose time is known, newest first."""
        for record in self._manager.log.of(kind):
            if record.received_at and self.includes(record):
                yield record

    def newest_of_each(self, kinds: Iterable[Kind]) -> Iterator[Record]:
        """Yield its newest record of each of those kinds, where it has one."""
        return filter(None, (next(self.of(kind), None) for kind in kinds))
