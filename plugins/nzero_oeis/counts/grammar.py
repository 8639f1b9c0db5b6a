"""The phrases, as the files in `phrases/` list them. docs/oeis-phrases.md gives the format."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from attrs import Factory, define

from nzero_oeis.counts.words import words_of

_PIECE = re.compile(r"(<\w+:\w+[+|&*]?>|[\[\]{}|])")
_SLOT = re.compile(r"<(\w+):(\w+)([+|&*]?)>")
# The words that may stand between the items of a list, beside a comma.
_JOINERS = {"+": ("and", "or"), "&": ("and",), "|": ("or",), "*": ()}


class Slot(NamedTuple):
    """A place for a phrase of a category, or with `joiners` for a list of them."""

    name: str
    category: str
    joiners: tuple[str, ...] | None


class Choice(NamedTuple):
    options: tuple[Pattern, ...]


Pattern = tuple["str | Slot | Choice", ...]


@define(eq=False)
class Phrase:
    category: str
    text: str
    where: str  # its file and line
    meanings: list[str] = Factory(list)
    example: str = ""  # a whole name
    terms: str = ""  # of the example, from n = 1
    pattern: Pattern = ()


@define
class Grammar:
    phrases: dict[str, list[Phrase]] = Factory(dict)
    spellings: dict[str, str] = Factory(dict)
    helpers: dict[str, str] = Factory(dict)

    def add_file(self, name: str, text: str) -> None:
        category, frame = "", "{}"
        for number, line in _lines(text):
            sign, _, rest = line.strip().partition(" ")
            if sign == "category":
                category, _, frame = rest.partition(": ")
                self.phrases.setdefault(category, [])
            elif sign == "spell":
                word, _, others = rest.partition(": ")
                self.spellings.update(dict.fromkeys(others.split(), word))
            elif sign == "let":
                helper, _, meaning = rest.partition(" = ")
                self.helpers[helper] = meaning
            elif not line[0].isspace():
                self.phrases[category].append(Phrase(category, line, f"{name}:{number}"))
            elif sign == "=":
                self.phrases[category][-1].meanings.append(rest)
            elif sign in ("?", "!"):
                phrase = self.phrases[category][-1]
                example, _, phrase.terms = rest.partition(" -> ")
                phrase.example = frame.replace("{}", example) if sign == "?" else example
            else:
                raise ValueError(f"{name}:{number}: an indented line starts with =, ? or !")

    def pattern(self, pieces: Iterator[str]) -> tuple[Pattern, str]:
        """A pattern, up to the sign that ends it."""
        parts: list[str | Slot | Choice] = []
        for piece in pieces:
            if piece in ("|", "]", "}"):
                return tuple(parts), piece
            if piece in ("[", "{"):
                options: list[Pattern] = [()] * (piece == "[")
                end = "|"
                while end == "|":
                    option, end = self.pattern(pieces)
                    options.append(option)
                parts.append(Choice(tuple(options)))
            elif slot := _SLOT.fullmatch(piece):
                parts.append(Slot(slot[1], slot[2], _JOINERS.get(slot[3])))
            else:
                parts += [word.text for word in words_of(piece, self.spellings)]
        return tuple(parts), ""


def _lines(text: str) -> list[tuple[int, str]]:
    """The numbered lines without comments. A line indented by four or more continues the last."""
    lines: list[tuple[int, str]] = []
    for number, line in enumerate(text.splitlines(), 1):
        if line.startswith("    "):
            lines[-1] = lines[-1][0], f"{lines[-1][1]} {line.strip()}"
        elif line.strip() and not line.lstrip().startswith("#"):
            lines.append((number, line))
    return lines


@cache
def grammar() -> Grammar:
    found = Grammar()
    for file in sorted((files("nzero_oeis") / "phrases").iterdir(), key=lambda file: file.name):
        if file.name.endswith(".txt"):
            found.add_file(file.name, file.read_text(encoding="utf-8"))
    for phrases in found.phrases.values():
        for phrase in phrases:
            phrase.pattern, _ = found.pattern(iter(_PIECE.split(phrase.text)))
    return found
