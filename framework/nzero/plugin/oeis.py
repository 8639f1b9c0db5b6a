"""A theorem as a line of plain text for the formula section of an OEIS entry."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice

from nzero.algebra.scalars import is_rational
from nzero.kernel import Equation, LinearRecurrence, OnClass, Theorem
from nzero.language import Call, Expr, Iterated, N, Num, Sym, free_names, plain, substitute, walk
from nzero.language.printer import is_condition
from nzero.language.tree import Add, Mul, calls, children, is_infinite, mapped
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
    text = formulas(result)
    return f"{text} {proved_by(theorem, method)}" if text else None


def formulas(result: Result, forms: Iterable[Form] | None = None) -> str:
    """Some forms of a result, each with its range. By default it is all, the recurrence first."""
    if forms is None:
        forms = sorted(result.forms, key=lambda x: not isinstance(x.statement, LinearRecurrence))
        if result.form(LinearRecurrence):  # its own equation is that recurrence, spelt otherwise
            forms = [x for x in forms if x != result.forms[0] or type(x.statement) is not Equation]
    # a(n) = 0 is both a recurrence and a closed form.
    lines = dict.fromkeys(" ".join(_sentences(form, result)) for form in forms)
    text = " ".join(line for line in lines if 0 < len(line) <= LONGEST_FORMULA)
    # A convention that starts with a function's name says what that function means here.
    relevant = (x for x in result.conventions if f"{x.partition('(')[0]}(" in text)
    return " ".join([text, *(f"Here {convention}" for convention in relevant)])


def proved_by(theorem: Theorem, method: str | None = None) -> str:
    """The sentence that says how a theorem was proved."""
    check = f" and a check of {theorem.n0} term{'s' * (theorem.n0 != 1)}"
    return f"Proved by {method or method_of(theorem)}{check if counts_cases(theorem) else ''}."


def _sentences(form: Form, result: Result) -> Iterator[str]:
    """One for each formula of a statement. The last is about a(n), and has the range."""
    statement, first, last, limits = form.statement, form.start, None, []
    if isinstance(statement, OnClass):
        limits.append(_class(statement))
        statement = statement.statement
    parts = list(statement.display())
    exprs = [part for part in parts if isinstance(part, Expr)]
    if any(next(islice(walk(x), LONGEST_FORMULA, None), None) for x in exprs):
        return
    if not statement.ranges_over_n and first not in (None, result.offset):
        return  # it says nothing of the first coefficients
    if statement.ranges_over_n and first is not None and isinstance(parts[-1], Expr):
        parts[-1], first, last = _unguarded(parts[-1], first)
        if last is not None and last < first:
            return
        if last is not None:
            limits.append(f"{first} <= n <= {last}" if first < last else f"n = {last}")
        elif not _goes_without_saying(parts[-1], first, result.offset):
            limits.append(f"n >= {first}")
    lines: list[str] = []
    for part in parts:
        if isinstance(part, Expr):
            lines.append(_with_series(part) or _spelt(part))
        elif lines:  # words after a formula give its range
            lines[-1] += f" {plain(part).rstrip('.,')}"
    if lines and limits:
        lines[-1] += f" for {' and '.join(limits)}"
    if len(exprs) == 1:
        lines[-1] += _meanings(exprs[0], result)
    yield from (f"{line}." for line in lines)


def _goes_without_saying(formula: Expr, first: int, offset: int | None) -> bool:
    """Whether "for n >= first" adds nothing. It does add to a(n+1) = ..., even at the offset."""
    starts_with_sequence = first == offset and Call("a", (N,)) in walk(formula)
    return starts_with_sequence or "n" not in free_names(formula)


def _class(claim: OnClass) -> str:
    if claim.modulus == 2:
        return f"n {'odd' if claim.residue else 'even'}"
    return f"n == {claim.residue} (mod {claim.modulus})"


def _unguarded(formula: Expr, first: int) -> tuple[Expr, int, int | None]:
    """A formula that says nothing outside a range of its own, as what it says and that range."""
    match formula:
        case Call(
            "Eq", (left, Call("Piecewise", (Call(_, (right, guard)), Call(_, (same, Num())))))
        ) if same == left:
            inner: Expr = Call("Eq", (left, right))
        case Call("Or", (Call("Not", (guard,)), inner)):
            pass
        case _:
            return formula, first, None
    match guard:
        case Call("Le", (n, Num(limit))) if n == N:
            return inner, first, int(limit.floor())
        case Call("Ge", (n, Num(limit))) if n == N:
            return inner, max(first, int(limit.ceil())), None
    return formula, first, None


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
    series = filter(is_infinite, children(formula))  # whose variable is no such name
    if not (names := free_names(formula).difference({"n"}, *map(free_names, series))):
        return ""
    known = {name: x for w in result.witnesses for name, x in w.get("where", {}).items()}
    return "".join(f", where {x} = {_spelt(known[x])}" for x in sorted(names & known.keys()))


def _spelt(formula: Expr) -> str:
    match formula:
        case Call("Eq", (Call("Mod", (x, m)), Call("Mod", (y, other)))) if m == other:
            return f"{_spelt(x)} == {_spelt(y)} (mod {_spelt(m)})"
        case Call("Eq", (Call("Mod", (x, Num(modulus))), Num(r))) if 0 <= r < modulus:
            return f"{_spelt(x)} == {r} (mod {modulus})"
        case Call("Eq", (left, Iterated() as right)):  # nothing follows, so it needs no brackets
            return f"{plain(_written(left))} = {plain(_written(right))[1:-1]}"
    return plain(_as_condition(formula) if is_condition(formula) else _written(formula))


def _as_condition(expr: Expr) -> Expr:
    joins = isinstance(expr, Call) and expr.name in ("And", "Or", "Not")
    return mapped(expr, _as_condition if joins else _written) if is_condition(expr) else expr


def _written(expr: Expr) -> Expr:
    """A number, in which each part that the OEIS spells otherwise has become a name."""

    def tight(part: Expr) -> str:
        return re.sub(r" ([-+]) ", r"\1", plain(part))

    def whole(part: Expr) -> str:
        is_name = isinstance(part, Sym) and not part.name.endswith("!")  # n!! is not (n!)!
        return tight(part) if is_name or tight(part).isdigit() else f"({tight(part)})"

    if isinstance(expr, Num | Sym):
        return expr
    if is_condition(expr):
        return Sym(f"[{plain(_as_condition(expr))}]")
    match expr:
        case Call("Piecewise", (Call(_, (value, Num(always))), *_)) if always != 0:
            return _written(value)
        case Call("Piecewise", (Call(_, (value, test)), *rest)) if rest:
            choices = _as_condition(test), _written(value), _written(Call("Piecewise", (*rest,)))
            return Sym(f"if({', '.join(map(plain, choices))})")
        case Call("Piecewise"):
            return expr
    match expr := mapped(expr, _written):
        case Iterated(kind, body, k, low, high):
            is_open = isinstance(body, Add | Mul if kind == "Product" else Add)
            summand = f"({plain(body)})" if is_open else plain(body)
            return Sym(f"({kind}_{{{k}={tight(low)}..{tight(high)}}} {summand})")
        case Call("factorial", (x,)):
            return Sym(f"{whole(x)}!")
        case Call("Mod", (x, modulus)):
            return Sym(f"({whole(x)} mod {whole(modulus)})")
        case Call("a", (x,)):
            return Sym(f"a({tight(x)})")
    return expr
