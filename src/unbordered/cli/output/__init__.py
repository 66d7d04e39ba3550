"""Writers. Each turns answers into text, in which users' names and symbols stay plain text."""
