"""A whole problem from one function."""

import inspect
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import count
from typing import Any

import attrs

from nzero.algebra import scalar
from nzero.errors import NoBound, PluginError
from nzero.kernel import Bound, Sequence, Step
from nzero.language import Text, expression, plain
from nzero.routes.cfinite import CFinite
from nzero.spec import params
from nzero.spec.model import Problem

Size = int | Callable[..., int] | None

_READERS = {"int": params.integer(), "str": params.text(), "bool": params.boolean()}


@attrs.frozen
class _Recipe:
    name: str
    function: Callable[..., Any]
    takes_n: bool
    offset: int
    order: Size
    degree: Size
    why: str
    effort: int


def problem(
    name: str | Callable[..., Any] | None = None,
    *,
    offset: int = 0,
    order: Size = None,
    degree: Size = None,
    why: str = "",
    effort: int = 60,
    example: str = "{}",
) -> Any:
    """Make a problem of a function that yields the terms, or that takes `n` and returns one.

    Its other arguments are the problem's parameters. A bound is either `order`, of a linear
    recurrence with constant coefficients that holds from the first term, or `degree`, of a
    polynomial; each may be a function of the parameters. `why` is its proof, for the report.
    Without a bound, `effort` terms are computed. The function gains a `problem` attribute.
    """

    def decorate(function: Callable[..., Any]) -> Callable[..., Any]:
        if order is not None and degree is not None:
            raise PluginError(f"give {function.__name__} an order or a degree, not both")
        title = name if isinstance(name, str) else function.__name__.replace("_", "-")
        arguments = dict(inspect.signature(function).parameters)
        takes_n = arguments.pop("n", None) is not None
        recipe = _Recipe(title, function, takes_n, offset, order, degree, why, effort)
        summary = (inspect.getdoc(function) or f"the sequence {title}").splitlines()[0]
        cls = _parameter_class(function, arguments)
        made = Problem(title, summary, cls, partial(_FunctionSequence, recipe, summary), example)
        function.problem = made  # type: ignore[attr-defined]
        return function

    return decorate(name) if callable(name) else decorate


def _reader(kind: object) -> params.Reader:
    """The reader for an annotation, which may be text. A plain list holds integers."""
    text = kind.__name__ if type(kind) is type else str(kind).removeprefix("typing.")
    if listed := re.fullmatch(
        r"(?i)(?:list|tuple|[\w.]*Sequence)(?:\[(.*?)(?:, \.\.\.)?\])?", text
    ):
        return params.list_of(_reader(listed[1] or "int"))
    return _READERS.get(text, params.value())


def _shown(value: Any) -> str:
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_shown, value))}]"
    return str(value) if isinstance(value, str | int | None) else plain(expression(value))


def _parameter_class(function: Callable[..., Any], arguments: dict[str, inspect.Parameter]) -> type:
    fields = {}
    for name, argument in arguments.items():
        optional = argument.default is not argument.empty
        kind = argument.annotation
        if kind is argument.empty:
            kind = type(argument.default) if optional and argument.default is not None else int
        reader = _reader(kind)
        default = argument.default if optional else attrs.NOTHING
        fields[name] = params.param(reader, f"the argument {name}", default)
    cls = attrs.make_class(f"_{function.__name__}_params", fields, frozen=True)
    # Worker processes find the class by its name in the function's module.
    cls.__module__ = function.__module__
    if module := sys.modules.get(function.__module__):
        setattr(module, cls.__name__, cls)
    return cls


class _FunctionSequence(Sequence):
    doubted = True

    def __init__(self, recipe: _Recipe, summary: str, given: Any) -> None:
        self.recipe, self.summary = recipe, summary
        self.arguments = attrs.asdict(given, recurse=False)
        self.offset, self.effort = recipe.offset, recipe.effort

    def definition(self) -> Text:
        shown = "".join(f", {name} = {_shown(x)}" for name, x in self.arguments.items())
        summary = self.summary.rstrip(".")
        return f"Let a(n) be given by the plugin {self.recipe.name}{shown}: {summary}."

    def generate(self) -> Iterator[object]:
        function = partial(self.recipe.function, **self.arguments)
        terms = (function(n=n) for n in count(self.offset)) if self.recipe.takes_n else function()
        culprit = f"the plugin {self.recipe.name}"
        if not isinstance(terms, Iterable):
            raise PluginError(f"{culprit} must yield its terms, or take `n` and return one")
        for n, term in enumerate(terms, self.offset):
            try:
                yield scalar(term)
            except TypeError as error:
                hint = "; divide with // or Fraction" * isinstance(term, float)
                raise PluginError(f"{culprit}, at n = {n}: {error}{hint}") from None

    def bound(self) -> Bound:
        order, degree = (self._size(size) for size in (self.recipe.order, self.recipe.degree))
        if degree is not None:
            space = CFinite.polynomial(self.offset, degree)
        elif order is not None:
            space = CFinite(self.offset, order)
        else:
            raise NoBound(f"the plugin {self.recipe.name} states no `order` or `degree`")
        opening = f"As the plugin {self.recipe.name} states, a(n) "
        return Bound(
            space, Step("plugin", (opening, *space.describe(), f". {self.recipe.why}".rstrip()))
        )

    def _size(self, size: Size) -> int | None:
        if callable(size):
            wanted = inspect.signature(size).parameters
            size = size(**{name: x for name, x in self.arguments.items() if name in wanted})
        if size is not None and (not isinstance(size, int) or size < 0):
            raise PluginError(
                f"the bound of {self.recipe.name} must be an integer >= 0, not {size!r}"
            )
        return size
