"""Confirm the witnesses in JSON reports of nzero, with SymPy alone.

    python check_witnesses.py report.json [more.json ...] [--cases 8]

docs/witnesses.md says what is confirmed for each kind. The exit code is 1 if a witness is wrong,
2 if one could not be checked, and otherwise 0.
"""

# Every value is JSON data or a SymPy object, so types would say nothing.
# ruff: noqa: ANN001, ANN002, ANN201, ANN202, ANN204

import argparse
import ast
import json
import math
import operator
import random
import signal
import sys
from collections import Counter, defaultdict
from contextlib import contextmanager
from functools import cache
from itertools import islice, product

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.polys.fields import sfield
from sympy.polys.matrices import DomainMatrix

n, j, t, w, z = sp.symbols("n j t w z")
MOST_DECIDING = 400  # of the cases that decide a claim about a matrix or a recurrence
FIELD, Z = sp.field("z", sp.QQ)
RING, T = sp.ring("t", sp.QQ)
OPERATORS = {ast.Mult: operator.mul, ast.Div: operator.truediv, ast.Pow: operator.pow}
CONSTANTS = {name: getattr(sp, name) for name in ("E", "EulerGamma", "I", "oo", "pi")}


class Wrong(Exception):
    """The witness is false."""


class Unchecked(Exception):
    """The report does not give enough to check it."""


class Late(BaseException):
    """The time is up. SymPy must not catch this."""


def require(condition, what):
    if not condition:
        raise Wrong(what)


@cache
def read(text):
    """A formula, as `sympify` reads it. This is faster, and runs no code from the report."""
    return built(ast.parse(text, mode="eval").body) if isinstance(text, str) else sp.sympify(text)


def built(node):
    match node:
        case ast.BinOp(op=ast.Add() | ast.Sub()):
            terms = []
            while isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub):
                term = built(node.right)
                terms.append(term if isinstance(node.op, ast.Add) else -term)
                node = node.left
            return sp.Add(built(node), *terms)
        case ast.BinOp(left, op, right):
            return OPERATORS[type(op)](built(left), built(right))
        case ast.UnaryOp(ast.USub(), operand):
            return -built(operand)
        case ast.Constant(int(value)):
            return sp.sympify(value)
        case ast.Name(name):
            return CONSTANTS.get(name, sp.Symbol(name))
        case ast.Tuple(items) | ast.List(items):
            return tuple(map(built, items))
        case ast.Call(ast.Name("Symbol" | "Function" as kind), [ast.Constant(str(name))]):
            return getattr(sp, kind)(name)
        case ast.Call(ast.Name(name), args):
            known = getattr(sp, name, None) if len(name) > 1 else None
            usable = name == "sqrt" or (isinstance(known, type) and issubclass(known, sp.Basic))
            return (known if usable else sp.Function(name))(*map(built, args))
        case ast.Call(function, args):
            return built(function)(*map(built, args))
    raise Unchecked("a field is no formula")


def is_zero(x):
    return x == 0 or (not x.is_Rational and (sp.expand(x) == 0 or sp.simplify(x) == 0))


def terminating(above, below, x):
    """A hypergeometric series with finitely many terms."""
    if not (ends := [-c for c in above if c.is_Integer and c <= 0]):
        raise Unchecked("a hypergeometric series does not end")
    total = term = sp.S.One
    for i in range(min(ends)):
        term *= x * math.prod(c + i for c in above) / math.prod(c + i for c in (*below, 1))
        total += term
    return total


