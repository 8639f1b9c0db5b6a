"""Reading one expression, in any of the notations that docs/notation.md lists."""

from collections.abc import Collection, Mapping

from nzero.language.tree import Expr
from nzero.notation.tokens import MAX_NESTING, parse_number

__all__ = ["MAX_NESTING", "parse", "parse_number"]


def parse(
    source: str,
    functions: Collection[str] = (),
    *,
    values: Mapping[str, Expr] | None = None,
    oeis: bool = False,
) -> Expr:
    """Read an expression. `functions` names those that the caller adds to the language.

    The names in `values` are replaced. With `oeis`, the text is known to come from the OEIS,
    where a spelling such as 1/2n is in doubt and so is refused.

    >>> from nzero.language import plain
    >>> plain(parse("2n! / (n + 1)**2"))
    '2*factorial(n)/(n + 1)^2'
    >>> plain(parse("Sum_{k=0..n/2} C(n-k, k)"))
    'Sum(binomial(n - k, k), (k, 0, floor(n/2)))'
    """
    from nzero.notation.grammar import read  # `guess` starts faster without these
    from nzero.notation.source import Source

    text = Source.of(source, functions, values, oeis)
    tokens = text.tokens()
    return read(text, tokens[:-1] if tokens and tokens[-1].text in (";", ".") else tokens)
