"""Judges whether an alert would be heard, and would wake somebody."""
