"""The limits of sums and products: rounded, moved, and taken in steps."""

from flint import fmpq

from nzero.errors import BadInput
from nzero.language.tree import (
    Add,
    Call,
    Expr,
    Iterated,
    Mul,
    Num,
    Pow,
    Sym,
    add,
    call,
    free_names,
    substitute,
)
from nzero.notation.size import limited

RANGE = ".."  # the name of k = first..last, with a step if there is one, until a sum takes it
INFINITY = Call("oo")
INFINITIES = dict.fromkeys(("inf", "infinity", "Inf", "Infinity", "infty"), INFINITY)
_ALWAYS_WHOLE = {"floor", "ceiling", "oo", "factorial", "fibonacci", "lucas", "catalan"}
_KEEP_WHOLE = {"binomial", "Mod", "Max", "Min", "Abs"}


def is_whole(expr: Expr) -> bool:
    """Whether an expression is plainly an integer when its names are natural numbers."""
    match expr:
        case Num(value):
            return bool(value.q == 1)
        case Add(parts) | Mul(parts):
            return all(map(is_whole, parts))
        case Pow(base, Num(value)):
            return value.q == 1 and value >= 0 and is_whole(base)
        case Pow(base, Sym()) | Iterated(_, base):
            return is_whole(base)
        case Call(name, args):
            return name in _ALWAYS_WHOLE or (name in _KEEP_WHOLE and all(map(is_whole, args)))
    return isinstance(expr, Sym)


def rounded(name: str, limit: Expr) -> Expr:
    """The floor or ceiling of a limit, written only where it may matter."""
    limit = substitute(limit, INFINITIES)
    if isinstance(limit, Num):
        return Num(limit.value.floor() if name == "floor" else limit.value.ceil())
    return limit if is_whole(limit) else call(name, limit)


def plus(limit: Expr, shift: Expr | int) -> Expr:
    """A limit moved by a finite amount, with its numbers gathered."""
    if limit in (INFINITY, -INFINITY):
        return limit
    total = limit + shift
    terms = total.terms if isinstance(total, Add) else (total,)
    number = sum((x.value for x in terms if isinstance(x, Num)), fmpq(0))
    return add(*(x for x in terms if not isinstance(x, Num)), number)


def over(limit: Expr, step: Expr) -> Expr:
    """A limit divided by a step."""
    if limit not in (INFINITY, -INFINITY):
        return limit / step
    if not isinstance(step, Num):
        raise BadInput("the step of an infinite range must be a number")
    return limit if step.value > 0 else -limit


def stepped(kind: str, body: Expr, k: str, first: Expr, last: Expr, step: Expr) -> Expr:
    """Over k = first, first + step, ..., as far as last."""
    first, last = (substitute(limit, INFINITIES) for limit in (first, last))
    if step == Num(1) and is_whole(first):
        return Iterated(kind, body, k, first, rounded("floor", last))
    if step == Num(0) or first in (INFINITY, -INFINITY):
        raise BadInput("a range with a step needs a finite start, and a step that is not 0")
    j = k
    while j in free_names(first) | free_names(step) | free_names(body) - {k}:
        j += "_"
    steps = rounded("floor", over(plus(last, -first), step))
    return limited(Iterated(kind, substitute(body, {k: first + step * Sym(j)}), j, Num(0), steps))


def is_range(expr: Expr) -> bool:
    return isinstance(expr, Call) and expr.name == RANGE
