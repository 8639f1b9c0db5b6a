"""Reading users' files as text."""

import codecs
from pathlib import Path

from nzero.errors import BadInput, Location


def read_text(path: Path) -> str:
    """The text of a file, with "\\n" for every line end."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise BadInput(f"cannot read it: {error.strerror}", Location(str(path))) from error
    return decode(data, str(path))


def decode(data: bytes, name: str) -> str:
    """The text that some bytes hold; `name` is where they came from."""
    utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = data.decode("utf-16" if utf16 else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise BadInput("this is not UTF-8 text", Location(name, line)) from error
    return text.replace("\r\n", "\n").replace("\r", "\n")
