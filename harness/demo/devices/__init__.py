"""An integration with the demonstration's speaker and lock."""
