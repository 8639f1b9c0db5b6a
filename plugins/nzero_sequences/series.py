"""The `series` problem: a(n) is a coefficient of a generating function."""

import re
import warnings
from itertools import islice

from attrs import evolve, frozen

from nzero.algebra import Scalar
from nzero.kernel import RationalSeries
from nzero.language import Call, Expr, Sym, polynomial_expression
from nzero.language.tree import mapped
from nzero.language.variable import checked_variable
from nzero.plugin import BadInput, Node, Problem, Reader, Sequence, claims, param, params

MAX_OFFSET = 1000

_APPLIED = re.compile(r"(?<![\w\\])([A-Za-z])'*\s*[(\[]\s*-?[txzq]\s*(?:\^\s*\d+\s*)?[)\]]")


def _read(node: Node) -> Expr:
    """A series, or an equation for one, which may be written as A(x) in any letter."""
    text = node.resolved.value
    letters = _APPLIED.findall(text) if isinstance(text, str) and "=" in text else []
    letter = next((x for x in letters if x not in "txzqkn"), None)
    if letter is None or not isinstance(text, str):
        return node.expression()
    if re.search(rf"\b{letter}\s*\^\s*\(?-?\d+\)?\s*\(\s*[txzq]\s*\)", text):
        raise node.error(f"{letter}^2(x) may be a power or an iterate; write {letter}(x)^2")
    # The parser has no primes, so A'(x) is read under another name.
    names = {letter + "prime" * i: letter + "'" * i for i in range(text.count("'") + 1)}
    text = re.sub(rf"\b{letter}('+)", lambda m: letter + "prime" * len(m[1]), text)

    def primed(expr: Expr) -> Expr:
        expr = mapped(expr, primed)
        return Call(names.get(expr.name, expr.name), expr.args) if isinstance(expr, Call) else expr

    return primed(evolve(node.resolved, value=text).expression(list(names)))


_SERIES = Reader(_read, params.formula().schema)
_SYSTEM = params.list_of(params.formula())
_EQUATIONS = Reader(
    lambda node: (_SYSTEM if node.is_list else _SERIES).read(node),
    {"anyOf": [_SERIES.schema, _SYSTEM.schema]},
)


@frozen
class SeriesParams:
    gf: Expr | None = param(_SERIES, "the generating function, in t (or x)", None)
    egf: Expr | None = param(
        _SERIES, "or the exponential generating function, or an equation for it", None
    )
    equation: Expr | tuple[Expr, ...] | None = param(
        _EQUATIONS, "or an equation for the generating function, F or A(x); or a list of them", None
    )
    initial: dict[int, Scalar] | None = param(
        params.indexed(params.value()), "first terms that single out a solution", None
    )
    offset: int = param(params.integer(-MAX_OFFSET, MAX_OFFSET), "the first n", 0)


def build(given: SeriesParams) -> Sequence:
    keys = [key for key in ("gf", "egf", "equation") if getattr(given, key) is not None]
    if len(keys) != 1:
        raise BadInput("give one of `gf`, `egf` and `equation`", key=keys[-1] if keys else None)
    (key,) = keys
    try:
        return _sequence(key, getattr(given, key), given.initial, given.offset)
    except BadInput as error:
        error.key = error.key or key
        raise


def _sequence(
    key: str, expr: Expr | tuple[Expr, ...], initial: dict[int, Scalar] | None, offset: int
) -> Sequence:
    if isinstance(expr, tuple):
        from nzero_sequences.system import system_sequence

        if offset:
            raise BadInput("a system starts at n = 0; use `from`", key="offset")
        return system_sequence(expr, initial or {})
    if isinstance(expr, Call) and expr.name == "And":
        raise BadInput("give one equation, not a chain")
    is_equation = key == "equation" or (isinstance(expr, Call) and expr.name == "Eq")
    if offset < 0 and (is_equation or key == "egf"):
        raise BadInput("only a `gf` may start before n = 0", key="offset")
    if is_equation:
        from nzero_sequences.equations import solution

        return solution(expr, initial or {}, key == "egf", offset)
    if initial is not None:
        raise BadInput("`initial` goes with `equation` only", key="initial")
    t = checked_variable(expr)
    if key == "gf" and (rational := _rational(expr, t, offset)):
        return rational
    from nzero_sequences.generating import ClosedSeries

    return ClosedSeries(expr, t, key, offset)


def _rational(expr: Expr, t: str, offset: int) -> Sequence | None:
    if not (gf := claims.rational_gf(expr, offset, t)):
        return None
    if gf.lowest < min(offset, 0):
        raise BadInput("the generating function has a pole at 0; give a negative `offset`")
    if gf.lowest >= offset:
        return RationalSeries(gf)
    warnings.warn(f"the series has terms before n = {offset}, which are left out", stacklevel=1)
    head = list(islice(gf.coefficients(0), offset))
    return _rational(expr - polynomial_expression(head, Sym(t)), t, offset)


PROBLEM = Problem(
    "series",
    "the coefficients of a generating function",
    SeriesParams,
    build,
    example="gf: t/(1 - t - t^2)",
)
