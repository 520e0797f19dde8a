"""How long ago a receiver heard a message, which it cannot always tell exactly."""

from dataclasses import dataclass
from datetime import datetime
from math import inf

from ..same.reports import Message

# A receiver's clock may differ from ours by this much and still be believed.
_CLOCK_SKEW_SECONDS = 5


@dataclass(frozen=True, slots=True)
class Age:
    """The least and the most seconds that may have passed since a reception."""

    least: float
    most: float

    @classmethod
    def of(cls, message: Message, now: datetime) -> Age:
        """Return the narrowest range that a message's report allows."""
        if message.age is not None:
            return cls(message.age, message.age)
        most = inf if message.max_age is None else message.max_age
        if message.time is not None:
            age = (now - message.time).total_seconds()
            if -_CLOCK_SKEW_SECONDS < age < most + _CLOCK_SKEW_SECONDS:
                return cls(max(age, 0), max(age, 0))
        return cls(0, most)

    @property
    def exact(self) -> bool:
        """Return whether the time of the reception is known."""
        return self.least == self.most

    def apart_from(self, age: float) -> float:
        """Return the fewest seconds between this reception and one of that age."""
        return max(self.least - age, age - self.most, 0)
