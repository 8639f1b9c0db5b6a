"""Limits on what reading may build. Some spellings repeat an argument, so nesting multiplies."""

from itertools import islice

from nzero.errors import TooLarge
from nzero.language.tree import Expr, children, walk
from nzero.notation.tokens import MAX_NESTING

MAX_GROWTH = 20_000  # how many more nodes an expression may have than its text has characters
MAX_HEIGHT = 4 * MAX_NESTING


def limit_nesting(depth: int) -> None:
    if depth > MAX_NESTING:
        raise TooLarge(f"the expression is nested more than {MAX_NESTING} deep")


def limited(expr: Expr, written: int = 0) -> Expr:
    """The expression, if it is in proportion to the number of characters `written`."""
    if next(islice(walk(expr), 2 * written + MAX_GROWTH, None), None) is None:
        level = [expr]
        for _ in range(MAX_HEIGHT):
            if not (level := [child for node in level for child in children(node)]):
                return expr
    raise TooLarge("the expression would be too large when written out")
