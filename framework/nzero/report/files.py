"""Figures, and the files that go beside a report."""

import warnings
from hashlib import sha256
from io import BytesIO

from attrs import Factory, define

from nzero.errors import PluginError, crash
from nzero.language import plain
from nzero.plugin import Figure
from nzero.report.document import Display
from nzero.report.formulas import sympy_form

FOLDER = "nzero-files"
_INCHES = 6.2, 3.6
# With no date and no random ids, one figure always gives the same bytes.
_SETTINGS = {"svg.hashsalt": "nzero", "font.size": 9}
_METADATA = {"svg": {"Date": None, "Creator": None}, "pdf": {"CreationDate": None}}


def drawn(figure: Figure, kind: str) -> bytes:
    """A figure as an svg or pdf file. The user's matplotlib settings play no part."""
    if kind not in figure.files:
        figure.files[kind] = _draw(figure, kind)
    return figure.files[kind]


def _draw(figure: Figure, kind: str) -> bytes:
    import matplotlib.figure
    import matplotlib.style

    with matplotlib.style.context(["default", _SETTINGS]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Creating legend")  # it only says the machine is busy
        canvas, file = matplotlib.figure.Figure(_INCHES, layout="constrained"), BytesIO()
        try:
            figure.draw(canvas)
            # A lone plot has nothing to overlap, and a layout costs a third of the time.
            if len(canvas.axes) == 1 and not canvas.legends and not canvas.texts:
                canvas.set_layout_engine("none")
            canvas.savefig(
                file, format=kind, dpi=200, bbox_inches="tight", metadata=_METADATA[kind]
            )
        except Exception as error:
            culprit = f"the figure '{plain(figure.caption)}' of nzero_figures"
            raise PluginError(crash(culprit, error)) from error
    return file.getvalue()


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