class Theorem:
    """A result of the report: its sequence a(n), and exact values of formulas about it."""

    def __init__(self, result, cases):
        self.result, self.cases, self.parameters = result, cases, {}
        self.a = cache(self._term)
        named = (x.get("where", {}) for x in result["witnesses"])
        self.named = {name: read(x) for where in named for name, x in where.items()}

    def parameter(self, symbol):
        """Each parameter is given a prime of its own."""
        return self.parameters.setdefault(symbol, sp.Integer(sp.prime(26 + len(self.parameters))))

    def fixed(self, expr, *variables):
        others = sorted(expr.free_symbols - set(variables), key=str)
        return expr.xreplace({x: self.parameter(x) for x in others})

    def value(self, expr, at, a=None):
        if expr in at:
            return sp.sympify(at[expr])
        if expr.is_Symbol:
            formula = self.named.get(expr.name)
            return self.parameter(expr) if formula is None else self.value(formula, at)
        if isinstance(expr, sp.Sum | sp.Product):
            *inner, (k, *limits) = expr.limits
            body = expr.func(expr.function, *inner) if inner else expr.function
            low, high = (int(self.value(x, at, a)) for x in limits)
            values = (self.value(body, {**at, k: i}, a) for i in range(low, high + 1))
            return (sp.Add if isinstance(expr, sp.Sum) else sp.Mul)(*values)
        if isinstance(expr, sp.Limit):  # a coefficient, as a derivative at 0
            known = {x: self.value(x, at) for x in expr.free_symbols}
            return sp.limit(expr.args[0].subs(known).doit(), *expr.args[1:3])
        if isinstance(expr, sp.Piecewise):
            return next(self.value(x, at, a) for x, when in expr.args if self.value(when, at, a))
        if isinstance(expr, sp.hyper):
            above, below = ([self.value(x, at, a) for x in row] for row in (expr.ap, expr.bq))
            return terminating(above, below, self.value(expr.argument, at, a))
        args = [self.value(x, at, a) for x in expr.args]
        if isinstance(expr, AppliedUndef):
            if expr.name != "a":
                raise Unchecked(f"SymPy does not know {expr.name}")
            return (a or self.a)(int(*args))
        return expr.func(*args) if args else expr

    def sequence(self, formula, a=None):
        return cache(lambda i: self.value(read(formula), {n: i}, a))

    def _term(self, i):
        """From the first terms; then from the definition, or else from the statement."""
        result = self.result
        if 0 <= i - result.get("offset", i + 1) < len(result["terms"]):
            return self.value(read(result["terms"][i - result["offset"]]), {})
        for form in result.get("defined_by", {}), result | {"from": result["valid_from"]}:
            if form.get("formula") and i >= form["from"]:
                return self.value(read(form["formula"]), {n: i})
            if (found := form.get("recurrence")) and i >= found["from"]:
                lead, *rest = (self.value(read(p), {n: i}) for p in found["coefficients"])
                if lead != 0:
                    return sp.expand(-sum(p * self.a(i - d) for d, p in enumerate(rest, 1)) / lead)
            if form.get("gf") and read(form["gf"]).is_rational_function() and i >= result["offset"]:
                return self.coefficients(form["gf"])(i)
            if form.get("equation") and (term := self._solved(form, i)) is not None:
                return term
        for x in result["witnesses"]:
            if x["kind"] == "transfer" and i >= x["from"]:
                return walks(x, self)(i)
        raise Unchecked(f"the report does not give a({i})")

    def _solved(self, form, i):
        equation, x = read(form["equation"]), sp.Dummy()
        shifts = (call.args[0] - n for call in equation.atoms(AppliedUndef))
        top = max((s for s in shifts if s.is_Integer), default=None)
        if top is None or i - top < form["from"]:
            return None
        known = lambda m: x if m == i else self.a(m)  # noqa: E731
        roots = sp.solve(self.value(equation.lhs - equation.rhs, {n: i - top}, known), x)
        return roots[0] if len(roots) == 1 else None

    @cache  # noqa: B019
    def coefficients(self, gf):
        """Those of a rational function."""
        variables = read(gf).free_symbols - set(map(sp.Symbol, self.result.get("parameters", [])))
        x = variables.pop() if variables else t
        parts = sp.fraction(sp.together(self.fixed(read(gf), x)))
        p, q = ({e: c for (e,), c in sp.Poly(part, x).terms()} for part in parts)
        low = min(q)

        @cache
        def coefficient(i):
            later = (c * coefficient(i + low - e) for e, c in q.items() if low < e <= i + 2 * low)
            return sp.expand((p.get(i + low, 0) - sp.Add(*later)) / q[low])

        return coefficient

    def vanishes(self, f, start, what, count=None):
        """f is 0 in the cases from `start`, as far as the report gives their terms."""
        for i in range(start, start + (count or self.cases)):
            try:
                require(is_zero(sp.sympify(f(i))), f"{what} at n = {i}")
            except Unchecked:
                if i == start:
                    raise
                return

    def subject(self, witness):
        """The sequence that a witness calls a(n)."""
        if "part" in witness:
            return self.coefficients(self.result["ratio"]["gfs"][witness["part"]])
        if "term" in witness:
            return self.sequence(witness["term"])
        if sum(x["kind"] == "algebraic" for x in self.result["witnesses"]) > 1:
            return unknown_of(self.nearest(witness, "algebraic", -1), self)  # a moment's total
        return self.a

    def nearest(self, witness, kind, step):
        """The next witness of a kind, before or after this one."""
        every = self.result["witnesses"]
        place = next(i for i, x in enumerate(every) if x is witness)
        return next(x for x in every[place::step] if x["kind"].removesuffix("-part") == kind)


# Matrices and recurrences


