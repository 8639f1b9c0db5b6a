"""The sequence of an unknown's coefficients, and the spaces that hold it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import count
from typing import Any

from attrs import evolve, frozen

from nzero.algebra import ONE, Scalar, Surd
from nzero.algebra.operators import degree_in, denominator
from nzero.algebra.polynomials import polynomial_in
from nzero.errors import NoBound, TooLarge
from nzero.kernel import Bound, Horizon, Lemma, RationalGF, Sequence, SequenceStatement, Space, Step
from nzero.language.expansion import MAX_TERMS
from nzero.routes.algebraic import AlgebraicEquation
from nzero.routes.cfinite import CFinite
from nzero.routes.grammar.equations import ROUTE, Solver
from nzero.routes.grammar.parametrisation import continued_root, from_powers_of_y
from nzero.routes.grammar.recurrence import recurrence_bound
from nzero.routes.grammar.system import System

DEFINED_TERMS = 100  # that always come from the definition, and so test the equation

CRAMER = Lemma(
    "Linear systems",
    "In a proper linear system, let d be the sum over the equations of their greatest power of t."
    " Then each unknown is a quotient of two polynomials of degree at most d.",
    "By Cramer's rule it is a quotient of two determinants, with a row for each equation.",
)

COMMON_ROOT = Lemma(
    "Equations with a common root",
    "Let a power series F be a root of an irreducible P, of degrees d in F and h in t. Let Q have"
    " degrees d' and h'. If P divides Q, or if Q(t, F) has an order above d h' + d' h, then"
    " Q(t, F) = 0.",
    "The resultant of P and Q in F is a combination of the two, so its order is at least that of"
    " Q(t, F). Its degree is at most d h' + d' h. So it is 0, and P divides Q.",
)


@frozen
class Roots(Space):
    """The sequences whose generating function is a root of an irreducible `equation`."""

    equation: AlgebraicEquation

    route = ROUTE

    def horizon(self, statement: SequenceStatement, sequence: Sequence, start: int) -> Horizon:
        if not isinstance(statement, AlgebraicEquation) or not start == statement.offset == 0:
            raise NoBound
        if any(isinstance(c, Surd) for p in statement.coefficients for c in p):
            raise NoBound
        ours, theirs = _polynomial(self.equation), _polynomial(statement)
        if degree_in(denominator(theirs / ours), "_F") == 0:
            text = "The equation that was derived divides the one that is stated."
            return Horizon(1, Step("division", text, (), COMMON_ROOT))
        order = self.equation.degree * degree_in(theirs, "_t")
        order += statement.degree * degree_in(ours, "_t")
        text = f"The resultant of the two equations has degree at most {order}."
        return Horizon(order + 1, Step("resultant", text, (), COMMON_ROOT))

    def excludes(self, sequence: Sequence) -> bool:
        terms = sequence.terms(min(sequence.known, sequence.effort))
        return bool(self.equation.residual(terms, len(terms)))


def _polynomial(equation: AlgebraicEquation) -> Scalar:
    return polynomial_in([polynomial_in(p, "_t") for p in equation.coefficients], "_F")


class SystemSequence(Sequence):
    """a(n) is the coefficient of t^(n + `shift`) in an unknown of a proper system, for n >= 0."""

    from_grammar = True

    def __init__(self, solver: Solver, unknown: str, shift: int = 0) -> None:
        self.solver, self.unknown, self.shift = solver, unknown, shift
        self._equation: AlgebraicEquation | None = None

    def generate(self) -> Iterator[object]:
        """The terms by their definition. Far out, an equation that is proved gives them faster."""
        head = []
        for term in self.defined_terms():
            head.append(ONE * term)
            yield term
            if len(head) >= DEFINED_TERMS and (curve := self._proved_curve()):
                break
        else:
            return
        while len(head) < MAX_TERMS:
            length = min(len(head) * 3 // 2, MAX_TERMS)
            root = continued_root(curve, head, length)
            assert root is not None
            head += (new := [root[n] for n in range(len(head), length)])
            yield from new
        raise TooLarge(f"a series is expanded to at most {MAX_TERMS:,} terms")

    def _proved_curve(self) -> Any:
        """The equation, if it has been derived and the known terms single out its root."""
        if self._equation is None or self.solver.system.parameters:
            return None
        determined = self._equation.slope(self.terms(self.known))
        return determined and from_powers_of_y(self._equation.coefficients)

    def defined_terms(self) -> Iterator[Scalar]:
        """The terms, from the definition alone."""
        return (self.solver.system.coefficient(self.unknown, n) for n in count(self.shift))

    def routes(self) -> Iterable[Callable[[], Bound]]:
        return self.bound, self.recurrence_bound

    def bound(self) -> Bound:
        """A C-finite bound if the series is rational, and otherwise its algebraic equation."""
        if self.solver.system.is_linear:
            length = _cramer_degree(self.solver.system) + 1 + max(-self.shift, 0)
            space = CFinite(0, length)
            text = ("The system is linear, so a(n) ", *space.describe(), ".")
            return Bound(space, Step("linear", text, (self.solver.premise,), CRAMER, ROUTE))
        equation, step = self.solver.equation(self.unknown, self.shift)
        self._equation = equation
        if equation.degree > 1:
            return Bound(Roots(equation), step)
        constant, lead = equation.coefficients
        space = CFinite.of_gf(RationalGF.of(tuple(-c for c in constant), lead, 0, 0))
        text = ("So it is rational, and a(n) ", *space.describe(), ".")
        return Bound(space, Step("denominator", text, (step,), route=ROUTE))

    def recurrence_bound(self) -> Bound:
        """The P-recursive bound that the algebraic equation gives."""
        algebraic = next(self.bounds())
        if not isinstance(algebraic, Bound) or not isinstance(algebraic.space, Roots):
            raise NoBound
        found = recurrence_bound(algebraic.space.equation)
        premises = (algebraic.derivation, *found.derivation.premises)
        return evolve(found, derivation=evolve(found.derivation, premises=premises))


def _cramer_degree(system: System) -> int:
    sides = [side for side in system.equations.values() if isinstance(side, tuple)]
    return sum(max((term.run for term in side), default=0) for side in sides)
