"""Reading an equation in a(n), a(n - 1), ... as a linear form."""

from collections.abc import Callable

from attrs import frozen

from nzero.algebra import as_integer
from nzero.errors import BadInput
from nzero.language.evaluate import evaluate
from nzero.language.tree import Add, Call, Expr, Mul, N, Num, Sym, add, calls, free_names, mul, walk

UNKNOWN = "a"  # the name of the sequence in an equation


@frozen
class Linear:
    """The sum of coefficients[i] * a(n + i), plus `rest`."""

    coefficients: dict[int, Expr]
    rest: Expr


def shift_of(expr: Expr) -> int | None:
    """The i in a(n + i); None for any other expression, such as a(2n)."""
    if not (isinstance(expr, Call) and expr.name == UNKNOWN):
        return None
    if len(expr.args) != 1:
        raise BadInput(f"{UNKNOWN}(...) takes one index")
    for node in walk(expr.args[0]):
        if not isinstance(node, Add | Mul | Sym) and (free_names(node) or calls(node, UNKNOWN)):
            return None
    return as_integer(evaluate(expr.args[0] - N))


def shifts(expr: Expr) -> set[int]:
    """Each i for which a(n + i) occurs."""
    return {i for i in map(shift_of, calls(expr, UNKNOWN)) if i is not None}


def linear_form(expr: Expr) -> Linear | None:
    """The expression as a linear form in the a(n + i), if it is one and has no other a(...)."""
    return _collect(expr, lambda node: isinstance(node, Call) and node.name == UNKNOWN)


def linear_in(expr: Expr, shift: int) -> Linear | None:
    """The expression as a linear form in a(n + shift) alone; other terms count as known."""
    return _collect(expr, lambda node: shift_of(node) == shift)


def _collect(expr: Expr, is_unknown: Callable[[Expr], bool]) -> Linear | None:
    def holds_unknown(part: Expr) -> bool:
        return any(map(is_unknown, walk(part)))

    parts: dict[int | None, list[Expr]] = {None: []}
    pending: list[tuple[Expr, Expr]] = [(Num(1), expr)]
    while pending:
        factor, node = pending.pop()
        if not holds_unknown(node):
            parts[None].append(mul(factor, node))
        elif isinstance(node, Add):
            pending += [(factor, term) for term in reversed(node.terms)]
        elif isinstance(node, Mul):
            first, *others = filter(holds_unknown, node.factors)
            if others:
                return None
            pending.append((mul(factor, *(f for f in node.factors if f is not first)), first))
        elif is_unknown(node) and (i := shift_of(node)) is not None:
            parts.setdefault(i, []).append(factor)
        else:
            return None
    coefficients = {i: add(*terms) for i, terms in parts.items() if i is not None}
    return Linear(coefficients, add(*parts[None]))
