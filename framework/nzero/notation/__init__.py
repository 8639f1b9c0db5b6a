"""From text to expression trees. The text is data: nothing in it is ever run.

`parse` reads an expression, and `read_line` a whole line with its labels, ranges and cases.
"""

from typing import TYPE_CHECKING, Any

from nzero.notation.parser import parse

if TYPE_CHECKING:
    from nzero.notation.lines import Clause, Line, read_line

__all__ = ["Clause", "Line", "parse", "read_line"]


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from nzero.notation import lines  # `guess` starts faster without it

    return getattr(lines, name)
