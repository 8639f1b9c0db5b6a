"""A document as an amsthm article. One run of pdflatex sets it, so it numbers things itself."""

from collections.abc import Iterator
from importlib.resources import files

from attrs import Factory, frozen

from nzero.language import Expr
from nzero.language.latex import LATEX, escaped
from nzero.language.markup import Box, joined, packed, width
from nzero.language.typeset import Typesetter
from nzero.plugin import Report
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

# In em. The page is 41 wide, and the narrowest column that holds formulas is 19.
_DISPLAY = Typesetter(LATEX, 36)
_INLINE = Typesetter(LATEX, 26)
_CELL = Typesetter(LATEX, 16)
_SCOPE = 7
_UNBROKEN = 5


def _breakable(boxes: list[Box]) -> str:
    """Mathematics that TeX may break between the boxes."""
    return "\\allowbreak\n".join(box.markup for box in packed(boxes, _UNBROKEN)).strip()


def _piece(piece: str | Expr | Reference, typesetter: Typesetter) -> str:
    if isinstance(piece, Reference):
        return f"\\hyperlink{{{piece.anchor}}}{{{piece.label}}}"
    return f"${_breakable(typesetter.boxes(piece))}$" if isinstance(piece, Expr) else escaped(piece)


def _line(line: Line, typesetter: Typesetter = _INLINE) -> str:
    return "".join(_piece(piece, typesetter) for piece in line).strip()


@frozen
class _Writer:
    """Each method yields lines of source. An empty one ends a paragraph."""

    beside: SideFiles = Factory(SideFiles)

    def document(self, document: Document) -> Iterator[str]:
        yield files("nzero.report").joinpath("templates/preamble.tex").read_text("utf-8")
        yield "\\begin{document}"
        yield f"\\begin{{center}}\\LARGE {escaped(document.title)}\\end{{center}}\n"
        yield from self.blocks(document.opening)
        if len(document.results) > 1:
            yield from self.block(document.contents())
        for chapter in document.chapters:
            if chapter.title:
                yield f"\\section*{{{escaped(chapter.title)}}}"
            yield from self.blocks(chapter.opening)
            for section in chapter.sections:
                yield from self.section(section)
        if document.lemmas:
            yield "\\section*{Lemmas}"
        for section in document.lemmas:
            yield from self.section(section)
        yield "\\end{document}"

    def section(self, section: Section) -> Iterator[str]:
        status = f" \\status{{{section.status}}}" if section.status else ""
        yield f"\\heading{{{section.reference.anchor}}}{{{escaped(section.title)}{status}}}"
        yield from self.blocks(section.blocks)

    def blocks(self, blocks: tuple[Block, ...]) -> Iterator[str]:
        for block in blocks:
            yield from self.block(block)
            yield ""

    def block(self, block: Block) -> Iterator[str]:
        match block:
            case Paragraph(line):
                yield _line(line)
            case Display():
                yield from self.display(block)
            case Steps(lines):
                yield "\\begin{steps}"
                yield from (f"\\item {_line(line)}" for line in lines)
                yield "\\end{steps}"
            case Picture(caption, figure):
                yield f"\\picturewith{{{self.beside.figure(figure, 'pdf')}}}{{{_line(caption)}}}"
            case Table(header, shares, rows):
                yield f"\\begin{{longtable}}{{{''.join(f'P{{{share}}}' for share in shares)}}}"
                yield f"\\toprule {' & '.join(header)} \\\\ \\midrule \\endhead"
                for row in rows:
                    yield (
                        " & ".join(_line(cell, _CELL) for cell in row)
                        + " \\tabularnewline\\addlinespace[3pt]"
                    )
                yield "\\bottomrule\n\\end{longtable}"
            case Environment():
                yield from self.environment(block)

    def environment(self, block: Environment) -> Iterator[str]:
        if block.number:
            yield f"\\numbered{{{block.number}}}"
        yield f"\\begin{{{block.kind}}}" + (f"[{block.note}]" if block.note else "")
        for before, inner in zip((None, *block.blocks), block.blocks, strict=False):
            if isinstance(before, Paragraph) and isinstance(inner, Paragraph):
                yield ""
            yield from self.block(inner)
        yield f"\\end{{{block.kind}}}"

    def display(self, block: Display) -> Iterator[str]:
        boxes = _DISPLAY.boxes(block.shown)
        if block.scope:
            boxes.append(Box(f"\\qquad\\text{{{_line(block.scope)}}}", _SCOPE))
        if width(boxes) > _DISPLAY.limit:
            yield f"\\begin{{longformula}}\n{_breakable(boxes)}\n\\end{{longformula}}"
        else:
            yield f"\\[ {joined(boxes).markup} \\]"
        if block.abridged:
            yield f"(abridged; the whole formula is in \\path{{{self.beside.formula(block)}}})"


def render(report: Report) -> dict[str, str | bytes]:
    """The article, after the files that it names."""
    writer = _Writer()
    text = "\n".join(writer.document(compose(report))) + "\n"
    return {**writer.beside.files, report.name: text}
