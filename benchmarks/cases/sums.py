"""Single sums beside Maxima's Zeilberger and simplify_sum, and multiple sums alone."""

import shutil
from collections.abc import Callable
from pathlib import Path

from harness import Case, Command, nzero

MAXIMA_SECONDS = 60


def _maxima(statements: str) -> Callable[[Path], Command | None]:
    """The run counts as correct if the last statement is true."""

    def make(folder: Path) -> Command | None:
        if not (program := shutil.which("maxima")):
            return None
        script = f'display2d: false$ {statements}$ print(if % then concat("sol", "ved") else "")$\n'
        environment = {"GCL_MEM_MULTIPLE": "0.2"}
        return Command([program, "--very-quiet"], script, "solved", 0, MAXIMA_SECONDS, environment)

    return make


def _proving(term: str, *options: str) -> Callable[[Path], Command]:
    return lambda folder: nzero("prove", "--term", term, *options, expect="[proved")


def _recurrence(summand: str, last: str = "n") -> Case:
    script = f"load(zeilberger)$ MAX_ORD: 12$ is(Zeilberger({summand}, k, n) # [])"
    return Case(
        f"The recurrence of the sum of {summand} (peer: Zeilberger)",
        _proving(f"Sum({summand}, (k, 0, {last}))"),
        "faster, if Maxima takes over 1 s",
        {"Maxima": _maxima(script)},
    )


def _closed_form(summand: str, last: str = "n") -> Case:
    total = f"sum({summand}, k, 0, {last})"
    script = f"load(simplify_sum)$ freeof(nounify(sum), simplify_sum({total}))"
    return Case(
        f"The closed form of the sum of {summand} (peer: simplify_sum)",
        _proving(f"Sum({summand}, (k, 0, {last}))"),
        "faster, if Maxima takes over 1 s",
        {"Maxima": _maxima(script)},
    )


def _multiple(name: str, term: str, claim: str) -> Case:
    return Case(name, _proving(term, "--claim", claim), "under 60 s")


CASES = [
    _recurrence("binomial(n, k)^5"),
    _recurrence("binomial(n, k)^7"),
    _recurrence("binomial(n, k)^3*binomial(n + k, k)^3"),
    _recurrence("binomial(n, 5*k)"),
    _recurrence("binomial(7*n + 5, 7*k + 2)"),
    _recurrence("(k + 1)*binomial(k, 4*n - 4*k)"),
    _closed_form("k^4*binomial(n, k)^2"),
    _closed_form("(-1)^k*binomial(2*n, k)^3", "2*n"),
    _closed_form("binomial(n, k)/(k + 1)"),
    _multiple(
        "Calkin's sum of cubes of partial row sums",
        "Sum(Sum(binomial(n, j), (j, 0, k))^3, (k, 0, n))",
        "(n/2 + 1)*8^n - 3n/4*2^n*binomial(2n, n)",
    ),
    _multiple(
        "The Andrews-Paule double sum",
        "Sum(binomial(r + s, r)^2*binomial(4n - 2r - 2s, 2n - 2r), (r, 0, n), (s, 0, n))",
        "(2n + 1)*binomial(2n, n)^2",
    ),
]
