"""Keeps our place in a board's journal, so that every entry is fetched."""

from dataclasses import replace

from ...alerts.receiver_state import ReceiverState
from ...same.reports import JournalEnd, Message, Status


class JournalCursor:
    """Knows when to ask for the journal, and from where.

    Only a complete listing moves the cursor, never a message that comes live. Each
    message is therefore fetched once more, which makes up for any line that was lost.
    """

    def __init__(self, saved_state: ReceiverState) -> None:
        """Take the state in which the cursor is saved."""
        self._saved_state = saved_state
        self._entries_listed = 0
        self.stale = True

    def note_status(self, status: Status, now: float) -> None:
        """Compare the board's newest entry with the cursor."""
        if (status.last or "") == self._saved_state.cursor:
            self._saved_state.up_to_date_at = now
        else:
            self.stale = True

    def next_command(self) -> str | None:
        """Return the command that catches up, if that is needed."""
        if not self.stale:
            return None
        self._entries_listed = 0
        return (
            f"JOURNAL,{self._saved_state.cursor}"
            if self._saved_state.cursor
            else "JOURNAL"
        )

    def note_entry(self, message: Message, now: float) -> Message:
        """Count a listed entry, and return it with the most that its age can be."""
        self._entries_listed += 1
        since = self._saved_state.up_to_date_at
        # A board gives its own bound after a stall. Ours may then be too low, since the
        # board can answer STATUS before it has read the message out of its chip.
        if message.max_age is not None:
            return message
        if since is None or message.id == self._saved_state.cursor:
            return message
        return replace(message, max_age=now - since)

    def note_end(self, end: JournalEnd, now: float) -> None:
        """Move the cursor, if we asked for this listing and no entry of it was lost."""
        if self.stale and end.count == self._entries_listed:
            self._saved_state.update(cursor=end.last or "")
            self._saved_state.up_to_date_at, self.stale = now, False
        self._entries_listed = 0
