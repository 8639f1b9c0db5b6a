"""Making long formulas fit for a page, and the whole of them fit to copy."""

from nzero.language import Add, Call, Expr, Iterated, Mul, Num, Sym, call, free_names, mul, walk
from nzero.language.linear import UNKNOWN
from nzero.language.markup import DOTS, Glyph, Row
from nzero.language.printer import RELATIONS, split_fraction, sympy_relation, sympy_string
from nzero.language.tree import calls, children, mapped
from nzero.report.document import Display, Line
from nzero.report.wording import renamed

# Sizes, in printed characters.
LONGEST_DISPLAY = 3000  # about half a page
LONGEST_INLINE = 240
_ABRIDGED_DISPLAY = 600
_LONGEST_FRACTION = 60  # of a numerator or denominator
_LEADING_DIGITS = 20
_MOST_FACTORS = 12  # that are all shown, each abridged


def size(expr: Expr, most: int) -> int:
    """About how many characters an expression takes; the count stops once past `most`."""
    total = 0
    for node in walk(expr):
        if isinstance(node, Num):
            total += 1 + 3 * int(node.value.p.bit_length() + node.value.q.bit_length()) // 10
        else:
            total += len(node.name) if isinstance(node, Sym) else 1
        if total > most:
            break
    return total


def abridged(expr: Expr, most: int) -> Expr:
    """The expression in about `most` characters, with dots for what is left out."""
    if size(expr, most) <= most:
        return expr
    if isinstance(expr, Num):
        above, below = (_leading_digits(str(abs(x))) for x in (expr.value.p, expr.value.q))
        return (above if expr.value.q == 1 else above / below) * (1 if expr.value > 0 else -1)
    parts = children(expr)
    if len(parts) <= (3 if isinstance(expr, Add) else _MOST_FACTORS) or not isinstance(
        expr, Add | Mul | Call
    ):
        long = sum(size(part, _LEADING_DIGITS) > _LEADING_DIGITS for part in parts)
        return mapped(expr, lambda part: abridged(part, most // max(long, 1)))
    share = most // 3
    kept, used = [abridged(parts[0], share)], size(parts[0], share)
    for part in parts[1:-2]:
        if (used := used + size(part, most)) > 2 * share:
            break
        kept.append(part)
    shown = (*kept, Glyph(DOTS), abridged(parts[-1], share))
    return Call(expr.name, shown) if isinstance(expr, Call) else type(expr)(shown)


def _leading_digits(digits: str) -> Expr:
    if len(digits) <= 2 * _LEADING_DIGITS:
        return Num(int(digits))
    head = Num(int(digits[:_LEADING_DIGITS]))
    return Row((head, Glyph("…"), Glyph("["), Num(len(digits)), Call(" digits"), Glyph("]")))


def displays(expr: Expr, scope: Line = ()) -> list[Display]:
    """A formula for the page. A long fraction is split in three: P/Q, P and Q."""
    match expr:
        case Call("Eq", (left, right)):
            above, below = (mul(*factors) for factors in split_fraction(right))
            if size(below, _LONGEST_FRACTION) > _LONGEST_FRACTION:
                taken = free_names(expr)
                pairs = (pair for pair in ("PQ", "UV", "XY") if not taken & set(pair))
                if names := next(pairs, None):
                    p, q = map(Sym, names)
                    where = (*scope, ", where") if scope else (" where",)
                    parts = (_display(call("Eq", *pair)) for pair in ((p, above), (q, below)))
                    return [Display(call("Eq", renamed(left), p / q), expr, where), *parts]
    return [_display(expr, scope)]


def _display(expr: Expr, scope: Line = ()) -> Display:
    if size(expr, LONGEST_DISPLAY) <= LONGEST_DISPLAY:
        return Display(renamed(expr), expr, scope)
    return Display(renamed(abridged(expr, _ABRIDGED_DISPLAY)), expr, scope, abridged=True)


def sympy_form(expr: Expr) -> str:
    """What to paste into SymPy: the right side, if the left only names it."""
    match expr:
        case Call("Eq", (Sym() | Iterated() | Call("a", (Sym("n"),)), right)):
            if not calls(right, UNKNOWN):
                return sympy_string(right)
    is_condition = isinstance(expr, Call) and expr.name in (*RELATIONS, "And", "Or")
    return sympy_relation(expr) if is_condition else sympy_string(expr)
