"""A whole problem from one function."""

import ast
import inspect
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
from nzero.spec.node import Node

Size = int | Callable[..., int] | None

_READERS = {"int": params.integer(), "str": params.text(), "bool": params.boolean()}
_COLLECTIONS = {"list": list, "tuple": tuple, "set": set, "frozenset": frozenset}
_COLLECTIONS |= dict.fromkeys(("sequence", "iterable", "collection"), tuple)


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


def _reader(kind: ast.expr) -> params.Reader:
    """The reader for an annotation. A collection holds integers, unless it says otherwise."""
    inner: list[ast.expr] = []
    if isinstance(kind, ast.BinOp):
        inner, kind = [kind.left, kind.right], ast.Name("Union")
    elif isinstance(kind, ast.Subscript):
        inner, kind = getattr(kind.slice, "elts", [kind.slice]), kind.value
    name = ast.unparse(kind).rpartition(".")[2]
    items = [_reader(x) for x in inner if ast.unparse(x) not in ("None", "NoneType", "...")]
    if name in ("Union", "Optional") and len(items) == 1:
        return items[0]
    if (collect := _COLLECTIONS.get(name.lower())) is None:
        return _READERS.get(name, params.value())

    def read(node: Node) -> Any:
        nodes = node.items()
        readers = items if len(items) > 1 else (items or [_READERS["int"]]) * len(nodes)
        if len(readers) != len(nodes):
            raise node.error(f"expected a list of {len(readers)} values")
        return collect(reader.read(x) for reader, x in zip(readers, nodes, strict=True))

    return params.Reader(read, {"type": ["array", "string"]})


def _integers(node: Node) -> Any:
    return list(map(_integers, node.items())) if node.is_list else _READERS["int"].read(node)


def _kind_of(default: Any) -> str:
    """The annotation that a default stands for."""
    name = type(default).__name__
    if name not in _COLLECTIONS or not default:
        return name
    kinds = list(map(_kind_of, default))
    if name == "tuple" and len(set(kinds)) > 1 and "str" in kinds:
        return f"tuple[{', '.join(kinds)}]"
    return f"{name}[{max(kinds, key=len)}]"  # of int and Fraction, or list and list[str], the last


def _argument_reader(argument: inspect.Parameter) -> params.Reader:
    kind = argument.annotation
    if kind is argument.empty:
        if argument.default is argument.empty or argument.default is None:
            return params.Reader(_integers, {"type": ["integer", "string", "array"]})
        kind = _kind_of(argument.default)
    try:
        text = kind.__name__ if isinstance(kind, type) else str(kind)
        return _reader(ast.parse(text, mode="eval").body)
    except SyntaxError:
        return params.value()


def _shown(value: Any) -> str:
    if isinstance(value, set | frozenset):
        return f"{{{', '.join(sorted(map(_shown, value), key=lambda x: (len(x), x)))}}}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_shown, value))}]"
    return str(value) if isinstance(value, str | int | None) else plain(expression(value))


def _copied(value: Any) -> Any:
    if type(value) is dict:
        return {name: _copied(x) for name, x in value.items()}
    return type(value)(map(_copied, value)) if type(value) in (list, tuple, set) else value


def _parameter_class(function: Callable[..., Any], arguments: dict[str, inspect.Parameter]) -> type:
    fields = {}
    for name, argument in arguments.items():
        default = attrs.NOTHING if argument.default is argument.empty else argument.default
        fields[name] = params.param(_argument_reader(argument), f"the argument {name}", default)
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
        def function(**index: int) -> Any:  # it may change the lists that it is given
            return self.recipe.function(**index, **_copied(self.arguments))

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
            size = size(
                **{name: x for name, x in _copied(self.arguments).items() if name in wanted}
            )
        if size is not None and (not isinstance(size, int) or size < 0):
            raise PluginError(
                f"the bound of {self.recipe.name} must be an integer >= 0, not {size!r}"
            )
        return size
