"""Reads files: their bytes (`source`), their format (`detect`), and a reader for each format."""
