"""The spec format, described from the classes that read it: a JSON Schema, and a template."""

import textwrap
from collections.abc import Iterable, Mapping
from typing import Any

import attrs

from nzero.language import Expr, plain
from nzero.spec.model import KEYS, SPEC_VERSION, STATUSES, Problem
from nzero.spec.params import choice, fields_of, formula, integer, text


def parameter_lines(problem: Problem) -> dict[str, str]:
    """Each parameter's meaning and default."""
    lines = {}
    for key, field in fields_of(problem.params).items():
        default = field.default
        if default is attrs.NOTHING:
            note = " (required)"
        elif isinstance(default, str | int | Expr) and "default" not in field.metadata["doc"]:
            shown = plain(default) if isinstance(default, Expr) else default
            note = f" (default: {str(shown).lower() if isinstance(shown, bool) else shown})"
        else:
            note = ""
        lines[key] = field.metadata["doc"] + note
    return lines


def example_block(problem: Problem) -> str:
    """The `problem` and `params` of a spec that runs."""
    example = problem.example.strip()
    params = "params: {}" if example == "{}" else "params:\n" + textwrap.indent(example, "  ")
    return f"problem: {problem.name}\n{params}\n"


def _comment(line: str, hang: int = 0) -> str:
    return textwrap.fill(line, 100, initial_indent="# ", subsequent_indent="# " + " " * hang) + "\n"


def template(problem: Problem) -> str:
    """A spec that runs as it is, with every parameter and key explained."""
    parts = [_comment(f"{problem.name}: {problem.summary}. Run it with `nzero prove FILE`.")]
    parts.append(f"version: {SPEC_VERSION}\ntitle: An example of {problem.name}\n\n")
    parts += [_comment(f"{key}: {line}", 2) for key, line in parameter_lines(problem).items()]
    parts += [example_block(problem), "\n# Optional keys:\n"]
    samples = {
        "source": "OEIS A000045",
        "claim": "a(n) = 2*a(n-1)",
        "from": "1",
        "ansatz": "c-finite",
        "for": "{k: 1..5}",
        "assume": "{order: 12}",
        "expect": "refuted",
    }
    parts += [_comment(f"{f'{key}: {x}':24}# {KEYS[key]}", 24) for key, x in samples.items()]
    return "".join(parts)


def _object(properties: dict[str, Any], required: Iterable[str] = ()) -> dict[str, Any]:
    schema = {"type": "object", "properties": properties, "additionalProperties": False}
    return schema | ({"required": names} if (names := list(required)) else {})


def _params_schema(problem: Problem) -> dict[str, Any]:
    fields, lines = fields_of(problem.params), parameter_lines(problem)
    properties = {
        k: {**f.metadata["reader"].schema, "description": lines[k]} for k, f in fields.items()
    }
    required = [key for key, field in fields.items() if field.default is attrs.NOTHING]
    schema = {"properties": {"params": _object(properties, required)}}
    return {**schema, "required": ["params"]} if required else schema


def json_schema(problems: Mapping[str, Problem], ansatzes: Iterable[str]) -> dict[str, Any]:
    """A JSON Schema for one spec."""
    ansatz, size = choice(*ansatzes).schema, integer(0).schema
    keys: dict[str, dict[str, Any]] = {
        "version": {"enum": [x for v in range(1, SPEC_VERSION + 1) for x in (v, str(v))]},
        "title": text().schema,
        "source": text().schema,
        "problem": {"enum": list(problems)},
        "params": {"type": "object"},
        "for": {"type": "object"},
        "ansatz": {"anyOf": [ansatz, {"type": "array", "items": ansatz}]},
        "claim": {
            "anyOf": [
                formula().schema,
                *(_object({key: formula().schema}, [key]) for key in ("gf", "egf")),
            ]
        },
        "from": integer().schema,
        "assume": _object({"order": size, "degree": size}),
        "expect": {"enum": list(STATUSES)},
    }
    cases = [
        {
            "if": {"properties": {"problem": {"const": name}}, "required": ["problem"]},
            "then": _params_schema(problem),
        }
        for name, problem in problems.items()
    ]
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "nzero spec",
        **_object(
            {key: {**keys[key], "description": doc} for key, doc in KEYS.items()}, ["problem"]
        ),
        "allOf": cases,
    }
