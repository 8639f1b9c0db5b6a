"""A result's symbolic parameters, and the values of them at which something divides by zero."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from attrs import fields, has
from flint import fmpq

from nzero import record
from nzero.algebra import RationalFunction, Scalar, Surd, parameters_of
from nzero.algebra.rational_function import quotient
from nzero.errors import BadInput, NoBound, OutOfTerms
from nzero.kernel import RationalGF, Sequence, SequenceStatement, SeriesGF
from nzero.language import Expr, Mul, Num, Pow, evaluate, expression, free_names, plain
from nzero.language.linear import UNKNOWN
from nzero.language.tree import calls, walk
from nzero.plugin import Result

_CASES = 12  # that are recorded; just one of a long formula without parameters
_LONG = 50_000  # parts of a formula
_MOST_LOOSE = 3  # more divisors than this, with no formula behind them, are the start of a list
_AND_SO_ON = "Later terms may divide by more, which must not be 0 either."


def relied_on(result: Result, sequence: Sequence) -> record.Record:
    """What the terms and the statements divide by, and the conventions that they meet."""
    with record.keeping(record.Record()) as found:
        for statement, start in _statements(result):
            if exprs := [part for part in _parts(statement) if isinstance(part, Expr)]:
                cases = 1 if any(map(_is_long, exprs)) and _names(statement) <= {"n"} else _CASES
                last = sequence.offset + sequence.known - statement.span()[1]
                stop = max(min(start + cases, last), start + 1)
                with suppress(BadInput, OutOfTerms):
                    list(statement.failures(sequence, start, stop))
    found.update(sequence.relied_on)
    return found


def _is_long(expr: Expr) -> bool:
    return next(islice(walk(expr), _LONG, None), None) is not None


def parameters_and_divisors(
    result: Result, sequence: Sequence, relied: record.Record | None = None
) -> tuple[tuple[str, ...], tuple[Expr, ...]]:
    """The parameters, and the expressions in them (and in n) that must not be 0."""
    terms = sequence.terms(sequence.known)
    statements = [statement for statement, _ in _statements(result)]
    defining = [sequence.defined_by.statement] if sequence.defined_by else []
    values = [x for s in statements for x in _parts(s) if isinstance(x, RationalFunction | Surd)]
    names = parameters_of(terms + values).union(
        sequence.positive, *map(_names, statements + defining)
    )
    names = (names | free_names(sequence.formula or Num(0))) - {"n", *sequence.auxiliaries}
    names |= frozenset().union(*map(free_names, sequence.divisors)) - {"n"}
    if any(isinstance(statement, RationalGF) for statement in defining):
        names |= parameters_of(sequence.relied_on.divisors)  # they may have cancelled
    if not names:
        return (), ()

    relied = relied or relied_on(result, sequence)
    start = min([sequence.offset, *(start for _, start in _statements(result))])
    factors = {f for value in values for f in _denominator_factors(value)}
    others = set()  # such as x^n - 1, which is no polynomial
    for divisor in {*sequence.divisors, *_divisors(relied, names, start)}:
        if free_names(divisor) & names or calls(divisor, UNKNOWN):
            try:
                factors |= _denominator_factors(1 / evaluate(divisor))
            except (BadInput, ZeroDivisionError):
                others.add(divisor)
    if not others:  # the values that were met show what else is divided by
        indices = range(sequence.offset - len(terms), sequence.offset + 2 * len(terms))
        instances = (f.subs({"n": n}) for f in factors if "n" in f.names for n in indices)
        implied = {g for f in instances if f != 0 for g in _denominator_factors(1 / f)}
        met = [*terms, *(1 / value for value in relied.divisors)]
        found = {f for value in met for f in _denominator_factors(value)}
        loose = {g for f in found for g in _at_the_origin(f, names)} - implied - factors
        if len(loose) > _MOST_LOOSE:
            relied.conventions.add(_AND_SO_ON)
        factors |= loose

    positive = sequence.positive | ({"n"} if start >= 0 else set())
    for f in factors:
        never_zero = f.names <= positive and min(f.numerator.coeffs()) > 0
        if f.names & names and not never_zero:
            others.add(expression(f))
    return tuple(sorted(names)), tuple(sorted(others, key=plain))


def _statements(result: Result) -> list[tuple[SequenceStatement, int]]:
    """The forms, and a refuted claim, each with its first n."""
    pairs = [(x.statement, x.start) for x in (*result.forms, result.verdict) if x]
    return [(s, n) for s, n in pairs if isinstance(s, SequenceStatement) and n is not None]


def _parts(data: object) -> Iterator[object]:
    """The expressions and values that a statement is made of."""
    if isinstance(data, tuple):
        for item in data:
            yield from () if isinstance(item, fmpq) else _parts(item)
    elif has(kind := type(data)) and isinstance(data, SequenceStatement):
        yield from _parts(tuple(getattr(data, field.name) for field in fields(kind)))
    else:
        yield data


def _names(statement: SequenceStatement) -> frozenset[str]:
    names = frozenset().union(*(free_names(x) for x in _parts(statement) if isinstance(x, Expr)))
    return names - {statement.variable} if isinstance(statement, SeriesGF) else names


def _at_the_origin(divisor: RationalFunction, parameters: frozenset[str]) -> set[RationalFunction]:
    """A series in t is not 0 if its constant term is not."""
    constant = divisor.subs(dict.fromkeys(divisor.names - parameters - {"n"}, 0))
    return _denominator_factors(1 / constant) if constant != 0 else set()


def _denominator_factors(value: Scalar) -> set[RationalFunction]:
    if isinstance(value, Surd):
        return {f for part in value.parts.values() for f in _denominator_factors(part)}
    if isinstance(value, RationalFunction) and not value.denominator.is_one():
        return {quotient(f) for f, _ in value.denominator.factor()[1]}
    return set()


def _divisors(relied: record.Record, names: frozenset[str], start: int) -> Iterator[Expr]:
    """What the recorded formulas divide by, at any n >= `start`."""
    from nzero.language.divisors import Divisors  # few results have parameters

    for formula in relied.formulas:
        try:
            for divisor in Divisors(names, start, ()).of(formula):
                yield from _bases(divisor)
        except NoBound:
            relied.conventions.add(_AND_SO_ON)


def _bases(divisor: Expr) -> Iterator[Expr]:
    """What must not be 0 for a product of powers not to be."""
    if isinstance(divisor, Mul | Pow):
        for part in divisor.factors if isinstance(divisor, Mul) else (divisor.base,):
            yield from _bases(part)
    else:
        yield divisor
