"""Text to lines: typeset characters are spelled plainly, comments go, continued lines join."""

import re
import warnings
from collections.abc import Iterator
from typing import NamedTuple

from nzero.errors import BadInput, Location

TOO_NARROW = "a spreadsheet shows ### in a cell that is too narrow; widen it, or save as CSV"

_TYPESET = str.maketrans(
    dict.fromkeys("\N{MINUS SIGN}\N{EN DASH}\N{EM DASH}\N{FIGURE DASH}", "-")
    | dict.fromkeys("\N{HYPHEN}\N{NON-BREAKING HYPHEN}", "-")
    | dict.fromkeys("\N{HORIZONTAL ELLIPSIS}\N{MIDLINE HORIZONTAL ELLIPSIS}", "...")
    | dict.fromkeys("\N{ZERO WIDTH SPACE}\N{WORD JOINER}\ufeff\u200e\u200f", "")
    | dict.fromkeys("\u201c\u201d", '"')
    | dict.fromkeys("\u2018\u2019", "'")
    | {"\N{FRACTION SLASH}": "/", "\N{RIGHTWARDS ARROW}": "->", "\N{IDEOGRAPHIC COMMA}": ","}
    | {chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)}  # full-width forms
)
_COMMENT = re.compile(r"\(\*(?!\))(?s:.*?)(?:\*\)|\Z)|/\*(?s:.*?)(?:\*/|\Z)|(?:#|\\\\|(?<!\S)//).*")
# A hard or thin space between digits in threes is kept apart from the spaces between terms.
HARD_SPACE = "\N{SYMBOL FOR SPACE}"
_THOUSANDS_SPACE = re.compile(r"(?<![0-9])([0-9]{1,3})[\u00a0\u2009\u202f](?=[0-9]{3}(?![0-9]))")


class Line(NamedTuple):
    """A line, or a piece of one, with its place."""

    text: str
    where: Location

    def holding(self, text: str) -> "Line":
        """Other text in the same place."""
        return Line(text.strip(), self.where)

    @property
    def shown(self) -> str:
        text = self.text if len(self.text) <= 40 else self.text[:37] + "..."
        return text.replace(HARD_SPACE, " ")

    def error(self, cause: str) -> BadInput:
        return BadInput(cause, self.where)

    def warn(self, cause: str) -> None:
        warnings.warn(f"{self.where.file}: {cause}", stacklevel=1)


def has_letter(text: str) -> bool:
    return bool(re.search(r"[^\W\d_]", text))


def plain_lines(text: str, name: str) -> list[Line]:
    """The lines that are not blank. Each run of white space becomes one space, or its tabs."""
    text = _THOUSANDS_SPACE.sub(rf"\1{HARD_SPACE}", text.translate(_TYPESET))
    lines = []
    for number, line in enumerate(text.splitlines(), 1):
        line = "\t".join(" ".join(part.split()) for part in line.split("\t")).strip()
        if line and not line.startswith("```"):
            lines.append(Line(line, Location(name, number)))
    return lines


def without_comments(lines: list[Line]) -> tuple[list[Line], list[Line]]:
    """The lines without their comments, and the comments that could be terms."""
    text = "\n".join(line.text for line in lines)
    kept: list[str] = []
    doubtful: list[Line] = []
    position = row = 0
    for match in _COMMENT.finditer(text):
        kept.append(text[position : match.start()])
        row += kept[-1].count("\n")
        comment = lines[row].holding(match[0])
        before = text[match.start() - 1] if match.start() else "\n"
        if _could_be_terms(comment, before) and not _is_in_banner(lines, row):
            doubtful.append(comment)
        kept.append(" " + "\n" * match[0].count("\n"))
        position, row = match.end(), row + match[0].count("\n")
    texts = "".join([*kept, text[position:]]).split("\n")
    return [x.holding(t) for x, t in zip(lines, texts, strict=False) if t.strip()], doubtful


def _could_be_terms(comment: Line, before: str) -> bool:
    """Whether a comment looks like data. What is more likely data than comment is refused."""
    text, is_inline = comment.text, before != "\n"
    if text.startswith(("(*", "/*")):
        if len(text) < 4 or not text.endswith("*)" if text[0] == "(" else "*/"):
            raise comment.error(f"the comment that starts with {text[:2]} is never closed")
        return False
    if error := re.match(r"#(?:(?:N/[AD]|NV)\b|[A-Z\u00a1\u00bf][A-Z/0_]+[!?])", text):
        raise comment.error(f"{error[0]} is a spreadsheet's error")
    if has_letter(text):
        return is_inline and bool(re.search(r"[0-9](?:[,\s]++-?[0-9]++){2}\W*+$", text))
    if re.match("##" if is_inline else r"##++[,;\t]++-?[0-9]|###++ -?[0-9]+ -?[0-9]", text):
        raise comment.error(TOO_NARROW)
    has_digit = bool(re.search("[0-9]", text))
    if is_inline and has_digit and (text[0] != "#" or not before.isspace()):
        raise comment.error(f"'{comment.shown}' may be a comment or more terms")
    return has_digit or text.startswith("##")


def _is_in_banner(lines: list[Line], row: int) -> bool:
    """Whether this is a rule of #s beside a comment in words."""
    beside = (line.text for line in lines[max(row - 1, 0) : row + 2])
    return not lines[row].text.strip("#") and any(x[0] == "#" and has_letter(x) for x in beside)


def joined(lines: list[Line]) -> Iterator[Line]:
    """Join each line that ends in a backslash to the next: so systems break long numbers."""
    pieces: list[Line] = []
    for line in lines:
        pieces.append(line.holding(line.text.lstrip("> ")) if pieces else line)
        if not line.text.endswith("\\"):
            if text := "".join(piece.text.removesuffix("\\") for piece in pieces):
                yield pieces[0].holding(text)
            pieces = []
    if pieces:
        raise pieces[-1].error("this line ends in \\, but no line continues it")
