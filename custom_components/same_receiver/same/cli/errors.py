"""What the command tells a person, on standard error."""

import errno
import re
import sys

from .language import translate as _

PROGRAM = "same-receiver"


class CommandError(Exception):
    """Ends the command with one line, already in the user's language."""

    def show(self) -> None:
        """Print the line."""
        tell(str(self))


def tell(line: str) -> None:
    """Print one line, without unprintable characters or a URL's credentials."""
    line = re.sub(r"(?<=://)\S*@|(?<=[^\s?])\?\S*=[^\s:]*", "", line)
    line = "".join(c if c.isprintable() else "?" for c in line)
    sys.stderr.write(f"{PROGRAM}: {line}\n")


def reason_for(error: OSError) -> str:
    """Return why a file failed. The common reasons are in the user's language."""
    return {
        errno.ENOENT: _("no such file or folder"),
        errno.EACCES: _("permission denied"),
        errno.EISDIR: _("it is a folder"),
        errno.ENOSPC: _("the disk is full"),
    }.get(error.errno or 0, error.strerror or str(error))
