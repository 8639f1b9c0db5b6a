"""From which n on a sum of terms c n^d r^n is not 0, shown by one term outweighing the rest."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cmp_to_key, reduce

from flint import fmpq

from nzero.algebra import ONE, ZERO, Scalar, as_integer, parameters_of, sqrt
from nzero.algebra.polynomials import fraction_in
from nzero.errors import BadInput, NoBound
from nzero.kernel.space import Lemma
from nzero.language import Add, Call, Expr, Mul, Pow, Sym, evaluate, free_names, plain, walk
from nzero.language.functions import is_negative, raised

MAX_TERMS = 200
MAX_THRESHOLD = 1024

DOMINANCE = Lemma(
    "Dominant term",
    "Take a sum of terms c n^d r^n with real c and r, on the even or on the odd n. If at n = m"
    " one term is larger in size than all the others together, and from m on no other gains on"
    " it, then the sum is not 0 for any n >= m.",
    "The other terms together stay smaller in size than that one, so they cannot cancel it.",
)

# The coefficient c of n^d r^n, by (r, d).
Terms = dict[tuple[Scalar, int], Scalar]


class _Unknown(Exception):
    """The expression is not such a sum, or no term dominates soon enough."""


def nonzero_from(expr: Expr, start: int) -> int:
    """An m >= `start` such that the expression in n is defined and not 0 for all n >= m.

    >>> from nzero.notation import parse
    >>> nonzero_from(parse("2^n - 10*n"), 1)
    8
    """
    try:
        terms = _expanded(expr)
        return max(_threshold(terms, parity, start) for parity in (0, 1))
    except (_Unknown, BadInput):
        raise NoBound(f"the denominator {plain(expr)[:80]} is not known to be nonzero") from None


def _collected(terms: Iterable[tuple[tuple[Scalar, int], Scalar]]) -> Terms:
    total: Terms = defaultdict(lambda: ZERO)
    for key, c in terms:
        total[key] += c
    if len(total) > MAX_TERMS:
        raise _Unknown
    return {key: c for key, c in total.items() if c != 0}


def _times(f: Terms, g: Terms) -> Terms:
    return _collected(((r * s, d + e), b * c) for (r, d), b in f.items() for (s, e), c in g.items())


def _constant(expr: Expr) -> Scalar:
    if free_names(expr) or parameters_of([value := evaluate(expr)]):
        raise _Unknown
    return value


def _geometric(base: Scalar, exponent: Expr) -> Terms:
    """base^(p n + q), for integers p and q."""
    if base == 0 or not all(
        isinstance(e, Add | Mul) or not _is_compound(e) for e in walk(exponent)
    ):
        raise _Unknown
    above, (below, *_) = fraction_in(evaluate(exponent), "n")
    q, p, *higher = (c / below for c in (*above, ZERO, ZERO))
    if any(c != 0 for c in higher) or as_integer(p) is None or as_integer(q) is None:
        raise _Unknown
    return {(raised(base, p), 0): raised(base, q)}


def _is_compound(expr: Expr) -> bool:
    return not isinstance(expr, Sym) and bool(free_names(expr))


def _expanded(expr: Expr) -> Terms:
    if not free_names(expr):
        return _collected([((ONE, 0), _constant(expr))])
    match expr:
        case Sym("n"):
            return {(ONE, 1): ONE}
        case Add(parts):
            return _collected(term for part in parts for term in _expanded(part).items())
        case Mul(parts):
            return reduce(_times, map(_expanded, parts))
        case Pow(base, exponent) if not free_names(base):
            return _geometric(_constant(base), exponent)
        case Pow(base, exponent) if (e := as_integer(_constant(exponent))) in range(1, MAX_TERMS):
            return reduce(_times, [_expanded(base)] * (e or 0))
        case Call("fibonacci" | "lucas" as name, (index,)):
            root = sqrt(fmpq(5))
            scales = (1 / root, -1 / root) if name == "fibonacci" else (ONE, ONE)
            return _collected(
                (key, c * scale)
                for base, scale in zip(((1 + root) / 2, (1 - root) / 2), scales, strict=True)
                for key, c in _geometric(base, index).items()
            )
    raise _Unknown


def _size(x: Scalar) -> Scalar:
    return -x if is_negative(x) else x


def _by_growth(f: tuple[Scalar, int], g: tuple[Scalar, int]) -> int:
    return f[1] - g[1] if f[0] == g[0] else -1 if is_negative(f[0] - g[0]) else 1


def _threshold(terms: Terms, parity: int, start: int) -> int:
    """An m >= `start` from which one term dominates, on the n of one parity."""
    folded = _collected(
        ((_size(r), d), -c if parity and is_negative(r) else c) for (r, d), c in terms.items()
    )
    if not folded:
        raise _Unknown
    top, degree = max(folded, key=cmp_to_key(_by_growth))
    lead = folded.pop((top, degree))
    others = [(_size(c / lead), d - degree, r / top) for (r, d), c in folded.items()]
    m = max(start, 1)
    while m <= max(start, 0) + MAX_THRESHOLD:
        falling = not any(is_negative(1 - fmpq(m + 1, m) ** max(d, 0) * r) for _, d, r in others)
        rest = sum((c * fmpq(m) ** d * raised(r, fmpq(m)) for c, d, r in others), ZERO)
        if falling and is_negative(rest - 1):
            return m
        m *= 2
    raise _Unknown
