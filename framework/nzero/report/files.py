"""Figures, and the files that go beside a report."""

import warnings
from collections.abc import Iterable
from hashlib import sha256
from io import BytesIO
from typing import Any

from attrs import Factory, define

from nzero.errors import PluginError, crash
from nzero.language import plain
from nzero.plugin import Figure, Report, Result
from nzero.report.document import Display
from nzero.report.formulas import sympy_form

FOLDER = "nzero-files"
_INCHES, _MARGIN, _POINTS = (6.2, 3.6), 0.1, 72
# With no date and no random ids, one figure always gives the same bytes.
_SETTINGS = {"svg.hashsalt": "nzero", "font.size": 9}
_METADATA = {"svg": {"Date": None, "Creator": None}, "pdf": {"CreationDate": None}}


def figures_of(result: Result, report: Report) -> list[Figure]:
    """A result's figures, each drawn once for all the formats that will show it."""
    figures = report.figures(result)
    for figure in figures:
        _draw(figure, report.figure_kinds)
    return figures


def drawn(figure: Figure, kind: str) -> bytes:
    """A figure as an svg or pdf file. The user's matplotlib settings play no part."""
    _draw(figure, [kind])
    return figure.files[kind]


def _draw(figure: Figure, kinds: Iterable[str]) -> None:
    if not (missing := sorted(set(kinds) - figure.files.keys())):
        return
    import matplotlib.figure
    import matplotlib.style

    with matplotlib.style.context(["default", _SETTINGS]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Creating legend")  # it only says the machine is busy
        canvas = matplotlib.figure.Figure(_INCHES, _POINTS, layout="constrained")
        try:
            figure.draw(canvas)
            box = _laid_out(canvas)
            for kind in missing:
                file = BytesIO()
                canvas.savefig(
                    file, format=kind, dpi=200, bbox_inches=box, metadata=_METADATA[kind]
                )
                figure.files[kind] = file.getvalue()
        except Exception as error:
            culprit = f"the figure '{plain(figure.caption)}' of nzero_figures"
            raise PluginError(crash(culprit, error)) from error


def _laid_out(canvas: Any) -> Any:
    """Fix the layout, and give the box that holds the ink. `savefig` would redo both each time."""
    from matplotlib.backends.backend_svg import FigureCanvasSVG

    FigureCanvasSVG(canvas)
    # A lone plot has nothing to overlap.
    crowded = len(canvas.axes) > 1 or canvas.legends or canvas.texts
    if canvas.axes and crowded and (engine := canvas.get_layout_engine()):
        engine.execute(canvas)
    canvas.set_layout_engine(None)
    return canvas.get_tightbbox().padded(_MARGIN)


@define
class SideFiles:
    """Files by their paths. Each is named after its content, so reports can share the folder."""

    files: dict[str, str | bytes] = Factory(dict)

    def figure(self, figure: Figure, kind: str) -> str:
        return self._path("figure", drawn(figure, kind), kind)

    def formula(self, display: Display) -> str:
        return self._path("formula", f"{sympy_form(display.whole)}\n".encode(), "txt")

    def script(self, code: str) -> str:
        return self._path("witness", f"{code}\n".encode(errors="replace"), "py")

    def _path(self, stem: str, content: bytes, suffix: str) -> str:
        path = f"{FOLDER}/{stem}-{sha256(content).hexdigest()[:12]}.{suffix}"
        self.files[path] = content
        return path
