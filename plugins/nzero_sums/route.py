"""The route's bound and horizon: the P-recursive rules, with sums read as master sums."""

from __future__ import annotations

from math import factorial
from typing import Any

from attrs import evolve, frozen

from nzero.errors import NoBound
from nzero.kernel import Bound, Equation, Formula, Horizon, LinearRecurrence, Sequence, Step
from nzero.language import Expr, Iterated, tree
from nzero.language.evaluate import MAX_SUMMANDS
from nzero.language.rows import redone_depth
from nzero.routes.precursive import PRecursive
from nzero.routes.precursive.element import Element
from nzero.routes.precursive.region import Ray, Setting, Summation
from nzero.routes.precursive.space import CLOSURE, annihilated
from nzero.routes.precursive.witness import OfFormula
from nzero_sums.masters import Reducer
from nzero_sums.reading import pieces_of

_SUMMANDS = 10**6  # that the terms of a search may take


@frozen
class OfMasters(PRecursive):
    """A term of a d-fold sum costs about n^d summands, and the recurrence gives it for less."""

    def continued(self, sequence: Sequence) -> Sequence:
        """The same terms, for a fit. The kernel compares those of the definition."""
        solution = LinearRecurrence(self.coefficients).solution(sequence, self.start)
        solution.effort = sequence.effort
        return solution


def bound_of(sequence: Sequence) -> Bound:
    """The bound of a sequence that a formula defines."""
    assert sequence.defined_by
    expr, start = sequence.defined_by.statement.expr, sequence.defined_by.start
    # The first n terms take up to n^power/power summands.
    power = redone_depth(expr) + 1
    sequence.effort = min(sequence.effort, max(int((power * _SUMMANDS) ** (1 / power)), 10))
    found = bound(expr, start, frozenset(sequence.auxiliaries))
    if power > 2:  # the bound says how many terms a proof needs
        sequence.effort = min(sequence.effort, 96 // min(power - 1, 6))
    return found


def bound(expr: Expr, start: int, foreign: frozenset[str] = frozenset()) -> Bound:
    """The bound of a sequence that is `expr` for n >= `start`.

    >>> from nzero.notation import parse
    >>> bound(parse("Sum(Sum(binomial(n, j), (j, 0, k)), (k, 0, n))"), 0).space.coefficients
    (n + 1, -2*n - 4)
    """
    space, steps = annihilated(expr, start, Setting(foreign, summation=_summation(expr)))
    text = ("By reduction to master sums, a(n) ", *space.describe(), ".")
    found: Any = OfFormula(expr, (space.coefficients, space.start))
    # The first n terms take at least about n^power/power! summands.
    power = redone_depth(expr) + 1
    affordable = min(space.affordable, int((factorial(power) * MAX_SUMMANDS / 2) ** (1 / power)))
    if space.start - start > affordable:
        raise NoBound(
            f"the recurrence of the sum holds only from n = {space.start} on,"
            f" and a proof may compare only {affordable:,} cases"
        )
    own = OfMasters(space.coefficients, space.start, affordable)
    return Bound(own, Step("closure", text, steps, CLOSURE, witness=found))


def horizon(statement: Formula | Equation, sequence: Sequence, start: int) -> Horizon:
    """The horizon of a claim that holds a sum, about a sequence with a P-recursive bound."""
    for known in (b for b in sequence.bounds() if isinstance(b, Bound) and not b.hypothesis):
        if isinstance(own := known.space, PRecursive):
            break
    else:
        raise NoBound
    found = own.by_closure(statement, sequence, start, _summation(statement.residual_expression()))
    premises = (known.derivation, *found.step.premises)
    return evolve(found, step=evolve(found.step, premises=premises))


def _summation(expr: Expr) -> Summation:
    """The rule for the sums in an expression. They share their masters, and one budget."""
    reducer, several = Reducer(), _outer_sums(expr) > 1

    def summation(part: Iterated, ray: Ray) -> Element | None:
        try:
            pieces = pieces_of(part, ray, reducer.work)
        except NoBound:
            if several:  # the P-recursive rules may cover this one
                return None
            raise
        return reducer.total(pieces)

    return summation


def _outer_sums(expr: Expr) -> int:
    return 1 if isinstance(expr, Iterated) else sum(map(_outer_sums, tree.children(expr)))
