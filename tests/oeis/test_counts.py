"""The English of counts: each phrase's example, and whole names against plain enumeration."""

from itertools import groupby, pairwise, permutations, product

import pytest

import nzero
from nzero_oeis.counts import is_table, read_column, read_count, read_row
from nzero_oeis.counts.grammar import grammar
from nzero_oeis.counts.parser import Parser, Tree
from nzero_oeis.counts.words import words_of


def phrases_in(filling):
    if isinstance(filling, Tree):
        return {filling.phrase, *phrases_in(tuple(inner for _, inner in filling.slots))}
    return set().union(*map(phrases_in, filling)) if isinstance(filling, tuple) else set()


@pytest.mark.parametrize("category", grammar().phrases)
def test_each_phrase_reads_its_example(category):
    for phrase in grammar().phrases[category]:
        trees = Parser(words_of(phrase.example, grammar().spellings)).whole("name")
        assert phrase in phrases_in(tuple(trees)), phrase.where
        found = {str(nzero.terms(spec, 4)) for spec in read_count(phrase.example, 1).specs}
        assert found == {str(list(map(int, phrase.terms.split())))}, phrase.where


def arrays(rows, columns, values):
    return product(product(values, repeat=columns), repeat=rows)


def columns_of(a):
    return list(zip(*a, strict=True))


def cells_of(a):
    return {(i, j): v for i, row in enumerate(a) for j, v in enumerate(row)}


def blocks_of(a):
    return [
        (*top[j : j + 2], *low[j : j + 2]) for top, low in pairwise(a) for j in range(len(top) - 1)
    ]


def near(a, offsets):
    cells = cells_of(a)
    for (i, j), v in cells.items():
        places = {(i + s * p, j + s * q) for p, q in offsets for s in (1, -1)}
        yield v, [cells[place] for place in places & cells.keys()]


def in_order(a):
    firsts = list(dict.fromkeys(cells_of(a).values()))
    return firsts == list(range(len(firsts)))


def is_unimodal(line):
    top = line.index(max(line))
    return sorted(line[:top]) == list(line[:top]) and sorted(line[top:])[::-1] == list(line[top:])


def repeats(line):
    return [b for a, b in pairwise(line) if a == b]


def antidiagonals(a):
    cells = sorted(cells_of(a).items(), key=lambda item: sum(item[0]))
    return [[v for _, v in line] for _, line in groupby(cells, lambda item: sum(item[0]))]


# A name, the size and values for each n, and the condition.
COUNTS = [
    (
        "2 X n binary arrays avoiding 1 1 0 horizontally and 0 1 vertically",
        lambda n: (2, n, range(2)),
        lambda a: (0, 1) not in columns_of(a) and all("1, 1, 0" not in str(row) for row in a),
    ),
    (
        "3Xn 0..1 arrays with every 0 horizontally or antidiagonally adjacent to 0 or 2 0's",
        lambda n: (3, n, range(2)),
        lambda a: all(v or w.count(0) in (0, 2) for v, w in near(a, [(0, 1), (1, -1)])),
    ),
    (
        "2 X n 0..2 arrays with no element greater than a strict majority of its vertical and"
        " diagonal neighbors, with the exception of exactly two elements, and with new values"
        " introduced in order 0..2",
        lambda n: (2, n, range(3)),
        lambda a: (
            in_order(a)
            and sum(2 * sum(v > y for y in w) > len(w) for v, w in near(a, [(1, 0), (1, 1)])) == 2
        ),
    ),
    (
        "3 X n binary arrays with columns and antidiagonals unimodal and rows lexicographically"
        " nonincreasing",
        lambda n: (3, n, range(2)),
        lambda a: (
            all(map(is_unimodal, columns_of(a) + antidiagonals(a))) and list(a) == sorted(a)[::-1]
        ),
    ),
    (
        "(n+1) X 2 -1..1 arrays with no 2 X 2 subblock having its diagonal sum differing from its"
        " antidiagonal sum by 1",
        lambda n: (n + 1, 2, range(-1, 2)),
        lambda a: all(abs(p + s - q - r) != 1 for p, q, r, s in blocks_of(a)),
    ),
    (
        "2 X (n+1) 1..3 arrays with the upper median minus the minimum of every 2 X 2 subblock"
        " equal",
        lambda n: (2, n + 1, range(1, 4)),
        lambda a: len({sorted(b)[2] - min(b) for b in blocks_of(a)}) == 1,
    ),
    (
        "2 X (n+1) 0..2 arrays with nonincreasing x(i,j)-x(i-1,j) in the j direction",
        lambda n: (2, n + 1, range(3)),
        lambda a: all(r - p >= s - q for p, q, r, s in blocks_of(a)),
    ),
    (
        "length-5 0..n arrays with no repeated value less than the previous repeated value",
        lambda n: (1, 5, range(n + 1)),
        lambda a: repeats(a[0]) == sorted(repeats(a[0])),
    ),
    (
        "length n+3 0..2 arrays with every four consecutive terms having the maximum of some two"
        " terms equal to the minimum of the remaining two terms",
        lambda n: (1, n + 3, range(3)),
        lambda a: all(
            any(max(p[:2]) == min(p[2:]) for p in permutations(a[0][i : i + 4]))
            for i in range(len(a[0]) - 3)
        ),
    ),
    (
        "2 X n 0..2 arrays with some element plus some vertically or antidiagonally adjacent"
        " neighbor totalling three exactly twice",
        lambda n: (2, n, range(3)),
        lambda a: sum(w.count(3 - v) for v, w in near(a, [(1, 0), (1, -1)])) == 4,
    ),
    (
        "2 X n 0..2 arrays with 2 appearing before 0 in row major order",
        lambda n: (2, n, range(3)),
        lambda a: next((v for v in cells_of(a).values() if v != 1), 2) == 2,
    ),
    (
        "2 X 2 matrices having all terms in {-n,...,n} and determinant = 2 (mod 3)",
        lambda n: (2, 2, range(-n, n + 1)),
        lambda a: (a[0][0] * a[1][1] - a[0][1] * a[1][0]) % 3 == 2,
    ),
]


