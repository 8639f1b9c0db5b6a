"""The moments of the area of parking functions, discovered and proved."""

import sys

from harness import Case, Command, proving


def _moments(name: str, params: str, orders: str, target: str = "") -> Case:
    spec = f"{{problem: parking, params: {{moment: r, {params}}}, for: {{r: {orders}}}}}"
    return Case(name, proving(spec), target)


_DISTRIBUTIONS = (
    "from nzero_parking import area_polynomial\n"
    "print([area_polynomial(n)(1) == (n + 1) ** (n - 1) for n in (100, 120)])"
)

CASES = [
    _moments("Parking: factorial moments 1 to 30", "kind: factorial", "1..30", "5 s, 1 GB"),
    _moments("Parking: central moments 1 to 30", "kind: central", "1..30"),
    _moments("Parking: 10 moments for symbolic a", "kind: factorial, a: a", "1..10", "30 s, 1 GB"),
    _moments("Parking: factorial moment 60", "kind: factorial", "60", "60 s, 1 GB"),
    Case(
        "Parking: the area's distribution at n = 100 and 120",
        lambda folder: Command([sys.executable, "-c", _DISTRIBUTIONS], expect="[True, True]"),
    ),
]
