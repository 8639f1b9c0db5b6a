"""Tilings and subgraphs of wide strips, a variance, and a refusal."""

from pathlib import Path

from harness import Case, Command, nzero, proving


def _tilings(params: str) -> str:
    return f"{{problem: tilings, params: {{tiles: ['##'], {params}}}}}"


def _subgraphs(params: str) -> str:
    return f"{{problem: subgraphs, params: {{{params}}}}}"


def _refusing(folder: Path) -> Command:
    (folder / "spec.yaml").write_text(_tilings("width: 30"))
    return nzero("prove", folder / "spec.yaml", expect="states", exit_code=2)


CASES = [
    Case("Domino tilings of width 12", proving(_tilings("width: 12")), "about 30 s, 2 GB"),
    Case(
        "Hamiltonian cycles of width 8",
        proving(_subgraphs("graph: path(8), count: hamiltonian-cycles")),
        "about 30 s, 2 GB",
    ),
    Case(
        "Hamiltonian cycles of width 10",
        proving(_subgraphs("graph: path(10), count: hamiltonian-cycles")),
    ),
    Case(
        "Variance of the vertical dominoes at width 8",
        proving(_tilings("width: 8, statistic: vertical, moment: 2")),
    ),
    Case("Refusing dominoes at width 30", _refusing),
]
