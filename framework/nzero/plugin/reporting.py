"""What a report format takes and gives."""

from collections.abc import Callable
from typing import Any

from attrs import field, frozen

from nzero.language import Text
from nzero.result import Result


@frozen
class Figure:
    """A picture for a report. `draw` is given an empty `matplotlib.figure.Figure`."""

    caption: Text
    draw: Callable[[Any], None]
    # The files drawn so far, by suffix, which several reports of one run can share.
    files: dict[str, bytes] = field(factory=dict, init=False, eq=False, repr=False)


@frozen
class Report:
    """The results to write up in a file called `name`, and a way to get each one's figures."""

    name: str
    results: tuple[Result, ...]
    figures: Callable[[Result], list[Figure]]


@frozen
class Reporter:
    """A report format. `render` gives the file's text, or files by their paths beside it.

    `show` gives a single result in this format, for a result to display itself.
    """

    name: str
    suffixes: tuple[str, ...]
    render: Callable[[Report], str | dict[str, str | bytes]]
    show: Callable[[Result], Any] | None = None
