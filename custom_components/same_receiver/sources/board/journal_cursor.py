"""Keeps our place in a receiver's journal, so that every entry is fetched."""

from dataclasses import replace

from ...alerts.log_store import Memory
from ...same.reports import JournalEnd, Message, Status


class Journal:
    """Knows when to ask for the journal, and from where.

    Only a whole listing moves the cursor. So each message is fetched once more after
    it came live, and a line lost on the way is always made up for.
    """

    def __init__(self, memory: Memory) -> None:
        """Take the memory that holds the cursor."""
        self._memory = memory
        self._listed = 0
        self.stale = True

    def status(self, status: Status, now: float) -> None:
        """Compare the receiver's newest entry with the cursor."""
        if (status.last or "") == self._memory.cursor:
            self._memory.up_to_date_at = now
        else:
            self.stale = True

    def request(self) -> str | None:
        """Return the command that catches up, if that is needed."""
        if not self.stale:
            return None
        self._listed = 0
        return f"JOURNAL,{self._memory.cursor}" if self._memory.cursor else "JOURNAL"

    def entry(self, message: Message, now: float) -> Message:
        """Count a listed entry, and add what we know of its age."""
        self._listed += 1
        since = self._memory.up_to_date_at
        if since is None or message.id == self._memory.cursor:
            return message
        return replace(message, max_age=now - since)

    def end(self, end: JournalEnd, now: float) -> None:
        """Move the cursor, if this listing is ours and no entry of it was lost."""
        if self.stale and end.count == self._listed:
            self._memory.update(cursor=end.last or "")
            self._memory.up_to_date_at, self.stale = now, False
        self._listed = 0
