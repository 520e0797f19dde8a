"""Whether an alert would be received, and whether the responses would work."""
