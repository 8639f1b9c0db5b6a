"""A theorem as a line for the FORMULA section of an OEIS entry."""

import re
from collections.abc import Iterator

from nzero.algebra.scalars import is_rational
from nzero.kernel import Formula, LinearRecurrence, RationalGF
from nzero.language import Sym, plain, substitute
from nzero.plugin import Corollary, Form, Result

LONGEST_FORMULA = 1500  # characters; a longer one belongs in a file


def formula_lines(result: Result, method: str) -> Iterator[Corollary]:
    """The proved recurrence, closed form and generating function, in the OEIS's style.

    The `method` completes "Proved by".
    """
    if result.status != "proved" or result.parameters or not is_rational(result.first_terms):
        return
    forms = result.form(LinearRecurrence), result.form(Formula), result.form(RationalGF)
    # a(n) = 0 is both a recurrence and a closed form.
    lines = dict.fromkeys(_line(form, result.offset) for form in forms if form)
    if line := " ".join(line for line in lines if 0 < len(line) <= LONGEST_FORMULA):
        check = f"a check of {result.n0} term{'s' * (result.n0 != 1)}"
        yield Corollary("oeis", f"For the OEIS: {line} Proved by {method} and {check}.")


def _line(form: Form, offset: int | None) -> str:
    statement = form.statement
    if isinstance(statement, RationalGF):
        gf = substitute(statement.expression(), {statement.variable().name: Sym("x")})
        # A claim with a later `from` says nothing of the first coefficients.
        return f"G.f.: {plain(gf)}." if form.start == offset else ""
    equation = re.sub(r"\ba\(n ([-+]) ", r"a(n\1", plain(statement.display()[0]))
    return f"{equation}." if form.start == offset else f"{equation} for n >= {form.start}."
