"""Small pieces of Coq's syntax, and the refusal to export."""

import re
import textwrap
from collections.abc import Collection, Iterable
from typing import Any

from attrs import Factory, fields
from flint import fmpq

from nzero.algebra import Scalar, as_integer

WIDTH = 100

# No line is broken within a short bracket, after a sign, or within a power or a multiple.
_TIGHT = re.compile(r"(?<=\w) \([^()]{1,24}\)|[-+] |(?<=\S) [#^] |(?<=\d) \* ")


class Refused(Exception):
    """Something has no counterpart in the library. The message says what."""


def require_known(given: Any, known: Collection[str]) -> None:
    """Refuse a parameter that is not one of `known`, unless it has its default."""
    for field in fields(type(given)):
        default = field.default
        if isinstance(default, Factory):  # type: ignore[arg-type]
            default = default.factory()
        if field.name not in known and getattr(given, field.name) != default:
            raise Refused(f"the parameter '{field.name.replace('_', '-')}' is not covered")


def comment(text: str) -> str:
    """Any text as one comment. Coq nests comments, and reads strings inside them."""
    printable = "".join(c if c.isprintable() else " " for c in text)
    harmless = printable.replace("(*", "( *").replace("*)", "* )").replace('"', "'")
    lines = textwrap.wrap(harmless, WIDTH - 8, break_on_hyphens=False)
    return "(* " + "\n   ".join(lines) + " *)"


def folded(code: str) -> str:
    """Code with its long lines broken, where possible between terms."""

    def pieces(line: str) -> list[str]:
        margin = " " * (len(line) - len(line.lstrip()) + 4)
        line = _TIGHT.sub(lambda found: found[0].replace(" ", "\0"), line)
        return textwrap.wrap(
            line, WIDTH, subsequent_indent=margin, break_long_words=False, break_on_hyphens=False
        )

    return "\n".join("\n".join(pieces(line)) for line in code.split("\n")).replace("\0", " ")


def indented(lines: Iterable[str]) -> str:
    return textwrap.indent("\n".join(lines), "  ")


def lemma(name: str, statement: str, steps: Iterable[str]) -> str:
    """`name` may be followed by the lemma's variables."""
    return f"Lemma {name} : {statement}.\nProof.\n{indented(steps)}\nQed."


def listing(items: Iterable[object]) -> str:
    return f"[{'; '.join(map(str, items))}]"


def numeral(value: int) -> str:
    """An integer as the argument of a function."""
    return f"({value})" if value < 0 else str(value)


def whole(value: Scalar, role: str) -> int:
    if (result := as_integer(value)) is None:
        raise Refused(f"{role} is not an integer")
    return result


def rationals(values: Iterable[Scalar]) -> str:
    """A list of rational numbers."""

    def written(value: Scalar) -> str:
        if not isinstance(value, fmpq):
            raise Refused("a term is not a rational number")
        return str(value.p) if value.q == 1 else f"{value.p} # {value.q}"

    return listing(map(written, values))
