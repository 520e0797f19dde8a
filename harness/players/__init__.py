"""Runs real players and a real voice on loopback, and meters what they sound."""
