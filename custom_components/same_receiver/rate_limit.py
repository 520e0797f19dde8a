"""A limit on how often something may happen."""


class RateLimit:
    """A token bucket: a burst at once, then so many a second."""

    def __init__(self, burst: int, per_second: float) -> None:
        """Start with the whole burst to spend."""
        self._burst = burst
        self._per_second = per_second
        self._tokens = float(burst)
        self._counted_at: float | None = None

    def allows(self, now: float) -> bool:
        """Spend a token, if there is one."""
        if self._counted_at is not None:
            earned = (now - self._counted_at) * self._per_second
            self._tokens = min(self._burst, self._tokens + earned)
        self._counted_at = now
        if self._tokens < 1:
            return False
        self._tokens -= 1
        return True
