"""Lattice paths: avoided words by the degree of their equation, and moments of the area."""

from harness import Case, proving


def _avoiding(*words: str) -> str:
    params = f"steps: {{U: 1, D: -1}}, length: 2n, avoid: [{', '.join(words)}]"
    return f"{{problem: paths, params: {{{params}}}}}"


_AREA = """
problem: paths
params: {steps: {U: 1, H: 0, D: -1}, statistic: area, moment: r}
for: {r: 1..6}
"""

# Up to reversal, one pair of words of length 5 has the degree 20, and none is between 10 and 20.
_PAIRS = {
    3: ("UUUDU", "DDUUD"),
    6: ("UDUUU", "DDDDU"),
    10: ("DUUUD", "DDDDU"),
    20: ("DUUUD", "DDDDD"),
}

CASES = [
    *(
        Case(
            f"Dyck paths without {' and '.join(words)} (degree {degree})",
            proving(_avoiding(*words)),
            "about 5 s, 2 GB",
        )
        for degree, words in _PAIRS.items()
    ),
    Case(
        "The first six moments of the area under Motzkin paths", proving(_AREA), "about 30 s, 2 GB"
    ),
]
