"""What a spec says about the paths to count."""

from __future__ import annotations

import re

from attrs import evolve, frozen

from nzero.language import Expr, free_names
from nzero.language.printer import is_condition
from nzero.plugin import LENGTH, BadInput, Length, Node, Reader, param, statistics

MAX_STEPS = 60
MAX_STEP = 50  # of a run or a rise
MAX_HEIGHT = 2000


@frozen
class Step:
    run: int
    rise: int


@frozen
class Occurrence:
    """A word as it is written, with an optional condition on the height h at which it starts."""

    word: str
    condition: Expr | None


def _step(name: str, node: Node) -> Step:
    if not re.fullmatch(r"\w{1,20}", name) or name == "if":
        hint = "; put a space after the colon" * (":" in name)
        raise node.error(f"the name of a step is made of letters and digits, as U or U2{hint}")
    if not node.is_list:
        return Step(1, node.integer(-MAX_STEP, MAX_STEP))
    if len(parts := node.items()) != 2:
        raise node.error("write a step as its rise, or as [run, rise]")
    if parts[0].integer() < 1:
        raise node.error(f"the step {name} does not advance: its run must be at least 1")
    return Step(parts[0].integer(1, MAX_STEP), parts[1].integer(-MAX_STEP, MAX_STEP))


def _steps(node: Node) -> tuple[tuple[str, Step], ...]:
    if not 0 < len(entries := node.entries()) <= MAX_STEPS:
        raise node.error(f"give from 1 to {MAX_STEPS} steps, as {{U: 1, D: -1}}")
    return tuple((name, _step(name, entry)) for name, entry in entries.items())


def _height_or(word: str) -> Reader:
    def read(node: Node) -> int | None:
        named = not node.is_list and not node.is_mapping and node.text().strip().lower() == word
        if not named and free_names(node.expression()):
            raise node.error(f"expected an integer or `{word}`, not '{node.text()[:60]}'")
        return None if named else node.integer(-MAX_HEIGHT, MAX_HEIGHT)

    return Reader(read, {"type": ["integer", "string"]})


def _occurrence(node: Node) -> Occurrence:
    word, *rest = re.split(r"\s+if\b", node.text().strip(), maxsplit=1)
    if not rest:
        return Occurrence(word, None)
    if "h" in node.resolved.scope:
        raise node.error("h is the height in a condition, so give the `for` name another letter")
    condition = evolve(node.resolved, value=rest[0]).expression()
    if not is_condition(condition) or not free_names(condition) <= {"h"}:
        raise node.error("after `if` comes a condition on the height h, such as h % 2 == 1")
    return Occurrence(word, condition)


def _occurrences(node: Node) -> tuple[Occurrence, ...]:
    return tuple(map(_occurrence, node.items() if node.is_list else [node]))


_STEPS = {
    "type": ["object", "string"],
    "additionalProperties": {"type": ["integer", "string", "array"]},
}


@frozen
class PathParams:
    steps: tuple[tuple[str, Step], ...] = param(
        Reader(_steps, _STEPS), "each step's rise or [run, rise], as {U: 1, H: [2, 0], D: -1}"
    )
    length: Length = param(LENGTH, "the total run, as 2n or 3n + 1; default n", Length())
    end: int | None = param(_height_or("any"), "the last height, or `any`", 0)
    floor: int | None = param(_height_or("none"), "the least height allowed, or `none`", 0)
    ceiling: int | None = param(_height_or("none"), "the greatest height allowed", None)
    avoid: tuple[Occurrence, ...] = param(
        Reader(_occurrences, {"type": ["array", "string"], "items": {"type": "string"}}),
        "words that may not occur, each with an optional condition: UD if h % 2 == 1",
        (),
    )
    statistic: Occurrence | None = param(
        Reader(_occurrence, {"type": "string"}), "`area`, or a word to count", None
    )
    moment: int | None = statistics.moment_param()
    kind: str | None = statistics.kind_param()

    def __attrs_post_init__(self) -> None:
        for key, what, height in ((None, "start, 0,", 0), ("end", "end", self.end)):
            if height is not None and self.floor is not None and height < self.floor:
                raise BadInput(f"the height at the {what} is below the floor", key=key or "floor")
            if height is not None and self.ceiling is not None and height > self.ceiling:
                cause = f"the height at the {what} is above the ceiling"
                raise BadInput(cause, key=key or "ceiling")
