"""What is remembered about one receiver across reloads. It is saved with the log."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from typing import Final

REFERENCE_PROTOCOL: Final = 0


@dataclass(slots=True, kw_only=True)
class ReceiverState:
    """One receiver's state. Its times are on the event loop's clock."""

    on_change: Callable[[], None] = field(repr=False)
    added_at: float
    added_on: datetime | None = None
    """The same on the wall clock, once a reboot has made `added_at` an estimate."""
    link: str = ""
    """A digest of the config entry's data. If it changes, so may the hardware."""
    protocol: int | None = None
    """A board's version of the line protocol, once it has answered."""
    configured: bool = False
    """Whether a board has been given its country's settings."""
    cursor: str | None = None
    """The id of the last journal entry that we have read. It is empty if the journal
    was empty, and None if the journal has never been read."""
    overdue: bool = False
    """Whether the overdue-test trigger has fired, and no test has come since."""
    quieted: tuple[str, ...] = ()
    """The ids of the messages that we silenced only because the board has no QUIET.
    Its journal says that they have ended, but their alerts still stand."""
    up_to_date_at: float | None = None
    """When the cursor was last seen to be the journal's newest entry. This is not
    saved: the wall clock may be all that tells how long a restart took, and if it were
    wrong, an old alert could look new."""
    link_changed: bool = False
    """Whether the board's settings have yet to be checked since `link` changed."""

    @property
    def runs_our_firmware(self) -> bool:
        """Return whether it is known to be a board with our firmware."""
        return self.protocol not in {None, REFERENCE_PROTOCOL}

    @property
    def is_reference_receiver(self) -> bool:
        """Return whether it is known to be the reference receiver."""
        return self.protocol == REFERENCE_PROTOCOL

    def update(self, **changes: str | int | tuple[str, ...] | None) -> None:
        """Change some fields, and have them saved."""
        for name, value in changes.items():
            if getattr(self, name) != value:
                setattr(self, name, value)
                self.on_change()
