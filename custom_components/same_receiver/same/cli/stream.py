"""Bytes from a file or a pipe, as soon as there are any."""

import os
import select
import stat

_CHUNK = 1 << 20


class UnreadableError(Exception):
    """The input cannot be decoded. Its text is the reason, in the user's language."""


class Stream:
    """Reads a file descriptor, and can look ahead."""

    def __init__(self, descriptor: int, *, live: bool | None = None) -> None:
        """Start at the descriptor's position. By default, a pipe counts as `live`."""
        status = os.fstat(descriptor)
        self.size = status.st_size if stat.S_ISREG(status.st_mode) else None
        self.live = self.size is None if live is None else live
        self.position = 0
        self._descriptor = descriptor
        self._ahead = b""

    def peek(self, count: int) -> bytes:
        """Return `count` bytes or more without taking them. At the end, fewer."""
        while len(self._ahead) < count and (more := os.read(self._descriptor, _CHUNK)):
            self._ahead += more
        return self._ahead

    def read(self, limit: int = _CHUNK) -> bytes:
        """Return the bytes that have come, or wait for some. Return none at the end."""
        ahead = self.peek(1)
        data, self._ahead = ahead[:limit], ahead[limit:]
        self.position += len(data)
        return data

    def skip(self, count: int) -> None:
        """Pass over that many bytes, in constant memory."""
        while count > 0 and (data := self.read(count)):
            count -= len(data)

    def rewind(self) -> None:
        """Go back to where a file began. A pipe cannot."""
        os.lseek(self._descriptor, -self.position - len(self._ahead), os.SEEK_CUR)
        self.position, self._ahead = 0, b""

    def ready(self, timeout: float = 0) -> bool:
        """Return whether more comes in `timeout` seconds. A file is always ready."""
        if self._ahead or not self.live:
            return True
        try:
            return bool(select.select([self._descriptor], [], [], timeout)[0])
        except OSError:
            # Windows cannot poll a pipe. Say no to a check with no timeout, so that no
            # alert waits, and yes to one with a timeout, so that no stall is assumed.
            return timeout > 0
