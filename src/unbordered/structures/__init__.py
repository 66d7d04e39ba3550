"""Data structures on integer arrays, one a file."""
