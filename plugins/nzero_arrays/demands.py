"""All that a spec asks at the cells of one line, as diagrams."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from nzero.algebra import Scalar, as_integer
from nzero.language import Expr, call
from nzero.plugin import BadInput, TooLarge, Undefined
from nzero_arrays.diagrams import Diagram, Diagrams
from nzero_arrays.layout import GREATEST, IMAGE, IN_ORDER, Layout, conjuncts
from nzero_arrays.rules import Compiler, NoValue

MAX_RUNNING_VALUES = 200  # of one running value, at one place


class Demands(NamedTuple):
    rules: list[Diagram]  # which must all be 1
    costs: list[Diagram]  # whose sum is the number of exceptions, or the tally
    gains: list[Diagram]  # whose sum is the statistic


@contextmanager
def blaming(key: str) -> Iterator[None]:
    """Point an error at a parameter, unless it names one."""
    try:
        yield
    except BadInput as error:
        error.key = error.key or key
        raise


def find_values(layout: Layout) -> None:
    """Give each running value the least set of values that its definition cannot lead out of."""
    growing = bool(layout.running)
    while growing:
        growing = False
        for place in range(layout.breadth):
            for name, values in layout.values.items():
                with blaming("image" if name == IMAGE else "running"):
                    diagrams = Diagrams()
                    found = diagrams.values(Compiler(layout, place, diagrams).running(name))
                    known = set(values[place])
                    new = [v for v in found if v not in known and not isinstance(v, NoValue)]
                    values[place] += new
                    growing |= bool(new)
                    if len(values[place]) > MAX_RUNNING_VALUES:
                        raise TooLarge(
                            f"{name} takes more than {MAX_RUNNING_VALUES} values; keep it bounded,"
                            " as with Min or %"
                        )


def demands(layout: Layout, diagrams: Diagrams, labels: Sequence[int] = ()) -> Demands:
    """The demands of line 0. With `labels`, the value k of a cell reads as labels[k]."""
    given, found = layout.given, Demands([], [], [])
    parts = list(map(_Part, conjuncts(given.rule)))
    for place in range(layout.breadth):
        compiler = Compiler(layout, place, diagrams, labels)
        for name in layout.running:
            with blaming("image" if name == IMAGE else "running"):
                found.rules.append(compiler.obeys(name))
        if GREATEST in layout.running:
            found.rules.append(compiler.condition(IN_ORDER))
        with blaming("rule"):
            if given.exceptions:
                found.costs.append(compiler.value(call("Not", given.rule)))
            else:
                found.rules.extend(_pieces(compiler, parts))
        if given.tally is not None:
            with blaming("tally"):
                found.costs.append(cost := compiler.value(given.tally))
                if not all(map(_is_natural, diagrams.values(cost))):
                    raise BadInput("unless the size is fixed, a tally adds integers from 0 up")
        if given.statistic is not None:
            with blaming("statistic"):
                found.gains.append(compiler.value(given.statistic))
    return found


def treats_values_alike(layout: Layout, diagrams: Diagrams, plain: Demands) -> bool:
    """Whether relabelling the values changes nothing. A swap and a cycle give every relabelling."""
    given, values = layout.given, list(range(layout.given.alphabet))
    if given.image is not None or len(set(given.weights or ())) > 1:
        return False
    relabellings = {(*values[1:], values[0]), (*values[1::-1], *values[2:])}
    return all(demands(layout, diagrams, labels) == plain for labels in relabellings)


def _is_natural(value: Scalar) -> bool:
    return (whole := as_integer(value)) is not None and whole >= 0


class _Part:
    """A part of the rule. Away from the sides, it is one diagram, moved along the line."""

    def __init__(self, condition: Expr) -> None:
        self.condition = condition
        self.inner: tuple[int, set[int], Diagram] | None = None

    def compiled(self, compiler: Compiler) -> Diagram:
        layout, place = compiler.layout, compiler.place

        def is_inner(span: set[int]) -> bool:
            return all(0 <= place + across < layout.breadth for across in span)

        if self.inner and is_inner(self.inner[1]):
            distance = layout.variable(0, place) - layout.variable(0, self.inner[0])
            return compiler.diagrams.shifter(distance, layout.line)(self.inner[2])
        compiler.span = set()
        diagram = compiler.condition(self.condition)
        if compiler.span is not None and is_inner(compiler.span):
            self.inner = place, compiler.span, diagram
        return diagram


def _pieces(compiler: Compiler, rule: list[_Part]) -> list[Diagram]:
    """The rule as several small diagrams, where its parts read different cells."""
    try:
        parts = [part.compiled(compiler) for part in rule]
    except Undefined:  # one part may guard the next
        return [compiler.condition(compiler.layout.given.rule)]
    groups: dict[frozenset[int], Diagram] = {}
    for part in parts:
        cells = frozenset(compiler.diagrams.variables(part))
        groups[cells] = compiler.strict(min, groups[cells], part) if cells in groups else part
    return list(groups.values())
