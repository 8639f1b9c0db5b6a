"""The automaton of an array problem, or an early refusal with an estimate of its size."""

from collections import Counter
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import cache
from itertools import islice, pairwise
from math import comb
from random import Random
from typing import Any, NamedTuple

from attrs import evolve

from nzero import progress
from nzero.algebra import Scalar
from nzero.language import Num, free_names
from nzero.plugin import BadInput, TooLarge
from nzero.routes.transfer import Tally
from nzero_arrays.images import tally_of_images
from nzero_arrays.parameters import ArrayParams
from nzero_arrays.relabelling import representative
from nzero_arrays.scanner import Scanner, State

MAX_STATES_PER_COLUMN = 100_000
MAX_STATES = 600_000

_TRIAL_STATES = 20_000  # of one narrower array
_TRIAL_WIDTH = 14
_MARGIN = 3  # by which an estimate must pass the limit to be believed
_WALKERS = 1200  # random arrays in a sample
_SAMPLED = 1000  # times the limit: only a rule that may have more states is sampled
_DESCRIBED_STATES = 1000
_FEW_STATES = 2000  # up to which neither filling lines side by side nor relabelling pays

_ADVICE = "a smaller width, alphabet or neighbourhood has fewer"

Steps = list[tuple[State, Scalar, Scalar]]


class Walking(NamedTuple):
    """The arrays of `head` + j lines are the walks of j strides."""

    tally: Tally[Any]
    head: int
    note: str  # to follow an error about too many states


def walking(given: ArrayParams, shortest: int) -> Walking:
    """The walks for the arrays of at least `shortest` lines."""
    scanner = Scanner(given)
    breadth = scanner.breadth
    limit = min(MAX_STATES_PER_COLUMN * breadth, MAX_STATES)
    remembered = breadth * (scanner.memory + 1) - 1
    raw = breadth * given.alphabet ** max(remembered, 1)
    head = _head(scanner, shortest) if raw > _FEW_STATES else 0
    estimate = _extrapolated(given, head, _MARGIN * limit) if raw > limit else 0
    if estimate > _MARGIN * limit:
        raise TooLarge(
            f"judging by narrower arrays, the rule has about {_rounded(estimate)} states, and the"
            f" limit is {limit:,}; {_ADVICE}"
        )
    least = (raw > _FEW_STATES and given.image is None and representative(scanner)) or (lambda s: s)
    moves, weights = scanner.moves, scanner.weights
    met: dict[State, Steps] = {}  # by a sample, so that no step is worked out twice

    def step(state: State) -> Steps:
        if state in met:
            return met.pop(state)
        return [(least(target), weights[value], gain) for value, _, target, gain in moves(state)]

    is_open = raw > _SAMPLED * limit and not (estimate or head or given.image)
    if is_open and _too_many(scanner, least(scanner.start), step, met, limit):
        raise TooLarge(f"judging by a sample of arrays, the rule has too many states; {_ADVICE}")
    size = f"about {_rounded(estimate)}" if estimate > limit else f"up to {_rounded(raw)}"
    note = f" (the rule may have {size} states)" * (raw > limit) + f"; {_ADVICE}"
    if given.image is not None:
        return Walking(tally_of_images(scanner, limit), 0, note)
    initial = scanner.after(head, limit) if head else [(scanner.start, 1, 0)]
    initial = [(least(state), weight, gain) for state, weight, gain in initial]
    meaning = None if head else _describer(scanner, least)
    return Walking(Tally(initial, step, scanner.final, limit, breadth, meaning), head, note)


def _head(scanner: Scanner, shortest: int) -> int:
    """How many lines to fill side by side."""
    lines = min(shortest, scanner.memory + 1)
    if lines < 2 or scanner.breadth < 3 or scanner.given.image is not None:
        return 0
    return lines if not scanner.in_order or scanner.is_symmetric() else 0


