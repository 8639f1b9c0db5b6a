"""A sum of u(k) v(n - k), where u and v are P-recursive: a product of generating functions."""

from __future__ import annotations

from nzero.algebra import ZERO, Surd
from nzero.algebra.operators import composed
from nzero.errors import NoBound
from nzero.kernel.space import Lemma, Step
from nzero.language import Expr, Iterated, N, substitute
from nzero.routes.precursive import rules
from nzero.routes.precursive.differential import (
    Function,
    coefficient_recurrence,
    differential_equation,
    solution_of,
)
from nzero.routes.precursive.element import Element, Solution, annihilator
from nzero.routes.precursive.region import Affine, Ray, Tail, on_tail, refusal

MAX_EARLY_TERMS = 200

CONVOLUTION = Lemma(
    "Convolution of P-recursive sequences",
    "The convolution of two P-recursive sequences is P-recursive.",
    "A recurrence and its first cases give a linear differential equation for each generating"
    " function. So the derivatives of their product span a space of finite dimension over the"
    " rational functions. Exact elimination finds a relation among them, and comparing"
    " coefficients in it gives a recurrence.",
)


def read_convolution(
    u: Expr, v: Expr, expr: Iterated, low: Affine, high: Affine, ray: Ray
) -> Element:
    """The sum of u(k) v(n - k) for k from `low`, a constant, to `high`, which is n - j."""
    k, j = int(low.c.p), -int(high.c.p)
    name = f"convolution {u} {v} {k} {j}"

    def solve() -> Solution:
        f, g = (_series(substitute(w, {"n": N + i}), ray.tail) for w, i in ((u, k), (v, j)))
        operator, start = coefficient_recurrence(*differential_equation(f * g))
        text = (expr, f" holds a convolution with a recurrence of order {len(operator) - 1}.")
        ray.tail.steps.append(Step("convolution", text, (), CONVOLUTION))
        return Solution(name, operator, start)

    return ray.tail.once(name, solve).term(high - low, ray)


def _series(term: Expr, outer: Tail) -> Function:
    """The generating function of an expression, which is shown to be defined for all n >= 0."""
    (operator, start), tail = on_tail(
        0, outer.setting, lambda t: annihilator(t, [rules.read(term, ray) for ray in t.rays()])
    )
    if start > MAX_EARLY_TERMS:
        raise refusal(term, f"in a convolution, it must be regular from n = {MAX_EARLY_TERMS} on")
    values = list(map(outer.setting.evaluator(term), range(start)))
    if any(isinstance(value, Surd) for value in values):
        raise NoBound("the terms of a convolution must be rational")
    outer.steps += tail.steps
    early = [
        sum(
            (composed(p, {"n": ZERO + n}) * values[n - i] for i, p in enumerate(operator[: n + 1])),
            ZERO,
        )
        for n in range(start)
    ]
    return solution_of(f"series {term}", operator, early)
