"""Statements about a sequence, proved from its law.

The gap between the two sides of a claim is a rational function of a few atoms, and so are its
shifts. Linear algebra finds a recurrence between them, and Coq computes the first cases.
"""

from collections import defaultdict
from math import lcm

from attrs import frozen
from flint import fmpq

from nzero.algebra import ZERO, Scalar, symbol
from nzero.algebra.operators import with_integer_coefficients
from nzero.kernel import Equation, Formula, LinearRecurrence, RationalGF
from nzero.language import Add, Call, Expr, Mul, N, Num, add, call, expression
from nzero.language.linear import shift_of
from nzero.language.tree import calls
from nzero.plugin import Form
from nzero_coq.atoms import Atoms, calculated
from nzero_coq.dependencies import dependency, likely_length
from nzero_coq.domains import LATEST_START, Tail
from nzero_coq.printing import Values
from nzero_coq.setting import Script
from nzero_coq.sums import with_named_sums
from nzero_coq.syntax import Refused, lemma, listing, numeral, rationals

ORDERS = (0, 1, 2, 3, 4, 6, 9, 13, 19, 28, 40)  # up to which a recurrence is looked for, in turn

KINDS = {
    Formula: "formula",
    Equation: "equation",
    LinearRecurrence: "recurrence",
    RationalGF: "gf",
}


@frozen
class Proved:
    """A proposition that a script has a lemma for, which needs the terms up to a(`last`)."""

    proposition: str
    last: int


def kind_of(form: Form) -> str:
    return KINDS.get(type(form.statement), type(form.statement).__name__)


def prove(form: Form, name: str, script: Script, offset: int) -> Proved:
    """Add the lemma `name` for one form of a result."""
    statement = form.statement
    if type(statement) not in KINDS or form.start is None:
        raise Refused(f"a statement of the kind {kind_of(form)} is not covered")
    if isinstance(statement, RationalGF):
        if form.start != offset or statement.offset != offset:
            raise Refused("the generating function gives only the later terms")
        return _generating_function(statement, name, script)
    (equation,) = statement.display()
    assert isinstance(equation, Call)
    left, right = equation.args
    if (coefficients := _constant_coefficients(left, right)) is None:
        return _equation(left, right, form.start, name, script)
    known, last = _recurrence(coefficients, form.start, f"{name}_recurs", script)
    proposition = _for_all(left, right, form.start)
    script.parts.append(lemma(name, proposition, [known]))
    return Proved(proposition, last)


def _for_all(left: Expr, right: Expr, start: int) -> str:
    return f"forall n : Z, ({start} <= n)%Z -> {Values().equation(left, right)}"


def _constant_coefficients(left: Expr, right: Expr) -> list[int] | None:
    """The coefficients, if the equation is plainly a `combination` of a(n), a(n - 1), ..."""
    found: dict[int, fmpq] = defaultdict(fmpq)
    for sign, side in ((1, left), (-1, right)):
        for term in side.terms if isinstance(side, Add) else [side] * (side != Num(0)):
            match term:
                case Mul((Num(c), read)):
                    pass
                case _:
                    c, read = fmpq(1), term
            if (i := shift_of(read)) is None or i > 0 or read != call("a", N + i):
                return None
            found[-i] += sign * c
    if found[0] == 0:
        return None
    return [int(c) for c in with_integer_coefficients([found[i] for i in range(max(found) + 1)])]


def _recurrence(coefficients: list[int], start: int, name: str, script: Script) -> tuple[str, int]:
    """The step that proves any spelling of a recurrence, and the last term that it needs."""
    last = start - 1
    known = script.recurrences.get(tuple(coefficients))
    if known is None or known[0] > start:
        last = _equation(combination(coefficients), Num(0), start, name, script).last
        known = script.recurrences[tuple(coefficients)] = start, name
    script.theories.add("Combinations")
    return f"intros n late. spelled_out ({known[1]} n ltac:(lia)).", last


