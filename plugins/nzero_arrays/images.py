"""The different images of arrays, as the walks of an automaton on sets of states.

Many arrays may have one image. The state after a part of an image is therefore the set of the
scanner's states that the arrays with that part lead to, and each image is one walk.
"""

from collections import defaultdict
from collections.abc import Iterator

from nzero import progress
from nzero.plugin import TooLarge
from nzero.routes.transfer import Tally
from nzero_arrays.scanner import Scanner

MAX_WORK = 30_000_000  # states that are put into sets

States = frozenset[int]
Moves = list[set[tuple[int, int]]]  # for each state, pairs of a value of the image and a state


def tally_of_images(scanner: Scanner, limit: int) -> Tally[States]:
    moves, accepting = _explored(scanner, limit)
    name = _merged(moves, accepting)
    leads: dict[int, dict[int, set[int]]] = {}
    for state, merged in name.items():
        if merged not in leads:
            leads[merged] = defaultdict(set)
            for value, target in moves[state]:
                if target in name:
                    leads[merged][value].add(name[target])
    ends, work = {name[state] for state in accepting}, 0

    def step(states: States) -> Iterator[tuple[States, int, int]]:
        nonlocal work
        reached: dict[int, set[int]] = defaultdict(set)
        for state in states:
            for value, targets in leads[state].items():
                reached[value] |= targets
                work += len(targets)
        if work > MAX_WORK:
            raise TooLarge("the images have too many states")
        return ((frozenset(targets), 1, 0) for targets in reached.values())

    start = frozenset([name[0]] if name else [])
    return Tally([(start, 1, 0)], step, lambda s: [(1, 0)] * bool(s & ends), limit, scanner.breadth)


def _explored(scanner: Scanner, limit: int) -> tuple[Moves, set[int]]:
    states, number = [scanner.start], {scanner.start: 0}
    moves: Moves = []
    for state in states:  # which grow meanwhile
        progress.report("Finding states", len(moves), len(states))
        found = set()
        for move in scanner.moves(state):
            if number.setdefault(move.state, len(states)) == len(states):
                states.append(move.state)
            found.add((move.last, number[move.state]))
        moves.append(found)
        if len(states) > limit:
            raise TooLarge(f"the transfer matrix has more than {limit:,} states")
    return moves, {i for i, s in enumerate(states) if s.place == 0 and scanner.accepts(s)}


def _merged(moves: Moves, accepting: set[int]) -> dict[int, int]:
    """A name for each state that can reach an end. States of one name have the same images."""
    sources = defaultdict(list)
    for state, found in enumerate(moves):
        for _, target in found:
            sources[target].append(state)
    useful, name = list(accepting), dict.fromkeys(accepting, 1)
    for state in useful:  # which grow meanwhile
        new = {source for source in sources[state] if source not in name}
        useful += new
        name.update(dict.fromkeys(new, 0))
    while True:
        kinds: dict[object, int] = {}
        finer = {
            state: kinds.setdefault(
                (old, frozenset((v, name[t]) for v, t in moves[state] if t in name)), len(kinds)
            )
            for state, old in name.items()
        }
        if len(kinds) == len(set(name.values())):
            return finer
        name = finer
