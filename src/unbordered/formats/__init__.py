"""Readers, one a format, each a function from a `Source` to its records; and writers."""
