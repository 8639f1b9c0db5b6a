"""A document as GitHub-flavoured Markdown, with $...$ for mathematics."""

import re
from collections.abc import Iterator

from attrs import Factory, frozen

from nzero.language import Expr, Num
from nzero.language.latex import LATEX, latex
from nzero.plugin import Report, Result
from nzero.report.compose import compose
from nzero.report.document import (
    Block,
    Display,
    Document,
    Environment,
    Line,
    Paragraph,
    Picture,
    Reference,
    Section,
    Steps,
    Table,
)
from nzero.report.files import SideFiles
from nzero.report.sections import Lemmas, WriteUp

WIDTH = 44  # in em
_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;"}


def escaped(text: str) -> str:
    """Plain text as Markdown, on one line."""
    text = re.sub(r"[\s\x00-\x1f\x7f-\x9f]+", " ", text)
    return re.sub(r"[\\`*_\[\]#|~$&<>]", lambda m: _ENTITIES.get(m[0], "\\" + m[0]), text)


def _piece(piece: str | Expr | Reference) -> str:
    if isinstance(piece, Reference):
        return f"[{piece.label}](#{piece.anchor})"
    if isinstance(piece, Num) and piece.value.q == 1:
        return str(piece.value)
    return f"${latex(piece)}$" if isinstance(piece, Expr) else escaped(piece)


def _line(line: Line) -> str:
    return "".join(map(_piece, line)).strip()


def _formula(display: Display) -> str:
    scope = (latex(p) if isinstance(p, Expr) else LATEX.word(str(p)) for p in display.scope)
    return latex(display.shown, WIDTH) + ("\n\\qquad " + "".join(scope) if display.scope else "")


@frozen
class _Writer:
    """Each method yields paragraphs."""

    beside: SideFiles = Factory(SideFiles)

    def document(self, document: Document) -> Iterator[str]:
        yield f"# {escaped(document.title)}"
        yield from self.blocks(document.opening)
        if len(document.results) > 1:
            yield from self.block(document.contents())
        for chapter in document.chapters:
            if chapter.title:
                yield f"## {escaped(chapter.title)}"
            yield from self.blocks(chapter.opening)
            for section in chapter.sections:
                yield from self.section(section, "###" if chapter.title else "##")
        if document.lemmas:
            yield "## Lemmas"
        for section in document.lemmas:
            yield from self.section(section, "###")

    def section(self, section: Section, level: str) -> Iterator[str]:
        status = f" ({section.status})" if section.status else ""
        yield f'<a id="{section.reference.anchor}"></a>'
        yield f"{level} {escaped(section.title)}{status}"
        yield from self.blocks(section.blocks)

    def blocks(self, blocks: tuple[Block, ...]) -> Iterator[str]:
        for block in blocks:
            yield from self.block(block)

    def block(self, block: Block) -> Iterator[str]:
        match block:
            case Paragraph(line):
                yield _line(line)
            case Display():
                yield f"$$\n{_formula(block)}\n$$"
                if block.abridged:
                    yield f"(abridged; see [the whole formula]({self.beside.formula(block)}))"
            case Steps(lines):
                yield "\n".join(f"{i}. {_line(line)}" for i, line in enumerate(lines, 1))
            case Picture(caption, figure):
                yield f"![Figure]({self.beside.figure(figure, 'svg')})"
                yield f"*Figure.* {_line(caption)}"
            case Table(header, _, rows):
                cells = [header, ["---"] * len(header), *(list(map(_line, row)) for row in rows)]
                yield "\n".join(f"| {' | '.join(row)} |" for row in cells)
            case Environment():
                parts = list(self.blocks(block.blocks))
                if block.kind == "proof":
                    parts[-1] += " ∎"
                runs_in = isinstance(block.blocks[0], Paragraph)
                yield f"**{block.head}**" + (f" {parts.pop(0)}" if runs_in else "")
                yield from parts


def render(report: Report) -> dict[str, str | bytes]:
    """The report, after the files that it links to."""
    writer = _Writer()
    text = "\n\n".join(writer.document(compose(report))) + "\n"
    return {**writer.beside.files, report.name: text}


def formulas(result: Result) -> str | None:
    """A theorem's formulas, for a notebook. Anything less than a theorem needs its words."""
    if result.status != "proved":
        return None
    theorem = WriteUp(result, 1, Lemmas()).section(()).blocks[0]
    assert isinstance(theorem, Environment)
    shown = (block for block in theorem.blocks if isinstance(block, Display))
    return "\n".join(f"$${_formula(display)}$$" for display in shown) or None
