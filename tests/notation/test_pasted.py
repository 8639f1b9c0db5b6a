"""Text pasted from programs and papers, where a near miss would be a theorem about other input."""

from math import comb, prod

import pytest

import nzero
from nzero.errors import BadInput
from nzero.language import evaluate, plain
from nzero.notation import parse, read_line


def settled(term, claim):
    return nzero.prove({"problem": "formula", "params": {"term": term}, "claim": claim})


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("sum(comb(n, k)**2 for k in range(n+1))", lambda n: comb(2 * n, n)),
        ("sum([2^k for k in (1..n)])", lambda n: 2 ** (n + 1) - 2),
        ("add(k for k in [2..n])", lambda n: sum(range(2, n + 1))),
        ("sum(k for k in range(1, n, 3))", lambda n: sum(range(1, n, 3))),
        ("sum(k for k in range(n, 1, -2))", lambda n: sum(range(n, 1, -2))),
        ("sum(k for k in range(n//2 + 1)) + 1", lambda n: sum(range(n // 2 + 1)) + 1),
        ("math.prod(k for k in range(n) if k % 2)", lambda n: prod(range(1, n, 2))),
        (
            "sum(i*j**2 for i in range(n) if i != 2 for j in range(i))",
            lambda n: sum(i * j**2 for i in range(n) if i != 2 for j in range(i)),
        ),
        ("sum(sum(1 for j in range(k)) for k in range(n))", lambda n: comb(n, 2)),
        ("sp.Sum(sp.binomial(n, k), (k, 0, n)).doit()", lambda n: 2**n),
        ("sum('binomial(n,k)', 'k'=0..n);", lambda n: 2**n),
        ("sum(k, k, 0, n)$", lambda n: comb(n + 1, 2)),
        ("combinat[binomial](n, 2) + pow(2, n)", lambda n: comb(n, 2) + 2**n),
        ("polcoeff((1+x)^n, 2)", lambda n: comb(n, 2)),
        ("round((n+3)^2/12)", lambda n: round((n + 3) ** 2 / 12)),
        (r"\binom{n}{2} \tag{4}", lambda n: comb(n, 2)),
        ("(n > 2)(n < 5)", lambda n: int(2 < n < 5)),
        ("n(n > 2) + Sum(k(k > 1), (k, 0, 2))", lambda n: n * (n > 2) + 2),
        ("n and 1", lambda n: int(n > 0)),
        ("n % 3 == 0 or 2", lambda n: int(n % 3 != 1)),
        ("ceiling(n/3) + ceiling(sqrt(2))", lambda n: -(-n // 3) + 2),
    ],
)
def test_values(text, meaning):
    assert [evaluate(parse(text), {"n": n}) for n in range(9)] == list(map(meaning, range(9)))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Sum_k=0..n k", "braces"),
        ("sum(k if k > 1 else 0 for k in range(n))", "write the term"),
        ("sum(k for k in range(0, n, n))", "a number as step"),
        ("round(n/2)", "half"),
        ("[x^n] e^2x", "exponent"),
        ("C(n, 2) +- 1", "two formulas"),
        (r"\frac{n^{(3)}}{6}", "rising factorial"),
        (r"n \cdot 2^{n} \quad (2)", "label"),
        ("n > 2 or 1", "no condition"),
        ("Subfactorial[n]", "list functions"),
        ("Mod(1, x)", "not x;"),
        ("Mod(x, 2)", "not x;"),
        ("ceiling(x)", "not x;"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(BadInput, match=cause):
        evaluate(parse(text), {"n": 1})


@pytest.mark.parametrize(
    ("term", "claim", "status"),
    [
        ("n", "a(n) = 0 or 1", "refuted"),
        ("n % 2", "a(n) = 0 or 1", "proved"),
        ("n", "3 | a(n)", "refuted"),
        ("3*n", "3 | a(n)", "proved"),
        ("n", "a(n) is divisible by 3", "refuted"),
        ("Max(n % 3, 1)", "a(n) = 1 if n mod 3 = 0 or 1", "proved"),
    ],
)
def test_a_number_is_no_truth_value(term, claim, status):
    assert settled(term, claim).status == status


@pytest.mark.parametrize(
    "text",
    [
        "a(n) = n or n + 1",
        "n | a(n)",
        "a(n) = n (conjectured for primes)",
        "a(n) = n (conjectured, up to sign)",
        "a(n) = n (correct from the third term on)",
        "a(n) = n for n = 1, 3, ...",
        "a(n) = n for n = 1, 2, ..., 9",
        "a(n) = n for n = 1, 2, ..., m",
    ],
)
def test_a_line_in_doubt(text):
    with pytest.raises(BadInput):
        read_line(text)


@pytest.mark.parametrize(
    "tail",
    [
        "[Ann Name, May 01 2020]",
        "- _A. Name_, May 01 2020, corrected by _B. Name_, May 02 2020",
        "- _A. Name_, May 01 2020 [a call of f(n, k) verifies this. - _B. Name_, May 02 2020 ]",
        "[adapted to the offset by _B. Name_, May 02 2020]",
    ],
)
def test_signatures(tail):
    assert read_line(f"a(n) = n. {tail}").clauses == read_line("a(n) = n").clauses


@pytest.mark.parametrize(
    "equation",
    [
        "RSolve[{f[n] == n f[n-1], f[0] == 1}, f[n], n]",
        "rsolve({f(n) = n*f(n-1), f(0) = 1}, f(n));",
        "f[0]: 1; f[n] := n*f[n-1];",
        "a(0) = 1; thereafter a(n) = na(n-1).",
        "T(N) = N T(N-1), T(0) = 1",
        "a(n) = if(n < 2, 1, n*a(n-1))",
        r"a_n = \begin{cases} 1 & n = 0 \\ n a_{n-1} & \text{otherwise} \end{cases}",
        "a\u2099 = n a\u2099\u208b\u2081, a\u2080 = 1",
        "C_N = N*C_{N-1}, C_0 = 1",
        r"u_0 = 1, \quad u_n = n u_{n-1} \quad (n = 1, 2, \ldots)",
    ],
)
def test_recurrences(equation):
    spec = {"problem": "recurrence", "params": {"equation": equation}}
    assert nzero.terms(spec, count=5) == [1, 1, 2, 6, 24]


@pytest.mark.parametrize("claim", ["a(2) = 3", "a(n) = n for n > 4, with a(2) = 3"])
def test_a_stated_value_fails_at_its_own_index(claim):
    assert "at n = 2: a(2) is 2, but the claim gives 3" in str(settled("n", claim))


@pytest.mark.parametrize(
    ("text", "read"),
    [
        ("e^2x", "e^2*x"),
        ("1 +- n", "1 - n"),
        ("n2^n", "n2^n"),
        ("multinomial(2n, n, n)", "multinomial(2*n, n, n)"),
    ],
)
def test_nzeros_own_notation_says_how_it_reads_a_doubt(text, read):
    with pytest.warns(UserWarning, match="is read"):
        assert plain(parse(text)) == read


@pytest.mark.parametrize(
    "term",
    [
        "Sum[Binomial[n, k], {k, 0, n}] == 2^n",
        "def f(n): return sum(comb(n, k) for k in range(n + 1)) # _A. Name_, May 01 2020",
        "lambda m: 2**m",
        "n -> 2^n;",
        r"a(n) = sum(k=0, n, binomial(n, k)); \\ _A. Name_, May 01 2020",
    ],
)
def test_programs_as_terms(term):
    assert nzero.terms(term=term, count=4) == [1, 2, 4, 8]


def test_a_pasted_identity_is_no_truth_value():
    with pytest.raises(BadInput, match="contradicts itself"):
        nzero.terms(term=r"\sum_{k=0}^n (-1)^k \binom{n}{k} = 0")


def test_a_base_case_gives_the_first_n():
    spec = {"problem": "recurrence", "params": {"equation": "T(n) = if(n == 1, 5, T(n-1) + n)"}}
    assert nzero.terms(spec, count=3) == [5, 7, 10]


def test_hyper_prints_its_lists():
    text = "hyper([-n, n + 1], [1], -1)"
    assert plain(parse(text)) == text


def test_a_range_of_n_points_to_from():
    with pytest.raises(BadInput, match="`from`"):
        nzero.prove("problem: formula\nparams: {term: n}\nfor: {n: 0..oo}")


@pytest.mark.parametrize(
    ("problem", "key", "text", "index"),
    [
        ("formula", "term", "a(n) = n; a(n) = 0 for n > 40", 41),
        ("formula", "term", "a(n) = n; a(41*n + 40) = 0", 40),
        ("formula", "term", "a(n) = n for n <= 100; a(n) = 0 for n >= 100", 100),
        ("recurrence", "equation", "a(0) = 1; a(n) = 2*a(n-1); a(n) = 0 for n > 60", 61),
    ],
)
def test_a_late_exception_to_a_definition_is_refused(problem, key, text, index):
    with pytest.raises(nzero.BadInput, match=rf"two cases give a\({index}\)"):
        nzero.prove({"problem": problem, "params": {key: text}})
