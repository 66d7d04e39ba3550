"""Readers of formats that list every symbol."""
