"""Answers on a text that is held as rules, without expanding it. docs/grammars.md has the method.

Letters are small integers here. `unbordered.grammar` knows what they stand for.
"""
