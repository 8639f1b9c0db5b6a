"""A whole function of the language from its defining equation."""

import re
from collections.abc import Callable, Iterable
from functools import cache, lru_cache

from flint import fmpq

from nzero.algebra import Scalar
from nzero.algebra.scalars import size_in_bits
from nzero.errors import BadInput, PluginError, TooLarge, Undefined
from nzero.language import Call, Expr, N, Num, call, compile_expression, free_names, substitute
from nzero.language.functions import MAX_BITS, Function, integer
from nzero.language.law import Law
from nzero.language.linear import UNKNOWN, linear_form
from nzero.language.tree import calls, mapped
from nzero.notation import parse

MAX_INDEX = 200_000

_HEAD = re.compile(r"([A-Za-z]\w*)\(\s*([A-Za-z]\w*(?:\s*,\s*[A-Za-z]\w*)*)\s*\)")


def function(
    head: str,
    body: str,
    initial: Iterable[int | str] = (),
    *,
    summary: str = "",
    spellings: Iterable[str] = (),
    letter: str | None = None,
    sympy: str | None = None,
    negative: str | None = None,
) -> Function:
    """Declare a function by `head` = `body`. Its values and its bounds both follow from that.

    With `initial` values, at 0, 1, ..., the body is a linear recurrence in the first argument.
    Its coefficients are rational functions, with no pole past the initial values.
    `negative` gives the values at a negative first argument, which must obey the recurrence too.

    >>> pell = function("pell(n)", "2*pell(n-1) + pell(n-2)", initial=[0, 1])
    >>> [pell.compute(fmpq(n)) for n in range(6)]
    [0, 1, 2, 5, 12, 29]
    """
    if not (match := _HEAD.fullmatch(head.strip())):
        raise PluginError(f"a function's head is written as f(n) or f(n, x), not {head}")
    name, variables = match[1], tuple(x.strip() for x in match[2].split(","))
    first = tuple(map(str, initial))

    @cache
    def law() -> Law:  # read on first use, so that it may call functions of later plugins
        try:
            return _law(name, variables, parse(body, [name]), tuple(map(parse, first)))
        except BadInput as error:
            raise PluginError(f"the declaration of {name}: {error.cause}") from None

    @cache
    def reflected() -> Callable[..., Scalar] | None:
        return compile_expression(parse(negative, [name]), variables) if negative else None

    compute = _by_recurrence(name, law, reflected) if first else _by_rewriting(law)
    count, summary = len(variables), summary or f"{head} = {body}"
    return Function(compute, count, count, name, summary, tuple(spellings), letter, sympy, law)


def _law(name: str, variables: tuple[str, ...], body: Expr, initial: tuple[Expr, ...]) -> Law:
    index, *parameters = variables
    strangers = free_names(body) - {*variables}
    if strangers := strangers.union(*(free_names(x) - {*parameters} for x in initial)):
        raise BadInput(f"{min(strangers)} is not one of its arguments")
    if not initial:
        if calls(body, name):
            raise BadInput("a recurrence needs initial values")
        return Law(variables, body)
    if "n" in parameters:
        raise BadInput("in a recurrence, only the first argument may be called n")

    def unknown(expr: Expr) -> Expr:
        if not (isinstance(expr, Call) and expr.name == name):
            return mapped(expr, unknown)
        if expr.args[1:] != tuple(map(parse, parameters)):
            raise BadInput("only the first argument may change in a recurrence")
        return call(UNKNOWN, expr.args[0])

    form = linear_form(substitute(unknown(body), {index: N}))
    lags = {-i for i in form.coefficients} if form else set()
    if not form or not lags or not lags <= set(range(1, len(initial) + 1)):
        raise BadInput("it must be linear in earlier values, with an initial value for each")
    weights = tuple(form.coefficients.get(-i, Num(0)) for i in range(1, max(lags) + 1))
    return Law(("n", *parameters), form.rest, initial, weights)


def _by_rewriting(law: Callable[[], Law]) -> Callable[..., Scalar]:
    return lambda *args: compile_expression(law().body, law().variables)(*args)


def _by_recurrence(
    name: str, law: Callable[[], Law], reflected: Callable[[], Callable[..., Scalar] | None]
) -> Callable[..., Scalar]:
    @lru_cache(maxsize=16)
    def table(*parameters: Scalar) -> list[Scalar]:
        return [compile_expression(x, law().variables[1:])(*parameters) for x in law().initial]

    def compute(index: Scalar, *parameters: Scalar) -> Scalar:
        if (n := integer(index, f"the first argument of {name}")) < 0:
            if mirror := reflected():
                return mirror(index, *parameters)
            raise Undefined(f"the first argument of {name} must not be negative")
        if n > MAX_INDEX:
            raise TooLarge(f"the first argument of {name} is above {MAX_INDEX:,}")
        if n >= len(values := table(*parameters)):
            parts = (law().body, *law().weights)
            rest, *weights = (compile_expression(x, law().variables) for x in parts)
            for m in range(len(values), n + 1):
                if m * size_in_bits(values[-1]) > 64 * MAX_BITS:
                    raise TooLarge(f"the values of {name} grow too large")
                earlier = (w(m, *parameters) * values[m - i] for i, w in enumerate(weights, 1))
                values.append(sum(earlier, rest(fmpq(m), *parameters)))
        return values[n]

    return compute
