"""A theorem as a line of plain text for the formula section of an OEIS entry."""

import re
from collections.abc import Iterator
from itertools import islice

from nzero.algebra.scalars import is_rational
from nzero.kernel import Equation, LinearRecurrence
from nzero.language import Add, Call, Expr, Iterated, Sym, free_names, plain, substitute, walk
from nzero.language.tree import calls, mapped
from nzero.result import Form, Result
from nzero.routes.kinds import counts_cases, method_of

OPENING = "For the OEIS: "
LONGEST_FORMULA = 1500  # characters; a longer one belongs in a file


def oeis_line(result: Result, method: str | None = None) -> str | None:
    """The proved forms of a sequence of numbers, in the OEIS's style. `method` follows "Proved by".

    A problem that has words of its own gives them as the corollary `oeis`.

    >>> import nzero
    >>> result = nzero.prove(term="Sum(k*k!, (k, 0, n))", claim="(n + 1)! - 1")
    >>> oeis_line(result).partition(" Proved")[0]
    'a(n) = (n+1)! - 1.'
    """
    for corollary in (x for x in result.corollaries if x.name == "oeis"):
        return plain(corollary.text).removeprefix(OPENING)
    theorem, numbers = result.theorem, result.first_terms and is_rational(result.first_terms)
    if result.status != "proved" or result.parameters or not numbers or not theorem:
        return None
    forms = sorted(result.forms, key=lambda form: not isinstance(form.statement, LinearRecurrence))
    if result.form(LinearRecurrence):  # an equation is then that recurrence, spelt otherwise
        forms = [form for form in forms if not isinstance(form.statement, Equation)]
    # a(n) = 0 is both a recurrence and a closed form.
    lines = dict.fromkeys(" ".join(_sentences(form, result)) for form in forms)
    if not (text := " ".join(line for line in lines if 0 < len(line) <= LONGEST_FORMULA)):
        return None
    check = f" and a check of {theorem.n0} term{'s' * (theorem.n0 != 1)}"
    return (
        f"{text} Proved by {method or method_of(theorem)}{check if counts_cases(theorem) else ''}."
    )


def _sentences(form: Form, result: Result) -> Iterator[str]:
    parts, late = form.statement.display(), form.start not in (None, result.offset)
    formulas = [part for part in parts if isinstance(part, Expr)]
    if any(next(islice(walk(x), LONGEST_FORMULA, None), None) for x in formulas):
        return
    if not form.statement.ranges_over_n and late:  # it says nothing of the first coefficients
        return
    if form.statement.ranges_over_n and len(parts) == len(formulas) == 1:
        scope = f" for n >= {form.start}" if late else ""
        yield f"{_spelt(formulas[0])}{scope}{_meanings(formulas[0], result)}."
    else:
        yield from (f"{_with_series(x) or _spelt(x)}." for x in formulas)


def _with_series(formula: Expr) -> str | None:
    """The sentence for an equation that gives a generating function."""
    match formula:
        case Call("Eq", (Iterated("Sum", body, "n", _, Call("oo")), right)):
            function = _spelt(substitute(right, dict.fromkeys(free_names(body), Sym("x"))))
            name = next(x.name for x in walk(body) if isinstance(x, Call))
            whose = "" if calls(body, "a") else f" of {name}"
            return f"{'E.g.f.' if calls(body, 'factorial') else 'G.f.'}{whose}: {function}"
    return None


def _meanings(formula: Expr, result: Result) -> str:
    """What the names of auxiliary sequences stand for."""
    if not (names := free_names(formula) - {"n"}):
        return ""
    known = {name: x for w in result.witnesses for name, x in w.get("where", {}).items()}
    return "".join(f", where {x} = {_spelt(known[x])}" for x in sorted(names & known.keys()))


def _spelt(formula: Expr) -> str:
    def tight(expr: Expr) -> str:
        return re.sub(r" ([-+]) ", r"\1", plain(expr))

    def written(expr: Expr, alone: bool = False) -> Expr:
        if isinstance(expr, Call) and expr.name == "Eq":
            return Call("Eq", (written(expr.args[0]), written(expr.args[1], alone=True)))
        match expr := mapped(expr, written):
            case Iterated(kind, body, k, low, high):
                summand = f"({plain(body)})" if isinstance(body, Add) else plain(body)
                text = f"{kind}_{{{k}={tight(low)}..{tight(high)}}} {summand}"
                return Sym(text if alone else f"({text})")
            case Call("factorial", (x,)):
                return Sym(f"{x.name}!" if isinstance(x, Sym) else f"({tight(x)})!")
            case Call("a", (x,)):
                return Sym(f"a({tight(x)})")
        return expr

    return plain(written(formula))
