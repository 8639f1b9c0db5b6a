"""What arrays and walks share: Coq builds an automaton, and tests a recurrence on it."""

from collections.abc import Iterator

from flint import fmpq

from nzero.algebra import Scalar
from nzero.algebra.linear import first_dependency
from nzero.algebra.operators import with_integer_coefficients
from nzero.kernel import Equation, LinearRecurrence, RationalGF
from nzero.language import N, Num
from nzero.plugin import Result, Sequence
from nzero_coq.claims import combination
from nzero_coq.printing import Values
from nzero_coq.setting import Script, Setting
from nzero_coq.syntax import Refused, lemma, listing, numeral, rationals

MAX_ORDER = 600


def _stated_recurrences(result: Result) -> Iterator[tuple[LinearRecurrence, int] | None]:
    for form in result.forms:
        if form.start is None:
            continue
        if type(form.statement) is LinearRecurrence:
            yield form.statement, form.start
        elif type(form.statement) is Equation:
            yield LinearRecurrence.of_equation(form.statement, form.start)
        elif type(form.statement) is RationalGF and form.start == result.offset:
            yield LinearRecurrence.of_gf(form.statement)


def _recurrence(result: Result, sequence: Sequence) -> tuple[list[int], int]:
    """A recurrence with constant coefficients, and its first n. It may be a guess."""
    for stated in filter(None, _stated_recurrences(result)):
        recurrence, start = stated
        if all(isinstance(c, fmpq) for c in recurrence.coefficients):
            coefficients = recurrence.coefficients
            break
    else:
        size = getattr(sequence.bound().space, "order", MAX_ORDER) + 1
        if size > MAX_ORDER:
            raise Refused(f"the automaton has more than {MAX_ORDER} states")
        terms = sequence.terms(2 * size)
        found = first_dependency([terms[i : i + size] for i in range(size)])
        if found is None:
            raise Refused("no recurrence with constant coefficients was found")
        coefficients, start = tuple(found[::-1]), sequence.offset + len(found) - 1
    integers = [int(c) for c in with_integer_coefficients(coefficients)]
    if len(integers) > MAX_ORDER:
        raise Refused(f"the recurrence has an order above {MAX_ORDER}")
    return integers, max(start, sequence.offset + len(integers) - 1)


def counted(
    result: Result, sequence: Sequence, problem: str, kind: str, divisor: int, theorem: str
) -> Setting:
    """`problem` defines the arrays or walks, and `theorem` reduces the goal to a computation."""
    shift = result.spec.params.shift
    count = f"count_{kind} problem {Values().index(N + shift)}"
    share = f" / {divisor}" if divisor > 1 else ""
    definition = f"{problem}\n\nDefinition a (n : Z) : Q := {count}{share}."
    recurrence, start = _recurrence(result, sequence)
    script = Script(theories={kind.capitalize()})
    steps = [
        "intro late. pose proof (proj1 counting n late) as law. cbv [recurrence wanted] in law.",
        "spelled_out law.",
    ]
    script.law("a", combination(recurrence), Num(0), start, steps, range(1 - len(recurrence), 1))
    script.recurrences[tuple(recurrence)] = start, "a_law"

    def table(terms: list[Scalar]) -> str:
        wanted = (
            f"Definition wanted : goal := {{|\n  added := {shift}; divisor := {divisor};"
            f" start := {start}; offset := {sequence.offset};\n"
            f"  recurrence := {listing(recurrence)}%Z;\n  table := {rationals(terms)} |}}."
        )
        steps = [theorem, "is_share a wanted.", "by_computation."]
        first, last = numeral(sequence.offset), numeral(sequence.offset + len(terms) - 1)
        agreement = f"agree {first} {last} a (listed {first} (table wanted))"
        lemmas = [
            lemma("counting", "achieved wanted a", steps),
            lemma("tabled", agreement, ["exact (proj2 counting)."]),
        ]
        return "\n\n".join([wanted, *lemmas])

    return Setting(definition, script, table)