@pytest.mark.parametrize(("name", "size", "holds"), COUNTS, ids=range(len(COUNTS)))
def test_a_name_counts_what_it_says(name, size, holds):
    (spec,) = read_count(f"Number of {name}.", 1).specs
    assert nzero.terms(spec, 3) == [sum(map(holds, arrays(*size(n)))) for n in (1, 2, 3)]
    assert nzero.prove(spec).status == "proved"


def test_moves_are_counted_as_permutations_and_as_occupancies():
    def ends(n, moves):
        places = list(product(range(2), range(n)))
        options = [{(i + p, j + q) for p, q in moves} & {*places} for i, j in places]
        return [tuple(sorted(targets)) for targets in product(*options)]

    name = "Number of 2 X n arrays of permutations of 0..2*n-1 with each element having"
    (spec,) = read_count(f"{name} directed index change 0,0 1,1 -1,0 or 0,-1", 1).specs
    moves = [(0, 0), (1, 1), (-1, 0), (0, -1)]
    assert nzero.terms(spec, 4) == [
        sum(len(set(end)) == 2 * n for end in ends(n, moves)) for n in (1, 2, 3, 4)
    ]
    name = "Number of 2 X n arrays of occupancy after each element moves to some"
    (spec,) = read_count(f"{name} vertical or diagonal neighbor", 1).specs
    moves = [(1, 0), (-1, 0), (1, 1), (-1, -1)]
    assert nzero.terms(spec, 4) == [len(set(ends(n, moves))) for n in (1, 2, 3, 4)]


@pytest.mark.parametrize(
    ("name", "claim"),
    [
        ("Dyck paths of semilength n with no peaks at height 1 and with no valleys", "a(n) = 1"),
        ("ways to tile a 2 X n board with dominoes", "a(n) = fibonacci(n + 1)"),
        ("perfect matchings in the n-ladder graph", "a(n) = fibonacci(n + 1)"),
    ],
)
def test_paths_tilings_and_subgraphs(name, claim):
    (spec,) = read_count(f"Number of {name}", 1).specs
    assert nzero.prove({**spec, "claim": claim, "from": 2}).status == "proved"


def test_a_table_is_read_by_columns_and_by_rows():
    name = "T(n,k)=Number of (n+1)X2k binary arrays with rows nondecreasing"
    assert is_table(name) and not is_table("Number of n X 2 binary arrays")
    assert nzero.terms(*read_column(name, 2).specs, 3) == [5**2, 5**3, 5**4]
    assert nzero.terms(*read_row(name, 2).specs, 3) == [3**3, 5**3, 7**3]
    words = "T(n,k) is the number of length n 0..k arrays with no adjacent elements equal."
    assert nzero.terms(*read_row(words, 3, offset=2).specs, 2) == [3 * 2**2, 4 * 3**2]
    assert not read_count(name, 1).specs


@pytest.mark.parametrize(
    ("name", "unread"),
    [
        ("Number of n X 2 binary arrays with rows unimodal, up to reflection", "up to reflection"),
        ("Number of n X 2 binary arrays with rows unimodal (mostly)", "mostly)"),
        ("Number of n X 2 0..2 arrays with new values 0..1 introduced in row major order", "new"),
        ("Number of n X 2 binary arrays with column sums nondecreasing", "column sums"),
        ("Number of n X n binary arrays", "Number of n X n"),
        ("Number of n*n X 2 binary arrays", "Number of n*n"),
        ("Number of -1..1 arrays of n elements with zero sum", "zero sum"),
        ("Number of n X 2 binary arrays with no 1 equal to more than n neighbors", "Number"),
        ("Number of binary words of length n with no 9999 consecutive 1's", "9999"),
        ("Number of binary arrays of length " + "(" * 600, "Number"),
        (
            "0..n colorings of a 3 X 4 array circular in the 3 direction with new values 0..n "
            "introduced in row major order",
            "",
        ),
        ("Primes of the form k^2 + 1", "Primes"),
        ("", ""),
    ],
)
def test_every_word_must_be_accounted_for(name, unread):
    found = read_count(name, 1)
    assert not found.specs and found.unread.startswith(unread)
