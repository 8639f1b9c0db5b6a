"""A document as one HTML file: MathML, inline figures, no script and no network."""

import re
from base64 import b64encode
from functools import cache
from itertools import pairwise

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from nzero.language import Expr, Num
from nzero.language.latex import latex
from nzero.language.markup import Box, packed, width
from nzero.language.mathml import MATHML, mathml
from nzero.language.typeset import Typesetter
from nzero.plugin import Figure, Report, Result
from nzero.report.compose import compose, in_brief
from nzero.report.document import Line, Reference
from nzero.report.files import drawn
from nzero.report.formulas import sympy_form

# In em. A phone has room for 15.
_WIDE, _NARROW = Typesetter(MATHML, 36), Typesetter(MATHML, 14)
_UNBROKEN = 7
_PAPER = 38


def _elements(boxes: list[Box], opening: str = "<math>") -> list[str]:
    """Browsers do not break a `math` element, so a formula is a run of them."""
    limit = _NARROW.limit if width(boxes) <= _NARROW.limit else _UNBROKEN
    return [f"{opening}{box.markup}</math>" for box in packed(boxes, limit)]


def _display(expr: Expr) -> Markup:
    """If a part is too wide for a phone, the formula is set twice, and the style sheet chooses."""

    def run(boxes: list[Box]) -> str:
        return "".join(_elements(boxes, '<math displaystyle="true">'))

    wide = _WIDE.boxes(expr)
    if max(box.width for box in wide) <= _NARROW.limit + 2:
        return Markup(run(wide))
    narrow = run(_NARROW.boxes(expr))
    return Markup(f'<span class="wide">{run(wide)}</span><span class="narrow">{narrow}</span>')


def _line(line: Line) -> Markup:
    parts: list[str] = []
    moved = 0
    for piece, following in pairwise((*line, None)):
        if isinstance(piece, Reference):
            parts.append(f'<a href="#{piece.anchor}">{piece.label}</a>')
        elif isinstance(piece, Num) and piece.value.q == 1 and piece.value >= 0:
            parts.append(str(piece.value))
        elif isinstance(piece, Expr):
            # Punctuation stays on the line of the formula before it.
            marks = re.match(r"[.,;:)]*", following if isinstance(following, str) else "")
            *leading, last = _elements(_NARROW.boxes(piece))
            moved = marks.end() if marks else 0
            parts += [
                *leading,
                f'<span class="kept">{last}{marks[0]}</span>' if marks and moved else last,
            ]
        elif piece:
            parts.append(escape(piece[moved:]))
            moved = 0
    return Markup("".join(parts))


def _matrix(rows: tuple[tuple[Expr, ...], ...]) -> Markup:
    def cell(entry: Expr) -> str:
        return f"<mtd>{mathml(entry).removeprefix('<math>').removesuffix('</math>')}</mtd>"

    table = "".join(f"<mtr>{''.join(map(cell, row))}</mtr>" for row in rows)
    bracketed = f"<mrow><mo>(</mo><mtable>{table}</mtable><mo>)</mo></mrow>"
    return Markup(f"<math><mi>M</mi><mo>=</mo>{bracketed}</math>")


def _image(figure: Figure) -> str:
    return "data:image/svg+xml;base64," + b64encode(drawn(figure, "svg")).decode()


@cache
def _templates() -> Environment:
    templates = Environment(
        loader=PackageLoader("nzero.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    templates.filters |= {
        "line": _line,
        "display": _display,
        "image": _image,
        "matrix": _matrix,
        "latex": lambda expr: latex(expr, _PAPER),
        "sympy": sympy_form,
        "kind": lambda block: type(block).__name__,
    }
    return templates


def _filled(template: str, **values: object) -> str:
    page = _templates().get_template(template).render(**values)
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", " ", page)  # HTML allows no control characters


def render(report: Report) -> str:
    """The whole page."""
    return _filled("page.html", document=compose(report))


def fragment(result: Result | list[Result]) -> str:
    """For a notebook: one result and its lemmas, or a table of several."""
    if isinstance(result, list):
        rows = [(x, in_brief(x) or (x.reason or "",)) for x in result]
        return _filled("results.html", rows=rows)
    return _filled("fragment.html", document=compose(Report("", (result,), lambda _: [])))
