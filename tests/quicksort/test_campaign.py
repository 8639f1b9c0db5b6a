"""Random tolls, splits and cutoffs: a derived moment is that of the recurrence, run plainly."""

from math import comb
from random import Random

from flint import fmpq

from nzero.language import compile_expression
from nzero.notation import parse
from nzero_quicksort.custom import Custom
from nzero_quicksort.parameters import MomentParams
from nzero_quicksort.sequences import MomentSequence

PIECES = [
    *("n", "k", "1/k", "1/(n + 2)", "1/(n - 1)", "1/(n - k + 2)", "binomial(n - k, 2)", "3"),
    *("(k > 2)", "(n - k == 1)", "(n <= 9)", "Min(k, 3)", "Abs(n - k - 2)", "(k < n and n > 6)"),
    *("harmonic(n - 2)", "harmonic(k)", "harmonic(n - k + 1)"),
]
SPLITS = [
    "1/n",
    "2k/(n*(n + 1))",
    "(n - k)/binomial(n, 2)",
    "(k - 1)*(n - k)/binomial(n, 3)",
    "Piecewise(((2k - 1)/n^2, n < 8), (1/n, True))",
    "Piecewise((0, k == 1 or k == n), ((k - 1)*(n - k)/binomial(n, 3), True))",
]


def pytest_generate_tests(metafunc):
    metafunc.parametrize("seed", range(metafunc.config.getoption("--campaign") // 4))


def raw_moments(toll, split, initial, count):
    """The means of X^0, X^1 and X^2 at each size."""
    toll, split = (compile_expression(expr, ["n", "k"]) for expr in (toll, split))

    def of_sum(x, y):
        return [sum(comb(r, s) * x[s] * y[r - s] for s in range(r + 1)) for r in range(3)]

    rows = []
    for n in range(count):
        row = [initial[n] ** r if n in initial else fmpq(0) for r in range(3)]
        for k in () if n in initial else range(1, n + 1):
            cost = of_sum(of_sum(rows[k - 1], rows[n - k]), [toll(n, k) ** r for r in range(3)])
            row = [old + split(n, k) * new for old, new in zip(row, cost, strict=True)]
        rows.append(row)
    return rows


def test_a_derived_form_holds_from_its_start(seed):
    random = Random(seed)
    toll = parse(" - ".join("*".join(random.sample(PIECES, size)) for size in (2, 1)))
    split = parse(random.choice(SPLITS))
    initial = {n: fmpq(random.randint(-2, 3)) for n in (0, 1, 2, random.randint(2, 7))}
    model = Custom.checked(toll, split, initial)
    mean, variance = (MomentSequence(model, MomentParams(moment=r)).form for r in (1, 2))
    rows = raw_moments(toll, split, initial, variance.start + 10)
    for n, (_, first, second) in enumerate(rows):
        assert n < mean.start or mean(n) == first
        assert n < variance.start or variance(n) == second - first**2
