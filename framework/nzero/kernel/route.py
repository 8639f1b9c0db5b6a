"""Routes: the ways to a proof. The kernel knows none by name; plugins offer them."""

from collections.abc import Callable, Iterable, Iterator
from importlib import import_module
from typing import Any

from attrs import evolve, frozen

from nzero import active
from nzero.errors import NoBound
from nzero.kernel.space import Bound, Horizon, Space


@frozen
class Definition:
    """`statement` holds for n >= `start` by definition. With the earlier terms, it gives them all.

    A `Formula` is a formula for a(n), and an `Equation` is solved for its last term. A generating
    function may be given outright, or as a simple root of an `AlgebraicEquation`. Nothing here
    says that every term exists: a route has to show that no divisor is 0.
    """

    statement: Any
    start: int


@frozen
class Route:
    """A way to a proof. It has any of five functions, which raise `NoBound` if they cannot help.

    - `bound(sequence)` gives a `Bound` from `sequence.defined_by`.
    - `extend(space, statement, sequence, start)` gives a `Horizon` for a statement that another
      route's space holds the sequence for, but cannot decide.
    - `horizon(statement, sequence, start)` gives a `Horizon` where no bound has. Its step must
      hold the whole argument, from the definition on.
    - `refute(statement, sequence, start)` gives a `Refutation` or None. It is for counterexamples
      that lie too far out to reach term by term, and runs before any proof, so it must be quick.
    - `family(sequence, spec)` gives the `Question` of a spec in several integers.

    Routes are asked by rising `rank`. `statements()` gives the kinds of statement that it adds.
    """

    name: str
    summary: str
    bound: Callable[..., Bound] | None = None
    extend: Callable[..., Horizon] | None = None
    horizon: Callable[..., Horizon] | None = None
    refute: Callable[..., Any] | None = None
    statements: Callable[[], Iterable[type]] = tuple
    rank: int = 100
    family: Callable[..., Any] | None = None

    def bound_of(self, sequence: Any) -> Bound:
        """The route's bound, with its name on the derivation."""
        assert self.bound
        found = self.bound(sequence)
        return evolve(found, derivation=evolve(found.derivation, route=self.name))

    def signed(self, horizon: Horizon) -> Horizon:
        """A horizon that this route gave, with its name on the step."""
        return evolve(horizon, step=evolve(horizon.step, route=self.name))


def deferred(module: str, name: str) -> Callable[..., Any]:
    """A function that is imported when it is first called, which keeps start-up quick."""
    return lambda *args: getattr(import_module(module), name)(*args)


def routes_with(function: str) -> Iterator[Route]:
    """The routes in force that have one of the five functions, in order."""
    return (route for route in active.registry().routes.values() if getattr(route, function))


def joined(reasons: Iterable[object]) -> str:
    """Several refusals as one. A route with nothing to say gives an empty one."""
    return "; ".join(dict.fromkeys(filter(None, map(str, reasons))))


def extended_horizon(
    space: Space, statement: Any, sequence: Any, start: int, refusal: NoBound
) -> Horizon:
    """For a space that cannot decide a statement: the horizon of the first route that can."""
    reasons = [refusal]
    for route in routes_with("extend"):
        assert route.extend
        try:
            return route.signed(route.extend(space, statement, sequence, start))
        except NoBound as reason:
            reasons.append(reason)
    raise NoBound(joined(reasons)) from None
