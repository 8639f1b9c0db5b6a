"""Start-up, and the grids of the thesis."""

import sys
from pathlib import Path

from harness import Case, Command, nzero, proving

import nzero as api


def _sympy_on_grid_7(folder: Path) -> Command:
    terms = api.terms(problem="spanning-trees", params={"graph": "path(7)"}, count=110)
    program = (
        "from sympy.concrete.guess import guess_generating_function_rational as guess\n"
        f"print(guess({terms}))"
    )
    return Command([sys.executable, "-"], stdin=program, expect="x**48", timeout=60)


CASES = [
    Case("The sum of cubes", lambda folder: nzero("prove", "--term", "Sum(k^3, (k, 1, n))")),
    Case(
        "Grids of width 1 to 7 (peer: guessing the seventh)",
        proving("{problem: spanning-trees, params: {graph: path(k)}, for: {k: 1..7}}"),
        "2 s, 200 MB",
        {"SymPy": _sympy_on_grid_7},
    ),
]
