"""When a fit to bare terms deserves belief. docs/guessing.md gives the reasons."""

from collections.abc import Iterable, Iterator, Sequence

from flint import nmod_poly

from nzero.algebra import Scalar, as_integer
from nzero.ansatz._lifting import images

# A fit needs this many more informative equations than unknowns (the thesis's rule).
SPARE = 3
_MOST_SCANNED_TERMS = 4000


def leading_zeros(terms: Sequence[Scalar]) -> int:
    """How many terms come before the first that is not 0. They confirm nothing."""
    return next((i for i, term in enumerate(terms) if term != 0), len(terms))


def integers(values: Iterable[Scalar]) -> bool:
    """Whether all the values are integers."""
    return all(as_integer(value) is not None for value in values)


def convincing(terms: list[Scalar], spare: int, irregular: int = 0) -> bool:
    """Whether to believe a fit with `spare` equations that leaves out `irregular` first terms."""
    if spare < SPARE + irregular:
        return False
    return 2 * spare > len(terms) or 2 * spare > longest_false_run(terms)


def longest_false_run(terms: list[Scalar]) -> int:
    """The most nonzero terms that a constant-coefficient recurrence predicted before it failed.

    Those recurrences are the convergents of the continued fraction of the terms' series: a
    partial quotient of degree q follows a run of q - 1 predictions.

    >>> from flint import fmpq
    >>> longest_false_run([fmpq(a) for a in (1, 2, 4, 8, 16, 31, 57, 99)])
    3
    """
    values = next(images(terms[leading_zeros(terms) :][:_MOST_SCANNED_TERMS]), None)
    if values is None:
        return 0
    remainder = nmod_poly(values[::-1], values[0].modulus())
    previous, length, longest = (remainder**0).left_shift(len(values)), 0, 0
    while not remainder.is_zero():
        jump = previous.degree() - remainder.degree()
        if (wrong := 2 * length + jump - 1) >= len(values):
            break
        longest = max(longest, sum(map(bool, values[2 * length : wrong])))
        previous, remainder, length = remainder, previous % remainder, length + jump
    return longest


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


def box_sizes(measure: str, greatest: int, count: int) -> str:
    """In words, the relations that a search through `widths` covers."""
    widest = max(widths(count, greatest + 1), default=2)
    return f"{measure} up to {widest - 1}, with up to {max(count - SPARE + 1, 0)} coefficients"
