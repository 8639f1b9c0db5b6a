"""Series and forms against term-by-term arithmetic."""

from itertools import combinations, product
from math import prod
from random import Random

import pytest
from flint import fmpq, fmpq_poly

from nzero.errors import NoBound
from nzero.language import compile_expression
from nzero.routes.harmonic import VARIABLE, Form, Ratio, Reader
from nzero.routes.harmonic.series import Series
from nzero.routes.harmonic.words import nested_sum

COUNT = 14
WORDS = [w for size in range(5) for w in product((1, 2, 3), repeat=size) if sum(w) <= 5]


def random_ratio(random):
    value = Ratio(fmpq_poly([random.randint(-3, 3) for _ in range(random.randint(1, 3))]))
    for _ in range(random.randint(0, 2)):
        value = value / (VARIABLE + random.randint(-3, 3))
    return value


def random_sequence(random):
    """A series, and its first coefficients worked out without it."""
    parts = {random.choice(WORDS[:8]): random_ratio(random) for _ in range(2)}
    start = max(c.defined_from for c in parts.values()) + random.randint(0, 1)
    head = [fmpq(random.randint(-5, 5)) for _ in range(start)]
    tail = [sum(c(n) * nested_sum(w, n) for w, c in parts.items()) for n in range(start, COUNT)]
    return Series.of(Form.nested(parts, start), head), head + tail


@pytest.mark.parametrize("word", WORDS, ids=str)
def test_a_nested_sum_in_generators_is_the_sum_over_its_indices(word):
    form = Form.nested({word: Ratio(1)})
    shown = compile_expression(form.expression())
    for n in range(7):
        chains = combinations(range(n, 0, -1), len(word))
        direct = sum(prod(fmpq(1, m**s) for m, s in zip(c, word, strict=True)) for c in chains)
        assert form(n) == shown(n) == direct
    assert form.as_nested() == {word: Ratio(1)}
    assert Reader().form(form.expression()).terms == form.terms


@pytest.mark.parametrize("seed", range(25))
def test_operations_on_series_act_on_their_coefficients(seed):
    random = Random(seed)
    (f, a), (g, b), factor = random_sequence(random), random_sequence(random), random_ratio(random)
    weighted = [0 if factor.below(n) == 0 else factor(n) * a[n] for n in range(COUNT)]
    for series, terms in [
        (f - g, [x - y for x, y in zip(a, b, strict=True)]),
        (f * g, [sum(a[i] * b[n - i] for i in range(n + 1)) for n in range(COUNT)]),
        (f.integral(), [0] + [a[n - 1] / n for n in range(1, COUNT)]),
        (f.weighted(factor), weighted),
    ]:
        assert series.coefficients(COUNT) == terms
        form = series.form()
        assert form.start < COUNT - 2
        assert [form(n) for n in range(form.start, COUNT)] == terms[form.start :]


@pytest.mark.parametrize("step", [-3, -1, 1, 2])
def test_a_shift_holds_from_its_start(step):
    form = Form.nested({(2, 1): (VARIABLE - 1) ** -1, (1, 1): VARIABLE}, 2)
    moved = form.shifted(step)
    assert moved.start == max(2 - step, 0)
    assert all(moved(n) == form(n + step) for n in range(moved.start, 10))


def test_a_coefficient_too_large_to_factor_is_shown_right():
    form = Form.nested({(1,): (VARIABLE**2 * 3 + 1) ** -1}).shifted(40)
    assert compile_expression(form.expression())(2) == nested_sum((1,), 42) / (3 * 42**2 + 1)


def test_the_start_of_a_form_is_sharp():
    series = Series.polynomial([fmpq(1)] * 6)
    assert (series.form().terms, series.form().start) == ({}, 6)


def test_poles_off_the_integers_are_refused():
    with pytest.raises(NoBound, match="not all integers"):
        Series.polynomial([fmpq(1)]).weighted((VARIABLE * 2 + 1) ** -1)
