"""The report: write the results that can be exported, and have Coq check them."""

import re
import shutil
from collections.abc import Iterator
from pathlib import Path

from nzero.plugin import BadInput, Report, Reviewed
from nzero_coq.checking import LIMIT_VARIABLE, time_limit, verdicts
from nzero_coq.document import document
from nzero_coq.results import FAILURES, Exported, exported, reason_of


def translated(report: Report) -> tuple[list[Exported], list[str]]:
    """The results that can be exported, and a line for each thing that cannot."""
    results: list[Exported] = []
    omissions = []
    for result in report.results:
        try:
            results.append(exported(result, report.subject, len(results) + 1))
        except FAILURES as failure:
            omissions.append(f"Not exported: {result.title}: {reason_of(failure)}")
        else:
            omissions += [f"Not exported: {result.title}: {part}" for part in results[-1].left_out]
    return results, omissions


def render(report: Report) -> Reviewed:
    seconds = time_limit()
    results, omissions = translated(report)

    def review() -> Iterator[str]:
        yield from omissions
        if not re.fullmatch(r"[A-Za-z_][A-Za-z0-9_']*\.v", Path(report.name).name):
            yield f"To run coqc on {report.name}, rename it with letters, digits and _ alone."
        if not results:
            yield f"{report.name} holds no theorem."
        elif coqc := shutil.which("coqc"):
            yield from _checked(coqc, results, omissions, seconds)
        else:
            yield f"{report.name} is unchecked, because coqc is not on PATH."

    return Reviewed(document(results, omissions), review)


def _checked(
    coqc: str, results: list[Exported], omissions: list[str], seconds: int
) -> Iterator[str]:
    complete, errors = 0, []
    for verdict in verdicts(coqc, results, omissions, seconds):
        title, others = verdict.result.title, verdict.result.theorems[len(verdict.accepted) :]
        complete += not others
        if verdict.accepted:
            yield f"Coq accepted {', '.join(verdict.accepted)}: {title}"
        if others and verdict.error:
            errors.append(f"Coq rejected {others[0]} ({title}): {verdict.error}")
        elif others:
            yield (
                f"Unchecked: {', '.join(others)}: {title}: Coq was stopped after {seconds} s;"
                f" {LIMIT_VARIABLE} sets the limit"
            )
    yield f"Coq accepted {complete} of the {len(results)} exported results."
    if errors:
        raise BadInput("\n".join(errors))
