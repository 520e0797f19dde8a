"""Puts real receivers and a real Home Assistant through faults, and judges them."""
