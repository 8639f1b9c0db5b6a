"""Writing one result up: its statement, its proof, and what follows from it."""

from collections.abc import Iterable, Iterator

from attrs import evolve, frozen

from nzero.kernel import (
    Conjecture,
    LinearRecurrence,
    RationalGF,
    Refutation,
    Theorem,
)
from nzero.language import Add, Expr, N, Text, call, expression
from nzero.plugin import Figure
from nzero.plugin.oeis import oeis_line
from nzero.report import formulas, witnesses, wording
from nzero.report.document import (
    KINDS,
    Block,
    Environment,
    Paragraph,
    Picture,
    Reference,
    Section,
    Verbatim,
)
from nzero.report.proofs import Lemmas, Proof, in_full
from nzero.report.prose import line, paragraph
from nzero.result import Form, Result

_KIND = {"proved": "theorem", "conjectured": "conjecture"}  # the others are named as the status
_LONGEST_RECURRENCE = 6  # beside a generating function, whose denominator says the same
_FEWEST_TERMS, _ROOM = 4, 160  # more first terms are shown while they take so many characters
_LONGEST_IN_COROLLARY = 45  # characters; a longer formula is displayed


def reference_to(result: Result, number: int) -> Reference:
    return Reference(f"{KINDS[_KIND.get(result.status, result.status)]} {number}", f"r{number}")


