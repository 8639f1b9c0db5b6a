"""When a fit to bare terms deserves belief. docs/guessing.md gives the reasons."""

from collections.abc import Iterator, Sequence

from nzero.algebra import Scalar

# A fit needs this many more informative equations than unknowns (the thesis's rule).
SPARE = 3


def leading_zeros(terms: Sequence[Scalar]) -> int:
    """How many terms come before the first that is not 0. They confirm nothing."""
    return next((i for i, term in enumerate(terms) if term != 0), len(terms))


def convincing(terms: list[Scalar], spare: int, irregular: int = 0) -> bool:
    """Whether a fit with `spare` equations is believed, if it leaves out `irregular` terms."""
    return spare >= SPARE + irregular


def widths(count: int, widest: int) -> Iterator[int]:
    """The numbers of polynomials to try in a relation that has `count` equations.

    A relation is also found at any greater width, so the larger ones are spaced out.
    """
    width, widest = 2, min(widest, count // 2)
    while width < widest:
        yield width
        width += 1 + width // 8
    if widest >= 2:
        yield widest
