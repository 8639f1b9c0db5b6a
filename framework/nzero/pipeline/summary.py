"""Putting a result together: its definition, first terms, parameters and corollaries."""

from collections.abc import Iterable, Iterator

from attrs import evolve

from nzero.algebra import RationalFunction, Scalar, Surd, parameters_of
from nzero.algebra.rational_function import quotient
from nzero.errors import BadInput
from nzero.kernel import Equation, Formula, RationalGF, Refutation, Sequence, Subject
from nzero.language import Expr, Iterated, Num, Pow, evaluate, expression, free_names, plain, walk
from nzero.plugin import Answer, Result, Spec

FIRST_TERMS = 10


def summarise(spec: Spec, subject: Subject, answer: Answer) -> Result:
    """The result of a job."""
    result = Result(spec, subject.definition(), answer)
    if isinstance(subject, Sequence):
        known = subject.terms(subject.known)
        result = evolve(result, offset=subject.offset, first_terms=tuple(known[:FIRST_TERMS]))
        result = _with_parameters(result, subject, known)
    if result.verdict is None or isinstance(result.verdict, Refutation):
        return result
    return evolve(result, corollaries=tuple(subject.corollaries(result)))


def _with_parameters(result: Result, sequence: Sequence, terms: list[Scalar]) -> Result:
    """Name the parameters, and the values at which something divides by zero."""
    exprs, values = [sequence.formula] if sequence.formula else [], list(terms)
    statements = [form.statement for form in result.forms]
    for statement in statements + ([result.verdict.statement] if result.verdict else []):
        if isinstance(statement, Formula):
            exprs.append(statement.expr)
        elif isinstance(statement, Equation):
            exprs += [statement.left, statement.right]
        elif isinstance(statement, RationalGF):
            values += statement.numerator + statement.denominator
    names = parameters_of(values).union(sequence.positive, *map(free_names, exprs))
    names -= {"n", *sequence.auxiliaries}
    if not names:
        return result
    start = result.valid_from if result.valid_from is not None else sequence.offset
    divisors = [*sequence.divisors, *(d for expr in exprs for d in _divisors(expr, start))]
    polynomials = {p for value in values for p in _denominators(value)}
    for divisor in set(divisors):
        if free_names(divisor) & names and free_names(divisor) <= names | {"n"}:
            try:
                polynomials.update(_denominators(1 / evaluate(divisor)))
            except (BadInput, ZeroDivisionError):
                continue  # such as x^n - 1: the terms' own denominators stand for it
    factors = {quotient(f) for p in polynomials for f, _ in p.numerator.factor()[1]}
    positive = sequence.positive | ({"n"} if start >= 0 else set())
    may_vanish = (
        f
        for f in factors
        if f.names & names and not (f.names <= positive and min(f.numerator.coeffs()) > 0)
    )
    nonzero = sorted(map(expression, may_vanish), key=plain)
    return evolve(result, parameters=tuple(sorted(names)), nonzero=tuple(nonzero))


def _denominators(value: Scalar) -> Iterable[RationalFunction]:
    if isinstance(value, Surd):
        return [p for part in value.parts.values() for p in _denominators(part)]
    if isinstance(value, RationalFunction) and not value.denominator.is_one():
        return [quotient(value.denominator)]
    return []


def _divisors(expr: Expr, start: int) -> Iterator[Expr]:
    """The bases whose exponents may be negative for some n >= start."""
    bound = {node.variable for node in walk(expr) if isinstance(node, Iterated)}
    for node in walk(expr):
        if isinstance(node, Pow) and not free_names(node.exponent) & bound:
            points = [start] if isinstance(node.exponent, Num) else [start, start + 10**4]
            try:
                if any(evaluate(node.exponent, {"n": n}) < 0 for n in points):
                    yield node.base
            except (BadInput, TypeError):
                yield node.base
