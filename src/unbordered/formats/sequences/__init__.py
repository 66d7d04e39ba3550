"""Readers of biological sequences."""
