"""Which range of a line belongs to which of its statements."""

from dataclasses import dataclass, field, replace
from itertools import pairwise

from nzero.errors import BadInput
from nzero.language.linear import UNKNOWN
from nzero.language.printer import brief, is_condition
from nzero.language.tree import Call, Expr, N, call, calls, free_names, sides
from nzero.notation.phrases import OTHERWISE, SCOPE_WORDS
from nzero.notation.scopes import Scope, scope_of

OWN_TERM = call(UNKNOWN, N)
Part = tuple[list[str], Expr | None]  # the joints of a phrase, and its expression if it has one


@dataclass
class Statement:
    expr: Expr
    scope: Scope
    group: int  # how many semicolons stand before it
    led: bool = False  # whether a range stands before it
    otherwise: bool = False
    unclear: bool = False  # whether the range after it might lead the next statement instead


def scoped(parts: list[Part]) -> list[Statement]:
    """The statements among the parts of a line, each with the ranges that belong to it."""
    if len(parts) == 1 and parts[0][1] and not parts[0][0]:
        return [Statement(parts[0][1], Scope(), 0)]
    line = _Assembly()
    is_general = [x and _is_general(x) and not _is_range(joints, x) for joints, x in parts]
    for i, (joints, expr) in enumerate(parts):
        line.group += ";" in joints
        otherwise = line.opens_otherwise(joints, expr)
        if expr and not _is_range(joints, expr):
            line.add_statement(expr, otherwise)
        elif otherwise:
            raise BadInput("'otherwise' needs a value of its own, and no range")
        elif expr:
            line.add_range(expr, joints, parts[i + 1][0] if any(is_general[i:]) else None)
    for one, other in pairwise(line.general):
        if one.unclear and other.scope == Scope() and not other.otherwise:
            raise BadInput("a range stands between two formulas; put a semicolon on one side of it")
    _settle_otherwise(line.general)
    _share_first(line.general, line.shared, line.trailing)
    return line.statements


@dataclass
class _Assembly:
    """The statements so far. The `general` ones are those that are said of more than one n."""

    statements: list[Statement] = field(default_factory=list)
    general: list[Statement] = field(default_factory=list)
    group: int = 0
    waiting: Scope | None = None  # a range that stands before its statement
    shared: int | None = None  # a first n that stands before all the statements
    trailing: Statement | None = None  # the last statement with a first n after it

    def opens_otherwise(self, joints: list[str], expr: Expr | None) -> bool:
        """Whether the joints say "otherwise" of what follows, and not of what went before."""
        if not OTHERWISE.intersection(joints):
            return False
        ends_case = expr is None or joints[0] in OTHERWISE
        if ends_case and self.general and self.general[-1].scope == Scope():
            self.general[-1].otherwise = True
            return False
        return True

    def add_statement(self, expr: Expr, otherwise: bool) -> None:
        self.statements.append(
            statement := Statement(expr, Scope(), self.group, otherwise=otherwise)
        )
        if not _is_general(expr):
            return
        if self.waiting:
            self.shared = self.shared if self.general else self.waiting.first
            statement.scope, statement.led, self.waiting = self.waiting, True, None
        self.general.append(statement)

    def add_range(self, condition: Expr, joints: list[str], following: list[str] | None) -> None:
        """`following` are the joints after the range, if any general statement is yet to come."""
        scope, previous = scope_of(condition), self.general[-1] if self.general else None
        apart = bool({",", ";", ":"}.intersection(joints))
        if following is not None and ";" not in following:
            first_here = previous is None or previous.group < self.group
            as_before = previous is not None and previous.led and apart
            if first_here or as_before or self.waiting or _announces(joints, following, previous):
                self.waiting = _narrowed(self.waiting or Scope(), scope, joints)
                return
        if previous is None or self.waiting:
            raise BadInput(f"the range {brief(condition)} belongs to no formula")
        previous.scope = _narrowed(previous.scope, scope, joints)
        previous.unclear = apart and following is not None and (";" in joints) == (";" in following)
        self.trailing = previous if scope.first is not None else self.trailing


def _narrowed(earlier: Scope, scope: Scope, joints: list[str]) -> Scope:
    """The n in both ranges. But "for n odd and for n > 5" may well mean the n in either."""
    if earlier != Scope() and "and" in joints and SCOPE_WORDS.intersection(joints):
        raise BadInput("two ranges may hold together or each alone; give each its own formula")
    return earlier & scope


def _is_range(joints: list[str], expr: Expr) -> bool:
    if SCOPE_WORDS.intersection(joints):
        return True
    return is_condition(expr) and not calls(expr, UNKNOWN) and "n" in free_names(expr)


def _is_general(expr: Expr) -> bool:
    return not is_condition(expr) or "n" in free_names(expr) or not calls(expr, UNKNOWN)


def _announces(joints: list[str], following: list[str], previous: Statement | None) -> bool:
    """Whether a range between two statements is the second's, as in "..., and for n > 2, ..."."""
    opens = len(joints) > 1 and joints[-1] in SCOPE_WORDS
    settled = previous is not None and previous.scope != Scope()
    return "then" in following or (opens and settled and not SCOPE_WORDS.intersection(following))


def _settle_otherwise(general: list[Statement]) -> None:
    for statement in (x for x in general if x.otherwise):
        others = [x.scope for x in general if x is not statement]
        if len(others) == 1 and others[0].modulus == 1 and _is_start(others[0]):
            statement.scope &= Scope((others[0].last or 0) + 1)  # after the first values
        elif others and all(x.modulus > 1 and x.last is None for x in others):
            if any(x.scope.first is not None and not x.led for x in general if x is not statement):
                raise BadInput("'otherwise' is unclear after a case with a first n; give its range")
            for scope in others:
                statement.scope &= scope.other_classes()
        else:
            raise BadInput("'otherwise' is unclear here; give that case its range")


def _is_start(scope: Scope) -> bool:
    return scope.last is not None and (scope.first is None or scope.first <= 1)


def _share_first(general: list[Statement], shared: int | None, trailing: Statement | None) -> None:
    """A range before all the statements is that of each. So is one after a list of cases."""
    bare = [x for x in general if x.scope.first is None and x.scope.last is None]
    if shared is None and trailing and trailing is general[-1] and len(bare) == len(general) - 1:
        bare = [x for x in bare if x.group == trailing.group]
        if not all(x.scope.modulus > 1 or _is_section(x.expr) for x in bare):
            raise BadInput(
                "the range may be that of the last formula or of all; put it first, or put a"
                " semicolon between them"
            )
        shared = trailing.scope.first
    for statement in bare:
        statement.scope = replace(statement.scope, first=shared)


def _is_section(expr: Expr) -> bool:
    """Whether an equation gives a term such as a(2n + 1), which is a case of its own."""
    left = (sides(expr) or [OWN_TERM])[0]
    return left != OWN_TERM and isinstance(left, Call) and left.name == UNKNOWN
