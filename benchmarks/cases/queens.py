"""Peaceable queens: the optima of families, and real boards."""

import json
from collections.abc import Callable
from pathlib import Path

from attrs import evolve
from harness import Case, Command, proving

Polygon = list[list[str]]


def _square(x: str, y: str, side: str) -> Polygon:
    right, top = f"{x}+{side}", f"{y}+{side}"
    return [[x, y], [right, y], [right, top], [x, top]]


def _expecting(text: str, problem: str, **params: object) -> Callable[[Path], Command]:
    make = proving(json.dumps({"problem": problem, "params": params}))
    return lambda folder: evolve(make(folder), expect=text)


def _family(optimum: str, white: list[Polygon], *domain: str) -> Callable[[Path], Command]:
    return _expecting(f'"optimum": "{optimum}', "queens", white=white, domain=domain)


def _polygon(corners: str) -> Polygon:
    return [corner.split(",") for corner in corners.split()]


_CORNER = _square("0", "0", "a")
_QUARTIC = "CRootOf(8384650*x**4"

CASES = [
    Case(
        "Queens: the best hexagon (4 parameters)",
        _family(
            "1 - sqrt(3)/2",
            [_polygon("0,0 a,0 a+b,b a+b,b+c d,b+c 0,b+c-d")],
            *("a >= 0", "b >= 0", "c >= 0", "0 <= d <= a+b <= 1", "d <= b+c <= 1"),
        ),
        "10 s, 2 GB",
    ),
    Case(
        "Queens: two unequal squares (3 parameters)",
        _family(_QUARTIC, [_CORNER, _square("s", "0", "b")], "0 <= a <= s <= s+b <= 1"),
        "10 s, 2 GB",
    ),
    Case(
        "Queens: three unequal squares (4 parameters)",
        _family(
            _QUARTIC,
            [_CORNER, _square("s", "0", "b"), _square("1-c", "0", "c")],
            "0 <= a <= s <= s+b <= 1-c <= 1",
        ),
        "10 s, 2 GB",
    ),
    Case(
        "Queens: Jubin's two pentagons (7 parameters)",
        _family(
            "7/48",
            [
                _polygon("0,0 a,a a,a+b-e a-e,a+b-e 0,b"),
                _polygon("g,0 g+c,0 g+c,c-2f+d g+c-f,c-f+d g,d"),
            ],
            *("0 <= e <= a <= g", "e <= b", "0 <= f <= c", "d >= 0", "c-2f+d >= 0"),
            *("g+c <= 1", "a+b-e <= 1", "c-f+d <= 1"),
        ),
        "2 min, 2 GB",
    ),
    Case("Queens: the 9 x 9 board, exactly", _expecting('"optimum": "12"', "queens-board", size=9)),
    Case(
        "Queens: Jubin's layout on the 999 x 999 board",
        _expecting('"lower_bound": "145', "queens-board", size=999),
    ),
]
