"""The SAME protocol, with no Home Assistant in it."""
