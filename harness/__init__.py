"""Builds and runs the product on this computer, for the scripts and the tests."""
