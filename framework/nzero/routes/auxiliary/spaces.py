"""Two proof routes: counting cases for A(n) + B(n) E(n), and comparing with a proved formula."""

from contextlib import suppress
from typing import Any

from attrs import frozen

from nzero.algebra import Scalar, parameters_of
from nzero.errors import NoBound, OutOfTerms, TooLarge
from nzero.kernel import Conjecture, Refutation
from nzero.kernel.recurrence import LinearRecurrence
from nzero.kernel.sequence import Sequence
from nzero.kernel.space import Horizon, Lemma, Space, Step
from nzero.kernel.statements import Equation, Formula, SequenceStatement
from nzero.language import Expr, N, Sym, call, expression
from nzero.routes.auxiliary.atoms import at, degree
from nzero.routes.auxiliary.beyond import search_beyond
from nzero.routes.auxiliary.normal_form import NormalForm, normal_form
from nzero.routes.witness import LazyWitness

# Equal normal forms need no cases. Where N0 is at most this, they are compared all the same.
_MOST_CASES_RECHECKED = 24

NORMAL_FORM = Lemma(
    "Normal form",
    "Write two formulas as rational functions of n, the parameters, the auxiliaries, and powers,"
    " factorials and partial sums of the exponential series. If the two rational functions are"
    " equal, the formulas agree at every n where no divisor is 0 and no factorial has a negative"
    " argument.",
    "Each rewriting is an identity at such n: the laws of exponents and of factorials,"
    " taking a term off a sum, and shifting its index once the polynomial in its summand is written"
    " in falling factorials. An identity of rational functions stays true when values are put"
    " for its variables, if no divisor becomes 0.",
)


@frozen
class LinearInAuxiliary(Space):
    """Level `level` in a rising chain of linear spaces of sequences, by `lemma`.

    With E the sequence called `auxiliary`, the lemma says of each level d >= `level` that it holds
    n^i if `step` i + `plain` <= d, that it holds n^i E if `step` i + `weighted` <= d, and that a
    sequence in it is 0 if its first d + `slack` terms are.
    """

    auxiliary: str
    level: int
    slack: int
    step: int
    plain: int
    weighted: int
    lemma: Lemma

    route = "auxiliary"

    @property
    def n0(self) -> int:
        """How many terms fix a sequence in this level."""
        return self.level + self.slack

    @property
    def degrees(self) -> tuple[int, int]:
        """The greatest degrees of A and B for which A + B E lies in this level."""
        return (self.level - self.plain) // self.step, (self.level - self.weighted) // self.step

    def horizon(self, statement: SequenceStatement, sequence: Sequence, start: int) -> Horizon:
        if not isinstance(statement, Formula):
            raise NoBound("")
        name, form = self.auxiliary, normal_form(statement.expr, sequence, start)
        others = parameters_of([form.value]) & sequence.auxiliaries.keys() - {name}
        linear = degree(form.value, name) in ((0, 0), (1, 0)) and degree(form.value, "n")[1] == 0
        if form.has_atoms or others or not linear:
            raise NoBound(f"the claim is not A + B*{name} with polynomials A and B")
        a = at(form.value, name, 0)
        b = at(form.value, name, 1) - a
        level = max(self.level, self._level(a, self.plain), self._level(b, self.weighted))
        stop = sequence.offset + level + self.slack
        # The lemma counts from the first term, whatever the claim says or leaves out there.
        head = range(sequence.offset, min(form.threshold, stop))
        if not _agrees(sequence, a, b, sequence.auxiliaries[name], head):
            raise NoBound(f"as A + B*{name} with polynomials A and B, the claim is not an identity")
        text = (
            "The claim is ",
            Sym("A") + Sym("B") * Sym(name),
            f" with polynomials A and B, and lies in level {level}. So does the difference of the"
            f" two sides, which is 0 if its first {level + self.slack} terms are."
            + (f" Those before n = {head.stop} are, with A and B written out." if head else ""),
        )
        n0 = level + self.slack + max(form.threshold - max(stop, start), 0)
        rewriting = (_rewriting(form.threshold),) if form.threshold > start else ()
        found: Any = _Level(a, b, name, level, level + self.slack, _formulas(sequence))
        step = Step("level", text, rewriting, self.lemma, witness=found)
        return Horizon(max(stop, form.threshold), step, n0)

    def _level(self, coefficient: Scalar, base: int) -> int:
        return self.level if coefficient == 0 else self.step * degree(coefficient, "n")[0] + base


