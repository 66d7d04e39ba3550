"""Readers of formats that list runs, and so never expand a text."""