def _equation(left: Expr, right: Expr, start: int, name: str, script: Script) -> Proved:
    proposition = _for_all(left, right, start)
    reads = [shift_of(term) for side in (left, right) for term in calls(side, "a")]
    sides = [with_named_sums(side, script, start) for side in (left, right)]
    if None in reads or len(reads) != sum(len(calls(side, "a")) for side in sides):
        raise Refused("the claim reads other terms than a(n), a(n - 1), ...")
    atoms, relation = _recurrence_of(sides[0] - sides[1], script, start)
    late = atoms.domain.start
    if late > start + LATEST_START:
        raise Refused(f"more than {LATEST_START} first cases would have to be computed")

    gap, printer = f"{name}_gap", script.printer()
    difference = f"({printer.show(sides[0])}) - ({printer.show(sides[1])})"
    script.parts.append(f"Definition {gap} (a : Z -> Q) (n : Z) : Q := {difference}.")
    places = [f"({printer.index(N - i)})%Z" for i in range(len(relation))]
    weights = [f"({atoms.show(expression(p, factored=True))})" for p in relation]
    total = " + ".join(f"{p} * {gap} a {n}" for p, n in zip(weights, places, strict=True))
    induction = f"by_induction ({gap} a) {numeral(start)} {numeral(late)} _ _ n from"
    steps = [
        f"intros n from. apply no_gap. refine ({induction}); clear n from.",
        f"{{ early_cases {gap} tabled. }}" if late > start else "{ intros. lia. }",
        "intros n late before.",
        *atoms.steps(),
        f"assert (relation : {total} == 0) by (unfold {gap}; algebra).",
        *(f"rewrite (before {n}) in relation by lia." for n in places[1:]),
        f"apply (solved {weights[0]} relation); [nonzero|ring].",
    ]
    script.parts.append(lemma(name, proposition, steps))
    script.theories.add("Induction")
    return Proved(proposition, late - 1 + max((i for i in reads if i is not None), default=0))


def _recurrence_of(gap: Expr, script: Script, start: int) -> tuple[Atoms, list[Scalar]]:
    """Polynomials with p0 gap(n) + p1 gap(n - 1) + ... = 0, and the calculation that shows it."""

    def shifts(order: int) -> tuple[Atoms, list[Scalar]]:
        points = [{"n": symbol("n") - i} for i in range(order, -1, -1)]
        return calculated(
            script.laws,
            lambda: Tail(start + order),
            lambda atoms: [atoms.value(gap, point) for point in points],
        )

    for most in ORDERS:
        atoms, values = shifts(most)
        if (length := likely_length(values, "n")) is None:
            continue
        if length <= most:
            atoms, values = shifts(length - 1)
        if (found := dependency(values, "n")) and len(found) == length:
            relation = list(with_integer_coefficients(found[::-1]))
            atoms.require_nonzero(relation[0])
            return atoms, relation
    raise Refused(f"the two sides obey no common recurrence of order up to {ORDERS[-1]}")


def combination(coefficients: list[int]) -> Expr:
    """q0 a(n) + q1 a(n - 1) + ..."""
    return add(*(c * call("a", N - i) for i, c in enumerate(coefficients) if c))


def _generating_function(gf: RationalGF, name: str, script: Script) -> Proved:
    if min(gf.offset, gf.lowest) < 0:
        raise Refused("the generating function has negative powers")
    if not all(isinstance(c, fmpq) for c in gf.numerator + gf.denominator):
        raise Refused("the generating function has coefficients that are not rational numbers")
    scale = lcm(*(int(c.q) for c in gf.denominator))
    below = [int(c * scale) for c in gf.denominator]
    above = [*[ZERO] * gf.lowest, *(c * scale for c in gf.numerator)]
    late = max(len(above), gf.offset + gf.order)
    recurs, last = _recurrence(below, late, f"{name}_recurs", script)
    proposition = (
        f"polynomial {listing(below)} * generating_function a {gf.offset}"
        f" === polynomial {rationals(above)}"
    )
    steps = [
        f"apply (rational_series {listing(below)}%Z _ {late} tabled); [|by_computation].",
        recurs,
    ]
    script.parts.append(lemma(name, proposition, steps))
    script.theories.add("RationalSeries")
    return Proved(proposition, max(last, late - 1))
