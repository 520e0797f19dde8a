"""The benchmarks: each module has a main() that prints what it measures."""
