"""The paths and their statistic, in words."""

from nzero.language import Expr, Sym
from nzero_paths.parameters import Occurrence, PathParams

Words = tuple[str | Expr, ...]


def _occurrence(given: Occurrence) -> Words:
    if given.condition is None:
        return (given.word,)
    return f"{given.word} starting at a height ", Sym("h"), " with ", given.condition


def paths_in_words(given: PathParams) -> Words:
    """The paths, in the plural and with no article."""
    steps = ", ".join(f"{name} = ({step.run}, {step.rise})" for name, step in given.steps)
    end = "any height" if given.end is None else f"height {given.end}"
    words: list[str | Expr] = ["paths of length ", given.length.expression]
    words.append(f" from height 0 to {end} with the steps {steps}")
    limits = [
        f"{side} height {limit}"
        for side, limit in (("below", given.floor), ("above", given.ceiling))
        if limit is not None
    ]
    if limits:
        words.append(f" that never go {' or '.join(limits)}")
    for i, avoided in enumerate(given.avoid):
        opening = "; " if i else " and avoid " if limits else " that avoid "
        words += [opening, *_occurrence(avoided)]
    return tuple(words)


def statistic_in_words(given: PathParams, is_area: bool) -> Words:
    """What completes "X is"."""
    if given.statistic is None:
        return ()
    if is_area:
        return ("the area, which is the sum of the heights at x = 0, 1, 2 and so on",)
    return "the number of occurrences of ", *_occurrence(given.statistic)
