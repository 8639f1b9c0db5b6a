"""Showing that an expression is 0: by clearing its divisors, and by induction on its sums."""

from nzero.algebra import Scalar
from nzero.algebra.operators import numerator
from nzero.algebra.polynomials import fraction_in
from nzero.errors import NoBound, Undefined
from nzero.kernel import Equation, Formula, Lemma
from nzero.language import Expr, N, Num, substitute, walk
from nzero.language.linear import UNKNOWN
from nzero.language.tree import calls
from nzero_induction.atoms import Atoms, limits_of
from nzero_induction.candidates import Fails, explicit, proved
from nzero_induction.eventually import Eventually
from nzero_induction.exponents import zero_by_exponents
from nzero_induction.signs import Signs

MAX_SUMS = 6  # that are removed, one after another

CLEARING = Lemma(
    "Clearing denominators",
    "Let an expression be built from some parts by sums, products and quotients. Where the parts"
    " are defined and no divisor is 0, the expression is 0 if its numerator is.",
    "Bring it to lowest terms as a fraction in the parts. The denominator divides a product of"
    " numerators of divisors, so it is not 0.",
)
STEP = Lemma(
    "Induction on a sum",
    "If E(m) = 0, and E(n + 1) - q(n) E(n) = 0 for all n >= m, then E(n) = 0 for all n >= m.",
    "By induction on n. The factor q is chosen so that a sum or product in E cancels, as that"
    " gains only a few terms from n to n + 1.",
)


def by_routes(expr: Expr, signs: Signs, start: int) -> Eventually:
    """The expression as it stands, by the other routes."""
    if not calls(expr, UNKNOWN):
        return proved(explicit(expr, start), Formula(Num(0)), start)
    statement = Equation(expr, Num(0))
    return proved(
        signs.sequence, statement, max(start, signs.sequence.offset - statement.span()[0])
    )


def as_fraction(expr: Expr, signs: Signs, start: int) -> Eventually:
    """The expression as a fraction in atoms. The running sums are removed from its numerator."""
    atoms = Atoms(start)
    levels, factors = [numerator(atoms.value(expr))], list[Scalar]()
    while name := _outermost_sum(atoms, levels[-1]):
        if len(factors) == MAX_SUMS:
            raise NoBound(f"induction would have to remove more than {MAX_SUMS} sums")
        following = atoms.value(substitute(atoms.expression(levels[-1]), {"n": N + 1}))
        factors.append(_lead(following, name) * atoms.inverse(_lead(levels[-1], name)))
        levels.append(numerator(following - factors[-1] * levels[-1]))
    if not (factors or atoms.divisors or atoms.parts) and levels[-1] != 0:
        raise NoBound

    found, rest = Eventually(atoms.start), atoms.expression(levels[-1])
    shown: frozenset[Expr] = frozenset()
    if levels[-1] != 0:
        try:
            found = by_routes(rest, signs, atoms.start)
            shown = frozenset(atoms.meanings[name] for name in atoms.among(levels[-1]))
        except Fails:
            raise
        except NoBound as reason:
            try:
                found = zero_by_exponents(rest, signs, atoms.start)
            except NoBound:
                raise reason from None
    found |= signs.secured(atoms, shown)
    text = ("No divisor is 0 for ", found.where, ", and what is left of the numerator, ", rest)
    witness = {"kind": "numerator", "numerator": rest, "from": found.start}
    found = found.so("numerator", (*text, ", is 0 there."), CLEARING, witness)
    for level, factor in zip(levels[-2::-1], factors[::-1], strict=True):
        found = _from_base_case(atoms.expression(level), atoms.expression(factor), signs, found)
    return found


def _outermost_sum(atoms: Atoms, polynomial: Scalar) -> str | None:
    names = [name for name in atoms.among(polynomial) if limits_of(atoms.meanings[name])]
    return max(names, key=lambda name: len(list(walk(atoms.meanings[name]))), default=None)


def _lead(value: Scalar, name: str) -> Scalar:
    above, below = fraction_in(value, name)
    return above[-1] / below[-1] if above else value


def _from_base_case(expr: Expr, factor: Expr, signs: Signs, step: Eventually) -> Eventually:
    try:
        if signs.values(expr, step.cycle) != [0]:
            raise Fails(step.start)
    except Undefined:
        raise Fails(step.start) from None
    text = (expr, f" is 0 at n = {step.start}, and if it is 0 at n then it is 0 at n + 1.")
    witness = {"kind": "induction on a sum", "term": expr, "factor": factor, "from": step.start}
    return step.so("induction on a sum", text, STEP, witness)
