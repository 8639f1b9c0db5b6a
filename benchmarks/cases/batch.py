"""Many small specs in one run."""

from collections.abc import Callable
from pathlib import Path

from harness import Case, Command, nzero


def _batch(count: int, workers: int) -> Callable[[Path], Command]:
    def make(folder: Path) -> Command:
        spec = "---\nproblem: formula\nparams:\n  term: Sum(k^{}*fibonacci(k + {}), (k, 0, n))\n"
        (folder / "specs.yaml").write_text(
            "".join(spec.format(i % 4, i % 50) for i in range(count))
        )
        return nzero("prove", folder / "specs.yaml", "-j", workers, expect=f"{count} proved")

    return make


CASES = [
    Case("200 small specs", _batch(200, 1)),
    Case("2,000 small specs", _batch(2000, 1), "the same memory"),
    Case("2,000 small specs, -j 2", _batch(2000, 2), "1.6 times faster"),
]
