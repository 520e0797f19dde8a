"""The demonstration: a real alert, through the firmware, into a real Home Assistant."""
