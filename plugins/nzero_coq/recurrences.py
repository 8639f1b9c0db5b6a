"""A sequence that is given by its first terms and a linear equation."""

from collections.abc import Callable

from nzero.algebra import Scalar
from nzero.kernel import Equation
from nzero.language import Add, Call, Expr, Iterated, Mul, Num, expression, free_names, walk
from nzero.language.linear import shift_of, shifts
from nzero.language.tree import calls
from nzero.plugin import Result, Sequence
from nzero_coq.atoms import calculated
from nzero_coq.domains import Tail
from nzero_coq.printing import Values, is_polynomial
from nzero_coq.setting import Script, Setting, tabled
from nzero_coq.sums import with_named_sums
from nzero_coq.syntax import Refused, lemma, numeral, rationals, require_known


def setting(result: Result, sequence: Sequence) -> Setting:
    require_known(result.spec.params, {"equation", "initial"})
    if not (sequence.defined_by and type(sequence.defined_by.statement) is Equation):
        raise Refused("the definition is not one equation")
    equation = sequence.defined_by.statement
    return defined_by(equation.left, equation.right, sequence.defined_by.start, sequence)


def defined_by(left: Expr, right: Expr, start: int, sequence: Sequence) -> Setting:
    """The sequence that obeys left = right for n >= `start`, with the terms before that given."""
    for side in (left, right):
        _require_linear(side, None)
    reads = shifts(Add((left, right))) or {0}
    top, offset = max(reads), sequence.offset
    initial = rationals(sequence.terms(start + top - offset))
    equation, first = Values().equation(left, right), numeral(offset)
    definition = (
        f"Definition defined : Prop :=\n  begins a {first} {initial} /\\\n"
        f"  forall n : Z, ({start} <= n)%Z -> {equation}."
    )
    script = Script(theories={"Recursion"})
    one, other = (with_named_sums(side, script, start) for side in (left, right))
    script.law("a", one, other, start, ["exact (proj2 given n)."], range(min(reads), top + 1))

    def both(part: Callable[[Expr, int], Expr]) -> str:
        marked = Values(marked=True)
        return f"({marked.show(part(left, top))}) - ({marked.show(part(right, top))})"

    terms = calls(left, "a") + calls(right, "a")
    last = list({term.args[0] for term in terms if shift_of(term) == top})
    if len(last) != 1:
        raise Refused("the index of the last term is written in several ways")
    lead = Add((_lead(left, top), -_lead(right, top)))
    if any(isinstance(part, Call | Iterated) for part in walk(lead)):
        raise Refused("the coefficient of the last term is not a rational function of n")
    atoms, _ = calculated({}, lambda: Tail(start), lambda c: c.require_nonzero(c.value(lead)))
    nonzero = atoms.show(expression(atoms.value(lead), factored=True))
    holds = f"fun (a : Z -> Q) (n : Z) => {Values(marked=True).equation(left, right)}"
    solving = f"{first} {numeral(top)} {initial} lead rest"
    late = numeral(atoms.domain.start)
    existence = [
        f"Definition lead (n : Z) : Q := {both(_lead)}.",
        f"Definition rest (a : Z -> Q) (n : Z) : Q := {both(_rest)}.",
        lemma(
            "solvable",
            f"determines {solving} ({holds})",
            [
                "apply well_defined; cbn [length].",
                f"- intros a n. exists {Values().index(last[0])}%Z. split; [lia|].",
                "  apply same_equation. unfold lead, rest, Qdiv. ring.",
                f"- apply (nonzero_from _ _ {late}); [by_computation|]. intros n late.",
                *(f"  {step}" for step in atoms.steps()),
                f"  setoid_replace (lead n) with ({nonzero}) by (unfold lead; algebra). nonzero.",
                "- intros a b n late earlier. unfold rest. congruent earlier.",
            ],
        ),
        lemma("exists_holds", "exists a, defined a", ["exact (proj1 solvable)."]),
    ]

    def table(terms: list[Scalar]) -> str:
        return tabled(offset, terms, ["apply (proj2 solvable a _ _ given). by_computation."])

    return Setting(definition, script, table, lambda _: "\n\n".join(existence))


def _require_linear(expr: Expr, total: Iterated | None) -> None:
    """Each term has one factor a(...) at most. Within a sum over k, that is an earlier term."""
    match expr:
        case _ if not calls(expr, "a"):
            return
        case Add(terms):
            parts = terms
        case Mul(factors) if sum(bool(calls(factor, "a")) for factor in factors) == 1:
            parts = factors
        case Iterated("Sum", body) if total is None:
            parts, total = (body,), expr
        case Call("a", (index,)) if is_polynomial(index):
            if total is not None and total.variable not in free_names(index):
                raise Refused("a sum holds a term a(...) that does not vary with it")
            if total is None and shift_of(expr) is None:
                raise Refused("the equation reads other terms than a(n), a(n - 1), ...")
            return
        case _:
            raise Refused("the equation is not linear in a")
    for part in parts:
        _require_linear(part, total)


# The next two build their trees by hand, so that each divisor stays exactly as it was written.


def _lead(expr: Expr, top: int) -> Expr:
    """The coefficient of a(n + top)."""
    match expr:
        case _ if top not in shifts(expr):
            return Num(0)
        case Add(terms):
            return Add(tuple(_lead(term, top) for term in terms))
        case Mul(factors):
            return Mul(tuple(Add((_lead(f, top),)) if calls(f, "a") else f for f in factors))
    return Num(1)


def _rest(expr: Expr, top: int) -> Expr:
    """The expression with 0 for a(n + top)."""
    match expr:
        case _ if top not in shifts(expr):
            return expr
        case Add(terms):
            return Add(tuple(_rest(term, top) for term in terms))
        case Mul(factors):
            return Mul(tuple(Add((_rest(f, top),)) if calls(f, "a") else f for f in factors))
    return Num(0)
