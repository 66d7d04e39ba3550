"""`explain`: the paper's Algorithm 1 on a short text, step by step.

`steps` runs the method and keeps what it finds, and `layout` writes that down for people.
"""

from unbordered.errors import check_integer
from unbordered.explanation.layout import lines
from unbordered.explanation.steps import record_steps
from unbordered.runs import Text


class Explanation:
    """Lines for people, which show as they are in `print`, at a prompt and in a notebook."""

    def __init__(self, text: str) -> None:
        self._text = text

    def __repr__(self) -> str:
        return self._text


def explain(text: Text, block_size: int | None = None, *, tables: bool = False) -> Explanation:
    """Show each step of ``method="blocks"``, Sekizaki and Mieno's Algorithm 1, with none skipped.

    Print the result, or take its `str`. Its layout is for people, and may change.

    Parameters
    ----------
    text : Runs, str, bytes, array or any sequence of hashables
        Of at most 300 runs, which may have any length. More raise `InputError`.
    block_size : int, optional
        The runs in a block; by default floor(sqrt(m)). Stages need more than four blocks.
    tables : bool
        Also show each table M_tau that was used, and the rSBord of the short factors' best window.
    """
    if block_size is not None:
        block_size = check_integer("block_size", block_size, 1)
    return Explanation("\n".join(lines(record_steps(text, block_size, tables))))
