"""Creative telescoping, beside Maxima's."""

import shutil
from pathlib import Path

from harness import Case, Command, nzero


def _maxima(folder: Path) -> Command | None:
    if not (program := shutil.which("maxima")):
        return None
    script = "display2d: false$ load(zeilberger)$ Zeilberger(binomial(n, k)^6, k, n)[1][2];\n"
    environment = {"GCL_MEM_MULTIPLE": "0.2"}
    return Command([program, "--very-quiet"], script, "91*n^3", environment=environment)


CASES = [
    Case(
        "The recurrence of the sum of binomial(n, k)^6, found and proved (peer: Zeilberger)",
        lambda folder: nzero("prove", "--term", "Sum(binomial(n, k)^6, (k, 0, n))", expect="91"),
        "no slower than Maxima",
        {"Maxima": _maxima},
    ),
]
