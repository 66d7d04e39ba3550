"""What a comment is: a line that starts with #, unless it fits a table as one of its rows."""

import re
from functools import cache

_REMARK = r"#|(?:browser|track)[^\S\n]"

#: A pattern for the remarks, blank lines and FASTA's old comments with which a file starts.
LEADING_REMARKS = rf"(?:(?:{_REMARK}|;).*+\n|[^\S\n]*+\n)*+"


def is_remark(line: str) -> bool:
    """Whether a line may be a comment, or is an instruction to a genome browser."""
    return bool(re.match(_REMARK, line))


@cache
def sentence(delimiters: str) -> re.Pattern[str]:
    """Matches a comment that fits no table, since its signs only punctuate: `# so far, so good`."""
    words = rf"[^\n{re.escape(delimiters.replace(' ', ''))}]*+"
    return re.compile(rf"#[#! ]++[^\W\d]{words}(?:[,;] (?!\d){words})*+")
