"""Paths with finitely many heights that matter. They are the walks of a transfer matrix."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from nzero.plugin import Length, Sequence, Step, statistics
from nzero.plugin.counting import Objects
from nzero.routes.transfer import Tally
from nzero_paths.counting import Position, edges_of
from nzero_paths.model import Model
from nzero_paths.wording import paths_in_words, statistic_in_words

MAX_STATES = 20_000

State = tuple[Position, int]  # where the step ends, and the run that is left of it


def sequence_in_strip(model: Model, moment: statistics.Moment | None) -> Sequence:
    """The count, total or moment. A walk advances by one unit of length at a time."""
    given, edges = model.given, edges_of(model)

    def step(state: State) -> Iterator[tuple[State, int, Any]]:
        position, left = state
        if left:
            yield (position, left - 1), 1, 0
        else:
            yield from (((e.target, e.run - 1), 1, e.mark) for e in edges(position))

    def final(state: State) -> list[tuple[int, int]]:
        (_, height), left = state
        return [(1, 0)] if not left and model.is_end(height) else []

    def meaning(state: State) -> str:
        (word, height), left = state
        return f"height {height}, word state {word}, run left {left}"

    # For a length such as 2n - 3 the walk first waits, so that a(0) is there, and is 0.
    wait = max(-given.length.shift, 0)
    why = (
        "A state holds the height, the longest end of the path that begins one of the words, and"
        " the run that is left of the last step."
    )
    objects = Objects(
        tally=Tally([(((0, 0), wait), 1, 0)], step, final, limit=MAX_STATES, meaning=meaning),
        name=paths_in_words(given),
        statistic=statistic_in_words(given, model.area),
        why=Step("paths", why),
        length=Length(given.length.slope, given.length.shift + wait),
        key="steps" if model.is_flat else "ceiling",
        adjustable=not wait,
    )
    return objects.sequence(moment)
