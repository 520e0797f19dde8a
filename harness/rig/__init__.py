"""Runs the real programs that the product meets: Home Assistant and a browser."""
