"""Every way to cover the words of a name with phrases."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

from nzero_oeis.counts.grammar import Choice, Pattern, Phrase, Slot, grammar
from nzero_oeis.counts.words import Word

MAX_MATCHES = 20_000  # of phrases and lists, in one name

# The categories that are single words: what such a word looks like as written, and its value.
WORD_CATEGORIES: dict[str, tuple[re.Pattern[str], Callable[[Word], Any]]] = {
    "digits": (re.compile(r"[0-9]{1,30}"), lambda word: list(map(int, word.text))),
    "letters": (re.compile(r"[a-e]{2,9}"), lambda word: list(word.written)),
    "steps": (re.compile(r"[UDHF]{1,20}(?:'?s)?"), lambda word: word.written.rstrip("'s")),
}
_NATURAL = re.compile(r"0|[1-9][0-9]{0,3}")


class Tree(NamedTuple):
    """A phrase in one of its meanings, over the words `start` to `end`."""

    phrase: Phrase
    meaning: str
    slots: Slots
    start: int
    end: int


Slots = tuple[tuple[str, Any], ...]  # each holds a Tree, a tuple of them, or a word's value


class TooAmbiguous(Exception):
    """The words can be grouped in too many ways."""


class Parser:
    def __init__(self, words: list[Word]) -> None:
        self.words, self.texts = words, [*(word.text for word in words), ""]
        self.reached = 0  # no way gets past this word
        self.matches = 0
        self.known: dict[tuple[str, int], list[tuple[int, Any]]] = {}

    def whole(self, category: str) -> list[Tree]:
        return [tree for end, tree in self.parse(category, 0) if end == len(self.words)]

    def parse(self, category: str, start: int) -> list[tuple[int, Any]]:
        """Each phrase of a category that starts at a word, with where it ends."""
        if (category, start) not in self.known:
            if category in grammar().phrases:
                found = [
                    (end, Tree(phrase, meaning, slots, start, end))
                    for phrase in _starting_with(category, self.texts[start])
                    for end, slots in self.match(phrase.pattern, [(start, ())])
                    for meaning in phrase.meanings
                ]
            else:
                found = self.word(category, start)
            self.known[category, start] = found
        return self.known[category, start]

    def word(self, category: str, start: int) -> list[tuple[int, Any]]:
        if start == len(self.words):
            return []
        word = self.words[start]
        if category in ("comma", "no_comma"):
            return [(start, True)] * (word.after_comma == (category == "comma"))
        if category == "nat":
            return [(start + 1, int(word.text))] if _NATURAL.fullmatch(word.text) else []
        shape, value = WORD_CATEGORIES[category]
        return [(start + 1, value(word))] if shape.fullmatch(word.written) else []

    def match(self, pattern: Pattern, ways: list[tuple[int, Slots]]) -> list[tuple[int, Slots]]:
        """Carry each way, which is a place and the slots filled so far, through a pattern."""
        for part in pattern:
            if isinstance(part, str):
                ways = [(at + 1, slots) for at, slots in ways if self.texts[at] == part]
            elif isinstance(part, Choice):
                ways = [way for option in part.options for way in self.match(option, ways)]
            else:
                ways = [
                    (end, (*slots, (part.name, value)))
                    for at, slots in ways
                    for end, value in self.filling(part, at)
                ]
            if not ways:
                break
            self.reached = max(self.reached, *(at for at, _ in ways))
            self.spend(len(ways))
        return ways

    def filling(self, slot: Slot, start: int) -> list[tuple[int, Any]]:
        if slot.joiners is None:
            return self.parse(slot.category, start)
        lists: list[tuple[int, Any]] = [
            (e, (item,)) for e, item in self.parse(slot.category, start)
        ]
        for at, items in lists:  # which grow meanwhile
            self.spend(1)
            # Phrases that "and" joins are long, and could be cut at the wrong word without it.
            adjoining = [at] * (slot.joiners != ("and",) or bool(self.parse("comma", at)))
            for following in adjoining + [at + 1] * (self.texts[at] in slot.joiners):
                lists += [(e, (*items, item)) for e, item in self.parse(slot.category, following)]
        return lists

    def spend(self, matches: int) -> None:
        self.matches += matches
        if self.matches > MAX_MATCHES:
            raise TooAmbiguous


def _starting_with(category: str, word: str) -> list[Phrase]:
    by_word, others = _index(category)
    return by_word.get(word, others)


@cache
def _index(category: str) -> tuple[dict[str, list[Phrase]], list[Phrase]]:
    """The phrases that can start with each word, and those that can start with any other."""
    firsts = [(phrase, _first_words(phrase.pattern)) for phrase in grammar().phrases[category]]
    words = {word for _, first in firsts for word in first}
    by_word = {w: [phrase for phrase, first in firsts if w in first or "" in first] for w in words}
    return by_word, by_word.get("", [])


def _first_words(pattern: Pattern) -> set[str]:
    """The words that a pattern can start with, where "" stands for any."""
    if not pattern:
        return {""}
    first, rest = pattern[0], pattern[1:]
    if isinstance(first, Choice):
        return {word for option in first.options for word in _first_words(option + rest)}
    if isinstance(first, Slot):
        return set(_index(first.category)[0]) if first.category in grammar().phrases else {""}
    return {first}
