"""The `arrays` problem."""

from typing import Any

from nzero.plugin import Result, Sequence
from nzero_coq.automata import counted
from nzero_coq.rules import Rule, offsets_read
from nzero_coq.setting import Setting
from nzero_coq.syntax import Refused, listing, require_known, whole

MAX_CASES = 3 * 10**6  # that Coq goes through, to learn the rule at each cell

_KNOWN = {"width", "height", "alphabet", "rule", "exceptions", "corner", "new_values_in_order"}
_KNOWN |= {"wrap", "weights", "divided_by", "shift", "offset"}


def setting(result: Result, sequence: Sequence) -> Setting:
    given = result.spec.params
    require_known(given, _KNOWN)
    if type(given.alphabet) is not int:
        raise Refused("an alphabet that grows with n is not covered")
    if given.height and given.new_values_in_order:
        raise Refused("'new-values-in-order' together with 'height' is not covered")
    place, side = ("row", "height") if given.height else ("column", "width")
    width = given.height or given.width
    rule = Rule({place: place, side: str(width)})
    condition = f"fun x {place} => ({rule.condition(given.rule)})%Z"
    offsets = sorted(offsets_read(given.rule, place, side, width))
    if given.height:
        condition, offsets = f"transposed ({condition})", [(j, i) for i, j in offsets]
    _require_affordable(given, width, offsets)
    weights = [whole(weight, "a weight") for weight in given.weights or ()]
    neighbourhoods = "".join(
        f"Definition {name} := {listing(places)}%Z.\n" for name, places in rule.defined.items()
    )
    problem = (
        f"{neighbourhoods}Definition problem : arrays := {{|\n"
        f"  width := {width};\n"
        f"  alphabet := {given.alphabet};\n"
        f"  rule := {condition};\n"
        f"  exceptions := {given.exceptions};\n"
        f"  corner := {'None' if given.corner is None else f'Some {given.corner}%Z'};\n"
        f"  new_values_in_order := {str(given.new_values_in_order).lower()};\n"
        f"  wrap := {str(given.wrap).lower()};\n"
        f"  weights := {listing(weights)}%Z |}}."
    )
    theorem = f"apply (arrays_right problem {listing(offsets)}%Z); [by_reading| |]."
    return counted(result, sequence, problem, "arrays", given.divided_by, theorem)


def _require_affordable(given: Any, width: int, offsets: list[tuple[int, int]]) -> None:
    cases = 0
    for row in range(1 + max([0, *(-i for i, _ in offsets)])):
        for column in range(width):
            near = ((row + i, column + j) for i, j in [(0, 0), *offsets])
            cells = {(i, j % width) for i, j in near if i >= 0 and (given.wrap or 0 <= j < width)}
            cases += given.alphabet ** len(cells)
    if cases > MAX_CASES:
        raise Refused(f"Coq would have to try the rule in more than {MAX_CASES:,} cases")