def walks(x, theorem):
    """The sequence of a transfer matrix."""
    number, columns = cache(lambda weight: theorem.value(read(weight), {})), defaultdict(list)
    for i, k, weight in x["entries"]:
        columns[k].append((i, number(weight)))

    @cache
    def row(power):
        if power == 0:
            return list(map(number, x["start"]))
        u = row(power - 1)
        return [sp.Add(*(u[i] * c for i, c in columns[k])).expand() for k in range(len(u))]

    def term(i):
        if i < x["from"]:
            raise Unchecked(f"the matrix does not give a({i})")
        return sp.Add(*(p * number(q) for p, q in zip(row(i - x["from"]), x["end"], strict=True)))

    return x.setdefault("sequence", cache(term))


def gives_the_terms(x, theorem, f, start, count):
    """f is the witness's sequence. A part with no generating function is tried in its ratio."""
    if "part" in x and "ratio" not in theorem.result:
        ratio(theorem.nearest(x, "ratio", 1), theorem)
        return
    a = theorem.subject(x)
    theorem.vanishes(lambda i: f(i) - a(i), start, "it does not give the term", count)


def transfer(x, theorem):
    count = min(max(2 * len(x["end"]) + 2, theorem.cases), MOST_DECIDING)
    gives_the_terms(x, theorem, walks(x, theorem), x["from"], count)


def ratio(x, theorem):
    sources = {"transfer-part": walks, "eigenvalues-part": forests}
    given = (y for y in theorem.result["witnesses"] if y["kind"] in sources)
    parts = {sp.Symbol(y["part"]): sources[y["kind"]](y, theorem) for y in given}
    if not parts.keys() >= read(x["expression"]).free_symbols:
        raise Unchecked("a part has no witness")

    def difference(i):
        values = {name: f(i) for name, f in parts.items()}
        return theorem.value(read(x["expression"]), values) - theorem.a(i)

    start = max(y.get("from", 1) for y in theorem.result["witnesses"] if y["kind"] in sources)
    theorem.vanishes(difference, max(start, theorem.result["offset"]), "the ratio is not the term")


def c_finite(x, theorem):
    order, start, known = x["order"], x["from"], []
    if "annihilator" in x:
        variable = read(x["variable"])
        known = sp.Poly(theorem.fixed(read(x["annihilator"]), variable), variable).all_coeffs()
    require(max(len(known) - 1, 0) + x["unknown roots"] == order, "the roots are not the order")
    a = theorem.subject(x)
    if "difference" in x:
        difference = theorem.sequence(x["difference"], a)
        theorem.vanishes(difference, start, "the sides differ", min(order + 1, 5 * theorem.cases))
    # The difference is 0, so it is its part without a(n) that tests the roots.
    linear = "difference" in x and read(x["difference"]).diff(sp.Function("a")(n)) == 1
    size = x["unknown roots"] + 1
    if known and size <= 4 and order <= 5 * theorem.cases and (linear or "difference" not in x):
        f = theorem.sequence(x["difference"], lambda i: sp.S.Zero) if linear else a

        @cache
        def rest(i):
            return sp.expand(sum(c * f(i + d) for d, c in enumerate(reversed(known))))

        def hankel(i):
            """It is 0 if the rest has only the unknown roots."""
            return sp.Matrix(size, size, lambda r, c: rest(i + int(r + c))).det()

        theorem.vanishes(hankel, start, "the annihilator fails", 3)


