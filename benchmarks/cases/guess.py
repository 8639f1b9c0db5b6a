"""Guessing from bare terms, beside FriCAS."""

import shutil
from collections.abc import Callable
from functools import cache
from pathlib import Path

from flint import fmpz, fmpz_poly
from harness import Case, Command, nzero

from nzero.api import load, sequence_of
from nzero.registry import default_registry


def _grid_trees(width: int, count: int) -> list[int]:
    spec = {"problem": "spanning-trees", "params": {"graph": f"path({width})"}}
    return [int(a) for a in sequence_of(next(load(spec)), count, default_registry()).terms(count)]


def _binomial_powers(power: int, count: int) -> list[fmpz]:
    """The sums of binomial(n, k)^power, along the rows of Pascal's triangle."""
    rows = (fmpz_poly([1, 1]) ** n for n in range(count))
    return [sum(entry**power for entry in row.coeffs()) for row in rows]


def _apery(count: int) -> list[int]:
    terms = [1, 5]
    for n in range(2, count):
        middle = (2 * n - 1) * (17 * n * n - 17 * n + 5)
        terms.append((middle * terms[-1] - (n - 1) ** 3 * terms[-2]) // n**3)
    return terms


def _primes(count: int) -> list[int]:
    return [n for n in range(count * count.bit_length() + 2) if fmpz(n).is_prime()][:count]


def _partitions(count: int) -> list[fmpz]:
    return [fmpz(n).partitions_p() for n in range(count)]


def _plane_trees(children: int, count: int) -> list[fmpz]:
    """Iterate F = 1 + tF + ... + (tF)^children, which fixes one more term each time."""
    series = fmpz_poly()
    for length in range(1, count + 1):
        branch, series = series.left_shift(1), fmpz_poly()
        for _ in range(children + 1):
            series = 1 + series.mul_low(branch, length)
    return series.coeffs()


def _case(
    name: str,
    make: Callable[[], list],
    ansatz: str | None,
    peer: str,
    target: str = "",
    patience: float = 60,
) -> Case:
    """nzero tries every ansatz and must answer with `ansatz`; FriCAS is told which to try."""
    terms = cache(lambda: [str(fmpz(term)) for term in make()])

    def ours(folder: Path) -> Command:
        (folder / "terms.txt").write_text("".join(f"{n} {a}\n" for n, a in enumerate(terms())))
        expect = f'"ansatz": "{ansatz}"' if ansatz else "nothing found"
        return nzero("guess", folder / "terms.txt", "--json", expect=expect, exit_code=not ansatz)

    def fricas(folder: Path) -> Command | None:
        if not shutil.which("fricas"):
            return None
        # The terms go through Lisp's reader: the interpreter is slow to parse long numbers.
        (folder / "terms.lisp").write_text(f"(defun |nzeroTerms| () '({' '.join(terms())}))")
        program = (
            f')lisp (load "{folder / "terms.lisp"}")\n'
            "terms := (nzeroTerms()$Lisp) pretend List Integer;\n"
            f'concat("answers: ", string(#{peer}(terms)))\n'
            ")quit\n"
        )
        return Command(
            ["fricas", "-nosman"],
            stdin=program,
            expect=f"answers: {int(bool(ansatz))}",
            timeout=patience,
            environment={"GCL_MEM_MULTIPLE": "0.2"},
        )

    return Case(f"Guess {name}", ours, target, {"FriCAS": fricas})


CASES = [
    _case(
        "8 Fibonacci numbers", lambda: [1, 1, 2, 3, 5, 8, 13, 21], "c-finite", "guessPade", "0.35 s"
    ),
    _case("40 Apéry numbers", lambda: _apery(40), "p-recursive", "guessPRec", "0.35 s"),
    _case(
        "trees of the 7 x n grid, 110 terms", lambda: _grid_trees(7, 110), "c-finite", "guessPade"
    ),
    _case(
        "trees of the 9 x n grid, 530 terms", lambda: _grid_trees(9, 530), "c-finite", "guessPade"
    ),
    _case(
        "trees of the 10 x n grid, 1050 terms",
        lambda: _grid_trees(10, 1050),
        "c-finite",
        "guessPade",
        "50x FriCAS",
        300,
    ),
    _case(
        "sums of binomial(n, k)^10, 400 terms",
        lambda: _binomial_powers(10, 400),
        "p-recursive",
        "guessPRec",
        "1.5x FriCAS",
    ),
    _case(
        "sums of binomial(n, k)^16, 1000 terms",
        lambda: _binomial_powers(16, 1000),
        "p-recursive",
        "guessPRec",
        "5 s",
        120,
    ),
    _case("nothing from 300 primes", lambda: _primes(300), None, "guessPRec", "10x FriCAS", 120),
    _case(
        "nothing from 300 partition numbers",
        lambda: _partitions(300),
        None,
        "guessPRec",
        "10x FriCAS",
        120,
    ),
    _case(
        "plane trees of out-degree 6, 120 terms",
        lambda: _plane_trees(6, 120),
        "algebraic",
        "guessAlg",
    ),
]
