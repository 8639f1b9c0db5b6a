"""A problem's parameters: an attrs class whose fields say how to read themselves."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

import attrs
from attrs import Factory, frozen

from nzero.spec.node import Node

_FORMULA = {"type": ["string", "number"]}


@frozen
class Reader:
    """How to read one value, with a JSON Schema of what may be written."""

    read: Callable[[Node], Any]
    schema: dict[str, Any] = Factory(dict)


def param(reader: Reader, doc: str, default: Any = attrs.NOTHING) -> Any:
    """A field of a parameter class. Its key is its name, with - for _ and no trailing _."""
    return attrs.field(default=default, kw_only=True, metadata={"reader": reader, "doc": doc})


def integer(least: int | None = None, most: int | None = None) -> Reader:
    """An integer, or an expression in the `for` names that gives one."""
    limits = {key: x for key, x in (("minimum", least), ("maximum", most)) if x is not None}
    return Reader(lambda node: node.integer(least, most), {"type": ["integer", "string"], **limits})


def formula(*functions: str) -> Reader:
    """An expression, which may call `functions` beside the language's own."""
    return Reader(lambda node: node.expression(functions), _FORMULA)


def value() -> Reader:
    """An exact number, or a rational function of symbolic parameters."""
    return Reader(Node.scalar, _FORMULA)


def text() -> Reader:
    """Any text."""
    return Reader(Node.text, _FORMULA)


def choice(*names: str) -> Reader:
    """One of some names."""
    for_name = {"type": "string", "pattern": "^[A-Za-z][A-Za-z0-9_]*$"}
    return Reader(lambda node: node.choice(names), {"anyOf": [{"enum": list(names)}, for_name]})


def boolean() -> Reader:
    """true or false."""
    words = {"true": True, "yes": True, "false": False, "no": False}
    spellings = {form(w): b for w, b in words.items() for form in (str.lower, str.title, str.upper)}

    def read(node: Node) -> bool:
        word = node.text()
        return spellings[word] if word in spellings else words[node.choice(words)]

    return Reader(read, {"type": ["boolean", "string"]})


def file() -> Reader:
    """A path, relative to the spec's own folder."""
    return Reader(lambda node: Path(node.where.file).parent / node.text(), {"type": "string"})


def list_of(item: Reader) -> Reader:
    """A list, as a tuple."""
    schema = {"type": ["array", "string"], "items": item.schema}
    return Reader(lambda node: tuple(map(item.read, node.items())), schema)


def indexed(item: Reader) -> Reader:
    """A mapping from integers, such as {0: 0, 1: 1}, as a dict. A list is indexed from 0."""

    def read(node: Node) -> dict[int, Any]:
        if node.is_list:
            return dict(enumerate(map(item.read, node.items())))
        values = {}
        for key, entry in node.entries().items():
            if entry.value is None and ":" in key:
                raise entry.error(f"put a space after the colon in '{key}'")
            if (index := Node(key, entry.where, entry.scope).integer(-(10**9), 10**9)) in values:
                raise entry.error(f"the index {index} is repeated")
            values[index] = item.read(entry)
        return dict(sorted(values.items()))

    schema = {"type": ["object", "array", "string"], "additionalProperties": item.schema}
    return Reader(read, schema)


def fields_of(cls: type) -> dict[str, attrs.Attribute[Any]]:
    """The fields of a parameter class, by their keys in a spec."""
    return {field.name.rstrip("_").replace("_", "-"): field for field in attrs.fields(cls)}


def read_params(cls: type, node: Node) -> Any:
    """Build a parameter class from a mapping."""
    fields = fields_of(cls)
    entries = node.entries(fields, "parameter")
    values = {}
    for key, field in fields.items():
        if key in entries:
            with entries[key].blamed():
                values[field.alias or field.name] = field.metadata["reader"].read(entries[key])
        elif field.default is attrs.NOTHING:
            raise node.error(f"the parameter '{key}' is missing: {field.metadata['doc']}")
    return cls(**values)
