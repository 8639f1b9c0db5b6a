"""Reading a word as a list of steps."""

from collections.abc import Collection

from nzero.plugin import BadInput

MAX_LETTERS = 400

Word = tuple[str, ...]


def spelling(text: str, names: Collection[str]) -> Word:
    """The steps that a word names. Spaces between them are optional, if that leaves no doubt.

    >>> spelling("UU2 D", ["U", "U2", "D"])
    ('U', 'U2', 'D')
    """
    if not 0 < len(text) <= MAX_LETTERS:
        raise BadInput(f"a word has from 1 to {MAX_LETTERS} letters")
    return tuple(name for part in text.split() for name in _split(part, names))


def _split(text: str, names: Collection[str]) -> Word:
    if text in names:
        return (text,)
    readings: list[list[Word]] = [[()]]  # of each beginning; two are enough to refuse
    for end in range(1, len(text) + 1):
        last = [name for name in names if text.endswith(name, 0, end)]
        readings.append([(*x, name) for name in last for x in readings[end - len(name)]][:2])
    if not readings[-1]:
        raise BadInput(f"the word '{text[:40]}' is not made of the steps {', '.join(names)}")
    if len(readings[-1]) > 1:
        raise BadInput(f"the word '{text[:40]}' can be read in two ways; put spaces between steps")
    return readings[-1][0]
