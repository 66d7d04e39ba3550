"""Finds borders in a text as its caller holds it, with no index and no encoding.

That takes about one pass over an ordinary text, but it has no good bound. So all of it is charged
to a budget, and the caller turns to `border_search` if that runs out.
"""
