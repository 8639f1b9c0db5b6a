"""The sentences that every format uses to state a result."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from nzero.kernel import Counterexample, Equation, LinearRecurrence, RationalGF, Theorem
from nzero.language import Call, Expr, N, Quoted, Sym, Text, call, free_names
from nzero.language.printer import is_condition
from nzero.language.tree import calls, mapped
from nzero.result import Form, Result
from nzero.routes.algebraic import AlgebraicEquation
from nzero.routes.kinds import before_normal_form

Words = tuple[str | Expr, ...]

HEADINGS = {
    "proved": "Theorem",
    "conditional": "Conditional theorem",
    "conjectured": "Conjecture",
    "refuted": "Refuted claim",
    "unknown": "No result",
}


_letter = ContextVar("letter", default="a")


@contextmanager
def naming(result: Result) -> Iterator[None]:
    """If a parameter is called a, the enclosed text has another letter for the sequence."""
    free = (x for x in "afghuv" if x not in result.parameters)
    token = _letter.set(next(free, "a"))
    try:
        yield
    finally:
        _letter.reset(token)


def renamed(formula: Expr) -> Expr:
    """A formula with the sequence's letter."""
    if _letter.get() == "a" or not calls(formula, "a"):
        return formula
    if isinstance(formula, Call) and formula.name == "a":
        formula = Call(_letter.get(), formula.args)
    return mapped(formula, renamed)


def words(text: Text | Expr) -> Words:
    """Any text as a tuple of pieces."""
    pieces = text if isinstance(text, tuple) else (text,)
    if (letter := _letter.get()) == "a":
        return pieces

    def with_letter(piece: str | Expr) -> str | Expr:
        if isinstance(piece, Expr):
            return renamed(piece)
        if isinstance(piece, Quoted):
            return piece
        return re.sub(r"\ba(?=\((?:n\b|\d+\)))", letter, piece)

    return tuple(map(with_letter, pieces))


def listed(items: list[Expr]) -> Words:
    """x, y and z."""
    pieces: list[str | Expr] = []
    for i, item in enumerate(items):
        pieces += [" and " if i == len(items) - 1 else ", ", item] if i else [item]
    return tuple(pieces)


def shown_forms(result: Result) -> list[Form]:
    """The forms worth showing, the closed form first. A claimed recurrence is shown once."""
    forms = list(result.forms)
    if result.form(Equation) or (result.spec.claim and result.form(RationalGF)):
        forms = [form for form in forms if not isinstance(form.statement, LinearRecurrence)]
    order: dict[type, int] = {RationalGF: 1, LinearRecurrence: 2}
    if forms and not isinstance(forms[0].statement, AlgebraicEquation):
        order[AlgebraicEquation] = 3
    return sorted(forms, key=lambda form: order.get(type(form.statement), 0))


def range_of(form: Form, offset: int | None) -> Words:
    """The n for which a form is stated; empty if it has no range."""
    if form.start is None or offset is None:
        return ()
    if form.statement.ranges_over_n:
        parts = form.statement.display()
        stated_value = all(isinstance(x, Expr) and "n" not in free_names(x) for x in parts)
        return () if stated_value else ("for ", call("Ge", N, form.start))
    if form.start > offset:
        return "in the coefficients with ", call("Ge", N, form.start)
    return ()


def parameter_sentence(result: Result) -> Words:
    """Which names are parameters, and which of their values are excluded; then the conventions."""
    conventions = " ".join(result.conventions)
    if not result.parameters:
        return (conventions,) if conventions else ()
    verb = " are parameters" if len(result.parameters) > 1 else " is a parameter"
    conditions = listed([call("Ne", p, 0) for p in result.nonzero])
    provided = (", with ", *conditions) if conditions else ()
    end = f". {conventions}".rstrip()
    return "Here ", *listed([Sym(name) for name in result.parameters]), verb, *provided, end


def grounds_sentence(result: Result) -> str:
    """The routes and plugins that a theorem rests on."""

    def named(kind: str, names: tuple[str, ...]) -> str:
        return f"the {kind}{'s' * (len(names) > 1)} {', '.join(names)}" if names else ""

    grounds = filter(None, [named("route", result.routes), named("plugin", result.plugins)])
    sentence = f"The theorem rests on {found}." if (found := " and ".join(grounds)) else ""
    if result.outside:
        sentence += (
            f" nzero has tested the bound from {', '.join(result.outside)} on the first terms,"
            " but has not proved it."
        )
    return sentence


def counterexample_sentence(found: Counterexample) -> Words:
    """Where a claim fails, and with what values."""
    point = listed([call("Eq", Sym(name), value) for name, value in found.at.items()])
    first = "first " if found.at.keys() == {"n"} else ""
    opening = (f"It fails {first}at ", *point, ": ") if point else ("It is false: ",)
    actual = found.actual or "undefined"
    if found.claimed is None:
        return *opening, "the claim is undefined there."
    if is_condition(found.claimed):
        return (
            *opening,
            found.quantity or "the term",
            " is ",
            actual,
            ", so ",
            found.claimed,
            " is false.",
        )
    if found.quantity is None:
        return *opening, "its two sides are ", actual, " and ", found.claimed, "."
    return *opening, found.quantity, " is ", actual, ", but the claim gives ", found.claimed, "."


def earlier_cases(theorem: Theorem) -> Iterator[str]:
    """The cases before two normal forms hold, if there are any."""
    if early := before_normal_form(theorem):
        which = f"s n = {early[0]}..{early[-1]} hold" if early[1:] else f" n = {early[0]} holds"
        yield f"The earlier case{which} by exact arithmetic."


def comparison_sentence(theorem: Theorem) -> Words:
    """What the kernel compared."""
    if before_normal_form(theorem) is not None:
        return tuple(earlier_cases(theorem))
    if theorem.cases is not None and not theorem.cases:
        return ("No case is left to check.",)
    one = theorem.n0 == 1
    if not theorem.cases:
        compared = (
            "case was compared exactly, and agrees"
            if one
            else "cases were compared exactly, and agree"
        )
        return (f"N0 = {theorem.n0} {compared}.",)
    first, last = theorem.cases[0], theorem.cases[-1]
    cases = f"{first}..{last}" if first < last else first
    decide = "term decides" if one else "terms decide"
    return (f"So N0 = {theorem.n0} {decide} it, and it holds for n = {cases}.",)
