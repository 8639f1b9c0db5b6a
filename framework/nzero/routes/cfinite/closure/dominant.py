"""The eventual sign of a C-finite sequence with one root that is larger than all the others.

The roots are enclosed in balls, so a comparison that is said to hold does hold.
"""

from collections.abc import Callable
from fractions import Fraction
from math import lcm

from flint import acb, acb_mat, arb, ctx, fmpq, fmpq_poly

from nzero.kernel.space import Lemma

MAX_ROOTS = 48
MAX_TURN = 120  # the greatest order of a root of unity that is looked for

DOMINANT_ROOT = Lemma(
    "Dominant root",
    "Let a real sequence be a sum of terms c j^d r^j. If one term has r > 0, is larger in size"
    " at j = m than all the others together, and from m on no other gains on it, then the"
    " sequence has one sign for all j >= m.",
    "The other terms together stay smaller in size than that one, so the real part of its"
    " coefficient is not cancelled.",
)


def turns(recurrence: fmpq_poly) -> list[int]:
    """Steps that may make the largest roots, or all roots, positive. They are only suggestions."""
    if not 0 < recurrence.degree() <= MAX_ROOTS:
        return []
    roots = [root for root, _ in recurrence.numer().complex_roots() if root != 0]
    orders = []
    for root in roots:
        angle = float(root.arg().mid() / (2 * arb.pi()))
        near = Fraction(angle).limit_denominator(MAX_TURN)
        orders.append(near.denominator if abs(angle - near) < 1e-9 else 1)
    largest = (not any(abs(other) > abs(root) for other in roots) for root in roots)
    top = lcm(*(order for order, keep in zip(orders, largest, strict=True) if keep))
    return [step for step in dict.fromkeys([top, lcm(*orders)]) if step <= MAX_TURN]


def dominance(recurrence: fmpq_poly, values: list[fmpq]) -> Callable[[int], bool] | None:
    """A test of whether one term outweighs the rest from j on; None if no root is the largest.

    The sequence starts with `values` at j = 0, and obeys the recurrence.

    >>> x = fmpq_poly([0, 1])
    >>> outweighs = dominance(x**3 - x - 1, [fmpq(3), fmpq(0), fmpq(2)])  # Perrin's numbers
    >>> outweighs(1), outweighs(2)
    (False, True)
    """
    order = recurrence.degree()
    if not 0 < order <= MAX_ROOTS or recurrence(0) == 0:
        return None
    precision = 128 + order * min(16 + recurrence.numer().height_bits(), 100)
    with ctx.workprec(precision):
        roots = recurrence.numer().complex_roots()
        top, multiplicity = max(roots, key=lambda pair: abs(pair[0]).mid())
        if not top.real > 0 or not all(r is top or abs(r) < abs(top) for r, _ in roots):
            return None
        terms = [(r, d) for r, m in roots for d in range(m)]
        rows = acb_mat([[j**d * r**j for r, d in terms] for j in range(order)])
        try:
            weights = rows.solve(acb_mat([[acb(value)] for value in values[:order]])).entries()
        except ZeroDivisionError:  # the precision does not suffice
            return None
        sized = [
            (abs(c), d - multiplicity + 1, arb(1) if r is top else abs(r) / abs(top))
            for (r, d), c in zip(terms, weights, strict=True)
        ]
        lead, _, _ = sized.pop(
            next(i for i, (r, _) in enumerate(terms) if r is top) + multiplicity - 1
        )

    def outweighs(j: int) -> bool:
        if j == 0:
            return False
        with ctx.workprec(precision):
            falling = all(d <= 0 or arb(fmpq(j + 1, j)) ** d * q < 1 for _, d, q in sized)
            return falling and bool(
                sum((c * arb(j) ** d * q**j for c, d, q in sized), arb(0)) < lead
            )

    return outweighs
