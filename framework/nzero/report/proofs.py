"""Writing a proof up: its steps and witnesses, what was compared, and how each form follows."""

from collections.abc import Iterator, Mapping
from typing import Any

from attrs import Factory, define

from nzero.kernel import Lemma, Step, Theorem
from nzero.language import Expr, N, Num, Sym, Text, call
from nzero.language.markup import Glyph, Row
from nzero.report import formulas, witnesses, wording
from nzero.report.document import Block, Environment, Line, Reference, Section, Steps, Witness
from nzero.report.prose import line, paragraph
from nzero.result import Form
from nzero.routes.kinds import before_normal_form

_ORDINALS = "first", "second", "third"
_N0 = Sym("N0")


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


def _form(place: int) -> str:
    return f"the {_ORDINALS[place]} form" if place < len(_ORDINALS) else f"form {place + 1}"


def in_full(text: Text) -> dict[str, Any]:
    """A witness that holds the formulas that are too long for a sentence; empty if none is."""
    most, pieces = formulas.LONGEST_INLINE, wording.words(text)
    long = [x for x in pieces if isinstance(x, Expr) and formulas.size(x, most) > most]
    return {"kind": "long formulas", "formulas": long} if long else {}


@define
class Proof:
    """The proof of the `forms` of result `number`. That of `main` comes first."""

    number: int
    main: Form
    forms: list[Form]
    lemmas: Lemmas

    _numbers: dict[tuple[Line, str], int] = Factory(dict)
    _seen: dict[int, int] = Factory(dict)  # a step may be a premise of many
    _lines: list[Line] = Factory(list)
    _witnesses: list[Witness] = Factory(list)

    def blocks(self) -> Iterator[Block]:
        """The argument for each form, with its witnesses after its steps."""
        assert self.main.theorem
        if len(self.forms) > 1:
            yield paragraph(f"We prove {self._main_form}.")
        yield from self._argument(self.main.theorem)
        for place, form in enumerate(self.forms):
            if form == self.main or not form.theorem:
                continue
            if form.theorem.derivation.rule == "read off":
                yield paragraph(f"{_form(place).capitalize()} {self._read_off(form.theorem)}")
            else:
                yield paragraph(f"We turn to {_form(place)}.")
                yield from self._argument(form.theorem)

    @property
    def _main_form(self) -> str:
        return _form(self.forms.index(self.main))

    def _read_off(self, theorem: Theorem) -> str:
        sources = (
            (place, form.statement)
            for place, form in enumerate(self.forms)
            if form.theorem and form.theorem.derivation in theorem.derivation.premises
        )
        place, source = next(sources, (self.forms.index(self.main), self.main.statement))
        if source.ranges_over_n:
            return f"is {_form(place)}, solved for its last term."
        return f"follows from {_form(place)}: clear the denominator, and compare coefficients."

    def _argument(self, theorem: Theorem) -> Iterator[Block]:
        lines, shown = len(self._lines), len(self._witnesses)
        self._number(theorem.derivation)
        if self._lines[lines:]:
            yield Steps(tuple(self._lines[lines:]), lines + 1)
        yield from self._witnesses[shown:]
        yield paragraph(*_comparison(theorem, theorem is self.main.theorem))

    def _number(self, step: Step) -> int:
        if id(step) not in self._seen:
            text = step.text
            if step.rule == "solution" and isinstance(text, str):
                text = text.replace("the first form", self._main_form)
            grounds = self._grounds(sorted(set(map(self._number, step.premises))), step.lemma)
            self._seen[id(step)] = self._add((*line(text), *grounds), step.witness or in_full(text))
        return self._seen[id(step)]

    def _add(self, said: Line, witness: Mapping[str, Any]) -> int:
        """The number of a step. One that says and shows the same is not repeated."""
        if not witness and (said, "") in self._numbers:
            return self._numbers[said, ""]
        number, place = len(self._lines) + 1, len(self._witnesses) + 1
        reference = Reference(f"Witness {self.number}.{place}", f"w{self.number}-{place}")
        shown = witnesses.shown(witness, reference, number) if witness else None
        if self._numbers.setdefault((said, shown.code if shown else ""), number) == number:
            self._lines.append((*said, " See ", reference, ".") if shown else said)
            self._numbers.setdefault((said, ""), number)
            self._witnesses += filter(None, [shown])
        return self._numbers[said, shown.code if shown else ""]

    def _grounds(self, premises: list[int], lemma: Lemma | None) -> Line:
        earlier = f"step{'s' * (len(premises) > 1)} {', '.join(map(str, premises))}"
        if lemma is None:
            return (f" (By {earlier}.)",) if premises else ()
        return f" (By {earlier} and " if premises else " (By ", self.lemmas.cite(lemma), ".)"


def _comparison(theorem: Theorem, from_definition: bool) -> Iterator[Text]:
    count, cases = call("Eq", _N0, theorem.n0), theorem.cases
    if before_normal_form(theorem) is not None:
        yield from wording.earlier_cases(theorem)
        yield "Equal coefficients prove it."
    elif cases is None:
        yield "The ", count, " cases were checked in exact arithmetic, and hold."
    elif not cases:
        yield "No case is left to check."
    else:
        terms = " term." if theorem.n0 == 1 else " terms."
        yield "So it is enough to check ", _cases(cases), ", with ", count, terms
        source = ", with a(n) computed from its definition," * from_definition or ","
        yield f"In exact arithmetic{source} each case holds."


def _cases(cases: range) -> Expr:
    """n = 1, 2, ..., 8."""
    shown = [cases[0], cases[1], None, cases[-1]] if len(cases) > 4 else list(cases)
    items = [x for n in shown for x in (Glyph(","), Glyph("…") if n is None else Num(n))]
    return Row((N, Glyph("="), *items[1:]))
