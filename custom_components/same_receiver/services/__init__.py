"""The integration's actions, which Home Assistant's code calls services."""
