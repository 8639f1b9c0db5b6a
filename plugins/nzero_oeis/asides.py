"""An aside is a sentence that speaks of the formulas near it, and may limit them or doubt them.

>>> found = asides("Let n be even. a(n) = n. This is wrong.")
>>> proviso(found), is_doubted(found)
('Let n be even', True)
"""

import re
from collections.abc import Iterable

from nzero_oeis.names import DOUBT

SERIES = r"(?i:\b(?:[eo]\. ?)?g\. ?f\b|generating function)"
_STATEMENT = re.compile(rf"\ba ?\(|{SERIES}\.? ?[:=]")
_SUPPOSES = re.compile(r"(?i)(?:let|assum\w+|suppos\w+)\b")
_OPENING = re.compile(
    r"(?i)[(\[]?(?:for|if|when|whenever|where|unless|except|provided|here|only|valid|true|in|all"
    r"|both|but|however|note|it|this|these|the|below|above|n)\b"
)
_LIMIT = re.compile(r"(?i)\b(?:even|odd|primes?|only|except\w*|unless|provided)\b")
_RANGE = re.compile(r"(?<![\w(])n(?: ?(?:[<>]|[=!]=)| (?:is|be|a|not|mod)\b)")
_CHECK = re.compile(r"(?i)\b(?:check|verifi|test|confirm)(?:ed|e?s)\b")
_DENIAL = re.compile(r"(?i)\b(?:false|wrong|incorrect|erroneous|fails?|unprove[dn]|not)\b")


def asides(line: str) -> list[str]:
    found = []
    for sentence in re.split(r"(?<=[^f][.;]) ", line):
        statement = _STATEMENT.search(sentence)
        if _SUPPOSES.match(sentence):  # it holds beyond the formula that follows it
            found.append(sentence[: statement.start()] if statement else sentence)
        elif _OPENING.match(sentence) and not statement:
            found.append(sentence)
    return found


def proviso(sentences: Iterable[str]) -> str:
    """The first aside that may limit a formula, or "". How far it was checked is no limit."""
    for text in sentences:
        if _LIMIT.search(text) or (_RANGE.search(text) and not _CHECK.search(text)):
            return text.strip(" .,;")
    return ""


def is_doubted(sentences: Iterable[str]) -> bool:
    return any(DOUBT.search(text) or _DENIAL.search(text) for text in sentences)
