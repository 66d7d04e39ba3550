"""Reads tables: a row for each run, or one column as a sequence."""
