"""Grammars whose objects carry a statistic, and the systems for the totals of its powers."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from itertools import product
from math import comb
from typing import Any, NamedTuple

from nzero.errors import TooLarge
from nzero.routes.grammar.system import Pointed, Side, System, Term

MAX_RULES = 60_000
MAX_TERMS = 60_000  # of a system for the totals


class Rule(NamedTuple):
    """An object is made of one object of each factor, and has `run` more in length.

    Its mark is `mark` plus those of its parts, plus each part's length times its lift. A factor
    is a pair (symbol, lift). With q for the mark, the rule is t^run q^mark Z(t q^lift, q) ...
    """

    run: int
    mark: Any = 0
    factors: tuple[tuple[Hashable, int], ...] = ()


class Grammar:
    """The objects that come from `start`, by the rules that `rules_of` gives for each symbol.

    Each object must come about in one way. Symbols without objects are dropped, symbols with
    like rules are merged, and the rest are numbered from 0, which is the start.

    >>> rules = [Rule(0), Rule(2, 1, (("D", 1), ("D", 0)))]  # Dyck paths, marked by their area
    >>> dyck = Grammar("D", lambda symbol: rules).section(2, 0)
    >>> dyck.totals(1).solution(5)[unknown_for(0, 1)]
    [0, 1, 6, 29, 130]
    """

    def __init__(self, start: Hashable, rules_of: Callable[[Any], Iterable[Rule]]) -> None:
        productive = _productive(_reachable(start, rules_of))
        self.rules = _merged(_reachable(start, lambda symbol: productive.get(symbol, ())))

    def listed(self) -> list[dict[str, Any]]:
        """The rules as plain data, for a witness."""
        return [
            {"symbol": symbol, "run": run, "mark": str(mark), "factors": list(map(list, factors))}
            for symbol, rules in self.rules.items()
            for run, mark, factors in rules
        ]

    def section(self, period: int, residue: int) -> Grammar:
        """The objects of length `period` n + `residue`, with n as their length."""
        occurring = self._residues(period)

        def rules_of(symbol: tuple[int, int]) -> Iterator[Rule]:
            for run, mark, factors in self.rules[symbol[0]]:
                for residues in product(*(occurring[x] for x, _ in factors)):
                    carry, rest = divmod(run + sum(residues), period)
                    if rest == symbol[1]:
                        parts = list(zip(factors, residues, strict=True))
                        lifted = sum(lift * r for (_, lift), r in parts)
                        split = tuple(((x, r), lift * period) for (x, lift), r in parts)
                        yield Rule(carry, mark + lifted, split)

        return Grammar((0, residue), rules_of)

    def _residues(self, period: int) -> dict[Any, list[int]]:
        """For each symbol, the remainders that the lengths of its objects leave."""
        found: dict[Any, set[int]] = {symbol: set() for symbol in self.rules}
        size = -1
        while size < (size := sum(map(len, found.values()))):
            for symbol, rules in reversed(self.rules.items()):
                for run, _, factors in rules:
                    sums = {run % period}
                    for x, _ in factors:
                        sums = {(s + r) % period for s in sums for r in found[x]}
                    found[symbol] |= sums
        return {symbol: sorted(residues) for symbol, residues in found.items()}

    def totals(self, order: int) -> System:
        """The system for the totals of the powers 0 to `order` of the mark; see `unknown_for`.

        With q = e^z, the total of the j-th power is the coefficient of z^j/j!. A lift by k is
        the operator e^(k z t d/dt), so each product is expanded by the binomial theorem.
        """
        equations: dict[str, Side] = {}

        def pointed(symbol: Any, j: int, times: int) -> str:
            if times == 0:
                return unknown_for(symbol, j)
            name = f"{unknown_for(symbol, j)}_d{times}"
            equations[name] = Pointed(pointed(symbol, j, times - 1))
            return name

        def lifted(symbol: Any, lift: int, j: int) -> str:
            if lift == 0 or j == 0:
                return unknown_for(symbol, j)
            name = f"{unknown_for(symbol, j)}_{'up' if lift > 0 else 'down'}{abs(lift)}"
            if name not in equations:
                equations[name] = tuple(
                    Term(comb(j, m) * lift**m, 0, (pointed(symbol, j - m, m),))
                    for m in range(j + 1)
                )
            return name

        def expanded(rule: Rule, used: int, j: int) -> Iterator[tuple[Any, tuple[str, ...]]]:
            """The total of the j-th power of a rule's own mark plus its first `used` parts'."""
            if used == 0:
                if weight := rule.mark**j:
                    yield weight, ()
                return
            for i in range(j + 1):
                for weight, factors in expanded(rule, used - 1, j - i):
                    yield weight * comb(j, i), (*factors, lifted(*rule.factors[used - 1], i))

        size = 0
        for j, (symbol, rules) in product(range(order + 1), self.rules.items()):
            weights: dict[Any, Any] = defaultdict(int)
            for rule in rules:
                for weight, factors in expanded(rule, len(rule.factors), j):
                    weights[rule.run, tuple(sorted(factors))] += weight
            equations[unknown_for(symbol, j)] = tuple(Term(w, *x) for x, w in weights.items() if w)
            if (size := size + len(weights)) > MAX_TERMS:
                raise TooLarge(f"the system for this moment has more than {MAX_TERMS:,} terms")
        return System(equations)


def unknown_for(symbol: int, power: int) -> str:
    """The unknown for the total of a power of the mark, over the objects of a symbol."""
    return f"Y{symbol}_{power}" if power else f"Y{symbol}"


Rules = dict[Any, list[Rule]]


def _reachable(start: Hashable, rules_of: Callable[[Any], Iterable[Rule]]) -> Rules:
    found: Rules = {}
    waiting, size = [start], 0
    for symbol in waiting:
        if symbol not in found:
            found[symbol] = rules = list(rules_of(symbol))
            waiting += [x for rule in rules for x, _ in rule.factors]
            if (size := size + len(rules) + 1) > MAX_RULES:
                raise TooLarge(f"too many states: the grammar has more than {MAX_RULES:,} rules")
    return found


def _productive(rules: Rules) -> Rules:
    """The rules whose factors all have objects."""
    users = defaultdict(list)
    for symbol, own in rules.items():
        for rule in own:
            for x, _ in rule.factors:
                users[x].append((symbol, rule))
    alive: set[Hashable] = set()

    def works(rule: Rule) -> bool:
        return all(x in alive for x, _ in rule.factors)

    waiting = [symbol for symbol, own in rules.items() if any(map(works, own))]
    for symbol in waiting:
        if symbol not in alive:
            alive.add(symbol)
            waiting += [user for user, rule in users[symbol] if works(rule)]
    return {symbol: list(filter(works, own)) for symbol, own in rules.items()}


_MOST_REFINEMENTS = 40


def _merged(rules: Rules) -> Rules:
    """The rules with numbers for symbols. Symbols that no rules tell apart share a number.

    Their series are equal, since the solution of the merged system solves the first one too.
    """

    def renamed(own: list[Rule], number: dict[Any, int]) -> list[Rule]:
        return [Rule(r.run, r.mark, tuple((number[x], k) for x, k in r.factors)) for r in own]

    number = dict.fromkeys(rules, 0)
    for _ in range(_MOST_REFINEMENTS):
        before, classes = len(set(number.values())), dict[Any, int]()
        keys = {x: frozenset(Counter(renamed(own, number)).items()) for x, own in rules.items()}
        number = {x: classes.setdefault(key, len(classes)) for x, key in keys.items()}
        if len(classes) == before:
            break
    else:  # a long chain of heights, in which little would merge
        number = {symbol: i for i, symbol in enumerate(rules)}
    return {number[symbol]: renamed(own, number) for symbol, own in rules.items()}
