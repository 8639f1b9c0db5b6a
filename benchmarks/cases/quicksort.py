"""Quicksort: the chapter, and high moments of the comparisons."""

from harness import ROOT, Case, nzero, proving

_CHAPTER = sorted((ROOT / "conjectures" / "quicksort").glob("*.yaml"))

CASES = [
    Case(
        "All the Quicksort theorems",
        lambda folder: nzero("prove", *_CHAPTER, "--json"),
        "15 s, 2 GB",
    ),
    Case(
        "Central moments 1 to 8 of the comparisons",
        proving("{problem: quicksort, params: {moment: r}, for: {r: 1..8}}"),
        "2 s, 2 GB",
    ),
    Case(
        "Central moment 20 of the comparisons",
        proving("{problem: quicksort, params: {moment: 20}}"),
        "30 s, 2 GB",
    ),
]
