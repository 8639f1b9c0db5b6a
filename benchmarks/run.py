"""Run the benchmarks and print a Markdown table: `python benchmarks/run.py [WORD...]`.

Each module of cases/ has a list `CASES`. Words select the modules or cases that they occur in.
"""

import importlib
import sys
import tempfile
from pathlib import Path

from harness import Case, Measurement, measure


def _peer(name: str, theirs: Measurement, ours: Measurement) -> str:
    if theirs.timed_out:
        return f"{name} > {theirs.wall:.0f} s (> {theirs.wall / ours.cpu:.0f}x)"
    outcome = f"{theirs.cpu / ours.cpu:.1f}x" if theirs.correct else "not found"
    return f"{name} {theirs.cpu:.2f} s ({outcome})"


def _row(case: Case, folder: Path) -> tuple[str, bool]:
    ours = measure(case.make(folder), folder)
    commands = {name: make(folder) for name, make in case.peers.items()}
    peers = [_peer(name, measure(c, folder), ours) for name, c in commands.items() if c]
    name = case.name if ours.correct else f"{case.name}: FAILED"
    figures = f"{ours.cpu:.2f} | {ours.wall:.2f} | {ours.megabytes:.0f}"
    return f"| {name} | {figures} | {case.target} | {'; '.join(peers)} |", ours.correct


def main(words: list[str]) -> int:
    print("| Benchmark | CPU s | Wall s | Peak MB | Target | Peers: CPU s (their time / ours) |")
    print("|---|--:|--:|--:|---|---|")
    failed = False
    for file in sorted(Path(__file__).with_name("cases").glob("[a-z]*.py")):
        for case in importlib.import_module(f"cases.{file.stem}").CASES:
            if not words or any(word in f"{file.stem} {case.name}" for word in words):
                with tempfile.TemporaryDirectory() as folder:
                    row, correct = _row(case, Path(folder))
                print(row, flush=True)
                failed |= not correct
    return int(failed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
