"""Where an identity is proved. A domain moves its start up until what a proof needs is true."""

from math import ceil

from flint import fmpq

from nzero.algebra import RationalFunction, Scalar, parameters_of, symbol
from nzero.algebra.operators import composed, degree_in, irreducible_factors, shifted
from nzero.language import expression
from nzero_coq.printing import Indices, over_integer
from nzero_coq.syntax import Refused

LATEST_START = 300

_n, _k = symbol("n"), symbol("k")
_INDICES = Indices({"n": "n", "k": "k"})


def constant_term(polynomial: Scalar) -> fmpq:
    return composed(polynomial, dict.fromkeys(parameters_of([polynomial]), fmpq(0)))


def _integral(linear: Scalar) -> str:
    return _INDICES.show(expression(over_integer(expression(linear))[0]))


class Tail:
    """All n >= `start`."""

    def __init__(self, start: int) -> None:
        self.start = start
        self.degree = 1  # of the polynomials whose signs matter

    def is_natural(self, linear: Scalar) -> bool:
        """Whether a linear form ends up >= 0. If so, the domain begins where it is."""
        offset = constant_term(linear)
        slope = constant_term((linear - offset) / _n)
        if slope > 0:
            self.start = max(self.start, ceil(-offset / slope))
        return slope > 0 or (slope == 0 and offset >= 0)

    def is_negative(self, linear: Scalar) -> bool:
        return self.is_natural(-linear - 1)

    def has_one_sign(self, factor: Scalar) -> bool:
        """Move to where an irreducible polynomial in n - start has coefficients of one sign."""
        for start in range(self.start, self.start + LATEST_START):
            moved = shifted(factor, start)
            if all(c * constant_term(moved) > 0 for c in moved.numerator.coeffs()):
                self.start = start
                return True
        return False

    def require_nonzero(self, polynomial: Scalar) -> None:
        if polynomial == 0:
            raise Refused("a divisor is 0")
        self.degree = max(self.degree, degree_in(polynomial, "n"))
        for factor, _ in irreducible_factors(polynomial):
            if not self.has_one_sign(factor):
                raise Refused(f"the sign of the divisor {str(factor)[:60]} is not settled")

    def condition(self) -> str:
        return f"{self.start} <= n"

    def bounds(self) -> list[str]:
        """The steps that let `nonzero` see the domain."""
        distance = _integral(_n - self.start)
        return [f"bound ({distance})%Z {power}%Z." for power in range(1, self.degree + 1)]


class Strip(Tail):
    """All n >= `start` and `low` <= k <= `high`, where the limits are linear in n."""

    def __init__(self, start: int, low: Scalar, high: Scalar) -> None:
        super().__init__(start)
        self.low, self.high = low, high

    def _at_both_ends(self, linear: Scalar, margin: fmpq) -> bool:
        ends = Tail(self.start)
        values = (composed(linear, {"k": end}) - margin for end in (self.low, self.high))
        if holds := all(map(ends.is_natural, values)):
            self.start = ends.start
        return holds

    def is_natural(self, linear: Scalar) -> bool:
        # An integer above -1 is natural, though an end may be a fraction.
        return self._at_both_ends(linear, fmpq(-999, 1000))

    def has_one_sign(self, factor: Scalar) -> bool:
        assert isinstance(factor, RationalFunction)
        if "k" not in factor.names:
            return super().has_one_sign(factor)
        return factor.numerator.total_degree() == 1 and any(
            self._at_both_ends(sign * factor, fmpq(1, 1000)) for sign in (1, -1)
        )

    def _sides(self) -> list[str]:
        return [_integral(_k - self.low), _integral(self.high - _k)]

    def condition(self) -> str:
        return " /\\ ".join([super().condition(), *(f"0 <= {side}" for side in self._sides())])

    def bounds(self) -> list[str]:
        return [*super().bounds(), *(f"bound ({side})%Z 1%Z." for side in self._sides())]


class Anywhere(Tail):
    """For a formal calculation, which is no part of a proof."""

    def is_natural(self, linear: Scalar) -> bool:
        return not self.is_negative(linear)

    def is_negative(self, linear: Scalar) -> bool:
        return isinstance(linear, fmpq) and linear < 0

    def require_nonzero(self, polynomial: Scalar) -> None:
        if polynomial == 0:
            raise Refused("a divisor is 0")
