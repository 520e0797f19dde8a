"""The host's clocks: one that never steps, and a wall clock that may be wrong."""
