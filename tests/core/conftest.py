"""Random expressions, with an evaluator that shares no code with the product."""

import random
from fractions import Fraction
from functools import cache
from math import ceil, floor

import pytest


@cache
def fibonacci(n):
    a, b = 0, 1
    for _ in range(abs(n)):
        a, b = b, a + b
    return -a if n < 0 and n % 2 == 0 else a


def binomial(x, k):
    value = Fraction(k >= 0)
    for i in range(int(k)):
        value = value * (x - i) / (i + 1)
    return value


class Expressions:
    """Each method gives an expression's text, and its value as a function of the variables."""

    def __init__(self, seed):
        self.random = random.Random(seed)

    def affine(self, names):
        pick = self.random.choice
        slopes = {x: pick([0, 1, 1, 1, -1, 2]) for x in names}
        c = self.random.randint(-6, 6)
        text = " + ".join([f"({s})*{x}" for x, s in slopes.items() if s] + [f"({c})"])
        return f"({text})", lambda v: c + sum(s * v[x] for x, s in slopes.items())

    def index(self, names):
        (x, f), (y, g), m = self.affine(names), self.affine(names), self.random.randint(2, 4)
        return self.random.choice(
            [(x, f)] * 6
            + [
                (f"floor({x}/{m})", lambda v: f(v) // m),
                (f"ceiling({x}/{m})", lambda v: -(-f(v) // m)),
                (f"Mod({x}, {m})", lambda v: f(v) % m),
                (f"Max({x}, {y})", lambda v: max(f(v), g(v))),
                (f"Min({x}, {y})", lambda v: min(f(v), g(v))),
                (f"Abs({x})", lambda v: abs(f(v))),
            ]
        )

    def atom(self, names):
        (x, f), c = self.index(names), self.random.randint(0, 4)
        base = self.random.choice([2, -1, -2, 3, Fraction(1, 2), 4])
        return self.random.choice(
            [(x, f)] * 4
            + [
                (f"({base})^{x}", lambda v: Fraction(base) ** f(v)),
                (f"(-1)^{x}", lambda v: Fraction(-1) ** f(v)),
                (f"0^Abs({x})", lambda v: int(f(v) == 0)),
                (f"fibonacci({x})", lambda v: fibonacci(f(v))),
                (f"lucas({x})", lambda v: fibonacci(f(v) - 1) + fibonacci(f(v) + 1)),
                (f"binomial({x}, {c})", lambda v: binomial(f(v), c)),
                (f"binomial({c - 1}, {x})", lambda v: binomial(c - 1, f(v))),
                (f"binomial({x} + {c - 2}, {x})", lambda v: binomial(f(v) + c - 2, f(v))),
            ]
        )

    def sum(self, names, depth):
        k = "kj"[len(names) - 1]
        body, f = self.any([*names, k], depth - 1)
        (low, g), (high, h) = self.index(names), self.index(names)
        first, beyond = self.random.randint(-1, 2), self.random.randint(-2, 1)
        if self.random.random() < 0.5:
            low, g = str(first), lambda v: first
        if self.random.random() < 0.2:
            top, t = self.affine(names)
            text = f"Sum(binomial({top}, {k})*{body}, ({k}, {first}, {top} + {beyond}))"
            return text, lambda v: sum(
                binomial(t(v), i) * f({**v, k: i}) for i in range(first, t(v) + beyond + 1)
            )
        text = f"Sum({body}, ({k}, {low}, {high}))"
        return text, lambda v: sum(f({**v, k: i}) for i in range(g(v), h(v) + 1))

    def any(self, names=("n",), depth=3):
        roll = self.random.random()
        if depth == 0 or roll < 0.15:
            return self.atom(names)
        if roll < 0.5 and len(names) < 3:
            return self.sum(names, depth)
        (x, f), (y, g) = self.any(names, depth - 1), self.any(names, depth - 1)
        m = self.random.randint(2, 5)
        return self.random.choice(
            [(f"({x} + {y})", lambda v: f(v) + g(v)), (f"({x} * {y})", lambda v: f(v) * g(v))] * 3
            + [
                (f"({x})^2", lambda v: f(v) ** 2),
                (f"floor({x}/{m})", lambda v: floor(Fraction(f(v)) / m)),
                (f"ceiling({x}/{m})", lambda v: ceil(Fraction(f(v)) / m)),
                (f"Mod({x}, {m})", lambda v: f(v) % m),
                (f"Max({x}, {y})", lambda v: max(f(v), g(v))),
                (f"({x} > {y})", lambda v: int(f(v) > g(v))),
                (f"({x} == {m})", lambda v: int(f(v) == m)),
            ]
        )


@pytest.fixture
def expressions():
    return Expressions


def pytest_generate_tests(metafunc):
    if "seed" in metafunc.fixturenames:
        metafunc.parametrize("seed", range(metafunc.config.getoption("--campaign")))
