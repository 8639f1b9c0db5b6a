"""The `queens-board` problem: the largest equal armies on an n by n board."""

from attrs import evolve
from flint import fmpq

from nzero.kernel import Conjecture, Counterexample, Refutation, Theorem
from nzero.language import Call, Expr, N, Num, Sym, Text, call, evaluate, substitute
from nzero.plugin import Answer, BadInput, Question, Spec, TooLarge
from nzero_queens.jubin import jubin_placement
from nzero_queens.optimum.witness import Extremum, certify
from nzero_queens.parameters import MAX_SOLVED_SIZE, SOLVED_BY_DEFAULT, BoardParams, claim_of
from nzero_queens.solver import SOLVER, solve

_NO_CEILING = f"no upper bound was sought ('bound: exact' seeks one, up to size {MAX_SOLVED_SIZE})"


class BoardQuestion(Question):
    def __init__(self, given: BoardParams) -> None:
        self.size, self.symbol = given.size, call("a", given.size)
        self.exact = given.bound == "exact" if given.bound else given.size <= SOLVED_BY_DEFAULT
        if self.exact and self.size > MAX_SOLVED_SIZE:
            raise TooLarge(f"the exact value is sought up to size {MAX_SOLVED_SIZE}", key="size")

    def definition(self) -> Text:
        return (
            "Let ",
            call("a", N),
            " be the largest number of white queens, and as many black ones, that fit on an n by n "
            "board with no queen attacking one of the other colour (OEIS A250000).",
        )

    def answer(self, spec: Spec) -> Answer:
        claim = claim_of(spec)
        try:
            claimed = claim and self._statement(claim)
        except BadInput as error:
            error.key = "claim"
            raise
        placement = jubin_placement(self.size)
        theorem = certify(self.symbol, *(solve(placement) if self.exact else (placement,)))
        answer = _compared(claimed, theorem) if claimed else Answer(theorem)
        return evolve(answer, extra={"solver": SOLVER}) if self.exact else answer

    def _statement(self, claim: Expr) -> Extremum:
        """Read a value, a(n) = value or a(n) >= value."""
        exact = True
        match substitute(claim, {"n": Num(self.size)}):
            case Call("Eq" | "Ge" as relation, (left, value)) if left == self.symbol:
                exact = relation == "Eq"
            case Call("Eq" | "Le" as relation, (value, right)) if right == self.symbol:
                exact = relation == "Eq"
            case Call("Eq" | "Ne" | "Lt" | "Le" | "Gt" | "Ge" | "And" | "Or"):
                raise BadInput("claim a number, or write a(n) = ... or a(n) >= ...")
            case value:
                pass
        if not isinstance(number := evaluate(value), fmpq):
            raise BadInput("the claim must be a rational number, or a formula in n that gives one")
        return Extremum(self.symbol, number, exact)


def _compared(claim: Extremum, theorem: Theorem) -> Answer:
    """What a theorem says of a claim. A claim that follows from it is answered by the theorem."""
    known = theorem.statement
    assert isinstance(known, Extremum)
    if known.value == claim.value if claim.exact else known.value >= claim.value:
        if known.exact or not claim.exact:
            return Answer(theorem)
        reason = f"a placement attains it, but {_NO_CEILING}"
        return Answer(Conjecture(claim, None, 1, reason), extra=known.fields(None))
    if known.exact or known.value > claim.value:
        quantity = known.symbol if known.exact else Sym("army")
        found = Counterexample({}, quantity, Num(known.value), Num(claim.value))
        return Answer(Refutation(claim, None, found, theorem))
    reason = f"the best placement found has armies of {known.value}, and {_NO_CEILING}"
    return Answer(None, reason=reason, extra=known.fields(None))
