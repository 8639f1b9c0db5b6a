"""Tilings against enumeration, and what they refuse."""

import random
from itertools import product

import pytest

import nzero
from nzero.errors import BadInput, TooLarge
from nzero_tilings.figures import random_tiling
from nzero_tilings.parameters import TilingParams
from nzero_tilings.tiles import Tile


def cornered(cells):
    top, left = (min(axis) for axis in zip(*cells, strict=True))
    return frozenset((r - top, c - left) for r, c in cells)


def turned(tile):
    found = set()
    for _ in range(4):
        tile = cornered([(c, -r) for r, c in tile])
        found |= {tile, cornered([(r, -c) for r, c in tile])}
    return found


def picture(tile):
    rows, columns = (max(axis) + 1 for axis in zip(*tile, strict=True))
    return "/".join("".join(".#"[(r, c) in tile] for c in range(columns)) for r in range(rows))


def random_tile(chance):
    cells = {(0, 0)}
    for _ in range(chance.randint(0, 5)):
        r, c = chance.choice(sorted(cells))
        cells.add(chance.choice([(r + 1, c), (r - 1, c), (r, c + 1), (r, c - 1)]))
    return cornered(cells)


def tilings(free, shapes):
    """Each as a list of shapes. The cells are covered row by row, unlike in the plugin."""
    if not free:
        yield []
        return
    r, c = min(free)
    for shape in shapes:
        cells = {(r + i, c + j - min(shape)[1]) for i, j in shape}
        if cells <= free:
            yield from ([shape, *rest] for rest in tilings(free - cells, shapes))


def terms(count, **given):
    return nzero.terms(problem="tilings", params=given, count=count)


def prove(claim=None, **given):
    return nzero.prove({"problem": "tilings", "params": given, "claim": claim})


@pytest.mark.parametrize("seed", range(40))
def test_counts_and_totals_agree_with_enumeration(seed):
    chance = random.Random(seed)
    width, turns, power = chance.randint(1, 4), chance.random() < 0.6, chance.randint(1, 3)
    tiles = [random_tile(chance) for _ in range(chance.randint(1, 3))]
    shapes = set().union(*map(turned, tiles)) if turns else set(tiles)
    statistic, counted = chance.choice(
        [
            ("tiles", shapes),
            ("vertical", {s for s in shapes if max(s)[0] > max(c for _, c in s)}),
            ("horizontal", {s for s in shapes if max(s)[0] < max(c for _, c in s)}),
            (f"{picture(tiles[0])} as drawn", {tiles[0]}),
            (f"{picture(tiles[0])} in any orientation", turned(tiles[0])),
        ]
    )
    boards = [set(product(range(width), range(n))) for n in range(12 // width + 1)]
    values = [[sum(s in counted for s in t) for t in tilings(board, shapes)] for board in boards]
    given = {"width": width, "tiles": list(map(picture, tiles)), "turns": turns}
    assert terms(len(boards), **given) == list(map(len, values))
    found = terms(len(boards), **given, statistic=statistic, moment=power, kind="total")
    assert found == [sum(x**power for x in xs) for xs in values]


def test_a_picture_lies_along_the_strip():
    assert terms(5, width=1, tiles=["##"], turns=False) == [1, 0, 1, 0, 1]
    assert terms(5, width=2, tiles=["#/#"], turns=False) == [1, 1, 1, 1, 1]


def test_a_shape_counts_once_however_often_it_is_listed():
    assert terms(6, width=2, tiles=["##", "#/#", ".##."]) == [1, 1, 2, 3, 5, 8]


def test_a_tile_with_a_hole():
    assert terms(7, width=3, tiles=["###/#.#/###", "#"]) == [1, 1, 1, 2, 3, 4, 6]


def test_a_long_tile_shows_late():
    result = prove("fibonacci(n + 1)", width=1, tiles=["#", "##", "#" * 60])
    assert result.to_json()["counterexample"]["n"] == 60
    assert prove("fibonacci(n + 1)", width=1, tiles=["#", "##"]).status == "proved"


def test_a_tile_that_never_fits():
    assert prove("0^n", width=2, tiles=["###/###/###"]).status == "proved"


@pytest.mark.parametrize(
    ("width", "tall", "counts"),
    [(1, "..#/..#/###", [1, 0, 1, 0]), (2, ".#/.#/.#/##", [1, 1, 2, 3])],
)
def test_a_tile_that_rises_above_its_first_cell_by_more_than_the_width(width, tall, counts):
    given = {"width": width, "tiles": [tall, "##"]}
    assert nzero.terms(problem="tilings", params=given, count=4) == counts


def test_a_statistic_may_start_with_an_empty_row():
    given = {"width": 1, "tiles": ["/##/", "#"], "statistic": "/##/", "kind": "total"}
    assert nzero.terms(problem="tilings", params=given, count=5) == [0, 0, 1, 2, 5]


def test_a_bare_picture_is_the_tile_as_listed_in_any_orientation():
    given = {"width": 2, "tiles": ["##", "#"], "kind": "total"}
    every = terms(6, **given, statistic="## in any orientation")
    assert terms(6, **given, statistic="##") == every != terms(6, **given, statistic="## as drawn")


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"tiles": ["#./.#"]}, "not connected"),
        ({"tiles": ["#//#"]}, "not connected"),
        ({"tiles": ["../.."]}, "is empty"),
        ({"tiles": [""]}, "is empty"),
        ({"tiles": [None]}, "in quotes"),
        ({"tiles": []}, "list from 1"),
        ({"tiles": ["# #"]}, "holds ' '"),
        ({"statistic": "#/#"}, "one orientation or all"),
        ({"statistic": "###"}, "none of the tiles"),
        ({"statistic": "#/#", "turns": False}, "none of the tiles"),
        ({"statistic": "area"}, "the statistic is"),
        ({"moment": 2}, "needs a `statistic`"),
    ],
)
def test_bad_input(given, cause):
    with pytest.raises(BadInput, match=cause):
        prove(**{"width": 2, "tiles": ["##"]} | given)


def test_too_many_states():
    with pytest.raises(TooLarge, match="more than 200,000 states"):
        prove(width=40, tiles=["##"])


def test_the_picture_is_a_tiling():
    given = TilingParams(width=5, tiles=(Tile.read("##/#."),))
    placed = random_tiling(given)
    assert all(Tile.of(cells) == tile for tile, cells in placed)
    assert sorted(c for _, cells in placed for c in cells) == list(product(range(18), range(5)))
    assert random_tiling(TilingParams(width=3, tiles=(Tile.read("##/##"),))) == []


@pytest.mark.parametrize("picture", ["#", "##", "#/# as drawn"])
def test_a_bare_picture_as_the_statistic_is_refused(picture):
    spec = f"problem: tilings\nparams:\n  width: 2\n  tiles: ['##', '#']\n  statistic: {picture}\n"
    with pytest.raises(nzero.BadInput, match="put it in quotes"):
        nzero.prove(spec)


def test_a_picture_that_a_comment_cut_short_is_refused():
    with pytest.raises(nzero.BadInput, match="ends in /"):
        nzero.prove("problem: tilings\nparams:\n  width: 2\n  tiles:\n    - .#/ ##\n")
