"""The normal form and the ansatz, with no parking functions in them."""

import random
from itertools import count

import pytest

from nzero.algebra import parameters_of
from nzero.ansatz.polynomial_plus_e1 import PolynomialPlusAuxiliary
from nzero.errors import NoBound
from nzero.kernel import Conjecture, Sequence
from nzero.language import evaluate
from nzero.notation import parse
from nzero.pipeline import discover
from nzero.routes.auxiliary.normal_form import normal_form


class Given(Sequence):
    effort = 30

    def __init__(self, source, **auxiliaries):
        self.expr, self.auxiliaries = parse(source), auxiliaries

    def generate(self):
        return map(self.evaluator(self.expr), count())


def with_exponential_sum():
    source = "n!/(n+2)^n*Sum((n+2)^k/k!, (k, 0, n))"
    auxiliary = Given(source)
    auxiliary.formula = parse(source)
    return Given("0", E=auxiliary)


def random_sum(rng):
    """A sum of the reducible kind, or one that is undefined somewhere."""
    c = [rng.randint(-2, 3) for _ in range(7)]
    weight = rng.choice(["1", "k", "(k^2 - n)", "1/(k+1)", "1/(k-1)", "1/(n-k+1)", "k!/(k+1)!"])
    term = rng.choice(
        [
            f"(n+{c[0]})!*(n+2)^(k-n+{c[1]})/(k+{c[2]})!",
            f"(n+{c[0]})!/((n-k+{c[1]})!*(n+2)^(k+{c[2]}))",
            f"binomial(n+{c[0]}, k)*k!/(n+2)^k",
            f"Product(n-i+{c[0]}, (i, {c[1]}, k))/(n+2)^k",
            f"Product((i-n)/(-n-2), (i, {c[1]}, k+{c[2]}))",
        ]
    )
    return f"Sum({weight}*{term}, (k, {c[3] + 1}, n+{c[4] - 1}))"


def test_a_normal_form_has_the_values_of_its_formula():
    rng, sequence, reduced = random.Random(1), with_exponential_sum(), 0
    for _ in range(400):
        expr = parse(random_sum(rng))
        try:
            form = normal_form(expr, sequence, 0)
        except NoBound:
            continue
        if not form.has_atoms:
            reduced += 1
            for n in range(form.threshold, form.threshold + 4):
                point = {"n": n, "E": sequence.auxiliaries["E"].term(n)}
                value = form.value.subs(point) if parameters_of([form.value]) else form.value
                assert value == evaluate(expr, point), expr
    assert reduced > 20


@pytest.mark.parametrize(
    ("source", "threshold"),
    [
        ("(n-5)!/(n-5)!", 5),
        ("(n^2-49)/(n^2-49)", 8),
        ("(2n-7)/(2n-7)", 0),
        ("(n-3)^n/(n-3)^n", 4),
        ("binomial(n, n-2) - binomial(n, 2) + 1", 2),
        ("Product(k, (k, 1, n-4))/(n-4)!", 4),
        ("Sum(1/(n-k), (k, 9, 9))*(n-9)", 10),
    ],
)
def test_thresholds(source, threshold):
    form = normal_form(parse(source), Sequence(), 0)
    assert (form.value, form.threshold) == (1, threshold)


@pytest.mark.parametrize(
    "source",
    [
        "1/(n - n)",
        "1/(2^n - 1024)",
        "1/(n! - 720)",
        "(n/2)!",
        "n^(n^2)",
        "n^(10^7)",
        "Sum(1/(k!*(k-900)), (k, 0, n))",
        "Sum(1/(2k)!, (k, 0, n))",
        "Sum(k^k/k!, (k, 0, n))",
        "Sum(1/k!^2, (k, 0, n))",
        "Sum(1/k!, (k, 0, 900-n))",
        "Sum(k, (k, n/2, n/2+1))*E",
    ],
)
def test_no_normal_form(source):
    with pytest.raises(NoBound):
        normal_form(parse(source), with_exponential_sum(), 0)


@pytest.mark.parametrize(
    "source",
    ["n^2 + (3n - 1)*H", "(u-1)*(u-2)*v*n + (u + v^2*n)*H", "n*H - n^2*F + 1", "0", "H/7"],
)
def test_the_ansatz_fits_any_auxiliaries_but_proves_nothing(source):
    sequence = Given(source, H=Given("harmonic(n)"), F=Given("n!"))
    verdict = discover(sequence, [PolynomialPlusAuxiliary()], 0).verdict
    assert isinstance(verdict, Conjecture)
    assert evaluate(verdict.statement.expr) == evaluate(parse(source))


@pytest.mark.parametrize("source", ["H^2", "H/(n+1)", "n*H/u", "sqrt(2)*H"])
def test_the_ansatz_fits_nothing_else(source):
    sequence = Given(source, H=Given("harmonic(n)"))
    assert discover(sequence, [PolynomialPlusAuxiliary()], 0).verdict is None
