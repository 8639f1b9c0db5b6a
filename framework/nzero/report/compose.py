"""From results to a document: chapters, numbers, the legend and the appendix of lemmas."""

import os
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from pathlib import Path

from nzero.kernel import Refutation
from nzero.language import Call, Expr, Text, walk
from nzero.plugin import Report
from nzero.report import wording
from nzero.report.document import (
    Block,
    Chapter,
    Display,
    Document,
    Environment,
    Line,
    Paragraph,
    Reference,
    Section,
    Steps,
    Table,
)
from nzero.report.sections import Lemmas, WriteUp, line, paragraph, reference_to
from nzero.result import Result

_MEANINGS = {
    "proved": "A theorem is proved from its definition alone. Its proof shows that finitely many"
    " cases, N0 terms in all, decide the statement, and those cases were checked in exact"
    " arithmetic. The lemmas that it cites are proved at the end.",
    "conditional": "A conditional theorem rests on a hypothesis that was assumed, not proved.",
    "conjectured": "A conjecture fits every case that was tried, but has no proof.",
    "refuted": "A refuted claim is false, and comes with a counterexample.",
    "unknown": "Where there is no result, nothing was found or decided.",
}
_NOTATION = {
    "harmonic": "H_n^((m)) is the sum of 1/k^m for 1 <= k <= n, and H_n = H_n^((1)).",
    "fibonacci": "F_n is the Fibonacci number, with F_0 = 0 and F_1 = 1.",
    "lucas": "L_n is the Lucas number, with L_0 = 2 and L_1 = 1.",
    "catalan": "C_n is the Catalan number, with C_0 = 1.",
    "bernoulli": "B_n is the Bernoulli number.",
    "EulerGamma": "gamma is Euler's constant.",
}


def compose(report: Report) -> Document:
    """The document that every format sets."""
    results, lemmas = report.results, Lemmas()
    corrections = _corrections(results)
    chapters = []
    numbered = zip(_folders(results), enumerate(results, 1), strict=True)
    for title, group in groupby(numbered, key=lambda pair: pair[0]):
        write_ups = [
            WriteUp(r, number, lemmas, corrections.get(number)) for _, (number, r) in group
        ]
        sections = tuple(w.section(report.figures(w.result)) for w in write_ups)
        chapters.append(Chapter(title, tuple(_errata(write_ups)), sections))
    appendix = tuple(lemmas.sections())
    everything = [*(section for chapter in chapters for section in chapter.sections), *appendix]
    title = "Errors and corrections" if 4 * len(corrections) > len(results) else "Results"
    return Document(title, (*_legend(results), *_notation(everything)), tuple(chapters), appendix)


def _folders(results: Sequence[Result]) -> list[str]:
    """Each spec's folder, below the folder that holds them all; empty if there is only one."""
    folders = [Path(result.spec.node.where.file).resolve().parent for result in results]
    if len(set(folders)) <= 1:
        return [""] * len(folders)
    root = os.path.commonpath(folders)
    return ["/".join(folder.relative_to(root).parts) or "General" for folder in folders]


def _corrections(results: Sequence[Result]) -> dict[int, Reference]:
    """By the number of each expected refutation, the theorem on its subject that comes next."""
    found = {}
    for number, (error, following) in enumerate(pairwise(results), 1):
        one, other = error.spec, following.spec
        expected = error.status == one.expect == "refuted" and following.status == "proved"
        related = one.params == other.params or (one.source and one.source == other.source)
        if expected and one.problem == other.problem and related:
            found[number] = reference_to(following, number + 1)
    return found


def _errata(write_ups: list[WriteUp]) -> Iterator[Block]:
    """A table of a chapter's corrected errors."""
    rows = []
    for write_up, following in pairwise(write_ups):
        result, right = write_up.result, following.result
        if write_up.correction and isinstance(result.verdict, Refutation):
            source = f" ({result.spec.source})" if result.spec.source else ""
            error = reference_to(result, write_up.number), f": {result.title}{source}. "
            failure = line(wording.counterexample_sentence(result.verdict.counterexample))
            correction = write_up.correction, f": {right.title}. ", *_in_brief(right)
            rows.append(((*error, *failure), correction))
    if rows:
        yield Table(("Error", "Proved correction"), (0.5, 0.5), tuple(rows))


def _in_brief(result: Result) -> Line:
    """A theorem's statement inside a sentence, if one formula gives it."""
    form = wording.shown_forms(result)[0]
    match form.statement.display():
        case (Expr() as formula, *details) if not details or form.start is None:
            scope = wording.range_of(form, result.offset)
            return line(formula, " " * bool(scope), scope, ".")
    return ()


def _legend(results: Sequence[Result]) -> Iterator[Block]:
    counts = Counter(result.status for result in results)
    present = [status for status in _MEANINGS if counts[status]]
    tally = ", ".join(f"{counts[status]:,} {status}" for status in present)
    total = f"{len(results):,} result{'s' * (len(results) != 1)}"
    yield paragraph(f"This report, written by the program nzero, has {total}: {tally or 'none'}.")
    if present:
        yield paragraph(*(_MEANINGS[status] for status in present))


def _expressions(blocks: Sequence[Block]) -> Iterator[Expr]:
    for block in blocks:
        match block:
            case Display(shown):
                yield shown
            case Paragraph(pieces):
                yield from (piece for piece in pieces if isinstance(piece, Expr))
            case Steps(lines):
                yield from _expressions([Paragraph(pieces) for pieces in lines])
            case Environment():
                yield from _expressions(block.blocks)


def _notation(sections: list[Section]) -> Iterator[Block]:
    """What the letters for named sequences and constants mean."""
    exprs = (expr for section in sections for expr in _expressions(section.blocks))
    used = {node.name for expr in exprs for node in walk(expr) if isinstance(node, Call)}
    sentences: list[Text] = [sentence for name, sentence in _NOTATION.items() if name in used]
    if sentences:
        yield paragraph("Notation:", *sentences)
