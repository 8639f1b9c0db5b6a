"""The recurrence for the coefficients of a series, with the step that shows it to a reader."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from nzero.algebra.polynomials import Coefficients, fraction_in
from nzero.errors import NoBound, TooLarge
from nzero.kernel import Lemma, Step
from nzero.language import Expr, Sym, Text, add, call, expression, substitute
from nzero.routes.precursive.differential import (
    Function,
    T,
    coefficient_recurrence,
    differential_equation,
)

_MOST_SHOWN = 120  # terms of a differential equation in a derivation

D_FINITE = Lemma(
    "D-finite closure",
    "A polynomial, over the rational functions, in algebraic series and in series whose derivative"
    " or logarithmic derivative is algebraic, obeys a linear differential equation with polynomial"
    " coefficients. Its coefficients obey a linear recurrence with polynomial coefficients.",
    "The derivatives of such a polynomial lie in a space of finite dimension over the rational"
    " functions, and exact elimination finds a linear relation among them. Comparing the"
    " coefficients of each power of the variable in that relation gives the recurrence.",
)


@contextmanager
def within_limits() -> Iterator[None]:
    """A derivation that grows too large is no fault of the input."""
    try:
        yield
    except TooLarge as error:
        raise NoBound(f"no differential equation was derived: {error.cause}") from error


def coefficient_law(
    f: Function, subject: str, name: str, t: str, **about: Any
) -> tuple[Coefficients, int, Step]:
    """A recurrence for the coefficients of a series, its first n, and why. Its name is name(t).

    `about` are the witness's fields that say which series it is, if not the generating function.
    """

    def derivative(order: int) -> Expr:
        return call(name + "'" * order, Sym(T))

    equation, rest = differential_equation(f)
    text: Text = (f"{subject} obeys a linear differential equation of order {len(equation) - 1}.",)
    if sum(len(fraction_in(q, T)[0]) for q in equation) <= _MOST_SHOWN:
        terms = (expression(q, factored=True) * derivative(i) for i, q in enumerate(equation) if q)
        shown = call("Eq", add(*reversed(list(terms))), expression(rest))
        text = (f"{subject}, ", derivative(0), ", obeys ", shown, ".")
        text = tuple(x if isinstance(x, str) else substitute(x, {T: Sym(t)}) for x in text)
    *weights, right = (substitute(expression(q), {T: Sym(t)}) for q in (*equation, rest))
    if len(equation) == 1:
        value = right / weights[0] if rest != 0 else right
        text = (f"{subject} works out to ", value, ".")
    witness = {
        "kind": "differential-equation",
        "variable": Sym(t),
        "coefficients": weights,
        "right": right,
        **about,
    }
    step = Step("differential equation", text, (), D_FINITE, witness=witness)
    return *coefficient_recurrence(equation, rest), step
