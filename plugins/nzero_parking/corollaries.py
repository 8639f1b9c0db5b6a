"""What follows from the formulas: leading terms, the Airy moments, and the Riordan-Sloane form."""

from collections.abc import Iterator

from flint import fmpq

from nzero.algebra import ZERO, Scalar, symbol
from nzero.algebra.moments import central_moment
from nzero.algebra.polynomials import fraction_in
from nzero.kernel import Formula, Theorem, settle
from nzero.language import Expr, N, call, substitute
from nzero.notation import parse
from nzero.plugin import Corollary, Sequence
from nzero_parking import airy


def of_count(a: Expr) -> Iterator[Corollary]:
    """The leading term, as (1 + a/n)^(n-1) tends to e^a; and what `to_forest` shows."""
    leading = a * call("exp", a) * N ** (N - 1)
    yield Corollary("asymptotic", ("As n grows, a(n) is asymptotic to ", leading, "."), leading)
    opening = "By the breadth-first bijection, a(n) also counts the forests on "
    roots = (" labelled vertices whose roots are the labels up to ", a, ".")
    yield Corollary("forests", (opening, N + a, *roots))


def leading_term(polynomial: Scalar) -> tuple[Scalar, fmpq]:
    """The c and e with polynomial = c n^e + O(n^(e - 1/2)), where c holds `airy.MEAN`.

    By Ramanujan and Watson, E1 = sqrt(pi/8) n^(3/2) + O(n) for each fixed a.
    """
    leading = {
        i: (len(in_n) - 1 + fmpq(3 * i, 2), in_n[-1])
        for i, c in enumerate(fraction_in(polynomial, "E1")[0])
        if (in_n := fraction_in(c, "n")[0])
    }
    exponent, mean = max(e for e, _ in leading.values()), symbol(airy.MEAN)
    return sum((c * mean**i for i, (e, c) in leading.items() if e == exponent), ZERO), exponent


def of_moment(polynomial: Scalar, statistic: str, kind: str, order: int) -> Iterator[Corollary]:
    """The leading term of a moment, and the Airy moment if that is its constant."""
    constant, exponent = leading_term(polynomial)
    leading = airy.with_pi(constant) * N**exponent
    error = call("O", N ** (exponent - fmpq(1, 2)))
    text = ("As n grows, ", call("Eq", call("a", N), leading + error), ".")
    yield Corollary("asymptotic", text, leading)

    raw, central = airy.raw_moments(order), kind == "central"
    limit = central_moment(raw) if central else raw[order]
    sign = (-1) ** order if statistic == "sum" else 1
    if 2 * exponent == 3 * order and constant == sign * limit:
        which = f"{'minus ' * (sign < 0)}the {'central ' * central}moment of order {order}"
        match = f"That constant is {which} of the Airy distribution, from Takács's recurrence."
        yield Corollary("airy", match, airy.with_pi(limit))


def riordan_sloane(mean_area: Sequence) -> Iterator[Corollary]:
    """The mean area for a = 1, through the mean total height of rooted labelled trees."""
    height = parse("n!/n^(n - 1)*Sum(n^k/k!, (k, 0, n - 2))")
    formula = (substitute(height, {"n": N + 1}) - N) / 2
    if isinstance(settle(mean_area, Formula(formula), 0), Theorem):
        text = (
            "Also ",
            call("Eq", call("a", N), (call("W", N + 1) - N) / 2),
            ", where ",
            call("Eq", call("W", N), height),
            " is Riordan and Sloane's mean total height of a rooted labelled tree on n vertices.",
        )
        yield Corollary("riordan-sloane", text, formula)
