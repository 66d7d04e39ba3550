"""Every function, method and subcommand but pictures, on texts of up to 200 symbols.

Run as a script, it prints whether Numba was imported.
"""

import io
import sys
import tempfile
from contextlib import redirect_stdout
from pathlib import Path

import numpy as np

import unbordered as u
from unbordered.cli import main

METHODS = "auto", "successor", "peel", "blocks", "scan"
OF_A_TEXT = (
    u.border_array,
    u.borders,
    u.is_unbordered,
    u.longest_border,
    u.longest_unbordered_array,
    u.period,
    u.pseudo_period,
    u.shortest_border,
    u.shortest_border_array,
    u.unbordered_conjugates,
)


def functions(text):
    """All that the functions say of a text, as plain values."""
    results = [u.longest_unbordered(text, method) for method in METHODS]
    results += u.longest_unbordered_many([text])
    index, size = u.FactorIndex(text), u.Runs.encode(text).length
    found = [(x.length, list(x.starts), x.factor(0)) for x in results] + [results[0].distinct()]
    found += [u.longest_unbordered_array(text, "runs"), *(each(text) for each in OF_A_TEXT)]
    found += [u.unbordered_counts(text, 30), u.longest_unbordered_windows(text, 20)]
    found += [index.shortest_border(0, [size // 2, size]), index.common_prefix(0, size // 3)]
    found += [index.common_suffix(size // 2, size), index.find(u.Runs.encode(text)[:3])]
    return [x.tolist() if isinstance(x, np.ndarray) else x for x in found]


def commands(word, reads):
    out = io.StringIO()
    with tempfile.TemporaryDirectory() as folder, redirect_stdout(out):
        path = Path(folder, "reads.fq")
        path.write_text("".join(f"@r\n{read}\n+\n{read}\n" for read in reads))
        calls = [[name, "--text", word] for name in ("find", "array", "info", "counts")]
        calls += [["find", str(path), "--output", "tsv"], ["generate", "fibonacci", "200"]]
        calls += [["windows", "--text", word, "--size", "2"], ["explain", "--text", word[:40]]]
        calls += [["survey", "9"], ["survey", "20", "4", "--samples", "100"]]
        assert [main(call) for call in calls] == [0] * len(calls)
    return out.getvalue()


if __name__ == "__main__":
    functions(u.words.fibonacci(200))
    commands(u.words.thue_morse(200), ["GATTACA"])
    print("numba" in sys.modules)