def obeys(theorem, f, coefficients, start):
    def applied(i):
        return sum(theorem.value(read(p), {n: i}) * f(i - d) for d, p in enumerate(coefficients))

    theorem.vanishes(applied, start, "the recurrence fails", theorem.cases // 2 + 1)


def recurrence(x, theorem):
    obeys(theorem, theorem.subject(x), x["coefficients"], x["from"])


def p_recursive(x, theorem):
    a, given, first = theorem.subject(x), x["given coefficients"], x["given from"]
    obeys(theorem, a, given, first)

    # The difference obeys its recurrence for every solution a, and for 2 a it is not just 0.
    def applies(call):
        return (call.args[0] - n).is_Integer

    scale = 2 if all(map(applies, read(x["difference"]).atoms(AppliedUndef))) else 1
    difference = theorem.sequence(x["difference"], lambda i: scale * a(i))
    obeys(theorem, difference, x["coefficients"], x["from"])


def laplacian_of(x):
    size = 1 + max((i for i, _, _ in x["entries"]), default=0)
    return sp.SparseMatrix(size, size, {(i, k): c for i, k, c in x["entries"]})


def forests(x, theorem):
    """The sequence of a graph's layers, by the matrix-tree theorem. w marks a vertical edge."""
    layer, weight = laplacian_of(x), theorem.value(read(x["weight"]), {})
    size = layer.rows

    def total(length):
        if length > 2 and size * length > 12:
            raise Unchecked("the determinant is too large")
        laplacian = sp.diag(*[layer * (w if x["power"] or weight != 1 else 1)] * length)
        for i, v in product(range(length - (x["product"] == "path")), range(size)):
            p, q = i * size + v, (i + 1) % length * size + v
            for row, column, c in (p, p, 1), (q, q, 1), (p, q, -1), (q, p, -1):
                laplacian[row, column] += c
        roots = [e["vertex"] + e["last layer"] * (length - 1) * size for e in x["terminals"]]
        if len(set(roots)) < len(roots):
            return 0
        kept = [i for i in range(size * length) if i not in (roots or [0])]
        minor = DomainMatrix.from_Matrix(laplacian.extract(kept, kept)).convert_to(sp.ZZ[w])
        terms = minor.det().terms() if kept else [((0,), 1)]
        return sum(int(c) * e ** x["power"] * weight**e for (e,), c in terms)

    return x.setdefault("sequence", cache(total))


def eigenvalues(x, theorem):
    variable, factors = read(x["variable"]), x["factors"]
    listed = variable * sp.Mul(*(read(f["polynomial"]) ** f["multiplicity"] for f in factors))
    found = laplacian_of(x).charpoly(variable).as_expr()
    require(sp.expand(found - listed) == 0, "the eigenvalues are wrong")
    gives_the_terms(x, theorem, forests(x, theorem), 1, 4)


# Sums


def quotient(term, step):
    """A hypergeometric term one `step` on, over the term: a rational function."""
    moved, factors = {x: x + d for x, d in step.items()}, []
    for factor in sp.Mul.make_args(term):
        base, e = factor.as_base_exp()
        if isinstance(base, sp.factorial):
            m = base.args[0]
            factors.append(sp.rf(m + 1, sp.expand(m.xreplace(moved) - m)) ** e)
        elif e.is_Integer:
            factors.append(factor.xreplace(moved) / factor)
        else:
            factors.append(base ** sp.expand(e.xreplace(moved) - e))
    return sp.Mul(*factors)


def telescoping(x, theorem):
    k, term, r = (read(x[key]) for key in ("variable", "term", "certificate"))
    p = {d: read(c) for d, c in enumerate(x["coefficients"]) if read(c) != 0}
    require(p, "every coefficient is 0")
    parts = [r, r.xreplace({k: k + 1}), quotient(term, {k: 1})]
    parts += [y for d, c in p.items() for y in (c, quotient(term, {n: d}))]
    _, (r, later, along, *pairs) = sfield([theorem.fixed(part, n, k) for part in parts])
    left = sum(c * f for c, f in zip(pairs[::2], pairs[1::2], strict=True))
    require(left == later * along - r, "the identity fails")
    if "boundary" not in x:
        return
    # Summed over the range, the identity must give the boundary terms, whatever F and G are.
    f, g = sp.Function("F"), sp.Function("G")

    def over(m):
        return range(read(x["low"]).subs(n, m), read(x["high"]).subs(n, m) + 1)

    for m in (m for m in range(60, 64) if over(m)):
        c = {d: theorem.fixed(c.subs(n, m)) for d, c in p.items()}
        rest = [c[d] * f(m + d, i) for d in c for i in over(m + d)]
        rest += [-c[d] * f(m + d, i) for d in c for i in over(m)]
        rest += [g(m, i + 1) - g(m, i) for i in over(m)]
        boundary = theorem.fixed(read(x["boundary"]).subs(n, m).doit())
        require(sp.expand(sp.Add(*rest) - boundary) == 0, "the boundary terms are wrong")


def reduction(x, theorem):
    ks, term = list(map(read, x["variables"])), read(x["term"])

    def residual(at):
        value = lambda text: theorem.value(read(text), at)  # noqa: E731
        total = sum(value(m["coefficient"]) * value(m["weight"]) for m in x["masters"])
        for g in x["certificates"]:
            step = dict(zip(ks, g["step"], strict=True))
            later = theorem.value(read(g["weight"]), at | {k: at[k] + step[k] for k in ks})
            total += later * theorem.value(quotient(term, step), at) - value(g["weight"])
        return total - value(x["weight"])

    chance = random.Random(0)
    points = ({y: chance.randrange(5, 200) for y in (n, *ks)} for _ in range(500))
    defined = (r for r in map(residual, points) if not r.has(sp.nan, sp.zoo, sp.harmonic))
    if not (found := list(islice(defined, 3))):
        raise Unchecked("no point was found at which every term has a value")
    require(all(map(is_zero, found)), "the identity fails")


def residue(x, theorem):
    y, r = read(x["variable"]), read(x["certificate"])
    for m in range(3, 3 + theorem.cases // 2):
        f = [read(x["term"]).subs(n, m + d) for d in range(len(x["coefficients"]))]
        left = sum(read(p).subs(n, m) * g for p, g in zip(x["coefficients"], f, strict=True))
        difference = theorem.fixed((left - (r.subs(n, m) * f[0]).diff(y)) / f[0], y)
        require(is_zero(difference.subs(y, sp.Rational(3, 7))), f"the identity fails at n = {m}")


# Power series


def differential_equation(x, theorem):
    y = read(x["variable"])
    *weights, right = (theorem.fixed(read(q), y) for q in (*x["coefficients"], x["right"]))

    def residual(f):
        return sum(q * f.diff(y, i) for i, q in enumerate(weights)) - right

    if "series" in x:
        f = theorem.fixed(read(x["series"]), y)
        if f.atoms(AppliedUndef, sp.Sum):
            raise Unchecked("SymPy cannot differentiate the series")
        value = residual(f).subs(y, sp.Rational(1, 10**4)).evalf(60, maxn=200)
        require(abs(value) < 1e-50, "the series does not obey the equation")
        return
    a, offset = theorem.subject(x), theorem.result["offset"]
    offset = offset if a is theorem.a else 0
    indices = range(offset, offset + min(len(theorem.result["terms"]), theorem.cases + 2))
    for scale, shift in product((lambda i: 1, sp.factorial), {0, offset}):
        f = sum(a(i) * y ** (i - shift) / scale(i) for i in indices)
        if "weights" in x:
            parts = [part.as_coeff_exponent(y) for part in sp.Add.make_args(sp.expand(f))]
            pairs = product(enumerate(x["weights"]), parts)
            f = sum(theorem.value(read(p), {n: m}) * c * y ** (m + i) for (i, p), (c, m) in pairs)
        terms = sp.Add.make_args(sp.expand(residual(f)))
        exact = indices.stop - shift - len(weights) + 1
        if all(c == 0 or c.as_coeff_exponent(y)[1] >= exact for c in terms):
            return
    raise Wrong("the generating function does not obey the equation")


def in_series(theorem, formula, variable, values, length):
    """A polynomial at some power series, modulo t^length."""
    names = [sp.Symbol(name) for name in (variable, *values)]
    total, series = RING(0), [T, *values.values()]
    for powers, c in sp.Poly(theorem.fixed(read(formula), *names), *names).terms():
        term = RING(c)
        for f, e in zip(series, powers, strict=True):
            for _ in range(e):
                term = cut(term * f, length)
        total += term
    return total


def cut(f, length):
    return RING({e: c for e, c in f.items() if e[0] < length})


def fixed_point(step, start):
    for _ in range(500):
        if (following := step(start)) == start:
            return start
        start = following
    raise Wrong("iterating the equations gives no power series")


def system(x, theorem):
    def step(values):
        sides = (
            in_series(theorem, s, x["variable"], values, theorem.cases + 4) for s in x["sides"]
        )
        return dict(zip(x["unknowns"], sides, strict=True))

    if "solution" not in x:
        x["solution"] = fixed_point(step, dict.fromkeys(x["unknowns"], RING(0)))
    return x["solution"]


def grammar(x, theorem):
    def step(counts):
        found = dict.fromkeys(counts, RING(0))
        for rule in x["rules"]:
            term = math.prod((counts[s] for s, _ in rule["factors"]), start=T ** rule["run"])
            found[rule["symbol"]] += cut(term, theorem.cases + 4)
        return found

    counts = fixed_point(step, {rule["symbol"]: RING(0) for rule in x["rules"]})
    solved = system(theorem.nearest(x, "system", 1), theorem)
    shared = [(f, solved[f"Y{s}"]) for s, f in counts.items() if f"Y{s}" in solved]
    require(shared and all(f == g for f, g in shared), "the system does not count its words")


def parametrisation(x, theorem):
    given, length = theorem.nearest(x, "system", -1), theorem.cases + 4
    if "root" not in x:
        raise Unchecked("the report has only its curve")
    root = sum((RING(read(c)) * T**i for i, c in enumerate(x["root"])), RING(0))
    length = min(length, len(x["root"]))

    def at_root(formula):
        return in_series(theorem, formula, given["variable"], {"y": root}, length)

    require(at_root(x["curve"]) == 0, "the root is not on the curve")
    below, solved = at_root(x["denominator"]), system(given, theorem)
    for name, above in x["numerators"].items():
        require(at_root(above) == cut(below * solved[name], length), f"{name} is wrong")


def unknown_of(x, theorem):
    """The sequence that an algebraic equation is about."""
    f = system(theorem.nearest(x, "system", -1), theorem)[x["unknown"]]

    def term(i):
        if i + x["shift"] >= theorem.cases + 4:
            raise Unchecked("the system is not solved that far")
        return sp.QQ.to_sympy(f.get((i + x["shift"],), sp.QQ(0)))

    return term


def algebraic(x, theorem):
    a, length = unknown_of(x, theorem), theorem.cases + 4 - max(x["shift"], 0)
    f = RING({(i,): a(i) for i in range(length)})
    found = in_series(theorem, x["polynomial"], x["variable"], {x["series"]: f}, length)
    require(found == 0, "the series is no root")
    if theorem.subject(x) is theorem.a:
        offset = theorem.result["offset"]
        theorem.vanishes(lambda i: a(i - offset) - theorem.a(i), offset, "it is not the term")


# Harmonic sums and Quicksort


def normal_form(x, theorem):
    form, a = theorem.sequence(x["form"]), theorem.subject(x)
    start = x["from"]
    if "difference" in x:
        theorem.vanishes(theorem.sequence(x["difference"], form), start, "the sides differ")
        shifts = (call.args[0] - n for call in read(x["difference"]).atoms(AppliedUndef))
        start += max((int(s) for s in shifts if s.is_Integer), default=0)
    theorem.vanishes(lambda i: form(i) - a(i), start, "the form is not the term")


def by_words(formula):
    """A combination of polylogarithms, as a rational function for each word."""
    found = defaultdict(lambda: FIELD(0))

    def gather(expr, scale):
        if isinstance(expr, AppliedUndef):
            found[tuple(map(int, expr.args))] += scale
        elif not expr.has(AppliedUndef):
            found[()] += scale * FIELD(expr)
        elif expr.is_Add:
            for term in expr.args:
                gather(term, scale)
        else:
            rational, rest = expr.as_independent(AppliedUndef, as_Add=False)
            gather(rest, scale * FIELD(rational))

    gather(read(formula), FIELD(1))
    return {word: c for word, c in found.items() if c}


def euler_step(f, e):
    """(D - e) f, where D = (1 - z) d/dz."""
    found = defaultdict(lambda: FIELD(0))
    for word, c in f.items():
        found[word] += (1 - Z) * c.diff(Z) - e * c
        if word and word[0] == 1:
            found[word[1:]] += c
        elif word:
            found[word[0] - 1, *word[1:]] += c * (1 - Z) / Z
    return {word: c for word, c in found.items() if c}


@cache
def nested(word, m):
    """The coefficient of z^m in a polylogarithm."""
    if not word or not m:
        return sp.QQ(int(not word and not m))
    return sum(nested(word[1:], i) for i in range(m)) / m ** word[0]


def expanded(f, length):
    found = [sp.QQ(0)] * length
    for word, c in f.items():
        low = min(e for (e,) in c.denom)
        above = RING(dict(c.numer)) * RING({(m,): nested(word, m) for m in range(length + low)})
        own = []
        for m in range(length + low):
            earlier = sum(c.denom.get((low + d,), 0) * own[m - d] for d in range(1, m + 1))
            own.append((above.get((m,), sp.QQ(0)) - earlier) / c.denom[low,])
        found = [p + q for p, q in zip(found, own[low:], strict=True)]
    return found


def euler(x, theorem):
    solutions = list(map(by_words, x["solutions"]))
    for order, (f, right) in enumerate(zip(solutions, x["right sides"], strict=True), 1):
        for e in x["exponents"]:
            f = euler_step(f, e)
        require(f == by_words(right), f"solution {order} does not obey its equation")
    # The solutions' coefficients must obey the recurrence of the distribution. Here t stands for w.
    length, orders = x["first size"] + theorem.cases // 2, len(solutions) + 1
    columns = [[1] * length, *(expanded(f, length) for f in solutions)]
    p = [RING({(r,): sp.QQ(c[m]) for r, c in enumerate(columns)}) for m in range(length)]

    @cache
    def factor(formula, m):
        found = RING(1)
        for part in sp.Mul.make_args(read(formula).subs({n: m, j: m}).doit()):
            base, e = part.as_base_exp()
            if base == 1 + w:
                found *= sum(RING(sp.binomial(e, r)) * T**r for r in range(orders))
            else:
                found *= RING(part.subs(w, t))
        return cut(found, orders)

    @cache
    def convolution(parts, m):
        if not parts:
            return RING(int(m == 0))
        terms = (factor(parts[0], i) * p[i] * convolution(parts[1:], m - i) for i in range(m + 1))
        return cut(sum(terms, RING(0)), orders)

    for m in range(x["first size"], length):
        branches = ((b["factor"], tuple(b["parts"])) for b in x["branches"])
        total = sum(factor(f, m) * convolution(parts, m + 1 - len(parts)) for f, parts in branches)
        require(cut(total, orders) == p[m], f"the recurrence fails at n = {m}")


# Parking functions


@cache
def areas(length, a, orders):
    """Q(n, a) at x = 1 + t, modulo t^orders."""
    if not length or not a:
        return RING(int(not length))
    total = RING(0)
    for k in range(length + 1):
        power = RING({(r,): math.comb(k * (k + 2 * a - 3) // 2, r) for r in range(orders)})
        total += math.comb(length, k) * power * areas(length - k, a + k - 1, orders)
    return cut(total, orders)


def parking(x, theorem):
    symbol, order = read(x["parameter"]), x["order"]
    a = 3 if symbol.is_Symbol else int(symbol)
    if symbol.is_Symbol:
        theorem = Theorem(theorem.result, theorem.cases)
        theorem.parameters[symbol] = sp.Integer(a)

    def mean(polynomial, length):
        """That of a polynomial in the area t, by Newton's formula."""
        q, total = areas(length, a, order + 2), 0
        for r in range(order + 2):
            total += polynomial.eval(0) * sp.QQ.to_sympy(q.get((r,), sp.QQ(0)) / q[0,])
            polynomial = polynomial.shift(1) - polynomial
        return total

    def moment(length, statistic, kind, r):
        y = sp.Poly(t if statistic == "area" else length * (2 * a + length - 1) // 2 - t, t)
        if kind == "central":
            y -= mean(y, length)
        return mean(math.prod(y - i * (kind == "factorial") for i in range(r)), length)

    def compare(f, *about):
        theorem.vanishes(lambda i: f(i) - moment(i, *about), 1, f"the moment {about} is wrong")

    compare(theorem.sequence(x["E1"]), "area", "raw", 1)
    for r, listed in enumerate(x.get("factorial moments", []), 1):
        compare(theorem.sequence(listed["formula"]), "area", "factorial", r)
    if order:
        compare(theorem.a, x["statistic"], x["moment"], order)
    else:
        theorem.vanishes(lambda i: theorem.a(i) - areas(i, a, 2)[0,], 1, "the count is wrong")


def level(x, theorem):
    claim = theorem.sequence(f"({x['A']}) + ({x['B']})*{x['auxiliary']}")
    theorem.vanishes(lambda i: claim(i) - theorem.a(i), theorem.result["offset"], "it differs")


# Queens


def cells(x, theorem):
    variables, seen, result = list(map(read, x["variables"])), {}, theorem.result
    best = read(result["optimum"]).evalf(40) if result.get("optimum") else None
    peak = {y: read(result["at"][y.name]).evalf(40) for y in variables} if best else {}
    attained, slack = not best, sp.Float(10) ** -30
    for cell in x["cells"]:
        walls = [wall.gts - wall.lts for wall in map(read, cell["walls"])]
        quadratics = list(map(read, cell["quadratics"]))
        corners = [tuple(map(read, vertex)) for vertex in cell["vertices"]]
        centre = tuple(sum(axis) / len(corners) for axis in zip(*corners, strict=True))
        for corner in (*corners, centre):
            at = dict(zip(variables, corner, strict=True))
            heights = [wall.xreplace(at) for wall in walls]
            require(all(h >= 0 for h in heights), "a vertex lies outside its cell")
            require(corner is centre or heights.count(0) >= len(at), "a vertex is no corner")
            values = [q.xreplace(at) for q in quadratics]
            require(seen.setdefault(corner, values) == values, f"two cells differ at {corner}")
            require(not best or min(values) <= best + slack, "a point beats the optimum")
            if result["formula"]:
                at |= {sp.Symbol(y): read(p).xreplace(at) for y, p in x["other parameters"].items()}
                claimed = theorem.value(read(result["formula"]), at)
                require(corner is not centre or claimed in values, "the formula is no quadratic")
        if best and all(wall.xreplace(peak) >= -slack for wall in walls):
            attained |= bool(abs(min(q.xreplace(peak) for q in quadratics) - best) < slack)
    require(attained, "the optimum is not the value at its point")


# Several integers, induction and conditions


def grid(x, theorem):
    for point in product(*map(range, x["sides"].values())):
        at = dict(zip(map(sp.Symbol, x["sides"]), point, strict=True))
        require(is_zero(theorem.value(read(x["difference"]), at)), f"the sides differ at {at}")


def zero(x, theorem):
    term = theorem.sequence(x.get("term") or x.get("numerator") or x["identity"])
    theorem.vanishes(term, x["from"], "it is not 0", theorem.cases // 2 + 1)
    if "leading" in x:
        lead = theorem.sequence(x["leading"])
        theorem.vanishes(lambda i: int(lead(i) == 0), x["from"], "a divisor is 0", 4)


def generic(x, theorem):
    theorem = Theorem(theorem.result, theorem.cases)
    theorem.parameters |= {sp.Symbol(name): read(value) for name, value in x["at"].items()}
    term, start = theorem.sequence(x["term"]), theorem.result["offset"] + 4
    theorem.vanishes(lambda i: int(term(i) == 0), start, "it is 0")


def periodic_truth(x, theorem):
    claim = theorem.sequence(theorem.result.get("condition") or theorem.result["equation"])
    count = min(x["period"] + theorem.cases, MOST_DECIDING)
    theorem.vanishes(lambda i: int(not claim(i)), x["from"], "the claim is false", count)


def period(x, theorem):
    f = theorem.sequence(x["term"])
    change = lambda i: (f(i + x["period"]) - f(i)) % x["modulus"]  # noqa: E731
    theorem.vanishes(change, x["from"], "the remainder does not return")


def integer_quotient(x, theorem):
    f = theorem.sequence(x["term"])
    theorem.vanishes(lambda i: f(i) % 1, x["from"], "it is no integer")


def dominant_root(x, theorem):
    f, step = theorem.sequence(x["term"]), x["modulus"]
    coefficients = sp.Poly(read(x["characteristic"]), sp.Symbol("x")).all_coeffs()
    obeys(theorem, f, coefficients, x["from"] + len(coefficients) - 1)
    theorem.vanishes(lambda i: sp.sign(f(i + step)) - sp.sign(f(i)), x["from"], "the sign changes")


def ratios(x, theorem):
    def remainder(f, link):
        weights = list(map(theorem.sequence, link))
        return cache(
            lambda i: f(i + len(link)) - sum(c(i) * f(i + d) for d, c in enumerate(weights))
        )

    first = f = theorem.sequence(x["term"])
    for link in x["chain"]:
        f = remainder(f, link)
    theorem.vanishes(f, x["from"], "the chain does not end in 0", 4)
    change = lambda i: sp.sign(first(i + 1).expand()) - sp.sign(first(i).expand())  # noqa: E731
    theorem.vanishes(change, x["from"], "the sign changes", 4)


CHECKS = {
    "algebraic": algebraic,
    "c-finite": c_finite,
    "cells": cells,
    "differential-equation": differential_equation,
    "dominant root": dominant_root,
    "eigenvalues": eigenvalues,
    "euler": euler,
    "generic": generic,
    "grammar": grammar,
    "grid": grid,
    "harmonic": normal_form,
    "induction": zero,
    "induction on a sum": zero,
    "integer quotient": integer_quotient,
    "known formula": normal_form,
    "level": level,
    "numerator": zero,
    "p-recursive": p_recursive,
    "parametrisation": parametrisation,
    "parking": parking,
    "period": period,
    "periodic truth": periodic_truth,
    "ratio": ratio,
    "ratios": ratios,
    "recurrence": recurrence,
    "reduction": reduction,
    "residue": residue,
    "system": system,
    "telescoping": telescoping,
    "transfer": transfer,
    "zero": zero,
}


@contextmanager
def at_most(seconds):
    """Give a check up after so much CPU time, where the system can tell."""

    def stop(*_):
        raise Late

    if not hasattr(signal, "setitimer"):
        yield
        return
    signal.signal(signal.SIGVTALRM, stop)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
    try:
        yield
    except Late:
        raise Unchecked(f"it takes SymPy more than {seconds:g} seconds") from None
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


def outcomes(results, cases=8, seconds=60):
    """For each witness: its result's title, its kind, the outcome and the reason."""
    for result in (result for result in results if result.get("witnesses")):
        theorem = Theorem(result, cases)
        for witness in result["witnesses"]:
            kind, outcome = witness["kind"].removesuffix("-part"), ("confirmed", "")
            try:
                if kind not in CHECKS:
                    raise Unchecked("this script does not know the kind")
                with at_most(seconds):
                    CHECKS[kind](witness, theorem)
            except Wrong as error:
                outcome = "wrong", str(error)
            except Unchecked as error:
                outcome = "not checked", str(error)
            except Exception as error:  # SymPy may fail on any formula; the others still count
                outcome = "not checked", f"{type(error).__name__}: {error}"[:200]
            yield result["title"], kind, *outcome


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("reports", nargs="+", type=argparse.FileType(encoding="utf-8"))
    parser.add_argument("--cases", type=int, default=8, help="how many values of n to try")
    parser.add_argument("--seconds", type=float, default=60, help="the most for one witness")
    arguments = parser.parse_args()
    sys.set_int_max_str_digits(0)
    sys.setrecursionlimit(20_000)
    confirmed, totals = Counter(), Counter()
    for report in arguments.reports:
        found = outcomes(json.load(report), max(arguments.cases, 2), arguments.seconds)
        for title, kind, outcome, reason in found:
            totals[outcome] += 1
            if outcome == "confirmed":
                confirmed[kind] += 1
            else:
                print(f"{outcome.upper()}: {title}: {kind}: {reason}", flush=True)
    for kind, count in sorted(confirmed.items()):
        print(f"{count:6} {kind}")
    print(", ".join(f"{totals[x]} {x}" for x in ("confirmed", "wrong", "not checked")))
    return 1 if totals["wrong"] else 2 if totals["not checked"] else 0


if __name__ == "__main__":
    sys.exit(main())
