"""A result as plain text for the formula section of its entry."""

import re

from nzero.kernel import Formula, LinearRecurrence, RationalGF, Refutation, SeriesGF
from nzero.language import Sym, plain, substitute
from nzero.plugin import Form, Result
from nzero.plugin.oeis import LONGEST_FORMULA

LABEL = "For the OEIS:"


def pasted(result: Result, claim: str | None) -> str | None:
    """The text for a result that settles `claim`, or that was found without one."""
    verdict, theorem = result.verdict, result.theorem
    if isinstance(verdict, Refutation):
        at = plain(verdict.counterexample.at["n"])
        text = f'The conjecture "{claim}" is false: it fails at n = {at}.'
        if theorem and not theorem.hypothesis and theorem.statement.ranges_over_n:
            text += f" It is true for n >= {theorem.start}. {_method(result)}"
        return text
    if not (lines := _lines(result, claim is not None)):
        return None
    if theorem is None:
        return None if claim else f"Conjecture: {lines}"
    if theorem.hypothesis:
        return f"{lines} This follows if {plain(theorem.hypothesis)}."
    return f"{lines} {_method(result)}"


def _method(result: Result) -> str:
    terms = f"{result.n0} term{'s' * (result.n0 != 1)}"
    return f"Proved with nzero, by a bound from the definition and a check of {terms}."


def _lines(result: Result, claimed: bool) -> str:
    """What was claimed; or else the recurrence, closed form and generating function found."""
    forms: list[Form | None]
    if claimed:  # without a recurrence that was only read off it
        forms = [x for x in result.forms if not isinstance(x.statement, LinearRecurrence)]
    else:
        forms = [result.form(kind) for kind in (LinearRecurrence, Formula, RationalGF)]
        forms = forms if any(forms) else list(result.forms)
    lines = dict.fromkeys(_line(form, result.offset) for form in forms if form)
    short = " ".join(line for line in lines if 0 < len(line) <= LONGEST_FORMULA)
    if short or not any(lines):
        return short
    if recurrence := result.form(LinearRecurrence):
        assert isinstance(recurrence.statement, LinearRecurrence)
        which = "The conjectured" if claimed else "A linear"
        order = recurrence.statement.order
        return f"{which} recurrence of order {order} holds for n >= {recurrence.start}."
    return f"The conjectured formula holds for n >= {result.valid_from}." if claimed else ""


def _line(form: Form, offset: int | None) -> str:
    statement = form.statement
    if isinstance(statement, RationalGF | SeriesGF):
        if isinstance(statement, RationalGF):
            label, series, t = "G.f.", statement.expression(), statement.variable().name
        else:
            label = "E.g.f." if statement.exponential else "G.f."
            series, t = statement.expr, statement.variable
        # With a later start, it says nothing of the first coefficients.
        whole = form.start == offset
        return f"{label}: {plain(substitute(series, {t: Sym('x')}))}." if whole else ""
    text = " ".join(map(plain, statement.display()))
    text = re.sub(r"\ba\(n ([-+]) ", r"a(n\1", text)
    ranged = statement.ranges_over_n and re.search(r"\bn\b", text)  # not as in a(2) = 3
    return f"{text} for n >= {form.start}." if ranged else f"{text}."
