"""Benchmarks and long checks. Run them with ``python -m benchmarks``."""
