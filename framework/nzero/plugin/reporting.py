"""What a report format takes and gives."""

from collections.abc import Callable, Iterable
from typing import Any

from attrs import field, frozen

from nzero.kernel import Subject
from nzero.language import Text
from nzero.result import Result


@frozen
class Figure:
    """A picture for a report. `draw` is given an empty `matplotlib.figure.Figure`."""

    caption: Text
    draw: Callable[[Any], None]
    # The files drawn so far, by suffix, which several reports of one run can share.
    files: dict[str, bytes] = field(factory=dict, init=False, eq=False, repr=False)


def _no_subject(result: Result) -> Subject:
    raise LookupError("this report was made without its problems")


@frozen
class Report:
    """The results to write up in a file called `name`, and a way to get each one's figures.

    `subject` builds the sequence or other subject of a result again, for its further terms.
    All the formats that these results are written in get the same `shared`, in which to keep work
    that they have in common. `figure_kinds` has the `figure_kind` of each that shows figures.
    """

    name: str
    results: tuple[Result, ...]
    figures: Callable[[Result], list[Figure]]
    subject: Callable[[Result], Subject] = _no_subject
    title: str | None = None
    author: str | None = None
    figure_kinds: tuple[str, ...] = ()
    shared: dict[Any, Any] = field(factory=dict, eq=False, repr=False)


@frozen
class Reviewed:
    """A file's text, and what to do once it is written.

    `review` yields lines for the user, and raises `BadInput` if the file is at fault.
    """

    text: str
    review: Callable[[], Iterable[str]]


@frozen
class Reporter:
    """A report format. `render` gives the file's text, or files by their paths beside it.

    `show` gives a single result in this format, for a result to display itself. `figure_kind` is
    "svg" or "pdf" if it shows figures, so that each is laid out once for all formats.
    """

    name: str
    suffixes: tuple[str, ...]
    render: Callable[[Report], str | Reviewed | dict[str, str | bytes]]
    show: Callable[[Result], Any] | None = None
    figure_kind: str | None = None
