"""Specs and problems, as typed values."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from attrs import frozen

from nzero.errors import BadInput, Location
from nzero.kernel import Subject
from nzero.language import Expr
from nzero.spec.node import Node

SPEC_VERSION = 1
STATUSES = ("proved", "conditional", "conjectured", "refuted", "unknown")


@frozen
class Problem:
    """A kind of definition.

    `params` is an attrs class of `param` fields, and `build` makes the subject from an instance
    of it. `example` is the YAML of a quick, valid `params` mapping.
    """

    name: str
    summary: str
    params: type
    build: Callable[[Any], Subject]
    example: str = "{}"


@frozen
class Claim:
    """What a spec claims: a formula or equation, or (`is_gf`) a generating function."""

    expr: Expr
    is_gf: bool = False


@frozen
class Assumption:
    """A bound that the user vouches for."""

    order: int | None = None
    degree: int | None = None


@frozen
class Spec:
    """One job: a spec, with one value for each of its `for` names."""

    problem: str
    params: Any
    title: str
    source: str | None
    ansatzes: tuple[str, ...]
    claim: Claim | None
    start: int | None
    assume: Assumption | None
    expect: str | None
    node: Node

    def data(self) -> dict[str, Any]:
        """The spec as plain data that loads as this one job."""
        data: dict[str, Any] = self.node.data()
        if self.node.scope:
            data["for"] = {name: [value.data()] for name, value in self.node.scope.items()}
        return data

    def locate(self, error: BadInput) -> BadInput:
        """Give an error the line of its key, or else of the definition, and the `for` values."""
        values = [
            f"{name} = {x.value}" for name, x in self.node.scope.items() if isinstance(x.value, str)
        ]
        if values and not error.cause.endswith(note := f" (for {', '.join(values)[:80]})"):
            error.cause += note
        return error.at(line_of(self.node, error.key))


def line_of(spec: Node, key: str | None) -> Location:
    """Where a parameter or key of a spec stands; by default, where the definition does."""
    entries = spec.entries()
    given = entries.get("params")
    params = given.entries() if given and given.is_mapping else {}
    found = params.get(key or "") or entries.get(key or "")
    return (found or next(iter(params.values()), spec)).where