def _formulas(sequence: Sequence) -> dict[str, Expr]:
    return {name: x.formula for name, x in sequence.auxiliaries.items() if x.formula}


@frozen
class _Level(LazyWitness):
    """The claim is `a` + `b` times the auxiliary, and so many `cases` decide in its level."""

    a: Scalar
    b: Scalar
    auxiliary: str
    level: int
    cases: int
    formulas: dict[str, Expr]

    kind = "level"

    def fields(self) -> dict[str, Any]:
        parts = {"A": expression(self.a), "B": expression(self.b), "auxiliary": Sym(self.auxiliary)}
        return parts | {"level": self.level, "cases": self.cases, "where": self.formulas}


def _agrees(sequence: Sequence, a: Scalar, b: Scalar, auxiliary: Sequence, cases: range) -> bool:
    try:
        return all(
            sequence.term(n) == at(a, "n", n) + at(b, "n", n) * auxiliary.term(n) for n in cases
        )
    except OutOfTerms as shortage:
        raise NoBound(f"the terms ran out ({shortage})") from None


def _rewriting(threshold: int) -> Step:
    text = ("The claim equals its normal form for ", call("Ge", N, threshold), ".")
    return Step("normal form", text, (), NORMAL_FORM)


@frozen
class KnownFormula(Space):
    """The one sequence that `formula` gives from the first index on. Proving it took `n0` terms.

    Up to n = `farthest`, one value of the formula is cheap enough to serve as a counterexample.
    """

    formula: Expr
    n0: int
    farthest: int = 1000

    route = "auxiliary"

    def difference(
        self, statement: SequenceStatement, sequence: Sequence, start: int
    ) -> NormalForm:
        """What the statement says is 0, with the formula put for a(n)."""
        if not isinstance(statement, Formula | Equation | LinearRecurrence):
            raise NoBound("the proved formula does not decide this kind of claim")
        return normal_form(statement.residual_expression(), sequence, start, own=self.formula)

    def refute(self, sequence: Sequence, conjecture: Conjecture) -> Conjecture | Refutation:
        return search_beyond(self, sequence, conjecture)

    def horizon(self, statement: SequenceStatement, sequence: Sequence, start: int) -> Horizon:
        difference = self.difference(statement, sequence, start)
        if difference.value != 0:
            _search(statement, sequence, start, difference.threshold, difference.value)
            raise NoBound("the claim's normal form is not that of the proved formula")
        stop = difference.threshold
        if stop > start or self.n0 <= _MOST_CASES_RECHECKED:
            stop = max(stop, sequence.offset + self.n0)
        text = (
            "With that formula for a(n), the two sides have the same normal form, which holds for ",
            call("Ge", N, difference.threshold),
            ".",
        )
        witness: dict[str, Any] = {"kind": "known formula", "form": self.formula}
        if statement != Formula(self.formula):
            witness["difference"] = statement.residual_expression()
        witness |= {"from": difference.threshold, "where": _formulas(sequence)}
        step = Step("normal form", text, (), NORMAL_FORM, witness=witness)
        return Horizon(stop, step, max(self.n0, stop - start))


def _search(
    statement: SequenceStatement, sequence: Sequence, start: int, threshold: int, difference: Scalar
) -> None:
    """Compute the terms up to a counterexample, so that the kernel's own search reaches it.

    A difference of degree d in n can be made to vanish at about d places for each of its
    coefficients, which may be more than the kernel would try.
    """
    names = parameters_of([difference]) & sequence.auxiliaries.keys()
    coefficients = 1 + sum(degree(difference, name)[0] for name in names)
    stop = threshold + coefficients * (degree(difference, "n")[0] + 1)
    if stop > start + sequence.effort:
        with suppress(OutOfTerms, TooLarge):
            next(statement.failures(sequence, start, stop), None)
