"""Running Coq on the proofs, to say which theorems it accepts."""

import os
import re
import subprocess
from collections.abc import Iterable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Timer

from attrs import frozen

from nzero import progress
from nzero.plugin import BadInput
from nzero_coq.document import document
from nzero_coq.results import Exported

SECONDS = 300  # for one theorem
LIMIT_VARIABLE = "NZERO_COQ_SECONDS"

_ACCEPTED = "Closed under the global context"


@frozen
class Verdict:
    """The theorems of a result that Coq accepted. Then came an `error`, or the time limit."""

    result: Exported
    accepted: tuple[str, ...]
    error: str | None = None


def time_limit() -> int:
    text = os.environ.get(LIMIT_VARIABLE, str(SECONDS))
    if not re.fullmatch(r"[1-9][0-9]{0,5}", text):
        raise BadInput(f"{LIMIT_VARIABLE} must be a whole number of seconds, from 1 to 999,999")
    return int(text)


def verdicts(
    coqc: str, results: list[Exported], omissions: Iterable[str], seconds: int
) -> Iterator[Verdict]:
    """Coq stops at its first error, so it is then run again on the results after that one."""
    while results:
        total = sum(len(result.theorems) for result in results)
        accepted, error = _run(coqc, document(results, omissions), total, seconds)
        if error and accepted == total:
            accepted -= 1  # Coq must also reach the end of the file
        while results:
            result, *results = results
            if accepted < len(result.theorems):
                yield Verdict(result, result.theorems[:accepted], error)
                break
            yield Verdict(result, result.theorems)
            accepted -= len(result.theorems)


def _run(coqc: str, text: str, total: int, seconds: int) -> tuple[int, str | None]:
    """How many theorems Coq accepts in a row, and its error unless it finished or was stopped."""
    with TemporaryDirectory() as folder:
        (Path(folder) / "proof.v").write_text(text, encoding="utf-8", errors="replace")
        with subprocess.Popen(
            [coqc, "-q", "-noglob", "proof.v"],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            errors="replace",
        ) as coq:
            assert coq.stdout
            accepted, output, stopped = 0, [], []

            def stop() -> None:
                stopped.append(True)
                coq.kill()

            (timer := Timer(seconds, stop)).start()
            try:
                for line in coq.stdout:
                    if line.startswith("Axioms:"):
                        return accepted, "a theorem rests on an axiom"
                    if line.strip() != _ACCEPTED:
                        output.append(line)
                        continue
                    accepted, output = accepted + 1, []
                    progress.report("Running Coq", accepted, total)
                    timer.cancel()
                    (timer := Timer(seconds, stop)).start()
                code = coq.wait()
            finally:
                timer.cancel()
                coq.kill()
    if stopped or (code == 0 and accepted == total):
        return accepted, None
    message = " ".join("".join(output).rpartition("Error:")[2].split())
    return accepted, message[:300] or f"coqc ended with status {code}"
