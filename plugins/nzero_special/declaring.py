"""What the declarations share."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from nzero.algebra import as_integer
from nzero.language import Expr, Num, evaluate
from nzero.language.law import Law
from nzero.plugin import BadInput


def by_rule(rule: Callable[..., Expr | None], **more: Any) -> Callable[[], Law]:
    """The law that depends on the form of the arguments."""
    law = Law((), Num(0), rule=rule, **more)
    return lambda: law


def fixed(expr: Expr) -> int | None:
    """The integer that an expression is for all values of its names, if it is one."""
    with suppress(BadInput):
        return as_integer(evaluate(expr))
    return None
