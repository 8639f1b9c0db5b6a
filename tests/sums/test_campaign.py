"""Random sums: each derived recurrence must hold from its very first n, by plain Python.

Run this file with a first and a last seed for a longer campaign.
"""

import random
import sys
from collections import Counter
from fractions import Fraction
from math import comb, factorial, floor, prod

import pytest

from nzero.algebra import ONE
from nzero.algebra.operators import composed
from nzero.errors import NoBound
from nzero.notation import parse
from nzero_sums.route import bound


def binomial(x, k):
    if k < 0:
        return 0
    if x == int(x) >= 0:
        return comb(int(x), k)
    return prod((Fraction(x - i, i + 1) for i in range(k)), start=Fraction(1))


def harmonic(m, order):
    if m < 0:
        raise ValueError
    return sum(Fraction(1, j**order) for j in range(1, m + 1))


def fibonacci(m):
    a, b = 0, 1
    for _ in range(abs(m)):
        a, b = (b, a + b) if m > 0 else (b - a, a)
    return a


def legendre_at_3(m):
    if m < 0:
        raise ValueError
    return sum(comb(m, j) * comb(m + j, j) for j in range(m + 1))


def linear(rng, names, slopes=(-1, 0, 0, 1, 1, 1, 2)):
    """A text, and the function of a point that it spells. So for the other makers."""
    weights, c = (
        {name: rng.choice(slopes) for name in names},
        rng.choice((-3, -1, 0, 0, 0, 1, 2, 5)),
    )
    text = " + ".join([*(f"({a})*{name}" for name, a in weights.items() if a), f"({c})"])
    return f"({text})", lambda p: sum(a * p[name] for name, a in weights.items()) + c


def factor(rng, names):
    (x, f), (y, g) = linear(rng, names), linear(rng, names, (-1, 0, 0, 1, 1))
    u, h = linear(rng, names, (0, 1, 1))
    base, order = rng.choice((-1, 2, -3)), rng.choice((1, 1, 2))
    return rng.choice(
        [
            *[(f"binomial({x}, {y})", lambda p: binomial(f(p), g(p)))] * 7,
            (f"binomial({y}/2, {u})", lambda p: binomial(Fraction(g(p), 2), h(p))),
            (f"binomial({u}, floor({y}/2))", lambda p: binomial(h(p), g(p) // 2)),
            (f"1/binomial({u} + {y}, {u})", lambda p: 1 / Fraction(binomial(h(p) + g(p), h(p)))),
            *[(f"harmonic({u}, {order})", lambda p: harmonic(h(p), order))] * 2,
            (f"fibonacci({y})", lambda p: fibonacci(g(p))),
            (f"lucas({y})", lambda p: fibonacci(g(p) - 1) + fibonacci(g(p) + 1)),
            (f"({base})^{x}", lambda p: Fraction(base) ** f(p)),
            (f"factorial({u})", lambda p: factorial(h(p))),
            (f"1/factorial({u})", lambda p: Fraction(1, factorial(h(p)))),
            *[(f"1/{u}", lambda p: Fraction(1, h(p)))] * 2,
            (f"1/(2*{y} + 1)", lambda p: Fraction(1, 2 * g(p) + 1)),
            (f"Abs({y})", lambda p: abs(g(p))),
            (f"Mod({y}, 2)", lambda p: g(p) % 2),
            (f"legendre({u}, 3)", lambda p: legendre_at_3(h(p))),
            (f"Piecewise((3, {x} <= {y}), (1, True))", lambda p: 3 if f(p) <= g(p) else 1),
            (f"Product(2m + 1, (m, 1, {y}))", lambda p: prod(range(3, 2 * g(p) + 2, 2))),
            (f"Abs({x}*{y})", lambda p: abs(f(p) * g(p))),
            (x, f),
        ]
    )


def limit(rng, names, slopes):
    (x, f), (y, g) = linear(rng, names, slopes), linear(rng, names, slopes)
    return rng.choice(
        [
            *[(x, f)] * 6,
            (f"floor({x}/2)", lambda p: f(p) // 2),
            (f"ceiling({x}/2)", lambda p: -floor(Fraction(-f(p), 2))),
            (f"Min({x}, {y})", lambda p: min(f(p), g(p))),
            (f"Max({x}, 1 - floor({y}/2))", lambda p: max(f(p), 1 - g(p) // 2)),
        ]
    )


def random_sum(rng, names, depth):
    k = "kji"[len(names) - 1]
    (low, first), (high, last) = (
        limit(rng, names, (0, 0, 0, 0, 1, -1)),
        limit(rng, names, (1, 1, 0)),
    )
    if len(names) == 1:
        high, last = rng.choice([("n", lambda p: p["n"]), limit(rng, names, (1, 1, 2))])
    count = rng.choice((1, 2, 3) if depth == len(names) == 1 else (1, 1, 2)[: 4 - depth])
    factors = [factor(rng, [*names, k]) for _ in range(count)]
    factors += [random_sum(rng, [*names, k], depth - 1)] if depth > 1 else []

    def value(p):
        points = ({**p, k: i} for i in range(first(p), last(p) + 1))
        return sum(prod(f(point) for _, f in factors) for point in points)

    return f"Sum({' * '.join(f'({text})' for text, _ in factors)}, ({k}, {low}, {high}))", value


def try_seed(seed):
    """What became of one random sum. A wrong bound fails an assertion."""
    rng = random.Random(seed)
    text, value = random_sum(rng, ["n"], 1 + seed % 2)
    try:
        space = bound(parse(text), 0).space
    except NoBound:
        return "refused"
    # The bound says that every term that its recurrence reads is defined.
    first = space.start - space.order
    terms = {n: value({"n": n}) for n in range(first, space.start + 4)}
    for n in range(space.start, space.start + 4):
        weights = [Fraction(str(composed(p, {"n": ONE * n}))) for p in space.coefficients]
        assert sum(w * terms[n - i] for i, w in enumerate(weights)) == 0, (seed, text, n)
    return "bounded" if any(terms.values()) else "zero"


@pytest.mark.parametrize("seeds", [range(0, 30, 2), range(3, 12, 2)], ids=["single", "double"])
def test_random_sums_obey_their_bounds(seeds):
    assert Counter(map(try_seed, seeds))["bounded"] >= len(seeds) // 3


if __name__ == "__main__":
    print(Counter(map(try_seed, range(*map(int, sys.argv[1:])))))
