"""Results as JSON. Exact numbers and formulas are strings that SymPy can read."""

import json
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from nzero.algebra import scalar
from nzero.kernel import Counterexample, Refutation, Statement
from nzero.language import Expr, Num, call, expression, plain, sympy_string
from nzero.language.printer import is_condition, sympy_relation
from nzero.plugin.oeis import oeis_line
from nzero.result import Result
from nzero.routes.kinds import method_of


def result_object(result: Result) -> dict[str, Any]:
    """One result. A field that does not apply is null or absent."""
    witnesses = {"witnesses": list(map(_data, result.witnesses))} if result.theorem else {}
    return answer_object(result) | _for_readers(result) | witnesses


def _for_readers(result: Result) -> dict[str, Any]:
    """A theorem's method, its line for the OEIS, and the statement that defines its sequence."""
    if not result.theorem:
        return {}
    fields: dict[str, Any] = {"method": method_of(result.theorem)}
    if "oeis" not in result.answer.extra and (line := oeis_line(result)):
        fields["oeis"] = line
    if (given := result.defined_by) and isinstance(given.statement, Statement):
        fields["defined_by"] = given.statement.fields(given.start) | {"from": given.start}
    return fields


def formula_text(formula: Expr) -> str:
    """A formula or condition of a witness, as SymPy reads it."""
    return sympy_relation(formula) if is_condition(formula) else sympy_string(formula)


def _data(value: Any) -> Any:
    """A witness as JSON data, with its formulas as SymPy reads them."""
    if isinstance(value, str | bool | None) or (type(value) is int and abs(value) < 2**53):
        return value
    if isinstance(value, Expr):
        return formula_text(value)
    if isinstance(value, Mapping):
        return {str(key): _data(item) for key, item in value.items()}
    if isinstance(value, Iterable):
        return list(map(_data, value))
    return sympy_string(expression(scalar(value)))


def answer_object(result: Result) -> dict[str, Any]:
    """A result without its witnesses."""
    fields: dict[str, Any] = {
        "title": result.title,
        "source": result.spec.source,
        "problem": result.spec.problem,
        "status": result.status,
        "ansatz": result.ansatz,
        "reason": result.reason,
        "n0": result.n0,
        "valid_from": result.valid_from,
        **dict.fromkeys(["formula", "gf", "recurrence", "counterexample"]),
    }
    for form in reversed(result.forms):
        fields |= form.statement.fields(form.start)
    if isinstance(result.verdict, Refutation):
        fields["counterexample"] = _counterexample(result.verdict.counterexample)
    if result.theorem and result.theorem.hypothesis:
        fields["hypothesis"] = plain(result.theorem.hypothesis)
    if result.theorem:
        fields |= {"routes": list(result.routes), "plugins": list(result.plugins)}
    if result.conventions:
        fields["conventions"] = list(result.conventions)
    if result.parameters:
        fields["parameters"] = list(result.parameters)
        fields["conditions"] = [
            sympy_relation(call("Ne", p, 0), result.offset) for p in result.nonzero
        ]
    if result.offset is not None:
        fields["offset"] = result.offset
        fields["terms"] = [sympy_string(expression(term)) for term in result.first_terms]
    if result.corollaries:
        fields["corollaries"] = [
            {"name": c.name, "text": plain(c.text), "value": c.value and sympy_string(c.value)}
            for c in result.corollaries
        ]
    return fields | {key: x for key, x in result.answer.extra.items() if fields.get(key) is None}


def _counterexample(found: Counterexample) -> dict[str, Any]:
    values = {"actual": found.actual, "claimed": found.claimed}
    shown = {key: "nan" if x is None else sympy_string(x) for key, x in values.items()}
    if found.claimed and is_condition(found.claimed):
        shown["claimed"] = sympy_relation(found.claimed)
    fields: dict[str, Any] = {}
    if isinstance(n := found.at.get("n"), Num) and n.value.q == 1:
        fields["n"] = int(n.value)
    if found.at.keys() != {"n"} or not fields:
        fields["at"] = {name: sympy_string(x) for name, x in found.at.items()}
    return fields | shown


def result_text(result: Result) -> str:
    """One result, as JSON text. A witness may be large, so each is on one line."""
    text = json.dumps(answer_object(result) | _for_readers(result), indent=2)
    if not result.theorem:
        return text
    lines = ",".join(f"\n    {json.dumps(_data(witness))}" for witness in result.witnesses)
    return text.removesuffix("\n}") + f',\n  "witnesses": [{lines}]\n}}'


def json_array(objects: Iterable[str]) -> Iterator[str]:
    """Yield the text of one array, an object at a time."""
    opening = "[\n"
    for text in objects:
        yield opening + text
        opening = ",\n"
    yield "[]\n" if opening == "[\n" else "\n]\n"
