"""The kernel's statements as JSON.

A statement is an attrs class, and its annotations say how to read each field. Expressions and
exact values are text in the language of specs, so they pass the parser like any user's input.
"""

from collections.abc import Iterator
from typing import Any, get_args, get_origin, get_type_hints

import attrs

import nzero.kernel
from nzero import active
from nzero.algebra import Scalar, scalar
from nzero.certificate.format import InvalidCertificate
from nzero.kernel import Equation, SequenceStatement
from nzero.language import Add, Expr, Num, Pow, evaluate, expression, plain
from nzero.language.linear import UNKNOWN
from nzero.language.tree import mapped
from nzero.notation import parse
from nzero.result import Form
from nzero.spec.loader import MAX_INDEX


def kinds() -> dict[str, type]:
    """The kernel's and the routes' statements about sequences. A file chooses among these."""
    own = [x for x in vars(nzero.kernel).values() if isinstance(x, type)]
    offered = [x for route in active.registry().routes.values() for x in route.statements()]
    found = [x for x in own + offered if issubclass(x, SequenceStatement) and attrs.has(x)]
    return {kind.__name__: kind for kind in reversed(found)}


def _annotations(cls: type) -> dict[str, Any]:
    hints = get_type_hints(cls)
    return {field.alias: hints[field.name] for field in attrs.fields(cls)}


def encoded(form: Form) -> dict[str, Any]:
    """A statement and its first n.

    >>> from nzero.kernel import Formula
    >>> encoded(Form(Formula(parse("2n")), 1))
    {'kind': 'Formula', 'from': 1, 'fields': {'expr': '2*n'}}
    """
    kind = type(form.statement)
    return {"kind": kind.__name__, "from": form.start, "fields": _data(form.statement, kind)}


def _data(value: Any, annotation: Any) -> Any:
    if annotation in (int, str, bool):
        return value
    if annotation is Scalar:
        return plain(expression(scalar(value)))
    if annotation is Expr:
        return plain(_without_fractions(value))
    if get_origin(annotation) is tuple:
        return [_data(*pair) for pair in _items(value, annotation)]
    hints = _annotations(annotation)
    return {name: _data(getattr(value, name), hint) for name, hint in hints.items()}


def _without_fractions(expr: Expr) -> Expr:
    """What prints as x^(-2), where `expr` prints as 1/x^2, and so parses as the very same tree."""
    expr = mapped(expr, _without_fractions)
    if isinstance(expr, Pow) and isinstance(expr.exponent, Num) and expr.exponent.value < 0:
        return Pow(expr.base, Add((expr.exponent,)))
    return expr


def _items(values: Any, annotation: Any) -> Iterator[tuple[Any, Any]]:
    hints = get_args(annotation)
    return zip(values, hints[:1] * len(values) if hints[-1] is ... else hints, strict=True)


def decoded(data: Any) -> Form:
    """The inverse of `encoded`, for data that may be anything."""
    if not isinstance(data, dict) or data.keys() != {"kind", "from", "fields"}:
        raise InvalidCertificate("a statement needs the keys kind, from and fields")
    if not isinstance(data["kind"], str) or (kind := kinds().get(data["kind"])) is None:
        raise InvalidCertificate(f"the kernel has no statement '{str(data['kind'])[:40]}'")
    functions = [UNKNOWN] if kind is Equation else []
    return Form(_value(data["fields"], kind, functions), _value(data["from"], int, []))


def _value(data: Any, annotation: Any, functions: list[str]) -> Any:
    if annotation is int and type(data) is int and abs(data) <= MAX_INDEX:
        return data
    if annotation in (str, bool) and type(data) is annotation:
        return data
    if annotation is Scalar and isinstance(data, str):
        return evaluate(parse(data))
    if annotation is Expr and isinstance(data, str):
        return parse(data, functions)
    if get_origin(annotation) is tuple and isinstance(data, list):
        return tuple(_value(*pair, functions) for pair in _items(data, annotation))
    if annotation is not Scalar and attrs.has(annotation) and isinstance(data, dict):
        hints = _annotations(annotation)
        # A field that a later release adds has a default, so it may be absent.
        if data.keys() <= hints.keys():
            return annotation(**{k: _value(x, hints[k], functions) for k, x in data.items()})
    raise InvalidCertificate(f"a statement has a field of the wrong type: {str(data)[:40]}")
