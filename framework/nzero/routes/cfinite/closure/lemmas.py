"""The closure rules as a report states them. docs/proofs/c-finite.md has them in full."""

from nzero.kernel.space import Lemma

CLOSURE = Lemma(
    "Sums and products of C-finite sequences",
    "Call a function of integer variables regular if it is a sum of products of terms v^j r^v,"
    " one for each variable v, and call the number of pairs (j, r) that may occur for v its order"
    " in v. Polynomials, powers and Fibonacci numbers of a linear index are regular. So are sums"
    " and products of regular functions: a sum has the roots r of both, and a product has the"
    " products of the roots, with the degrees j added. A regular function of order d in n alone"
    " obeys a linear recurrence of order d with constant coefficients.",
    "Multiply out the terms. The recurrence has each root r with multiplicity one more than its"
    " greatest degree j.",
)

SUMMATION = Lemma(
    "Sums with linear limits",
    "Let finitely many hyperplanes cut the integer points (x, k) into cells, on each of which f is"
    " regular. Then a sum of f over k, between limits that are linear in x up to a periodic part,"
    " is regular on the cells of finitely many hyperplanes in x. Its roots are those of f in x,"
    " times the roots of f in k raised to the slope of some hyperplane. The same holds for the"
    " sum of binomial(m, k) f over k = 0..m, with each root r in k replaced by 1 + r.",
    "Make f zero outside the limits. On each cell f has a regular antidifference G in k, with the"
    " same roots and, at the root 1 only, a degree that is one higher. So the sum is a signed sum"
    " of values of such G at the points where the hyperplanes cut the line of k. Each cut point is"
    " linear in x up to a periodic part, and their order is fixed on each cell of the hyperplanes"
    " where two of them meet. The binomial case follows by applying the binomial theorem to r^k"
    " and differentiating in r.",
)

ROUNDING = Lemma(
    "Floors and remainders",
    "The fractional part of a polynomial whose coefficients have the common denominator D has"
    " period D in each variable. The fractional part of a rational sequence that obeys a monic"
    " recurrence with integer coefficients is eventually periodic.",
    "Adding D to a variable changes the polynomial by an integer. In the second case the"
    " fractional parts of the last d terms take finitely many values and determine the next ones,"
    " so they repeat from their first return on.",
)

CASES = Lemma(
    "Cases",
    "A maximum, minimum, absolute value or case distinction between regular functions is regular"
    " on each cell and residue class on which the quantities that it compares keep their signs. A"
    " linear quantity keeps its sign on each side of a hyperplane. Let the recurrence of a"
    " sequence f be a product of operators R_1, ..., R_m, where R_i = 0 gives each term as a"
    " non-negative combination of the d_i before it. Then f keeps its sign from an index at which"
    " the next d_1 terms of f, d_2 terms of R_1 f, d_3 terms of R_2 R_1 f, and so on, all have one"
    " strict sign.",
    "Where the signs are fixed, one branch applies throughout, and the indicator of a residue"
    " class is regular. For the last claim, each term of a sequence g is a non-negative"
    " combination of earlier ones, plus a term of R_i g. So g keeps its sign if R_i g is 0 or keeps"
    " the same sign. Argue back from R_m ... R_1 f = 0.",
)

CONVOLUTION = Lemma(
    "Convolutions",
    "Let u and v be regular from the indices s and s' on. Then the sum of u(k) v(m - k) over"
    " k = 0..m is regular from m = s + s' on. It has the roots of both, and the multiplicities"
    " of a shared root add.",
    "The generating function of u is a polynomial of degree below s, plus a proper fraction whose"
    " denominator has a factor 1 - r t for each root r. So is that of v. Multiply the two.",
)

OF_RULE = {
    "sums": SUMMATION,
    "convolutions": CONVOLUTION,
    "floors": ROUNDING,
    "remainders": ROUNDING,
    "cases": CASES,
}
