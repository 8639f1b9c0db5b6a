"""A document as GitHub-flavoured Markdown, with $...$ for mathematics."""

import html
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
    Matrix,
    Paragraph,
    Picture,
    Reference,
    Section,
    Steps,
    Table,
    Verbatim,
    Witness,
)
from nzero.report.files import SideFiles
from nzero.report.latex import matrix
from nzero.report.proofs import Lemmas
from nzero.report.sections import WriteUp

WIDTH = 44  # in em
_LONGEST_CODE = 4000  # characters; more goes to a file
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


def _fenced(text: str, language: str) -> str:
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return f"{fence}{language}\n{text}\n{fence}"


@frozen
class _Writer:
    """Each method yields paragraphs."""

    beside: SideFiles = Factory(SideFiles)

    def document(self, document: Document) -> Iterator[str]:
        yield f"# {escaped(document.title)}"
        if document.author:
            yield f"By {escaped(document.author)}"
        yield from self.blocks(document.opening)
        for chapter in document.chapters if len(document.results) > 1 else ():
            if chapter.title:
                yield f"**{escaped(chapter.title)}**"
            yield from self.block(document.contents(chapter))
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
        if document.bibliography:
            yield "## Bibliography"
        yield from (f"**{escaped(key)}.** {escaped(work)}" for key, work in document.bibliography)

    def witness(self, block: Witness) -> Iterator[str]:
        yield f'<a name="{block.reference.anchor}"></a>'
        if block.large:
            yield f"<details><summary>{html.escape(' '.join(block.head.split()))}</summary>"
        else:
            yield f"*{escaped(block.head)}*"
        yield from self.blocks(block.blocks)
        if not block.large:
            yield "<details><summary>For SymPy</summary>"
        if len(block.code) > _LONGEST_CODE:
            yield f"[The whole of it, for SymPy]({self.beside.script(block.code)})"
        else:
            yield _fenced(block.code, "python")
        yield "</details>"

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
            case Steps(lines, first):
                yield "\n".join(f"{i}. {_line(line)}" for i, line in enumerate(lines, first))
            case Matrix(rows):
                yield f"$$\n{matrix(rows)}\n$$"
            case Verbatim(label, text):
                yield escaped(label)
                yield _fenced(" ".join(text.split()), "text")
            case Witness():
                yield from self.witness(block)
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
    lines = []
    for block in theorem.blocks[1:]:  # after the definition; words may limit a formula's range
        if isinstance(block, Display):
            lines.append(f"$${_formula(block)}$$")
        elif isinstance(block, Paragraph) and not block.connective:
            lines.append(_line(block.line))
    return "\n".join(lines) or None
