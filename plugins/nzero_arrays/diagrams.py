"""Functions of a few variables as reduced, ordered decision diagrams.

Equal functions are one node, so "what a rule still asks of the cells to come" is one integer.
"""

from collections.abc import Callable, Hashable, Iterable
from functools import cache
from sys import maxsize
from typing import Any, TypeAlias

from nzero.plugin import TooLarge

MAX_BRANCHES = 1_000_000  # followed while all the diagrams of one rule are built

Diagram: TypeAlias = int


class Diagrams:
    """A store of diagrams. Variables are integers, tested in rising order, with values from 0."""

    def __init__(self) -> None:
        self.variable: list[int] = []  # that a diagram tests first; `maxsize` for a constant
        self._content: list[Any] = []  # its branches, or the constant
        self._known: dict[tuple[int, Hashable], Diagram] = {}
        self._branches_followed = 0

    def _stored(self, variable: int, content: Hashable) -> Diagram:
        diagram = self._known.setdefault((variable, content), len(self.variable))
        if diagram == len(self.variable):
            self.variable.append(variable)
            self._content.append(content)
        return diagram

    def constant(self, value: Hashable) -> Diagram:
        return self._stored(maxsize, value)

    def test(self, variable: int, branches: Iterable[Diagram]) -> Diagram:
        """The function that is the k-th branch where `variable` is k. Branches test later ones."""
        branches = tuple(branches)
        self._branches_followed += len(branches)
        if self._branches_followed > MAX_BRANCHES:
            raise TooLarge(f"the rule has more than {MAX_BRANCHES:,} cases to tell apart")
        return branches[0] if len(set(branches)) == 1 else self._stored(variable, branches)

    def branches(self, diagram: Diagram, variable: int, count: int) -> tuple[Diagram, ...]:
        """What is left for each of the `count` values of a variable, if no earlier one occurs."""
        tested = self.variable[diagram] == variable
        return tuple(self._content[diagram]) if tested else (diagram,) * count

    def splitter(self, variable: int, count: int) -> Callable[[Diagram], tuple[Diagram, ...]]:
        """The map from a diagram to what is left of it for each value of any one variable."""

        @cache
        def split(diagram: Diagram) -> tuple[Diagram, ...]:
            if (first := self.variable[diagram]) >= variable:
                return self.branches(diagram, variable, count)
            cases = zip(*map(split, self._content[diagram]), strict=True)
            return tuple(self.test(first, branches) for branches in cases)

        return split

    def is_constant(self, diagram: Diagram) -> bool:
        return self.variable[diagram] == maxsize

    def at_zero(self, diagram: Diagram) -> Any:
        """The value where every variable is 0."""
        while self.variable[diagram] != maxsize:
            diagram = self._content[diagram][0]
        return self._content[diagram]

    def _parts(self, diagram: Diagram) -> list[Diagram]:
        found, seen = [diagram], {diagram}
        for part in found:  # which grows meanwhile
            if self.variable[part] != maxsize:
                found += (new := set(self._content[part]) - seen)
                seen |= new
        return found

    def values(self, diagram: Diagram) -> list[Any]:
        """The values that a function takes."""
        return [self._content[p] for p in self._parts(diagram) if self.variable[p] == maxsize]

    def variables(self, diagram: Diagram) -> set[int]:
        """The variables that a function depends on."""
        return {self.variable[part] for part in self._parts(diagram)} - {maxsize}

    def applied(self, function: Callable[..., Hashable], *arguments: Diagram) -> Diagram:
        """The function of the arguments' values."""
        variables, contents = self.variable, self._content

        @cache
        def combined(*parts: Diagram) -> Diagram:
            leader = min(parts, key=variables.__getitem__)
            if (first := variables[leader]) == maxsize:
                return self.constant(function(*map(contents.__getitem__, parts)))
            count = len(contents[leader])
            return self.test(first, map(combined, *(self.branches(p, first, count) for p in parts)))

        return combined(*arguments)

    def shifter(self, distance: int) -> Callable[[Diagram], Diagram]:
        """The map that adds `distance` to the variables of a diagram."""

        @cache
        def shifted(diagram: Diagram) -> Diagram:
            if (first := self.variable[diagram]) == maxsize:
                return diagram
            return self._stored(first + distance, tuple(map(shifted, self._content[diagram])))

        return shifted
