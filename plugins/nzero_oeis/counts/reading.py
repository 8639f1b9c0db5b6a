"""From a name to its specs."""

import re
from collections.abc import Mapping
from typing import Any

from nzero_oeis.counts.draft import Draft, Unfit
from nzero_oeis.counts.grammar import grammar
from nzero_oeis.counts.meanings import Interpreter
from nzero_oeis.counts.parser import Parser, TooAmbiguous, Tree
from nzero_oeis.counts.words import Word, words_of

MAX_CHARACTERS = 1500
MAX_TREES = 64
_MOST_QUOTED = 12  # words that were not understood

Outcome = tuple[tuple[dict[str, Any], ...], str | None]

_BY_ANTIDIAGONALS = r"read by (?:(?:upward|downward|ascending|descending)s? )?antidiagonals"
_TABLE = re.compile(
    rf"(?:(?:square )?(?:array|table),? {_BY_ANTIDIAGONALS}[:,] *)?"
    rf"[TA] ?\(n, ?k\) *(?:=|is) *(.*?)(?:, {_BY_ANTIDIAGONALS})?[. ]*",
    re.IGNORECASE,
)


def read(name: str, offset: int) -> Outcome:
    return _read(name, {}, offset)


def table_entry(name: str) -> str | None:
    """What a name says that T(n,k) is."""
    found = len(name) <= MAX_CHARACTERS and _TABLE.fullmatch(name.strip())
    return found[1] if found else None


def read_table(name: str, letters: Mapping[str, str], offset: int) -> Outcome:
    """Read T(n,k), with numbers or another letter put for its letters."""
    if (entry := table_entry(name)) is None or any(v.startswith("-") for v in letters.values()):
        return (), " ".join(name.split()[:_MOST_QUOTED])
    return _read(entry, letters, offset)


def spec_of(tree: Tree, offset: int) -> dict[str, Any]:
    draft = Draft(offset)
    Interpreter(draft).meaning(tree)
    return draft.spec()


def _read(name: str, letters: Mapping[str, str], offset: int) -> Outcome:
    name = name.strip().removesuffix(".")
    if len(name) > MAX_CHARACTERS:
        return (), name[:80]
    words = _with_letters(words_of(name, grammar().spellings), letters)
    parser = Parser(words)
    try:
        trees = parser.whole("name")
    except (TooAmbiguous, RecursionError):
        return (), _quoted(name, words, 0, len(words))
    if not 0 < len(trees) <= MAX_TREES:
        # If every word fits and yet something is missing, the last ones are to blame.
        start = parser.reached if parser.reached < len(words) else max(len(words) - 4, 0)
        return (), _quoted(name, words, start, len(words))
    specs, blamed = [], (0, len(words))
    for tree in trees:
        try:
            if (spec := spec_of(tree, offset)) not in specs:
                specs.append(spec)
        except Unfit as unfit:
            blamed = unfit.args or blamed
    return tuple(specs), None if specs else _quoted(name, words, *blamed)


def _with_letters(words: list[Word], letters: Mapping[str, str]) -> list[Word]:
    replaced: list[Word] = []
    for word in words:
        if word.written in letters:
            last = replaced[-1] if replaced else word
            if last.written.isdigit() and last.start + len(last.written) == word.start:
                replaced.append(word._replace(text="*"))  # as in 2k
            word = word._replace(text=letters[word.written])
        replaced.append(word)
    return replaced


def _quoted(name: str, words: list[Word], start: int, end: int) -> str:
    if not words:
        return name
    stop = words[end].start if end < len(words) else len(name)
    return " ".join(name[words[start].start : stop].split()[:_MOST_QUOTED]).rstrip(",")
