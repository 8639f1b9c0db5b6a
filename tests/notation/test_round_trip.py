"""Random expressions, printed in each notation, read back to the values that Python gives them."""

import random
from fractions import Fraction
from math import comb, factorial, floor, prod

import pytest

from nzero.errors import BadInput
from nzero.language import evaluate, plain, sympy_string
from nzero.language.latex import latex
from nzero.notation import parse

NOTATIONS = ("oeis", "maple", "mathematica", "maxima", "pari", "sympy", "latex")
# For each operation: its value, and its spelling in each notation, or one spelling for all.
OPERATIONS = {
    "plus": (lambda x, y: x + y, "({0} + {1})"),
    "minus": (lambda x, y: x - y, "({0} - {1})"),
    "times": (
        lambda x, y: x * y,
        {"mathematica": "({0} ({1}))", "latex": r"({0} \cdot {1})", None: "({0}*{1})"},
    ),
    "square": (lambda x, y: x**2, {"sympy": "({0})**2", "latex": "({0})^{{2}}", None: "({0})^2"}),
    "third": (
        lambda x, y: floor(Fraction(x, 3)),
        {
            "mathematica": "Floor[{0}/3]",
            "pari": r"({0}\3)",
            "sympy": "({0}//3)",
            "latex": r"\left\lfloor \frac{{{0}}}{{3}} \right\rfloor",
            None: "floor({0}/3)",
        },
    ),
    "remainder": (
        lambda x, y: x % 5,
        {
            "oeis": "({0} mod 5)",
            "maple": "({0} mod 5)",
            "mathematica": "Mod[{0}, 5]",
            "maxima": "mod({0}, 5)",
            "latex": r"({0} \bmod 5)",
            None: "({0} % 5)",
        },
    ),
    "size": (
        lambda x, y: abs(x),
        {"oeis": "(|({0})|)", "mathematica": "Abs[{0}]", "latex": "(|({0})|)", None: "abs({0})"},
    ),
}
ON_NAMES = {  # names are never negative
    "binomial": (
        comb,
        {
            "oeis": "C({0}, {1})",
            "mathematica": "Binomial[{0}, {1}]",
            "latex": r"\binom{{{0}}}{{{1}}}",
            None: "binomial({0}, {1})",
        },
    ),
    "factorial": (lambda x, y: factorial(x), {"sympy": "factorial({0})", None: "({0}!)"}),
    "sign": (lambda x, y: (-1) ** x, {"sympy": "(-1)**{0}", None: "((-1)^{0})"}),
}
SIGNS = {  # of the word, the term, the index and its limits
    "oeis": ("Sum", "Product", "({0}_{{{2}={3}..{4}}} {1})"),
    "maple": ("add", "mul", "{0}({1}, {2}={3}..{4})"),
    "mathematica": ("Sum", "Product", "{0}[{1}, {{{2}, {3}, {4}}}]"),
    "maxima": ("sum", "product", "{0}({1}, {2}, {3}, {4})"),
    "pari": ("sum", "prod", "{0}({2}={3}, {4}, {1})"),
    "sympy": ("Sum", "Product", "{0}({1}, ({2}, {3}, {4}))"),
    "latex": (r"\sum", r"\prod", "({0}_{{{2}={3}}}^{{{4}}} {1})"),
}


def sample(rng, notation, names, depth):
    """A random expression, as its text and as a function of the values of its names."""
    if depth == 0:
        leaf = rng.choice([*names, *names, rng.randint(1, 9)])
        return str(leaf), lambda at: at.get(leaf, leaf)
    if rng.random() < 0.3 and len(names) < 3:
        k, low, high, kind = "kj"[len(names) - 1], rng.randint(0, 1), names[-1], rng.randint(0, 1)
        text, term = sample(rng, notation, [*names, k], depth - 1)
        text = SIGNS[notation][2].format(SIGNS[notation][kind], text, k, low, high)
        combine = (sum, prod)[kind]
        return text, lambda at: combine(term(at | {k: i}) for i in range(low, at[high] + 1))
    table = ON_NAMES if depth == 1 and rng.random() < 0.6 else OPERATIONS
    value, spellings = table[rng.choice(sorted(table))]
    (x, f), (y, g) = (sample(rng, notation, names, depth - 1) for _ in range(2))
    form = spellings if isinstance(spellings, str) else spellings.get(notation, spellings[None])
    return form.format(x, y), lambda at: value(f(at), g(at))


@pytest.mark.parametrize("notation", NOTATIONS)
def test_each_notation_reads_back(notation):
    rng = random.Random(notation)
    for _ in range(120):
        text, value = sample(rng, notation, ["n"], rng.randint(1, 4))
        expr = parse(text)
        expected = [value({"n": n}) for n in range(4)]
        assert [evaluate(expr, {"n": n}) for n in range(4)] == expected, text
        assert evaluate(parse(plain(expr)), {"n": 3}) == expected[3], text


@pytest.mark.parametrize("printer", [sympy_string, lambda expr: f"${latex(expr)}$"])
def test_nzeros_exports_read_back_or_are_refused(printer):
    rng, read = random.Random(5), 0
    for _ in range(150):
        text, value = sample(rng, "sympy", ["n"], 3)
        printed = printer(parse(text))
        try:
            again = parse(printed)
        except BadInput:  # print leaves the extent of a sum to the reader
            continue
        assert evaluate(again, {"n": 3}) == value({"n": 3}), printed
        read += 1
    assert read > 100
