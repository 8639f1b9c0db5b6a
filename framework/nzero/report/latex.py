"""A document as an amsthm article. It numbers things itself, so only its contents need two runs."""

from collections.abc import Iterator
from importlib.resources import files
from string import ascii_letters, digits

from attrs import Factory, define

from nzero.language import Expr
from nzero.language.latex import LATEX, escaped, latex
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

# In em. The page is 41 wide, and the narrowest column that holds formulas is 19.
_DISPLAY = Typesetter(LATEX, 36)
_INLINE = Typesetter(LATEX, 26)
_CELL = Typesetter(LATEX, 16)
_SCOPE = 7
_UNBROKEN = 5
_LONGEST_BOOKMARK = 120
_PLAIN = frozenset(ascii_letters + digits + " .,:;+=*/")


def _breakable(boxes: list[Box]) -> str:
    """Mathematics that TeX may break between the boxes."""
    return "\\allowbreak\n".join(box.markup for box in packed(boxes, _UNBROKEN)).strip()


def _piece(piece: str | Expr | Reference, typesetter: Typesetter) -> str:
    if isinstance(piece, Reference):
        return f"\\hyperlink{{{piece.anchor}}}{{{piece.label}}}"
    return f"${_breakable(typesetter.boxes(piece))}$" if isinstance(piece, Expr) else escaped(piece)


def _line(line: Line, typesetter: Typesetter = _INLINE) -> str:
    return "".join(_piece(piece, typesetter) for piece in line).strip()


def matrix(rows: tuple[tuple[Expr, ...], ...]) -> str:
    """A matrix, for display."""
    body = " \\\\ ".join(" & ".join(map(latex, row)) for row in rows)
    return f"M=\\left(\\begin{{array}}{{{'c' * len(rows)}}}{body}\\end{{array}}\\right)"


def _outline(text: str) -> str:
    """Plain text for a bookmark, which takes any character but no markup."""
    kept = (c for c in " ".join(text.split())[:_LONGEST_BOOKMARK] if c.isprintable())
    return "".join(c if c in _PLAIN else f"\\unichar{{{ord(c)}}}" for c in kept)


def _entry(anchor: str, label: str, title: str, status: str | None = None) -> str:
    note = f" \\status{{{status}}}" if status not in (None, "proved") else ""
    return f"\\entry{{{anchor}}}{{{label}}}{{{escaped(title)}{note}}}"


def _part(anchor: str, title: str) -> str:
    return f"\\chapterheading{{{anchor}}}{{{escaped(title)}}}{{{_outline(title)}}}"


@define
class _Writer:
    """Each method yields lines of source. An empty one ends a paragraph."""

    beside: SideFiles = Factory(SideFiles)
    script: str = ""  # the file that has every witness in full
    depth: int = 0  # of a section's bookmark

    def document(self, document: Document) -> Iterator[str]:
        yield files("nzero.report").joinpath("templates/preamble.tex").read_text("utf-8")
        about = f"pdftitle={{{_outline(document.title)}}},pdfauthor={{{_outline(document.author)}}}"
        yield f"\\hypersetup{{{about}}}\n\\begin{{document}}"
        yield f"\\titled{{{escaped(document.title)}}}{{{escaped(document.author)}}}\n"
        yield from self.blocks(document.opening)
        if witnesses := document.witnesses:
            parts = (f"# {x.reference.label}\n{x.code}" for x in witnesses)
            self.script = self.beside.script("\n\n".join(parts))
            yield f"Every witness is in \\path{{{self.script}}}, whole and ready for SymPy.\n"
        large = [witness for witness in witnesses if witness.large]
        ends = {
            "Lemmas": document.lemmas,
            "Witnesses": large,
            "Bibliography": document.bibliography,
        }
        if len(document.results) > 1:
            yield from self.contents(document, [title for title, held in ends.items() if held])
        for number, chapter in enumerate(document.chapters, 1):
            if chapter.title:
                yield "\\clearpage" + _part(f"c{number}", chapter.title)
            self.depth = int(bool(chapter.title))
            yield from self.blocks(chapter.opening)
            for section in chapter.sections:
                yield from self.section(section)
        if document.lemmas:
            yield _part("Lemmas", "Lemmas")
        for section in document.lemmas:
            yield from self.section(section)
        if large:
            yield _part("Witnesses", "Witnesses")
        for witness in large:
            yield from self.witness(witness)
        if document.bibliography:
            yield _part("Bibliography", "Bibliography")
        for key, work in document.bibliography:
            yield f"\\work{{{escaped(key)}}}{{{escaped(work)}}}"
        yield "\\end{document}"

    def contents(self, document: Document, ends: list[str]) -> Iterator[str]:
        yield _part("Contents", "Contents")
        for number, chapter in enumerate(document.chapters, 1):
            if chapter.title:
                yield f"\\chapterentry{{c{number}}}{{{escaped(chapter.title)}}}"
            for x in chapter.sections:
                yield _entry(x.reference.anchor, x.reference.anchor[1:], x.title, x.status)
        yield from (f"\\chapterentry{{{title}}}{{{title}}}" for title in ends)

    def section(self, section: Section) -> Iterator[str]:
        status = f" \\status{{{section.status}}}" if section.status else ""
        anchor, outline = section.reference.anchor, f"{section.reference.label}: {section.title}"
        yield f"\\heading{{{anchor}}}{{{escaped(section.title)}{status}}}"
        if section.status:
            yield f"\\bookmark[dest={anchor},level={self.depth}]{{{_outline(outline)}}}"
        yield from self.blocks(section.blocks)

    def witness(self, block: Witness) -> Iterator[str]:
        yield f"\\begin{{witness}}{{{block.reference.anchor}}}{{{escaped(block.head)}}}"
        yield from self.blocks(block.blocks)
        if block.large:
            yield f"The whole of it is in \\path{{{self.script}}}."
        yield "\\end{witness}"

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
            case Matrix(rows):
                yield f"\\[ {matrix(rows)} \\]"
            case Verbatim(label, text):
                yield f"\\tocopy{{{escaped(label)}}}{{{escaped(text)}}}"
            case Witness(reference) if block.large:
                page = f"\\onpage{{{reference.anchor}}}"
                yield f"\\par {_line((reference,))} is in the appendix{page}.\\par"
            case Witness():
                yield from self.witness(block)
            case Steps(lines, first):
                yield f"\\begin{{steps}}\\setcounter{{enumi}}{{{first - 1}}}"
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
