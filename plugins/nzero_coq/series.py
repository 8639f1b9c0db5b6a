"""The `series` problem, for generating functions in radicals and for algebraic equations."""

from attrs import frozen

from nzero.algebra import ZERO, Scalar
from nzero.algebra.operators import degree_in, shifted
from nzero.algebra.polynomials import polynomial_in
from nzero.language import Call, Expr, Mul, N, Num, Sym, add, call, expression, free_names
from nzero.plugin import Result, Sequence
from nzero_coq.differential import (
    MAX_ORDER,
    coefficients,
    derived,
    equation_of,
    horner,
    reductions,
)
from nzero_coq.printing import ATOM, Named
from nzero_coq.setting import Script, Setting
from nzero_coq.syntax import Refused, lemma, listing, rationals, require_known
from nzero_coq.tower import MAX_VALUATION, Floor, Tower, valuation


@frozen
class Series(Named):
    def written(self, expr: Expr) -> tuple[str, int]:
        match expr:
            case Num(value) if value.q != 1 or value < 0:
                return f"({value.p} # {value.q})" if value.q != 1 else f"({value})", ATOM
            case Mul((Num(value) as number, *others)) if value.q != 1:
                return f"({self.show(number)} * {self.show(Mul(tuple(others)), ATOM)})", ATOM
        return super().written(expr)


def _tower(result: Result) -> Tower:
    given = result.spec.params
    require_known(given, {"gf", "equation", "initial"})
    expr = given.gf or given.equation
    if not isinstance(expr, Expr):
        raise Refused("a system of equations is not covered")
    variables = free_names(expr) - ({"F"} if given.equation else set())
    if len(variables) > 1:
        raise Refused("a series with a symbolic parameter is not covered")
    tower = Tower(dict.fromkeys(variables, "t") | ({"F": "a"} if given.equation else {}))
    if given.gf:
        above, below = tower.fraction(expr)
        tower.floors.append(Floor("a", Mul((below, Sym("a"))), above, below))
        return tower
    sides = expr.args if isinstance(expr, Call) and expr.name == "Eq" else (expr, Num(0))
    (p, q), (r, s) = map(tower.fraction, sides)
    if tower.floors:
        raise Refused("the equation is not polynomial")
    tower.floors.append(Floor("a", p * s, r * q))
    return tower


def setting(result: Result, sequence: Sequence) -> Setting:
    if sequence.offset != 0:
        raise Refused("the series does not start at n = 0")
    proof = _Proof(_tower(result), sequence, max(result.spec.params.initial or [0]))
    return Setting(proof.definition(), proof.law(), proof.table, proof.existence, proof.fewest)


