"""A limit on how often something may happen."""


class RateLimit:
    """A token bucket: allows `capacity` at once, then `per_second`."""

    def __init__(self, capacity: int, per_second: float) -> None:
        """Start with a full bucket."""
        self._capacity = capacity
        self._per_second = per_second
        self._tokens = float(capacity)
        self._counted_at: float | None = None

    def allows(self, now: float) -> bool:
        """Spend a token, if there is one."""
        if self._counted_at is not None:
            earned = (now - self._counted_at) * self._per_second
            self._tokens = min(self._capacity, self._tokens + earned)
        self._counted_at = now
        if self._tokens < 1:
            return False
        self._tokens -= 1
        return True
