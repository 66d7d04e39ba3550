"""The default's step that tests only the factors as long as the period."""

import pytest

import naive
from generators import varied
from helpers import coded, pair, words
from unbordered import Runs, period
from unbordered.methods.period import period_first
from unbordered.methods.scan import scan
from unbordered.runtime.threads import Effort


def test_it_answers_exactly_when_there_is_no_gap():
    gaps = 0
    for word in [*naive.all_words("ab", 11), *naive.all_words("abc", 6), *words(400, 30)]:
        if len(set(word)) > 1:
            expected, found = naive.longest(word), period_first(coded(word), Effort())
            gap = len(word) - max(naive.borders(word), default=0) > expected[0]
            assert found is None if gap else pair(found) == expected, word
            gaps += gap
    assert gaps > 150


@pytest.mark.parametrize(("size", "count"), [(300, 300), (3000, 40)])
def test_longer_texts(size, count):
    for seed in range(count):
        runs = varied(seed, size)
        expected, found = (
            scan(coded(runs), Effort()),
            period_first(coded(runs), Effort(2)),
        )
        assert found is None if expected.length < period(runs) else pair(found) == pair(expected)


def test_many_periods_near_the_limit():
    unit = (2**63 - 1) // 10
    text = Runs(symbols="abababa", lengths=[unit, unit, 2 * unit, unit, 2 * unit, unit, 2 * unit])
    expected = 3 * unit, [unit * at for at in (1, 2, 4, 5, 7)]
    assert pair(period_first(coded(text), Effort())) == expected
