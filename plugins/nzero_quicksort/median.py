"""The mean of Variant V when its pivot rule is used in the first partition only."""

from nzero.language import Expr, Iterated, N, Num, Sym, add, call, substitute
from nzero.plugin import Bound, Lemma, Step
from nzero.routes.harmonic import Form
from nzero.routes.precursive import formula_bound

FOLDING = Lemma(
    "The mean of Variant V",
    "Let m(i) be the mean of Variant IV, let f(k) = k + 1 - n/k + 2 m(k - 1), and let"
    " w(k) = 4 min(k, n + 1 - k) - 3. For n >= 2, n (n - 1) a(n) is the sum of w(k) f(k) over"
    " k = 1..n, less 1, and less f((n + 1)/2) if n is odd.",
    "The rank k has the chance w(k)/(n (n - 1)), except that the median's w is less by 1. Its mean"
    " toll is k - (k - 1)/(n + 1 - k), except that at k = n it is less by 1, where w = 1. The"
    " sublists add m(k - 1) + m(n - k). The chances are the same at k and n + 1 - k, so m(n - k)"
    " may be replaced by m(k - 1), and (k - 1)/(n + 1 - k) by n/k - 1.",
)


def top_level_bound(lower: Form, head: list[Expr], why: Step) -> Bound:
    """The bound of the mean. Variant IV's is `head` at first and then `lower`, by `why`."""
    k, half = Sym("k"), call("floor", N / 2)

    def f(rank: Expr, mean: Expr | None = None) -> Expr:
        mean = mean or substitute(lower.expression(), {"n": rank - 1})
        return rank + 1 - N / rank + 2 * mean

    total = add(
        *((4 * i - 3) * f(Num(i), mean) for i, mean in enumerate(head, 1)),
        Iterated("Sum", (4 * k - 3) * f(k), "k", Num(len(head) + 1), half),
        Iterated("Sum", (4 * (N - k) + 1) * f(k), "k", half + 1, N),
        -call("Mod", N, 2) * f(half + 1) - 1,
    )
    mean, start = total / (N * (N - 1)), max(2 * len(head), 2)
    bound = formula_bound(mean, start)
    text = (
        "Cut at the median, the sum over the pivot's rank gives ",
        call("Eq", call("a", N), mean),
    )
    folded = Step("partition", (*text, " for ", call("Ge", N, start), "."), (why,), FOLDING)
    closure = bound.derivation
    premises = (folded, *closure.premises)
    return Bound(bound.space, Step(closure.rule, closure.text, premises, closure.lemma))
