"""The rule for a sum: write it out, take it as a partial sum, or telescope it."""

from __future__ import annotations

from collections.abc import Iterator
from functools import reduce

from attrs import evolve

from nzero.algebra import ONE, as_integer
from nzero.errors import NoBound, Undefined
from nzero.kernel.precursive import rules, telescoped
from nzero.kernel.precursive.element import Element, Solution
from nzero.kernel.precursive.region import Affine, K, Pole, Ray, Split, on_tail, refusal
from nzero.kernel.space import Step
from nzero.language import (
    Add,
    Expr,
    Iterated,
    Mul,
    N,
    Num,
    Pow,
    Sym,
    call,
    expression,
    free_names,
    mul,
    substitute,
    walk,
)

MAX_LINES = 250  # of terms that are written out
MAX_EARLY_TERMS = 20_000  # that are evaluated to see that they are defined
MAX_PRODUCTS = 40
MAX_SPLIT = 6

_Products = list[tuple[Expr, Expr]]


def read_sum(expr: Iterated, region: Ray) -> Element:
    """The element that equals a sum on a region."""
    low, high = (rules.index(limit, expr, region) for limit in (expr.low, expr.high))
    length = high - low + 1
    if not region.at_least(length, 1):
        return Element()
    if length.is_constant:
        return sum(written_out(expr, low, length, region), Element())
    if K in free_names(expr):
        raise refusal(expr, "a sum inside a sum that also holds n; only single sums telescope")
    ray = Ray(region.tail, region.residue)
    if low.n >= 0 and (products := _separated(expr.body, expr.variable)):
        total = Element()
        for outer, inner in products:
            body = substitute(inner, {expr.variable: N})
            total += rules.read(outer, ray) * _partial_sum(body, expr, low, high, ray)
        return total
    try:
        return telescoped.read_definite(expr, low, high, ray)
    except Split as split:
        # A sum over a class is not split again, so this ends.
        if split.modulus > MAX_SPLIT or expr.variable.endswith("'" * 2):
            raise NoBound(str(split)) from None
        return sum((read_sum(part, ray) for part in _by_classes(expr, split.modulus)), Element())


def written_out(expr: Iterated, first: Affine, count: Affine, region: Ray) -> Iterator[Element]:
    """The terms at a fixed number of consecutive indices."""
    if count.c > MAX_LINES:
        raise refusal(expr, f"more than {MAX_LINES} of its terms would have to be written out")
    for i in range(int(count.c.p)):
        point = expression((first + i).value)
        yield rules.read(substitute(expr.body, {expr.variable: point}), region)


def _by_classes(expr: Iterated, modulus: int) -> Iterator[Iterated]:
    """The sums over k = modulus j + r."""
    j = expr.variable + "'"
    for r in range(modulus):
        body = substitute(expr.body, {expr.variable: modulus * Sym(j) + r})
        low, high = (expr.low - r) / modulus, (expr.high - r) / modulus
        yield Iterated("Sum", body, j, call("ceiling", low), call("floor", high))


def _separated(body: Expr, k: str) -> _Products | None:
    """The summand as a short sum of products u(n) v(k), if it is written as one."""
    names = free_names(body)
    if k not in names or "n" not in names:
        return [(Num(1), body)] if k in names else [(body, Num(1))]
    match body:
        case Add(parts) | Mul(parts):
            pass
        case Pow(base, Num(e)) if 0 < (as_integer(e) or 0) <= MAX_PRODUCTS:
            parts = (base,) * int(e.p)
        case Pow(Num(ratio) as base, Add(terms)) if ratio != 0 and _is_integral(body.exponent):
            parts = tuple(base**term for term in terms)
        case _:
            return None

    def combined(x: _Products | None, y: _Products | None) -> _Products | None:
        if x is None or y is None or len(x) * len(y) > MAX_PRODUCTS:
            return None
        if isinstance(body, Add):
            return x + y
        return [(mul(u, p), mul(v, q)) for u, v in x for p, q in y]

    return reduce(combined, (_separated(part, k) for part in parts))


def _is_integral(expr: Expr) -> bool:
    return all(
        node.value.q == 1 if isinstance(node, Num) else isinstance(node, Add | Mul | Sym)
        for node in walk(expr)
    )


def _partial_sum(body: Expr, expr: Iterated, low: Affine, high: Affine, ray: Ray) -> Element:
    """The sum of body(m) as U(high) - U(low - 1), where U(m) - U(m - 1) = body(m)."""
    first = int(low.c.p) if low.is_constant else None
    name = f"sum {body} {first}"

    def summand(m: Affine, region: Ray) -> Element:
        return rules.read(substitute(body, {"n": expression(m.value)}), region)

    def solve() -> Solution:
        try:
            start = _defined_from(body, first, ray)
        except Pole as pole:
            ray.at_least(high, pole.suspects[-1])
            raise ray.undefined(expr) from None
        shown = evolve(expr, body=substitute(body, {"n": Sym(expr.variable)}))
        text = (shown, " changes by a fixed number of summands when n rises by 1.")
        ray.tail.steps.append(Step("partial sums", text))
        return Solution(name, (ONE, -ONE), start, summand)

    partial = ray.tail.once(name, solve)
    total = partial.term(high, ray)
    return total if low.is_constant else total - partial.term(low - 1, ray)


def _defined_from(body: Expr, first: int | None, ray: Ray) -> int:
    """An index from which on the rules show a summand defined. From `first` on it is checked."""
    setting = ray.tail.setting
    _, tail = on_tail(first or 0, setting, lambda t: [rules.read(body, r) for r in t.rays()])
    if first is not None:
        # The last one comes first: a single late pole is the last exception that the rules saw.
        early, function = range(tail.start - 1, first - 1, -1), setting.evaluator(body)
        for m in early[:MAX_EARLY_TERMS]:
            try:
                function(m)
            except Undefined:
                raise Pole("", range(m, m + 1)) from None
        if len(early) > MAX_EARLY_TERMS:
            raise refusal(body, f"it is irregular for more than {MAX_EARLY_TERMS:,} terms")
    return tail.start