def _describer(scanner: Scanner, least: Callable[[State], State]) -> Callable[[State], str]:
    """A state in words, by the first of the shortest arrays that lead to it."""

    @cache
    def first_ways() -> dict[State, tuple[int, ...]]:
        found, ways = [scanner.start], {scanner.start: tuple[int, ...]()}
        for state in islice(found, _DESCRIBED_STATES):  # which grow meanwhile
            for move in scanner.moves(state):
                if move.state not in ways:
                    ways[move.state] = (*ways[state], move.value)
                    found.append(move.state)
        return {least(state): cells for state, cells in reversed(ways.items())}

    def meaning(state: State) -> str:
        if not (cells := first_ways().get(state)):
            return "at the start" if cells == () else "after a longer array"
        size, line = scanner.breadth, "column" if scanner.layout.turned else "row"
        lines = [" ".join(map(str, cells[i : i + size])) for i in range(0, len(cells), size)]
        return f"as after the {line}{'s' * (len(lines) > 1)} {' / '.join(lines)}"

    return meaning


def _extrapolated(given: ArrayParams, head: int, enough: int) -> int:
    """The number of states, if it clearly grows geometrically with the width; else 0."""
    texts = given.rule, given.tally or Num(0), *dict(given.running).values()
    if any({"column", "row"} & free_names(text) for text in texts):
        return 0  # the further columns may ask far less
    side, breadth = ("height", given.height) if given.height else ("width", given.width)
    counts: list[int] = []
    for narrower in range(1, min(breadth, _TRIAL_WIDTH + 1)):
        try:
            changed: dict[str, Any] = {side: narrower}
            counts.append(_count_states(Scanner(evolve(given, **changed)), head))
        except BadInput:  # a rule need not make sense at other widths
            return 0
        # Once the growth shows, a small estimate is reason enough to try the array itself.
        if counts[-1] > _TRIAL_STATES or (narrower > 3 and _continued(counts, breadth) < enough):
            break
    return _continued(counts, breadth)


def _continued(counts: list[int], breadth: int) -> int:
    """The count at a breadth, by the ratio of the last few; 0 if they grow slowly."""
    complete = [count for count in counts if count <= _TRIAL_STATES]
    ratios = [Fraction(later, earlier) for earlier, later in pairwise(complete)][-2:]
    if len(ratios) < 2 or (ratio := min(ratios)) < Fraction(3, 2):
        return 0
    # The last count may have been cut short, so the one before may say more.
    last = max(counts[-1], int(counts[-2] * ratio))
    return int(last * ratio ** (breadth - len(counts)))


def _too_many(
    scanner: Scanner,
    start: State,
    step: Callable[[State], Steps],
    met: dict[State, Steps],
    limit: int,
) -> bool:
    """Whether the states pass a limit by far, judging by how seldom two random arrays share one.

    Among N states, that chance is at least 1/N. The sample is the same in every run.
    """
    choices, walkers = Random(0).choices, Counter({start: _WALKERS})
    counts = [0] * scanner.breadth
    for place in [*range(scanner.breadth)] * (scanner.memory + 1):
        progress.report("Finding states")
        earlier, walkers = walkers, Counter()
        for state, many in earlier.items():
            met[state] = steps = step(state)
            if steps:
                walkers.update(target for target, _, _ in choices(steps, k=many))
        alike = sum(comb(many, 2) for many in walkers.values())
        counts[place] = max(counts[place], comb(walkers.total(), 2) // (alike + _MARGIN))
        if sum(counts) > _MARGIN * min(limit, scanner.affordable(len(met))):
            return True
    return False


def _count_states(scanner: Scanner, head: int) -> int:
    found = [scanner.start]
    if head:
        try:
            found += [state for state, _, _ in scanner.after(head, _TRIAL_STATES)]
        except TooLarge:
            return _TRIAL_STATES + 1
    seen = set(found)
    for state in islice(found, bool(head), None):  # which grow meanwhile
        found += (new := {move.state for move in scanner.moves(state)} - seen)
        seen |= new
        if len(found) > _TRIAL_STATES:
            break
    return len(found)


def _rounded(count: int) -> str:
    digits, exponent = f"{Decimal(count):.1e}".split("e")
    return f"{digits}*10^{int(exponent)}"
