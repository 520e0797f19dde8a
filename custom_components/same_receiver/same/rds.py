"""RDS groups, as redsea and RDS Spy write them."""

from dataclasses import dataclass
import re
from typing import Final

# A group has 104 bits, and RDS sends 1187.5 bits a second.
GROUP_SECONDS: Final = 104 / 1187.5

_LOST = "----"
_BLOCK = rf"([0-9A-Fa-f]{{4}}|{_LOST})"
_BLOCKS = r"\s+".join([_BLOCK] * 4)
# The time stamp follows the blocks, unless a logger has put its own in front.
_BLOCKS_FIRST = re.compile(rf"{_BLOCKS}(?=$|[\s@])")
_BLOCKS_LAST = re.compile(rf"(?<=\s){_BLOCKS}$")


@dataclass(frozen=True, slots=True)
class Group:
    """Blocks A to D, each None if it was lost."""

    a: int | None
    b: int | None
    c: int | None
    d: int | None

    @property
    def lost(self) -> bool:
        """Return whether every block was lost, as when the station is off the air."""
        return all(block is None for block in (self.a, self.b, self.c, self.d))

    @property
    def type(self) -> str | None:
        """Return the group's type and version, such as 9A."""
        if self.b is None:
            return None
        return f"{self.b >> 12}{'AB'[self.b >> 11 & 1]}"

    @property
    def programme_type(self) -> int | None:
        """Return the PTY code."""
        return None if self.b is None else self.b >> 5 & 0x1F


def parse_group(line: str) -> Group | None:
    """Parse four hexadecimal blocks. Return None for any other text."""
    line = line.strip()
    # redsea marks the extra streams of RDS2 with #, and RDS Spy its comments with %.
    if line.startswith(("#", "%")):
        return None
    match = _BLOCKS_FIRST.match(line) or _BLOCKS_LAST.search(line)
    if match is None:
        return None
    return Group(*(None if text == _LOST else int(text, 16) for text in match.groups()))
