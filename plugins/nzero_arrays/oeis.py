"""A theorem as a line for the FORMULA section of an OEIS entry."""

import re
from collections.abc import Iterator

from nzero.algebra.scalars import is_rational
from nzero.kernel import Formula, LinearRecurrence, RationalGF
from nzero.language import Sym, plain, substitute
from nzero.plugin import Corollary, Form, Result

LONGEST_LINE = 1500  # characters; the OEIS keeps longer formulas in files


def formula_lines(result: Result, states: int) -> Iterator[Corollary]:
    """The proved recurrence, closed form or generating function, in the OEIS's style."""
    if result.status != "proved" or result.parameters or not is_rational(result.first_terms):
        return
    form = result.form(LinearRecurrence) or result.form(Formula) or result.form(RationalGF)
    if form and len(line := _line(form, result.offset)) <= LONGEST_LINE:
        proof = f"Proved by a {states} X {states} transfer matrix and a check of {result.n0} terms."
        yield Corollary("oeis", f"For the OEIS: {line} {proof}")


def _line(form: Form, offset: int | None) -> str:
    statement = form.statement
    if isinstance(statement, RationalGF):
        gf = substitute(statement.expression(), {statement.variable().name: Sym("x")})
        return f"G.f.: {plain(gf)}."
    equation = re.sub(r"\ba\(n ([-+]) ", r"a(n\1", plain(statement.display()[0]))
    return f"{equation}." if form.start == offset else f"{equation} for n >= {form.start}."
