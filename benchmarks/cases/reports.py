"""What reports and certificates add to proving the library."""

import subprocess
from pathlib import Path

from harness import ROOT, Case, Command, nzero

LIBRARY = sorted(
    path for path in (ROOT / "conjectures").rglob("*.yaml") if "long" not in path.parent.parts
)


def _with_reports(folder: Path) -> Command:
    outputs = (x for suffix in ("md", "tex", "html") for x in ("-o", folder / f"report.{suffix}"))
    return nzero("prove", *LIBRARY, *outputs)


def _checking(folder: Path) -> Command:
    writing = nzero("prove", *LIBRARY, "--certificates", folder / "certificates")
    subprocess.run(writing.argv, check=True, capture_output=True)
    return nzero("check", folder / "certificates")


CASES = [
    Case("The library, with no report", lambda folder: nzero("prove", *LIBRARY)),
    Case("The library, with all three reports", _with_reports, "30 s and 1 GB more"),
    Case("Checking the library's certificates", _checking),
]
