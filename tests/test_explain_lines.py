"""Reads what `explain` prints, and checks every line of it by brute force on the text."""

import math
import re
from collections import Counter

from test_explain import (
    WORD,
    naive_candidate,
    naive_group,
    naive_longest,
    naive_suffix,
    naive_table,
)

import naive
from generators import small
from helpers import output
from unbordered import Runs
from unbordered.explanation.steps import Span
from unbordered.methods.blocks.tables import Block

PLACE = r"T\[(\d+)\.\.(\d+)]"
CHECKS = []


def line(pattern):
    """Marks a method as the check of the lines with this pattern. It gets the numbers in it."""
    return lambda check: CHECKS.append((pattern.replace("@", PLACE), check)) or check


class Reader:
    def __init__(self, word, size, origin, seen):
        self.word, self.size, self.origin, self.seen = word, size, origin, seen
        self.offsets, self.runs = naive.offsets(word), naive.runs(word)
        self.owed = []  # what the lines to come must still mention

    def read(self, shown):
        shown = re.sub(r",\n +", ", ", shown)  # Lists may be wrapped.
        shown = re.sub(r"(?<=\])\n +(?=to )|(?<= to)\n +", " ", shown)
        for self.text in filter(None, map(str.strip, shown.splitlines())):
            self.text = re.sub(rf"({PLACE}) = (.*?)(?=, so p|$)", self.check_factor, self.text)
            matches = ((re.fullmatch(pattern, self.text), check) for pattern, check in CHECKS)
            found, check = next(each for each in matches if each[0])
            check(self, *(int(x) if x and x.isdigit() else x for x in found.groups()))
            self.seen[check.__name__] += 1
        assert self.owed == []

    def span(self, first, last):
        return Span(int(first) - self.origin, int(last) + 1 - self.origin)

    def spans(self):
        return [self.span(*each) for each in re.findall(PLACE, self.text)]

    def expect(self, things):
        assert self.owed == []
        self.owed = list(things)

    def check_factor(self, found):
        runs = str(Runs.encode(self.word[slice(*self.span(found[2], found[3]))])).split()
        self.seen["abridged"] += len(runs) > 18
        assert found[4].split() == (runs if len(runs) <= 18 else [*runs[:6], "...", *runs[-6:]])
        return found[1]

    @line(r"(?:J_(\d+) +)?(\d+) +(\d+) +(\d+) +(\S+)")
    def run(self, block, run, begin, end, written):
        assert block == (None if run % self.size else run // self.size)
        assert self.span(begin, end) == tuple(self.offsets[run : run + 2])
        assert list(Runs.parse(written).pairs()) == [self.runs[run]] == [self.owed.pop(0)]

    @line(r"block +i +beg_i +end_i +R_i")
    def heading(self):
        self.expect(self.runs)

    @line(r"Stage (\d+): factors that end in J_\1 = R_(\d+)(?:\.\.R_(\d+))?")
    def stage(self, number, first, last):
        self.number, self.block = number, Block(first, last or first, self.size)
        assert self.block[:2] == (number * self.size, min(first + self.size, len(self.runs)) - 1)
        starts = range(first - 3 * self.size)
        self.candidates = [naive_candidate(self.word, start, self.block) for start in starts]
        self.first, self.survivors, self.unshown = -1, [], {end for x, end in self.candidates if x}

    @line(r"D_(\d+) = J_(\d+) J_\1 = @")
    def two_blocks(self, number, before, *place):
        start, stop = self.offsets[before * self.size], self.offsets[self.block.last + 1]
        assert (number, before, self.span(*place)) == (self.number, number - 1, (start, stop))
        self.both = self.word[start:stop]

    @line(r"From R_(\d+):")
    def start(self, first):
        assert first == self.first + 1
        rest = self.word[self.offsets[first + 1] - 1 :]
        self.first = first
        self.prefix = max(
            (rest[:n] for n in range(len(rest) + 1) if rest[:n] in self.both), key=len
        )
        self.expect(
            range(max(self.candidates[first][1] + 1, self.block.first), self.block.last + 1)
        )

    @line(r"P_(\d+) = @, so p = (\d+)")
    def some_prefix(self, first, begin, end, runs):
        start = self.offsets[first + 1] - 1
        assert (first, self.span(begin, end)) == (self.first, (start, start + len(self.prefix)))
        assert runs == len(naive.runs(self.prefix))

    @line(r"P_(\d+) is empty, so no border is short")
    def no_prefix(self, first):
        assert (first, self.prefix, self.owed) == (self.first, "", [])

    @line(r"So a short border is one run: compare the symbols of R_(\d+) and R_(\d+)")
    def one_run(self, first, last):
        assert (first, last, len(self.prefix)) == (self.first, self.block.last, 1)

    @line(r"Gamma = (\{.*}) and e_1 = (\d+): min Gamma (.*)")
    def several_runs(self, gamma, exponent, case):
        last = self.prefix[-1]
        head = self.prefix.rstrip(last)
        found = sorted({len(x) for x in re.findall(f"(?={head}({last}+))", self.both)})
        assert (gamma, exponent) == ("{" + str(found)[1:-1] + "}", len(self.prefix) - len(head))
        self.most = max((x for x in found if x <= exponent), default=0)  # e_2, if there is one
        if self.most:
            assert case == f"<= e_1, and e_2 = {self.most}"
        else:
            assert case == "> e_1, so no border has p runs"
            self.seen["no border of p runs"] += 1

    @line(r"Read row min\((p|p - 1), s\) = (\d+) of M_(\d+), as (.*) occurs at end_\3")
    def row(self, formula, row, tau, word):
        last, runs = self.prefix[-1], len(naive.runs(self.prefix))
        if self.most:
            assert (formula, row, word) == ("p", min(runs, self.size), "a u b^e_2")
            assert self.runs[tau + runs - 1][1] == self.most
        else:
            assert (formula, row, word) == ("p - 1", min(runs - 1, self.size), "a u b")
        wanted = self.prefix.rstrip(last) + last * max(self.most, 1)
        assert self.word.startswith(wanted, self.offsets[tau + 1] - 1)
        start = self.offsets[self.first]
        for end in range(self.block.first, self.block.last + 1):
            borders = naive.borders(self.word[start : self.offsets[end + 1]])
            sizes = [len(naive.runs(self.word[start : start + size])) for size in borders]
            assert not any(row < size <= self.size for size in sizes)

    @line(r"Ending with (R_.*) gives the short border @")
    def blame(self, ends, *place):
        start = self.offsets[self.first]
        for end in map(int, re.findall(r"\d+", ends)):
            border = naive.borders(self.word[start : self.offsets[end + 1]])[0]
            assert self.span(*place) == (start, start + border)
            assert len(naive.runs(self.word[start : start + border])) <= self.size
            self.owed.remove(end)

    @line(r"The candidate is @, of length (\d+), and ends with R_(\d+)")
    def candidate(self, begin, end, length, last):
        assert ((self.span(begin, end), last), length) == (
            self.candidates[self.first],
            end + 1 - begin,
        )

    @line(r"So there is no candidate")
    def no_candidate(self):
        assert self.candidates[self.first][0] is None

    @line(r"M_(\d+) +(j=.*)")
    def table(self, tau, columns):
        self.entries = naive_table(self.word, self.block, tau)
        self.columns = range(self.block.first, self.block.last + 1)
        assert columns.split() == [f"j={last}" for last in self.columns]
        self.expect(range(self.size, 0, -1))

    @line(r"r=(\d+)( .*)")
    def table_row(self, row, entries):
        assert row == self.owed.pop(0)
        for last, entry in zip(self.columns, entries.split(), strict=True):
            if entry == ".":
                assert any(self.entries[self.size, x] == 0 for x in self.columns if x > last)
            else:
                assert (math.inf if entry == "inf" else int(entry)) == self.entries[row, last]

    @line(r"C_(\d+), the candidates that end with R_\1:")
    def group(self, last):
        waiting = [span for span, end in self.candidates if end == last]
        self.last, group = last, naive_group(self.word, last, self.size, waiting)
        self.unshown.remove(last)
        self.survivors += [group.survivor] if group.survivor else []
        fates = [("falls", list(each)) for each in group.fallen]
        fates += [("survives", [group.survivor])] if group.survivor else []
        self.expect(fates + [("not tested", group.untested)] * bool(group.untested))

    @line(r"The last s runs have pp = (\d+): @")
    def last_runs(self, pseudo_period, *place):
        start, stop = self.offsets[self.last + 1 - self.size], self.offsets[self.last + 1]
        self.tail, self.before = self.word[start:stop], "$" + self.word[:stop]
        assert (self.span(*place), pseudo_period) == ((start, stop), naive.pseudo_period(self.tail))
        suffixes = (self.before[-size:] for size in range(1, len(self.before) + 1))
        self.by_case_1 = next(x for x in suffixes if naive.pseudo_period(x) > self.size / 2 - 1)

    @line(r"That is above s/2 - 1 = (\S+), so by case \(2\) they are S_j")
    def case_2(self, bound):
        assert naive.pseudo_period(self.tail) > float(bound) == self.size / 2 - 1
        assert len(self.tail) >= len(self.by_case_1)

    @line(r"That is not above s/2 - 1 = (\S+), so by case \(1\) S_j goes back .* period (\d+)")
    def case_1(self, bound, period):
        assert naive.pseudo_period(self.tail) <= float(bound) == self.size / 2 - 1
        assert period == len(self.tail) - naive.borders(self.tail)[-1]
        longer = self.by_case_1
        assert len(longer) > len(self.tail)
        assert longer[1:-period] == longer[1 + period :]
        assert longer[0] != longer[period]

    @line(r"S_(\d+) = @")
    def suffix(self, last, *place):
        assert (last, self.span(*place)) == (self.last, naive_suffix(self.word, last, self.size))
        self.pattern = self.word[slice(*self.span(*place))]
        assert self.pattern == max(self.by_case_1, self.tail, key=len)
        for candidate in (self.word[slice(*x)] for x, end in self.candidates if end == last):
            assert all(candidate[:size].endswith(self.pattern) for size in naive.borders(candidate))

    @line(r"It occurs at .*")
    def occurrences(self):
        starts = []
        for item in self.text.split(", "):
            ends = [self.span(*each) for each in re.findall(PLACE, item)]
            assert {end.length for end in ends} == {len(self.pattern)}
            starts += range(ends[0].start, ends[-1].start + 1)
            self.seen["range"] += " to " in item
        assert starts == naive.occurrences(self.word, self.pattern)

    @line(r".*(falls|survives|not tested).*")
    def fate(self, what):
        assert (what, self.spans()) == self.owed.pop(0)
        self.seen[what] += 1

    @line(r"Survivors: .*")
    def all_survivors(self):
        assert (self.spans(), self.unshown) == (self.survivors, set())
        assert self.first == len(self.candidates) - 1

    @line(r"Short factors, of at most 4s = (\d+) runs")
    def short(self, runs):
        assert runs == 4 * self.size

    @line(r"The longest unbordered (ones|factors) have length (\d+):")
    def longest(self, which, length):
        self.best = naive_longest(self.word, 4 * self.size if which == "ones" else len(self.runs))
        assert length == self.best[0].length
        self.expect(self.best)

    @line("@")
    def one_longest(self, *place):
        assert self.span(*place) == self.owed.pop(0)

    @line(r"rSBord of the best window, R_(\d+)\.\.R_(\d+):( .*)")
    def window(self, first, last, entries):
        start = self.best[0].start
        assert (self.offsets[first], last) == (
            start,
            min(first + 4 * self.size, len(self.runs)) - 1,
        )
        prefixes = (self.word[start:stop] for stop in self.offsets[first + 1 : last + 2])
        borders = (each[: min(naive.borders(each), default=0)] for each in prefixes)
        assert list(map(int, entries.split(","))) == [len(naive.runs(x)) for x in borders]

    @line(r"Its last 0 is at R_(\d+), where the factor ends")
    def window_end(self, last):
        assert self.offsets[last + 1] == self.best[0].stop

    @line("Answer")
    def answer(self):
        assert self.number == (len(self.runs) - 1) // self.size


def test_every_line_is_true():
    seen = Counter()
    cases = [(WORD, 2), ("aaabbbbaaaaaccaaaabbbaa", 1)]
    cases += [(small(seed, 60), 1 + seed % 4) for seed in range(70)]
    cases += [(f"c{small(seed, 9)}d{'ab' * 7}bd{'ab' * 9}", 6 + seed % 3) for seed in range(6)]
    cases += [(f"c{'ab' * 8}aac{'aab' * 9}", 6)]
    for number, (word, size) in enumerate(cases):
        runs, origin = len(naive.runs(word)), number % 3 * 50
        if runs <= 4 * size:
            continue
        call = "explain", "--text", "x" * origin + word, "--region", f"{origin + 1}-"
        legend, steps = output(*call, "--block-size", size, "--tables").split("Runs and blocks")
        assert (
            f"n = {len(word)} symbols in m = {runs} runs. The block size is s = {size}." in legend
        )
        Reader(word, size, origin, seen).read(steps)
    kinds = [check.__name__ for _, check in CHECKS]
    kinds += ["abridged", "range", "no border of p runs", "falls", "survives", "not tested"]
    assert min(seen[kind] for kind in kinds) > 2, seen


def test_only_tables_are_left_out_without_the_flag():
    call = "explain", "--text", WORD, "--block-size", 2
    whole, brief = output(*call, "--tables").splitlines(), output(*call).splitlines()
    assert [each for each in whole if each in brief] == brief
    assert not any(re.search("j=|r=|rSBord|M_tau", each) for each in brief)
