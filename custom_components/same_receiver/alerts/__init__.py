"""Turns the receivers' messages into alerts, bus events and the log."""
