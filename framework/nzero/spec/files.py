"""Reading users' files as text, however they were saved."""

import codecs
import warnings
from pathlib import Path

from nzero.errors import BadInput, Location, TooLarge

MAX_FILE_BYTES = 2**27

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_SAVE_AS_CSV = "this is a spreadsheet in its own format; save it as CSV, and give that file"
_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
# Files that are not plain text, by their first bytes.
_OTHER_FORMATS = {
    _OLD_OFFICE: "this is an old Office file; save a spreadsheet as CSV, and the rest as text",
    _ZIP: "this is a zip archive or an Office file; unpack it, or save it as CSV or plain text",
    b"\x1f\x8b": "this file is compressed with gzip; unpack it first",
    b"\x93NUMPY": "this is a NumPy binary file; write it with numpy.savetxt(..., fmt='%d')",
    b"%PDF-": "this is a PDF; copy its text into a plain text file",
    b"{\\rtf": "this is rich text; save it as plain text",
}


def read_text(path: Path, limit: int = MAX_FILE_BYTES) -> str:
    """The text of a file, with "\\n" for every line end."""
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise BadInput(f"cannot read it: {cause}", Location(str(path))) from error
    return decode(data, str(path), limit)


def read_start(path: Path) -> str:
    """The start of a file's text, to tell what kind it is. It is empty if it cannot be read."""
    try:
        with path.open("rb") as file:
            data = file.read(2**16)
    except OSError:
        return ""
    return data.decode(_declared_encoding(data) or "utf-8", "replace").replace("\r\n", "\n")


def decode(data: bytes, name: str, limit: int = MAX_FILE_BYTES) -> str:
    """The text that some bytes hold; `name` is where they came from."""
    if len(data) > limit:
        raise TooLarge(f"it is larger than the limit of {limit // 2**20} MB", Location(name))
    if cause := _other_format(data):
        raise BadInput(cause, Location(name))
    encoding = _declared_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            line = data[: error.start].decode(encoding, "replace").count("\n") + 1
            raise BadInput(f"this is not valid {encoding} text", Location(name, line)) from error
        # Numbers and formulas are ASCII in every Windows code page; only titles can differ.
        warnings.warn(f"{name} is not UTF-8, so it is read as Windows-1252", stacklevel=1)
        text = data.decode("cp1252", "replace")
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "").rstrip("\x1a")
    if binary := [i for c in (*range(9), *range(14, 32)) if (i := text.find(chr(c))) >= 0]:
        line = text.count("\n", 0, min(binary)) + 1
        raise BadInput("this is not a text file; save it as plain text", Location(name, line))
    return text


def _other_format(data: bytes) -> str | None:
    """What to do with a file whose first bytes show that it is not plain text."""
    # The parts by which .xlsx, .ods, .numbers and .xls files are known.
    parts = (
        b"xl/workbook",
        b"opendocument.spreadsheet",
        b"Index/Tables",
        "Workbook".encode("utf-16-le"),
    )
    if data.startswith((_ZIP, _OLD_OFFICE)) and any(part in data for part in parts):
        return _SAVE_AS_CSV
    if data.startswith(b"<?xml") and b":office:spreadsheet" in data:
        return _SAVE_AS_CSV
    return next((cause for start, cause in _OTHER_FORMATS.items() if data.startswith(start)), None)


def _declared_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # In UTF-16 without a mark, every other byte of ASCII text is 0.
    head = data[:400]
    for encoding, high, low in (("utf-16-le", 1, 0), ("utf-16-be", 0, 1)):
        if len(head) >= 2 and 4 * head[high::2].count(0) > len(head) and 0 not in head[low::2]:
            return encoding
    return None
