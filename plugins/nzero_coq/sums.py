"""Each sum in a formula becomes a sequence of its own, with a name and a law."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from math import prod

from nzero.algebra import ONE, ZERO, Scalar, symbol
from nzero.algebra.operators import composed
from nzero.algebra.polynomials import fraction_in
from nzero.language import (
    Add,
    Expr,
    Iterated,
    Mul,
    N,
    Num,
    add,
    call,
    evaluate,
    expression,
    free_names,
    mul,
    substitute,
    walk,
)
from nzero.language.tree import mapped
from nzero_coq.atoms import calculated
from nzero_coq.domains import Strip, Tail
from nzero_coq.printing import is_polynomial
from nzero_coq.setting import Script
from nzero_coq.syntax import Refused, numeral, whole
from nzero_coq.telescoping import K, difference_lemma, limit_of, telescoping_law

MAX_PARTS = 200  # of a summand, multiplied out


def with_named_sums(expr: Expr, script: Script, start: int) -> Expr:
    """The formula in n, with s1(...), s2(...), ... for its sums. Coq sees that it is the same."""
    if not isinstance(expr, Iterated):
        return mapped(expr, lambda part: with_named_sums(part, script, start))
    if "n" not in free_names(expr.body) - {expr.variable} and not free_names(expr.low):
        return call(_partial_sums(expr, script), expr.high)
    if expr.kind != "Sum":
        raise Refused("a product whose factors depend on n is not covered")
    if any(isinstance(part, Iterated) for part in walk(expr.body)):
        raise Refused("a sum that depends on n and holds another sum is not covered")
    if expr.variable == "n":
        raise Refused("a sum's variable is n, and so is its limit")
    total = Iterated("Sum", substitute(expr.body, {expr.variable: K}), "k", expr.low, expr.high)
    if total not in script.sums:
        name, printer = _new_name(total, script), script.printer("k")
        limits = f"{printer.index(total.low)} {printer.index(total.high)}"
        script.parts += [
            f"Definition {name}_term (n k : Z) : Q := {printer.show(total.body)}.",
            f"Definition {name} (n : Z) : Q := Sum ({name}_term n) {limits}.",
        ]
        script.theories.add("Telescoping")
        if (parts := _separated(total)) is None:
            telescoping_law(total, name, script, start)
        else:
            _separated_law(total, parts, name, script, start)
    return call(script.sums[total], N)


def _new_name(total: Expr, script: Script) -> str:
    script.sums[total] = name = f"s{len(script.sums) + 1}"
    script.laws[name] = None
    return name


def _partial_sums(expr: Iterated, script: Script) -> str:
    """The name of a sum or product as a function of its upper limit, which alone varies."""
    body, low = substitute(expr.body, {expr.variable: N}), whole(evaluate(expr.low), "a limit")
    total = Iterated(expr.kind, body, "n", Num(low), N)
    if total not in script.sums:
        last = with_named_sums(body, script, low)
        name, function = _new_name(total, script), script.printer().function(last, "n")
        script.parts.append(
            f"Definition {name} (n : Z) : Q := {expr.kind} {function} {numeral(low)} n."
        )
        # The term keeps its brackets, so that the law is the library's lemma to the letter.
        earlier, operator = f"{name} (n - 1)", "+" if expr.kind == "Sum" else "*"
        exact = f"{name} n == {earlier} {operator} ({script.printer().show(last)})"
        steps = [
            f"intro from. assert (law : {exact}) by exact ({expr.kind}_last _ _ _ from).",
            "rewrite law. unfold Qdiv. ring.",
        ]
        before = call(name, N - 1)
        right = Add((before, last)) if expr.kind == "Sum" else Mul((before, last))
        script.law(name, call(name, N), right, low, steps, range(-1, 1))
    return script.sums[total]


def _monomials(expr: Expr) -> Iterator[tuple[Scalar, tuple[Expr, ...]]]:
    """Multiply out. Yield each term as a polynomial in n and k, and its other factors."""
    if is_polynomial(expr):
        yield evaluate(expr), ()
    elif isinstance(expr, Add) and "k" in free_names(expr):
        for term in expr.terms:
            yield from _monomials(term)
    elif isinstance(expr, Mul):
        choices = [list(_monomials(factor)) for factor in expr.factors]
        if prod(map(len, choices)) > MAX_PARTS:
            raise Refused(f"a summand has more than {MAX_PARTS} terms when it is multiplied out")
        for choice in product(*choices):
            yield prod((p for p, _ in choice), start=ONE), sum((rest for _, rest in choice), ())
    else:
        yield ONE, (expr,)


def _tidied(expr: Expr) -> Expr:
    return expression(evaluate(expr)) if is_polynomial(expr) else mapped(expr, _tidied)


# For each function of k, and whether it is read from the upper end: its factor, a formula in n.
Parts = dict[tuple[Expr, bool], Expr]


def _separated(total: Iterated) -> Parts | None:
    """The summand as a sum of c(n) f(k) and c(n) f(low + high - k), if it is one."""
    if free_names(total.low) or not is_polynomial(total.high):
        return None
    mirror = total.low + total.high - K
    gathered: dict[tuple[Expr, bool, Expr], Scalar] = defaultdict(lambda: ZERO)
    for polynomial, factors in _monomials(total.body):
        outer = mul(*(factor for factor in factors if "k" not in free_names(factor)))
        inner = mul(*(factor for factor in factors if "k" in free_names(factor)))
        if mirrored := "n" in free_names(_tidied(inner)):
            inner = substitute(inner, {"k": mirror})
            polynomial = composed(polynomial, {"k": evaluate(mirror)})
        if "n" in free_names(inner := _tidied(inner)):
            return None
        above, (below,) = fraction_in(polynomial, "k")
        for i, c in enumerate(above):
            gathered[K**i * inner if i else inner, mirrored, outer] += c / below
    parts: Parts = {}
    for (inner, mirrored, outer), c in gathered.items():
        if c != 0:
            parts[inner, mirrored] = add(parts.get((inner, mirrored), 0), expression(c) * outer)
    return parts


def _separated_law(total: Iterated, parts: Parts, name: str, script: Script, start: int) -> None:
    """The sum as a combination of partial sums, which also give its antidifference."""
    low, high = total.low, total.high
    names = {f: _partial_sums(Iterated("Sum", f, "k", low, N), script) for f, _ in parts}
    antidifference = add(
        *(
            -c * call(names[f], low + high - K) if mirrored else c * call(names[f], K - 1)
            for (f, mirrored), c in parts.items()
        )
    )
    right = add(*(c * call(names[f], high) for (f, _), c in parts.items()))
    first, last = limit_of(low), limit_of(high)
    strip = Strip(start, first, last)
    if not strip.is_natural(last - first + 1):
        raise Refused("a sum's limits are in the wrong order")
    late = difference_lemma(name, total.body, [ONE], antidifference, strip, script)

    # At the ends, the partial sums are empty or whole.
    unrelated = dict.fromkeys(script.laws)
    ends = [{"n": symbol("n"), "k": k} for k in (first, last + 1)]
    atoms, _ = calculated(
        unrelated,
        lambda: Tail(late),
        lambda atoms: [atoms.value(right), *(atoms.value(antidifference, end) for end in ends)],
    )
    empty = {call(each, expression(first - 1)) for each in names.values()}
    limits = f"{script.printer().index(low)} {script.printer().index(high)}"
    steps = [
        f"intro late. unfold {name}.",
        f"rewrite (telescope ({name}_certificate n) _ {limits}); [|lia|].",
        f"2: {{ intros k inside. rewrite <- {name}_step by lia. ring. }}",
        f"unfold {name}_certificate.",
        *atoms.steps(),
        *(
            f"assert ({atoms.show(atom)} == 0) by (apply Sum_empty; lia)."
            for atom in atoms.named.values()
            if atom in empty
        ),
        "algebra.",
    ]
    script.law(name, call(name, N), right, atoms.domain.start, steps, range(1))