class _Proof:
    def __init__(self, tower: Tower, sequence: Sequence, last_initial: int) -> None:
        self.tower, self.floors = tower, tower.floors
        self.known = tower.expansions(sequence.terms(MAX_VALUATION + 1), MAX_VALUATION + 1)
        self.slopes = {floor.name: valuation(floor.slope, self.known) for floor in self.floors}
        # The coefficients that single out each series.
        self.heads = {
            floor.name: []
            if floor.divisor
            else [self.known[floor.name][i] for i in range(self.slopes[floor.name] + 1)]
            for floor in self.floors
        }
        if self.heads["a"] and last_initial >= len(self.heads["a"]):
            self.heads["a"] = sequence.terms(last_initial + 1)
        self.equation = equation_of(self.floors)
        self.steps = list(reductions(self.equation, self.floors))
        leads = [valuation(step.lead, self.known) for step in self.steps if step.times]
        self.fewest = 1 + max(*self.slopes.values(), *leads, len(self.heads["a"]))
        names = {"t": "t"}
        for floor in self.floors:
            for order in range(MAX_ORDER + 1):
                names[derived(floor.name, order)] = "(theta " * order + floor.name + ")" * order
        self.printer = Series(names)

    def stated(self, floor: Floor) -> str:
        left = self.printer.show(floor.left)
        if floor.divisor:
            left = f"{self.printer.show(floor.divisor, ATOM)} * a"
        return f"{left} === {self.printer.show(floor.right)}"

    def definition(self) -> str:
        roots = " ".join(floor.name for floor in self.floors[:-1])
        conditions = [
            self.stated(floor) + (f" /\\ begins {floor.name} 0 {rationals(head)}" if head else "")
            for floor, head in zip(self.floors, self.heads.values(), strict=True)
        ]
        opening = f" exists {roots} : series," if roots else ""
        return f"Definition defined : Prop :={opening}\n  " + " /\\\n  ".join(conditions) + "."

    def _series_and_tables(self, count: int) -> str:
        names = [floor.name for floor in self.floors[:count]]
        lists = listing(names), listing(f"{name}_table" for name in names)
        return " ".join(f"({items} : list series)" for items in lists)

    def existence(self, terms: list[Scalar]) -> str:
        """Each floor's table, and that it has one solution. A floor needs more of those below."""
        sizes, size = {}, len(terms)
        for floor in reversed(self.floors):
            sizes[floor.name], size = size, size + self.slopes[floor.name]
        known = self.tower.expansions(terms, size)
        parts, variables, hypotheses, found = [], "", "", []
        for i, floor in enumerate(self.floors):
            name, slope = floor.name, self.slopes[floor.name]
            table = rationals(known[name][j] for j in range(sizes[name]))
            count, tactic = (0, "is_quotient") if floor.divisor else (slope + 1, "is_root")
            claim = (
                f"{hypotheses}determined (fun {name} : series => {self.stated(floor)})"
                f" {count} {sizes[name]} {name}_table"
            )
            steps = [f"intros. {tactic} {self._series_and_tables(i)} {slope}%Z."]
            parts += [
                f"Definition {name}_table : series := polynomial {table}.",
                lemma(f"{name}_determined{variables}", claim, steps),
            ]
            found.append(
                f"destruct (proj1 {self._determined(i)}) as ({name} & {name}_0 & {name}_near)."
            )
            variables += f" {name}"
            hypotheses += f"near {sizes[name]} {name} {name}_table -> "
        names = ", ".join(["a", *(floor.name for floor in self.floors[:-1])])
        found.append(f"exists {names}.")
        conditions = []
        for name, head in self.heads.items():
            conditions += [
                f"exact {name}_0.",
                *[f"read_off (near_agree {name}_near)."] * bool(head),
            ]
        found += [f"split. {{ {step} }}" for step in conditions[:-1]] + conditions[-1:]
        return "\n\n".join([*parts, lemma("exists_holds", "exists a, defined a", found)])

    def _determined(self, i: int) -> str:
        below = [floor.name for floor in self.floors[:i]]
        arguments = [*below, *(f"{name}_near" for name in below)]
        return f"({' '.join([f'{self.floors[i].name}_determined', *arguments])})"

    def _unpacked(self) -> list[str]:
        """From `given`: each series, its equation, and that it is near its table."""
        names = [floor.name for floor in self.floors[:-1]]
        for name, head in self.heads.items():
            names += [f"{name}_0", *[f"{name}_head"] * bool(head)]
        pattern = f"({' & '.join(names)})" if names[1:] else names[0]
        steps = [f"pose proof given as {pattern}."]
        for i, (name, head) in enumerate(self.heads.items()):
            begun = f"{name}_head" if head else f"(I : begins {name} 0 [])"
            steps.append(
                f"pose proof (proj2 {self._determined(i)} {name} {name}_0"
                f" ltac:(near_from {begun})) as {name}_near."
            )
        return steps

    def table(self, terms: list[Scalar]) -> str:
        steps = [*self._unpacked(), "exact (near_agree a_near)."]
        return lemma("tabled", f"agree 0 {len(terms) - 1} a a_table", steps)

    def law(self) -> Script:
        """The differential equation, and the recurrence of its coefficients."""
        forcing, *weights = self.equation
        rows = [
            [[*coefficients(p, "t"), *[ZERO] * (i + 1)][i] for p in weights]
            for i in range(1 + max(degree_in(p, "t") for p in weights))
        ]
        right = coefficients(-forcing, "t") if forcing != 0 else []
        steps = self._unpacked()
        for floor in self.floors:
            steps.append(f"apply moved_left in {floor.name}_0.")
            orders = range(len(weights) - 1)
            steps += [f"differentiate {floor.name}_{j} {floor.name}_{j + 1}." for j in orders]
        tables = self._series_and_tables(len(self.floors))
        for step in self.steps:
            lead, cofactor = (self.printer.show(horner(p)) for p in (step.lead, step.cofactor))
            if step.times:
                zeros = valuation(step.lead, self.known)
                steps.append(f"do {step.times} multiply_by ({lead})%series {zeros}%Z {tables}.")
            steps.append(f"apply (take_off {step.floor.name}_{step.order} ({cofactor})%series).")
        steps.append("cbv [operator in_theta in_t series_power]. ring.")
        operator = f"operator {listing(map(rationals, rows))} a - in_t {rationals(right)} === 0"
        script = Script([lemma("differential", operator, steps)], {"Differential"})

        lags = [i for i, row in enumerate(rows) if any(c != 0 for c in row)]
        left = add(
            *(
                expression(shifted(polynomial_in(rows[i], "n"), -i), factored=True)
                * call("a", N - i)
                for i in lags
            )
        )
        steps = [
            "intro late. pose proof (coefficients_recur differential n late) as law.",
            "cbn [recurrence_of at_index] in law.",
            *(f"name (a (n - {i})%Z) as u{i}." for i in range(len(rows))),
            "rearranged law.",
        ]
        start = max(len(rows) - 1, len(right))
        script.law("a", left, Num(0), start, steps, range(-lags[-1], 1 - lags[0]))
        return script
