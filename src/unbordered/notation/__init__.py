"""Texts and numbers as people write them: run text such as ``a^3 b^2``, counts, and escapes."""
