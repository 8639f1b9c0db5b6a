"""Names and patterns as lists of words, in one spelling."""

import re
from collections.abc import Mapping
from typing import NamedTuple

# The X of "nX3" is a word, and so is each number and each sign.
_WORD = re.compile(
    r"(?<![a-z])[nk](?=x(?![a-jlmo-z]))|(?<=[nk\d)])x(?=[nk](?![a-z]))|(?<![a-z])x(?=[nk]\b)"
    r"|[0-9]+(?:'?s\b)?|[a-z]+(?:'s\b)?|\.\.\.?|[<>!]=|\S",
    re.IGNORECASE,
)
_HYPHEN = re.compile(r"(?<=[a-z]{2})-(?=[a-z])|(?<=[a-z])-(?=[a-z]{2})", re.IGNORECASE)
_BRACKETS = {"{": "(", "[": "(", "}": ")", "]": ")"}


class Word(NamedTuple):
    text: str
    written: str
    start: int
    after_comma: bool


def words_of(text: str, spellings: Mapping[str, str]) -> list[Word]:
    """The words, in lower case and the singular, without commas, hyphens and "the".

    >>> [word.text for word in words_of("the nX3 king-move Neighbours, 1's", {"neighbour": "nb"})]
    ['n', 'x', '3', 'king', 'move', 'nb', '1']
    """
    words, after_comma = [], False
    for found in _WORD.finditer(_HYPHEN.sub(" ", text)):
        word = found[0].lower()
        if word == ",":
            after_comma = True
        elif word != "the":
            word = spellings.get(word) or _BRACKETS.get(word) or _singular(word)
            words.append(Word(spellings.get(word, word), found[0], found.start(), after_comma))
            after_comma = False
    return words


def _singular(word: str) -> str:
    if word[0].isdigit() or word.endswith("'s"):
        return word.removesuffix("s").removesuffix("'")
    return word[:-1] if len(word) > 3 and word[-1] == "s" and word[-2] not in "su" else word
