"""What a comment line is."""

import re

_REMARK = r"#|(?:browser|track)[^\S\n]"
_PLAIN_COMMENT = re.compile(r"#(?:[#!]|$| +[^\W\d])")

#: A pattern for the remarks, blank lines and FASTA's old comments with which a file starts.
LEADING_REMARKS = rf"(?:(?:{_REMARK}|;).*+\n|[^\S\n]*+\n)*+"


def is_remark(line: str) -> bool:
    """Whether a line may be a comment, or is an instruction to a genome browser."""
    return bool(re.match(_REMARK, line))


def is_comment(line: str) -> bool:
    """Whether a line is plainly a comment. Neither `#,3` nor `#ff0000,3` is."""
    return bool(_PLAIN_COMMENT.match(line))
