"""The count of the paths, the totals of their statistic, and its moments, by their grammar."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import cache, cached_property
from itertools import count, islice
from math import gcd

from nzero.algebra import Scalar
from nzero.kernel import Theorem
from nzero.language import N, Text, call, plain
from nzero.plugin import BadInput, Bound, Length, NoBound, Sequence, Step, TooLarge, statistics
from nzero.routes.grammar import (
    ROUTE,
    SUPPORTS,
    Quotients,
    Roots,
    Solver,
    SystemSequence,
    section_bound,
    support,
    unknown_for,
)
from nzero_paths.counting import Totals
from nzero_paths.fitting import best_theorem
from nzero_paths.model import Model
from nzero_paths.parameters import PathParams
from nzero_paths.passages import FIRST_PASSAGE, grammar_of
from nzero_paths.wording import paths_in_words, statistic_in_words

MAX_UNKNOWNS = 1500
MAX_DEGREE = 16  # up to which a length such as 3n gets an equation of its own


def build(given: PathParams) -> Sequence:
    """The sequence that a spec asks for."""
    moment, model = statistics.requested(given), Model(given)
    if model.is_flat or None not in (model.floor, model.ceiling):
        from nzero_paths.strip import sequence_in_strip

        return sequence_in_strip(model, moment)
    try:
        paths = Paths(model, moment.order if moment else 0, given.length)
        if moment is None or moment.is_total:
            return PathTotal(paths, paths.order)
        return PathMoment(paths, moment)
    except TooLarge as error:
        error.key = error.key or ("avoid" if given.avoid else "steps")
        raise


class Paths:
    """What the totals of the powers 0 to `order` share: their terms, and their system."""

    def __init__(self, model: Model, order: int, length: Length) -> None:
        self.model, self.order, self.length = model, order, length
        self.totals = Totals(model, order)
        self.shift, residue = divmod(self.length.shift, self.length.slope)
        self.grammar = grammar_of(model).section(self.length.slope, residue)
        system = self.grammar.totals(order)
        if len(system.equations) > MAX_UNKNOWNS:
            sizes = f"{len(system.equations):,} unknowns, and the limit is {MAX_UNKNOWNS:,}"
            raise TooLarge(f"too many states: the system has {sizes}")
        self.solver = Solver(system, self._why(), unknown_for(0, 0))

    @cached_property
    def finer(self) -> Paths | None:
        """The same for all the lengths between these that have paths; None if there are none."""
        if self.length.slope == 1:
            return None
        period = support(grammar_of(self.model).totals(0), unknown_for(0, 0)).period
        if (slope := gcd(period, self.length.slope)) == self.length.slope:
            return None
        return Paths(self.model, self.order, Length(slope, self.length.shift % slope))

    def _why(self) -> Step:
        symbols = len(self.grammar.rules)
        text = f"By first passage, the paths have a grammar; its symbols number {symbols:,}."
        if self.length.slope > 1:
            text += f" They keep lengths apart modulo {self.length.slope}, so that t marks n."
        if self.order:
            text += " Each symbol has an unknown for the total of each power of X."
        witness = {"kind": "grammar", "start": 0, "rules": self.grammar.listed()}
        return Step("paths", text, (), FIRST_PASSAGE, ROUTE, witness)

    def definition(self, moment: statistics.Moment) -> Text:
        given = self.model.given
        return moment.definition(paths_in_words(given), statistic_in_words(given, self.model.area))


class PathTotal(SystemSequence):
    """The sum of X^`power` over the paths; for the power 0, their number."""

    def __init__(self, paths: Paths, power: int) -> None:
        super().__init__(paths.solver, unknown_for(0, power), paths.shift)
        self.paths, self.power = paths, power
        self.effort = min(Sequence.effort, 40 + 400 // paths.length.slope)

    def defined_terms(self) -> Iterator[Scalar]:
        return (self.paths.totals.at(self.paths.length.at(n), self.power) for n in count())

    def bound(self) -> Bound:
        """Keeping only every p-th term raises the degree to the power p, which may be too high."""
        if self._whole:
            space = _required(next(self._whole.bounds())).space
            if isinstance(space, Roots) and space.equation.degree**self._stride > MAX_DEGREE:
                return self._section()
        return super().bound()

    def recurrence_bound(self) -> Bound:
        """The recurrence of all the lengths, if there are more, gives a far shorter one."""
        first = next(self.bounds())
        if self._whole and isinstance(first, Bound) and not isinstance(first.space, Roots):
            raise NoBound  # the first bound is a recurrence already
        with suppress(NoBound):
            return self._section()
        return super().recurrence_bound()

    @cached_property
    def _whole(self) -> PathTotal | None:
        """The sequence of which this is every p-th term, where p is the stride."""
        return PathTotal(self.paths.finer, self.power) if self.paths.finer else None

    @property
    def _stride(self) -> int:
        assert self.paths.finer
        return self.paths.length.slope // self.paths.finer.length.slope

    def _section(self) -> Bound:
        if self._whole is None:
            raise NoBound
        _, recurrence = self._whole.bounds()
        shift = self.paths.length.shift // self._whole.paths.length.slope
        return section_bound(_required(recurrence), self._stride, shift)

    def definition(self) -> Text:
        if self.power:
            return self.paths.definition(statistics.Moment(self.power, "total"))
        return "Let a(n) be the number of ", *paths_in_words(self.paths.model.given), "."


def _required(outcome: Bound | NoBound) -> Bound:
    if isinstance(outcome, NoBound):
        raise outcome
    return outcome


class PathMoment(Sequence):
    """A raw, factorial or central moment. It starts after the last n that has no paths."""

    from_grammar, effort = True, 100
    ansatzes = ("grammar", "polynomial", "p-recursive")

    def __init__(self, paths: Paths, moment: statistics.Moment) -> None:
        self.paths, self.moment, self.expr = paths, moment, moment.expression()
        self.auxiliaries = {statistics.total_name(j): PathTotal(paths, j) for j in moment.powers}
        self.offset = self._inhabited_from()
        self._theorem = cache(lambda name: best_theorem(self.auxiliaries[name]))

    def generate(self) -> Iterator[Scalar]:
        return map(self.evaluator(self.expr), count(self.offset))

    def definition(self) -> Text:
        gap = f" There are none for n = {self.offset - 1}, so a(n) starts at n = {self.offset}."
        return *self.paths.definition(self.moment), gap * (self.offset > 0)

    def bound(self) -> Bound:
        text = ("There are paths for every ", call("Ge", N, self.offset), ", so S_0 is positive.")
        inhabited = Step("objects", text, (self.paths.solver.why,), SUPPORTS, ROUTE)
        why = Step("moments", "The j-th raw moment is S_j/S_0.", (inhabited,))
        return Bound(Quotients(self.expr, self.theorem_about), why)

    def theorem_about(self, name: str) -> Theorem:
        """A proved formula for a total; failing that, a proved recurrence."""
        if isinstance(found := self._theorem(name), NoBound):
            raise NoBound(f"for the total {name}, {found}")
        return found

    def _inhabited_from(self) -> int:
        """The first n from which there are always paths. Without one, the moment is refused."""
        length, shift = self.paths.length, self.paths.shift
        sizes = support(self.paths.grammar.totals(0), unknown_for(0, 0))
        cycle = range(sizes.start, sizes.start + sizes.period)
        if all(size in sizes for size in cycle):
            empty = [n for n in range(sizes.start - shift) if n + shift not in sizes]
            return max(empty, default=-1) + 1
        missing = islice((str(n) for n in count() if n + shift not in sizes), 3)
        cause = (
            f"for n = {', '.join(missing)}, ... there are no paths, and so no {self.moment.name};"
            " `kind: total` is defined for every n"
        )
        if (size := next((size for size in cycle if size in sizes), None)) is not None:
            slope = length.slope * sizes.period
            advice = plain(Length(slope, length.at(size - shift) % slope).expression)
            cause += f", or keep to sizes that have paths with `length: {advice}`"
        raise BadInput(cause, key="statistic")
