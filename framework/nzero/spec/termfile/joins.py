"""Places where a list may not go on as it seems to: a line break, a lost comma, an open end.

What follows such a place may be a second sequence, or the rest of a number. Both show as a fall
in terms that otherwise grow. With that evidence the text is refused, and without it read with a
warning. A place is given as the number of terms before it.
"""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from itertools import pairwise

from nzero.algebra import Scalar
from nzero.spec.termfile import cells
from nzero.spec.termfile.lines import Line

# 3 125 and 2 1/2 are one number as they stand.
_ONE_NUMBER = r"-?[0-9]{1,3} [0-9]{3}|-?[0-9]+ [0-9]+/[0-9]+"


def grows(sizes: Sequence[Scalar]) -> bool:
    return len(sizes) > 2 and sorted(sizes) == list(sizes) and sizes[0] < sizes[-1]


def damaged(sizes: Sequence[Scalar], places: Collection[int]) -> set[int]:
    """The places at which the sizes fall, or just before which, if they hardly fall elsewhere."""
    falls = {i for i in range(1, len(sizes)) if sizes[i] < sizes[i - 1]}
    if len(falls - {*places, *(at - 1 for at in places)}) > 1:
        return set()
    return {at for at in places if at in falls or at - 1 in falls}


def unusual(separators: list[str]) -> list[int]:
    """The places whose separator is not the usual one. "" is a space."""
    counts = Counter(separators)
    # A semicolon among commas ends a row, however short the rows are.
    usual = max(counts, key=lambda mark: (mark != ";", counts[mark], mark == ","), default="")
    return [at for at, mark in enumerate(separators, 1) if mark != usual]


def check_separators(terms: list[Line], separators: dict[int, str]) -> None:
    """Weigh some unusual separators between the terms, which are given by their places."""
    sizes = [abs(cells.number(term)) for term in terms]
    widths = [end - start for start, end in pairwise([0, *separators])]
    is_triangle = set(separators.values()) == {";"} and widths == [*range(1, len(widths) + 1)]
    suspects = set() if is_triangle else damaged(sizes, separators)
    for at, mark in separators.items():
        one, other = terms[at - 1 : at + 1]
        pair = one.holding(f"{one.shown}{mark} {other.shown}")
        may_be_one = one.where == other.where and re.fullmatch(_ONE_NUMBER, pair.text)
        if at in suspects or (may_be_one and not grows(sizes[max(at - 2, 0) : at + 2])):
            raise pair.error(
                f"{pair.text} is ambiguous; join them, or put the same separator between all"
                " the terms of one list"
            )
    for at in list(separators)[:1]:
        one, other = terms[at - 1 : at + 1]
        one.warn(f"the separators differ; {one.shown} and {other.shown} are read as two terms")


def refuse_broken_number(terms: list[Line]) -> None:
    """Refuse a line break between spaced terms, if they would keep growing without it."""
    sizes = [abs(cells.number(term)) for term in terms]
    breaks = [at for at in range(1, len(terms)) if terms[at - 1].where != terms[at].where]
    for at in sorted(damaged(sizes, breaks)):
        one, other = terms[at - 1 : at + 1]
        whole = one.holding(one.text + other.text)
        if re.fullmatch("-?[0-9]+", whole.text) and grows(
            [*sizes[max(at - 4, 0) : at - 1], abs(cells.number(whole)), *sizes[at + 1 : at + 2]]
        ):
            raise one.error(
                f"{one.shown} {other.shown} may be one broken number; join them, or use commas"
            )


def check_open_end(opening: Line, terms: list[Line]) -> None:
    """Weigh a bracket that is never closed."""
    cause = f"this {opening.text} is never closed, so terms may be cut off"
    if damaged([abs(cells.number(term)) for term in terms], [len(terms)]):
        raise opening.error(cause)
    opening.warn(cause)
