"""The document model. `compose` builds it once, and each format only sets it."""

from __future__ import annotations

from typing import TypeAlias

from attrs import frozen

from nzero.language import Expr
from nzero.plugin import Figure


@frozen
class Reference:
    """A pointer to another part of the document, such as "Lemma A2"."""

    label: str
    anchor: str


# Strings are plain text in every format.
Line: TypeAlias = tuple[str | Expr | Reference, ...]


@frozen
class Paragraph:
    """A `connective` one only leads on to another form of a statement."""

    line: Line
    connective: bool = False


@frozen
class Display:
    """A formula on lines of its own, for the n in `scope`. `shown` is `whole`, or a short form."""

    shown: Expr
    whole: Expr
    scope: Line = ()
    abridged: bool = False


@frozen
class Steps:
    """A list numbered from `first`."""

    lines: tuple[Line, ...]
    first: int = 1


@frozen
class Matrix:
    rows: tuple[tuple[Expr, ...], ...]


@frozen
class Verbatim:
    """One line of plain text, to be copied."""

    label: str
    text: str


@frozen
class Witness:
    """What a step rests on. `code` is all of it, for SymPy. A `large` one is set aside."""

    reference: Reference
    title: str
    blocks: tuple[Block, ...]
    code: str
    large: bool

    @property
    def head(self) -> str:
        return f"{self.reference.label} ({self.title})."


@frozen
class Picture:
    caption: Line
    figure: Figure


@frozen
class Table:
    """`shares` are the columns' parts of the page's width."""

    header: tuple[str, ...]
    shares: tuple[float, ...]
    rows: tuple[tuple[Line, ...], ...]


@frozen
class Environment:
    """A theorem, a proof or the like. `kind` is a key of `KINDS`; `note` follows the number."""

    kind: str
    number: str
    note: str
    blocks: tuple[Block, ...]

    @property
    def head(self) -> str:
        note = f"({self.note})" if self.note else ""
        return " ".join(filter(None, (KINDS[self.kind], self.number, note))) + "."


Block: TypeAlias = (
    Paragraph | Display | Steps | Matrix | Verbatim | Witness | Picture | Table | Environment
)

KINDS = {
    "theorem": "Theorem",
    "conditional": "Conditional theorem",
    "conjecture": "Conjecture",
    "refuted": "Refuted claim",
    "unknown": "No result",
    "corollary": "Corollary",
    "consequence": "Unproved consequence",
    "lemma": "Lemma",
    "proof": "Proof",
}


@frozen
class Section:
    """One result, which has a `status`, or one lemma."""

    reference: Reference
    title: str
    status: str | None
    blocks: tuple[Block, ...]


@frozen
class Chapter:
    """Sections under one heading, which is empty if the report has only one chapter."""

    title: str
    opening: tuple[Block, ...]
    sections: tuple[Section, ...]


@frozen
class Document:
    title: str
    opening: tuple[Block, ...]
    chapters: tuple[Chapter, ...]
    lemmas: tuple[Section, ...]
    author: str = ""
    bibliography: tuple[tuple[str, str], ...] = ()  # each key with its work

    @property
    def results(self) -> list[Section]:
        return [section for chapter in self.chapters for section in chapter.sections]

    @property
    def witnesses(self) -> list[Witness]:
        blocks = (block for section in self.results for block in section.blocks)
        inner = (x for b in blocks for x in (b.blocks if isinstance(b, Environment) else [b]))
        return [block for block in inner if isinstance(block, Witness)]

    def contents(self, chapter: Chapter | None = None) -> Table:
        sections = chapter.sections if chapter else self.results
        rows = tuple(((s.reference,), (s.title,), (s.status or "",)) for s in sections)
        return Table(("Result", "Title", "Status"), (0.27, 0.58, 0.15), rows)
