"""The automaton of an array problem, or an early refusal with an estimate of its size."""

from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from attrs import evolve

from nzero.language import free_names
from nzero.plugin import BadInput, TooLarge
from nzero.routes.transfer import Automaton, discover
from nzero_arrays.parameters import ArrayParams
from nzero_arrays.scanner import Scanner

MAX_STATES_PER_COLUMN = 100_000
MAX_STATES = 600_000

_TRIAL_STATES = 20_000  # of one narrower array
_TRIAL_WIDTH = 14
_MARGIN = 3  # by which an estimate must pass the limit to be believed


def automaton_of(given: ArrayParams) -> Automaton:
    """The automaton whose j-th term counts the arrays with j rows."""
    scanner = Scanner(given)
    limit = min(MAX_STATES_PER_COLUMN * given.width, MAX_STATES)
    remembered = given.width * (scanner.memory + 1) - 1
    raw = given.width * given.alphabet ** max(remembered, 1)
    estimate = _extrapolated(given) if raw > limit else 0
    advice = "a smaller width, alphabet or neighbourhood has fewer"
    if estimate > _MARGIN * limit:
        raise TooLarge(
            f"judging by narrower arrays, the rule has about {_rounded(estimate)} states, and the"
            f" limit is {limit:,}; {advice}"
        )
    try:
        return discover({scanner.start: 1}, scanner.step, scanner.accepts, limit, given.width)
    except TooLarge as error:
        size = f"about {_rounded(estimate)}" if estimate > limit else f"up to {_rounded(raw)}"
        note = f" (the rule may have {size} states)" if raw > limit else ""
        raise TooLarge(f"{error.cause}{note}; {advice}") from None


def _extrapolated(given: ArrayParams) -> int:
    """The number of states, if it clearly grows geometrically with the width; else 0."""
    if "column" in free_names(given.rule):  # the further columns may ask far less
        return 0
    counts: list[int] = []
    for width in range(1, min(given.width, _TRIAL_WIDTH + 1)):
        try:
            counts.append(_count_states(Scanner(evolve(given, width=width))))
        except BadInput:  # a rule need not make sense at other widths
            return 0
        if counts[-1] > _TRIAL_STATES:
            break
    complete = [count for count in counts if count <= _TRIAL_STATES]
    ratios = [Fraction(later, earlier) for earlier, later in pairwise(complete)][-2:]
    if len(ratios) < 2 or (ratio := min(ratios)) < Fraction(3, 2):
        return 0
    # The last count may have been cut short, so the one before may say more.
    last = max(counts[-1], int(counts[-2] * ratio))
    return int(last * ratio ** (given.width - len(counts)))


def _count_states(scanner: Scanner) -> int:
    found, seen = [scanner.start], {scanner.start}
    for state in found:  # which grows meanwhile
        found += (new := {target for target, _ in scanner.step(state)} - seen)
        seen |= new
        if len(found) > _TRIAL_STATES:
            break
    return len(found)


def _rounded(count: int) -> str:
    digits, exponent = f"{Decimal(count):.1e}".split("e")
    return f"{digits}*10^{int(exponent)}"
