"""How cost grows with grid width and moment order."""

from harness import Case, proving

_GRID = "problem: spanning-trees\nparams: {{graph: path({})}}"
_PARKING = "problem: parking\nparams: {{statistic: area, kind: factorial, moment: {}}}"
_QUICKSORT = "problem: quicksort\nparams: {{variant: comparisons, moment: {}}}"

CASES = [
    *(Case(f"Grid of width {k}", proving(_GRID.format(k))) for k in (8, 9, 11)),
    *(Case(f"Parking moment {r}", proving(_PARKING.format(r))) for r in (10, 20, 40, 80)),
    *(Case(f"Quicksort moment {r}", proving(_QUICKSORT.format(r))) for r in (5, 10, 15, 25)),
]
