"""Drives the owner's devices during an alert, and puts them back afterward."""
