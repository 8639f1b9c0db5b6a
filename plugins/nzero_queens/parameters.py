"""The parameters of `queens` and `queens-board`."""

from attrs import frozen

from nzero.language import Expr
from nzero.plugin import BadInput, Node, Reader, Spec, TooLarge, param, params

MAX_POLYGONS = 12
MAX_CORNERS = 24  # of one polygon
MAX_CONDITIONS = 100
MAX_SIZE = 1000
SOLVED_BY_DEFAULT = 10  # larger boards get a lower bound, unless the spec asks for more
MAX_SOLVED_SIZE = 12

QUANTITIES = ("optimum", "white-area", "black-area")

Corners = tuple[tuple[Expr, Expr], ...]


def _polygon(node: Node) -> Corners:
    corners = []
    for corner in node.items():
        if not corner.is_list or len(corner.items()) != 2:
            raise corner.error("expected a vertex [x, y]; write white as [[[x, y], ...], ...]")
        x, y = corner.items()
        corners.append((x.expression(), y.expression()))
    if len(corners) < 3:
        raise node.error("a polygon needs at least three vertices")
    if len(corners) > MAX_CORNERS:
        raise TooLarge(f"a polygon has more than {MAX_CORNERS} vertices", node.where)
    return tuple(corners)


def _white(node: Node) -> tuple[Corners, ...]:
    polygons = node.items()
    if not polygons:
        raise node.error("there must be at least one polygon")
    first = polygons[0].items()
    if len(first) == 2 and not any(item.is_list for item in first):  # one polygon, not in a list
        return (_polygon(node),)
    if len(polygons) > MAX_POLYGONS:
        raise TooLarge(f"there are more than {MAX_POLYGONS} polygons")
    return tuple(map(_polygon, polygons))


def _domain(node: Node) -> tuple[Expr, ...]:
    conditions = node.items() if node.is_list else [node]
    if len(conditions) > MAX_CONDITIONS:
        raise TooLarge(f"the domain has more than {MAX_CONDITIONS} conditions")
    return tuple(condition.expression() for condition in conditions)


@frozen
class QueensParams:
    white: tuple[Corners, ...] = param(
        Reader(_white, {"type": ["array", "string"]}),
        "polygons in the unit square, as lists of [x, y] that are affine in the parameters",
    )
    domain: tuple[Expr, ...] = param(
        Reader(_domain, params.list_of(params.formula()).schema),
        "linear inequalities that bound the parameters",
        (),
    )
    quantity: str = param(
        params.choice(*QUANTITIES),
        "the largest value of the smaller area, or one area as a formula",
        "optimum",
    )


@frozen
class BoardParams:
    size: int = param(params.integer(1, MAX_SIZE), "the side of the board")
    bound: str | None = param(
        params.choice("exact", "lower"),
        f"the exact value (the default up to size {SOLVED_BY_DEFAULT}), or Jubin's lower bound",
        None,
    )


def claim_of(spec: Spec) -> Expr | None:
    """The spec's claim. The keys that are about sequences are refused."""
    for key, given in (("from", spec.start is not None), ("assume", spec.assume)):
        if given:
            raise BadInput(f"'{key}' is for sequences, and {spec.problem} defines none", key=key)
    if spec.claim and spec.claim.is_gf:
        raise BadInput(f"{spec.problem} has no generating function", key="claim")
    if spec.claim and (spec.claim.others or spec.claim.on_class):
        raise BadInput(f"{spec.problem} takes one claim, with no cases", key="claim")
    return spec.claim.expr if spec.claim else None