@frozen
class WriteUp:
    """The section about one result. A refuted one may point to its `correction`."""

    result: Result
    number: int
    lemmas: Lemmas
    correction: Reference | None = None

    def section(self, figures: Iterable[Figure]) -> Section:
        result = self.result
        with wording.naming(result):
            blocks = [*self._verdict(), *self._definition(), *self._terms(), *self._corollaries()]
            blocks += (Picture(line(figure.caption), figure) for figure in figures)
        if text := oeis_line(result):
            blocks.append(Verbatim("For the OEIS:", text))
        if result.spec.source:
            blocks.append(Paragraph((f"Source: {result.spec.source}",)))
        reference = reference_to(result, self.number)
        return Section(reference, result.title, result.status, tuple(blocks))

    def _environment(self, kind: str, note: str, *blocks: Block, suffix: str = "") -> Environment:
        return Environment(kind, f"{self.number}{suffix}", note, blocks)

    def _opening(self, *sentences: Text) -> Paragraph:
        return paragraph(
            self.result.definition, wording.parameter_sentence(self.result), *sentences
        )

    def _verdict(self) -> Iterator[Block]:
        result, verdict = self.result, self.result.verdict
        if isinstance(verdict, Theorem):
            yield from self._theorem(verdict)
        elif isinstance(verdict, Refutation):
            yield from self._refutation(verdict)
        elif isinstance(verdict, Conjecture):
            spare = result.answer.extra.get("spare")
            evidence = f"It holds in the {verdict.checked:,} cases checked"
            evidence += f", with {spare:,} to spare." if spare else "."
            yield self._environment(
                "conjecture",
                "not proved",
                self._opening("It seems that"),
                *self._forms(),
                paragraph(evidence, f"It is not proved: {result.reason}."),
            )
        else:
            reason = paragraph(f"Nothing is claimed. The reason: {result.reason}.")
            yield self._environment("unknown", "", self._opening(), reason)

    def _refutation(self, verdict: Refutation) -> Iterator[Block]:
        blocks = [
            self._opening("The claim was:"),
            *self._statement(Form(verdict.statement, verdict.start)),
            paragraph(wording.counterexample_sentence(verdict.counterexample)),
        ]
        if self.correction:
            blocks.append(Paragraph(("It is corrected in ", self.correction, ".")))
        yield self._environment("refuted", "false", *blocks)
        if verdict.repair and not self.correction:
            yield paragraph("The following is true instead.")
            yield from self._theorem(verdict.repair, suffix="a")

    def _theorem(self, theorem: Theorem, suffix: str = "") -> Iterator[Block]:
        kind, note, hypothesis = "theorem", "", wording.words(theorem.hypothesis or ())
        if hypothesis:
            kind, note = "conditional", "under an unproved hypothesis"
            hypothesis = ("Assume that ", *hypothesis, ".")
        opening = self._opening(hypothesis, "Then")
        yield self._environment(kind, note, opening, *self._forms(), suffix=suffix)
        proof = Proof(self.number, self.result.forms[0], self._shown_forms(), self.lemmas)
        yield Environment("proof", "", "", tuple(proof.blocks()))
        if grounds := wording.grounds_sentence(self.result):
            yield Paragraph((grounds,))

    def _shown_forms(self) -> list[Form]:
        """The statement and its other forms. A polynomial needs no recurrence."""
        main, shown = self.result.forms[0], wording.shown_forms(self.result)
        if self.result.ansatz == "polynomial":
            shown = [form for form in shown if not isinstance(form.statement, LinearRecurrence)]
        return shown if main in shown else [main, *shown]

    def _forms(self) -> Iterator[Block]:
        first, *others = self._shown_forms()
        yield from self._statement(first)
        for form in others:
            statement = form.statement
            long = isinstance(statement, LinearRecurrence) and statement.order > _LONGEST_RECURRENCE
            if long and self.result.form(RationalGF):
                scope = wording.range_of(form, self.result.offset)
                words = "and a(n) obeys the recurrence of that denominator"
                yield evolve(paragraph(words, (*scope, ".")), connective=True)
            else:
                yield Paragraph(("and",), connective=True)
                yield from self._statement(form)

    def _statement(self, form: Form) -> Iterator[Block]:
        *leading, last = form.statement.display()
        scope = wording.range_of(form, self.result.offset)
        for part, its_scope in (*((part, ()) for part in leading), (last, scope)):
            if isinstance(part, Expr):
                yield from formulas.displays(part, line(its_scope))
            else:
                yield paragraph(part, its_scope)

    def _definition(self) -> Iterator[Block]:
        """The whole of a definition that its sentence abridges."""
        if whole := in_full(self.result.definition):
            reference = Reference(f"Definition {self.number}", f"d{self.number}")
            yield witnesses.shown(whole, reference, None)

    def _terms(self) -> Iterator[Block]:
        result = self.result
        if result.first_terms and result.offset is not None:
            shown = list(map(expression, result.first_terms))
            while len(shown) > _FEWEST_TERMS and formulas.size(Add(tuple(shown)), _ROOM) > _ROOM:
                shown.pop()
            terms = [piece for term in shown for piece in (", ", term)]
            start = call("Eq", N, result.offset)
            yield paragraph(("The first terms, from ", start, ", are ", *terms[1:], "."))

    def _corollaries(self) -> Iterator[Block]:
        proved = self.result.status == "proved"
        doubt = "under the same hypothesis" if self.result.theorem else "if the conjecture holds"
        kind, note = ("corollary", "") if proved else ("consequence", doubt)
        corollaries = (x for x in self.result.corollaries if x.name != "oeis")
        for i, corollary in enumerate(corollaries, 1):
            yield self._environment(kind, note, *_with_displays(corollary.text), suffix=f".{i}")


def _with_displays(text: Text) -> Iterator[Block]:
    """A text whose long formulas are set on lines of their own, so that none is lost."""
    longest = _LONGEST_IN_COROLLARY
    waiting: list[str | Expr] = []
    after_display = False
    for piece in wording.words(text):
        if isinstance(piece, Expr) and formulas.size(piece, longest) > longest:
            if waiting:
                yield paragraph(tuple(waiting))
            yield from formulas.displays(piece)
            waiting, after_display = [], True
            continue
        if after_display and isinstance(piece, str):
            piece = piece.lstrip(".,; ")
        waiting, after_display = [*waiting, piece] if piece else waiting, False
    if waiting:
        yield paragraph(tuple(waiting))
