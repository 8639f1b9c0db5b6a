"""Writing one result up: its statement, its proof, and what follows from it."""

from collections.abc import Iterable, Iterator

from attrs import Factory, define, frozen

from nzero.kernel import (
    Conjecture,
    Lemma,
    LinearRecurrence,
    RationalGF,
    Refutation,
    Step,
    Theorem,
)
from nzero.language import Add, Expr, N, Num, Sym, Text, call, expression
from nzero.language.markup import Glyph, Row
from nzero.plugin import Figure
from nzero.report import formulas, wording
from nzero.report.document import (
    KINDS,
    Block,
    Environment,
    Line,
    Paragraph,
    Picture,
    Reference,
    Section,
    Steps,
)
from nzero.report.prose import with_mathematics
from nzero.result import Form, Result

_KIND = {"proved": "theorem", "conjectured": "conjecture"}  # the others are named as the status
_LONGEST_RECURRENCE = 6  # beside a generating function, whose denominator says the same
_ORDINALS = "first", "second", "third"
_FEWEST_TERMS, _ROOM = 4, 160  # more first terms are shown while they take so many characters
_LONGEST_IN_COROLLARY = 45  # characters; a longer formula is displayed
_N0 = Sym("N0")


def line(*texts: Text | Expr | Reference) -> Line:
    """The program's own prose, joined. A user's title must not pass through this."""
    pieces: list[str | Expr | Reference] = []
    for text in texts:
        if isinstance(text, Reference):
            pieces.append(text)
            continue
        parts = wording.words(text)
        short = (
            formulas.abridged(p, formulas.LONGEST_INLINE) if isinstance(p, Expr) else p
            for p in parts
        )
        pieces += with_mathematics(tuple(short))
    return tuple(pieces)


def paragraph(*sentences: Text) -> Paragraph:
    spaced = [piece for sentence in sentences if sentence for piece in (" ", sentence)]
    return Paragraph(line(*spaced[1:]))


def reference_to(result: Result, number: int) -> Reference:
    return Reference(f"{KINDS[_KIND.get(result.status, result.status)]} {number}", f"r{number}")


@define
class Lemmas:
    """The lemmas that proofs have cited, numbered in that order."""

    cited: dict[Lemma, Reference] = Factory(dict)

    def cite(self, lemma: Lemma) -> Reference:
        number = len(self.cited) + 1
        return self.cited.setdefault(lemma, Reference(f"Lemma A{number}", f"a{number}"))

    def sections(self) -> Iterator[Section]:
        for number, (lemma, reference) in enumerate(self.cited.items(), 1):
            blocks = (
                Environment("lemma", f"A{number}", "", (paragraph(lemma.statement),)),
                Environment("proof", "", "", (paragraph(lemma.proof),)),
            )
            yield Section(reference, lemma.name, None, blocks)


@frozen
class WriteUp:
    """The section about one result. A refuted one may point to its `correction`."""

    result: Result
    number: int
    lemmas: Lemmas
    correction: Reference | None = None

    def section(self, figures: Iterable[Figure]) -> Section:
        result = self.result
        blocks = [*self._verdict(), *self._terms(), *self._corollaries()]
        blocks += (Picture(line(figure.caption), figure) for figure in figures)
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
        proof = (*self._aim(), self._steps(theorem), self._comparison(theorem))
        yield Environment("proof", "", "", proof)
        if grounds := wording.grounds_sentence(self.result):
            yield Paragraph((grounds,))

    def _shown_forms(self) -> list[Form]:
        """The statement and its other forms. A polynomial needs no recurrence."""
        main, shown = self.result.forms[0], wording.shown_forms(self.result)
        if self.result.ansatz == "polynomial":
            shown = [form for form in shown if not isinstance(form.statement, LinearRecurrence)]
        return shown if main in shown else [main, *shown]

    def _aim(self) -> Iterator[Block]:
        """Which of several forms the steps are about."""
        if len(shown := self._shown_forms()) > 1:
            place = shown.index(self.result.forms[0])
            which = (
                f"the {_ORDINALS[place]} form" if place < len(_ORDINALS) else f"form {place + 1}"
            )
            yield paragraph(f"We prove {which}.")

    def _forms(self) -> Iterator[Block]:
        first, *others = self._shown_forms()
        yield from self._statement(first)
        for form in others:
            statement = form.statement
            long = isinstance(statement, LinearRecurrence) and statement.order > _LONGEST_RECURRENCE
            if long and self.result.form(RationalGF):
                scope = wording.range_of(form, self.result.offset)
                yield paragraph("and a(n) obeys the recurrence of that denominator", (*scope, "."))
            else:
                yield paragraph("and")
                yield from self._statement(form)

    def _statement(self, form: Form) -> Iterator[Block]:
        *leading, last = form.statement.display()
        scope = wording.range_of(form, self.result.offset)
        for part, its_scope in (*((part, ()) for part in leading), (last, scope)):
            if isinstance(part, Expr):
                yield from formulas.displays(part, line(its_scope))
            else:
                yield paragraph(part, its_scope)

    def _steps(self, theorem: Theorem) -> Steps:
        numbers: dict[Line, int] = {}
        seen: dict[int, int] = {}  # a step may be a premise of many

        def number(step: Step) -> int:
            if id(step) not in seen:
                grounds = self._grounds(sorted(set(map(number, step.premises))), step.lemma)
                seen[id(step)] = numbers.setdefault((*line(step.text), *grounds), len(numbers) + 1)
            return seen[id(step)]

        number(theorem.derivation)
        return Steps(tuple(numbers))

    def _grounds(self, premises: list[int], lemma: Lemma | None) -> Line:
        earlier = f"step{'s' * (len(premises) > 1)} {', '.join(map(str, premises))}"
        if lemma is None:
            return (f" (By {earlier}.)",) if premises else ()
        return f" (By {earlier} and " if premises else " (By ", self.lemmas.cite(lemma), ".)"

    def _comparison(self, theorem: Theorem) -> Paragraph:
        count, cases = call("Eq", _N0, theorem.n0), theorem.cases
        sentences: list[Text] = []
        if cases is None:
            sentences.append(("The ", count, " cases were checked in exact arithmetic, and hold."))
        elif not cases:
            sentences.append(("No further case needs checking. The proof has ", count, "."))
        else:
            terms = " term." if theorem.n0 == 1 else " terms."
            sentences.append(("So it is enough to check ", _cases(cases), ", with ", count, terms))
            sentences.append(
                "In exact arithmetic, with a(n) computed from its definition, each case holds."
            )
        if len(self._shown_forms()) > 1:
            sentences.append("Each other form is read off this one, or was proved in the same way.")
        return paragraph(*sentences)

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
        for i, corollary in enumerate(self.result.corollaries, 1):
            yield self._environment(kind, note, *_with_displays(corollary.text), suffix=f".{i}")


def _cases(cases: range) -> Expr:
    """n = 1, 2, ..., 8."""
    shown = [cases[0], cases[1], None, cases[-1]] if len(cases) > 4 else list(cases)
    items = [x for n in shown for x in (Glyph(","), Glyph("…") if n is None else Num(n))]
    return Row((N, Glyph("="), *items[1:]))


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
