"""A result for the terminal: the theorem, and its proof in a line."""

import re
import textwrap
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from nzero.kernel import Conjecture, LinearRecurrence, RationalGF, Refutation, Theorem
from nzero.language import Expr, Text, plain
from nzero.plugin.oeis import OPENING, oeis_line
from nzero.progress import printable
from nzero.report import wording
from nzero.result import Form, Result
from nzero.routes.kinds import counts_cases, method_of

WIDTH, NARROWEST = 100, 40
LONGEST_FORMULA = 400
LONGEST_INLINE = 120
LONGEST_RECURRENCE = 6  # beside a generating function, whose denominator says the same

_columns = ContextVar("columns", default=WIDTH)


@contextmanager
def wrapping_at(columns: int | None) -> Iterator[None]:
    """Wrap the enclosed output at this width; None for the default."""
    token = _columns.set(max(columns or WIDTH, NARROWEST))
    try:
        yield
    finally:
        _columns.reset(token)


def heading(result: Result) -> str:
    """The first line: what kind of result it is, and its title."""
    verdict = result.verdict
    counted = isinstance(verdict, Theorem) and counts_cases(verdict)
    n0 = f", N0 = {result.n0}" if counted else ""
    return f"{wording.HEADINGS[result.status]} [{result.status}{n0}]: {printable(result.title)}"


def body(result: Result) -> str:
    """The lines under the heading."""
    with wording.naming(result):
        lines = list(_lines(result))
    if re.search(r"characters\s+\.\.\.\]|characters\]|\(a\s+recurrence\s+of", "\n".join(lines)):
        lines.append(_prose("What is cut here is whole in a report (-o) and in --json."))
    if line := oeis_line(result):
        lines.append(_wrapped(OPENING + line, 2))
    return "\n".join(lines)


def plain_text(result: Result) -> str:
    """The whole result, without colour."""
    return f"{heading(result)}\n{body(result)}"


def _short(expr: Expr, longest: int) -> str:
    text = plain(wording.renamed(expr))
    if len(text) <= longest + 60:  # a cut must save more than its marker takes
        return text
    head, tail = text[: longest * 2 // 3], text[-longest // 4 :]
    # Cut at a space if one is near; a long number keeps its first and last digits.
    head, tail = re.sub(r" \S{0,60}$", "", head), re.sub(r"^\S{0,60} ", "", tail)
    return f"{head} [... {len(text) - len(head) - len(tail):,} more characters ...] {tail}"


def _wrapped(text: str, indent: int, hang: int = 0) -> str:
    first, later = " " * indent, " " * (indent + hang)
    options: dict[str, Any] = {"break_long_words": False, "break_on_hyphens": False}
    return textwrap.fill(
        printable(text), _columns.get(), initial_indent=first, subsequent_indent=later, **options
    )


def _joined(text: Text, longest: int = LONGEST_INLINE) -> str:
    pieces = wording.words(text)
    return "".join(p if isinstance(p, str) else _short(p, longest) for p in pieces)


def _prose(*texts: Text) -> str:
    return _wrapped(" ".join(filter(None, map(_joined, texts))), 2)


def _display(form: Form, result: Result) -> Iterator[str]:
    lines = [
        _short(line, LONGEST_FORMULA) if isinstance(line, Expr) else _joined(line)
        for line in form.statement.display()
    ]
    if scope := wording.range_of(form, result.offset):
        lines[-1] += f"   {_joined(scope)}"
    yield from (_wrapped(line, 6, 4) for line in lines)


def _is_short(recurrence: LinearRecurrence) -> bool:
    few = sum(p != 0 for p in recurrence.coefficients) <= LONGEST_FORMULA // 10
    return few and len(plain(recurrence.display()[0])) <= 2 * LONGEST_INLINE


def _statement(result: Result) -> Iterator[str]:
    for form in wording.shown_forms(result):
        statement = form.statement
        if isinstance(statement, LinearRecurrence) and result.form(RationalGF):
            if result.ansatz == "polynomial" or statement.order == 0:
                continue
            if statement.order > LONGEST_RECURRENCE and not _is_short(statement):
                yield _wrapped(
                    f"(a recurrence of order {statement.order}, for n >= {form.start})", 6
                )
                continue
        yield from _display(form, result)


def _proof(theorem: Theorem, result: Result) -> str:
    step = theorem.derivation
    reasons = [premise.text for premise in step.premises[:1]]
    proof = _prose("Proof.", *reasons, step.text, wording.comparison_sentence(theorem), "QED")
    lines = [proof, _prose(wording.grounds_sentence(result))]
    if any(step.witness for step in theorem.derivation.walk()):
        where = "A report (-o) and --json have the witnesses."
        lines.append(_prose(f"Method: {method_of(theorem)}.", where))
    return "\n".join(filter(None, lines))


def _lines(result: Result) -> Iterator[str]:
    verdict, opening = result.verdict, (result.definition, wording.parameter_sentence(result))
    if verdict is None:
        yield _prose(*opening)
        yield _prose(f"Reason: {result.reason}.")
    elif isinstance(verdict, Refutation):
        yield _prose(*opening, "The claim was")
        yield from _display(Form(verdict.statement, verdict.start), result)
        yield _prose(wording.counterexample_sentence(verdict.counterexample))
        if verdict.repair:
            yield _prose("What is true, and proved:")
            yield from _statement(result)
            yield _proof(verdict.repair, result)
    elif isinstance(verdict, Conjecture):
        yield _prose(*opening, "It seems that")
        yield from _statement(result)
        spare = result.answer.extra.get("spare")
        evidence = f"It holds in the {verdict.checked} cases checked"
        evidence += f", with {spare} to spare." if spare else "."
        yield _prose(evidence, f"Not proved: {result.reason}.")
    else:
        assume = (
            ("Assume that ", *wording.words(verdict.hypothesis), ".") if verdict.hypothesis else ()
        )
        yield _prose(*opening, assume, "Then")
        yield from _statement(result)
        yield _proof(verdict, result)
    if following := result.answer.extra.get("next"):
        shown = (t if len(t) <= LONGEST_INLINE else f"[{len(t):,} characters]" for t in following)
        yield _prose("Next terms: " + ", ".join(shown))
    for corollary in (x for x in result.corollaries if x.name != "oeis"):
        yield _prose("Corollary.", _joined(corollary.text, 2 * LONGEST_FORMULA))
