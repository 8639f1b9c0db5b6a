"""A result's symbolic parameters, and the values of them at which something divides by zero."""

from collections.abc import Iterator

from nzero.algebra import RationalFunction, Scalar, Surd, parameters_of
from nzero.algebra.rational_function import quotient
from nzero.errors import BadInput
from nzero.kernel import Equation, Formula, LinearRecurrence, RationalGF, Sequence
from nzero.language import Expr, Iterated, Mul, Num, Pow, evaluate, expression, free_names, plain
from nzero.language.tree import children
from nzero.plugin import Result, claims


def parameters_and_divisors(
    result: Result, sequence: Sequence
) -> tuple[tuple[str, ...], tuple[Expr, ...]]:
    """The parameters, and the expressions in them (and in n) that must not be 0."""
    terms = sequence.terms(sequence.known)
    exprs, values = _ingredients(result, sequence)
    names = parameters_of(terms + values).union(sequence.positive, *map(free_names, exprs))
    names -= {"n", *sequence.auxiliaries}
    if not names:
        return (), ()

    start = sequence.offset if result.valid_from is None else result.valid_from
    factors = {f for value in values for f in _denominator_factors(value)}
    others = set()  # such as x^n - 1, which is no polynomial
    for divisor in {*sequence.divisors, *(d for expr in exprs for d in _divisors(expr, start))}:
        if free_names(divisor) & names:
            try:
                factors |= _denominator_factors(1 / evaluate(divisor))
            except (BadInput, ZeroDivisionError):
                others.add(divisor)
    if not others:  # the terms show what else the definition divides by
        indices = range(sequence.offset - len(terms), sequence.offset + 2 * len(terms))
        instances = (f.subs({"n": n}) for f in factors if "n" in f.names for n in indices)
        implied = {g for f in instances if f != 0 for g in _denominator_factors(1 / f)}
        factors |= {f for term in terms for f in _denominator_factors(term)} - implied

    positive = sequence.positive | ({"n"} if start >= 0 else set())
    for f in factors:
        never_zero = f.names <= positive and min(f.numerator.coeffs()) > 0
        if f.names & names and not never_zero:
            others.add(expression(f))
    return tuple(sorted(names)), tuple(sorted(others, key=plain))


def _ingredients(result: Result, sequence: Sequence) -> tuple[list[Expr], list[Scalar]]:
    """The formulas and constants in the definition and in the statements."""
    exprs = [sequence.formula] if sequence.formula else []
    values: list[Scalar] = []
    statements = [form.statement for form in result.forms]
    for statement in statements + ([result.verdict.statement] if result.verdict else []):
        if isinstance(statement, Formula):
            exprs.append(statement.expr)
        elif isinstance(statement, Equation):
            exprs += [statement.left, statement.right]
        elif isinstance(statement, RationalGF):
            values += statement.numerator + statement.denominator
        elif isinstance(statement, LinearRecurrence):
            values += statement.coefficients
    if (claim := result.spec.claim) and claim.is_gf:
        exprs += _constant_parts(claim.expr, claims.series_variable(claim.expr))
    return exprs, values


def _constant_parts(expr: Expr, variable: str) -> Iterator[Expr]:
    if variable not in free_names(expr):
        yield expr
    elif not isinstance(expr, Iterated):
        for child in children(expr):
            yield from _constant_parts(child, variable)


def _denominator_factors(value: Scalar) -> set[RationalFunction]:
    if isinstance(value, Surd):
        return {f for part in value.parts.values() for f in _denominator_factors(part)}
    if isinstance(value, RationalFunction) and not value.denominator.is_one():
        return {quotient(f) for f, _ in value.denominator.factor()[1]}
    return set()


def _divisors(expr: Expr, start: int) -> Iterator[Expr]:
    """The bases whose exponents may be negative; inside a sum, their product over its range."""
    if isinstance(expr, Iterated):
        for divisor in _divisors(expr.body, start):
            varies = expr.variable in free_names(divisor)
            yield (
                Iterated("Product", divisor, expr.variable, expr.low, expr.high)
                if varies
                else divisor
            )
        return
    if isinstance(expr, Pow) and _may_be_negative(expr.exponent, start):
        yield from _bases(expr.base)
    for child in children(expr):
        yield from _divisors(child, start)


def _bases(divisor: Expr) -> Iterator[Expr]:
    """What must not be 0 for a product of powers not to be."""
    if isinstance(divisor, Mul | Pow):
        for part in divisor.factors if isinstance(divisor, Mul) else (divisor.base,):
            yield from _bases(part)
    else:
        yield divisor


def _may_be_negative(exponent: Expr, start: int) -> bool:
    if isinstance(exponent, Num):
        return bool(exponent.value < 0)
    if free_names(exponent) - {"n"}:  # it holds a summation index, and the terms would show it
        return False
    try:
        return any(evaluate(exponent, {"n": n}) < 0 for n in (start, start + 10**4))
    except (BadInput, TypeError):
        return True
