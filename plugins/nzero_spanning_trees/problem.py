"""From a spec's parameters to the sequence that they define."""

from attrs import evolve

from nzero.algebra import ONE, RationalFunction, Scalar, parameters_of, symbol
from nzero.plugin import BadInput, Sequence
from nzero_spanning_trees.counts import Count, PartitionCount, SpectralCount
from nzero_spanning_trees.family import Family
from nzero_spanning_trees.graphs import terminals_of
from nzero_spanning_trees.parameters import TreeParams
from nzero_spanning_trees.ratios import Moment, Resistance


def build(given: TreeParams) -> Sequence:
    family, count = family_of(given), _method(given)
    if given.moment is None and given.kind is not None:
        raise BadInput("`kind` needs a `moment`", key="kind")
    if given.moment is None and given.count != "resistance":
        return count(family)
    if given.moment and given.kind == "total" and given.count != "resistance":
        return count(family, given.moment)
    if not (family.has_positive_weight or _is_symbol(family.weight)):
        what = "a resistance" if given.moment is None else "a moment"
        raise BadInput(f"for {what}, the weight is a positive rational or a symbol", key="weight")
    if given.moment is None:
        return Resistance(family, count)
    if given.count == "resistance":
        raise BadInput("a resistance has no moments; count trees or two-forests", key="moment")
    if not family.never_empty:
        cause = "the terminals coincide at n = 1, where there is no forest to take a moment over"
        raise BadInput(cause, key="terminals")
    # A symbol only marks the vertical edges, as in the thesis; a number biases the choice.
    family = evolve(family, weight=ONE) if _is_symbol(family.weight) else family
    return Moment(family, count, given.moment, given.kind or "central")


def family_of(given: TreeParams) -> Family:
    if given.count == "trees" and given.terminals:
        raise BadInput("only two-forests and resistance have terminals", key="terminals")
    if taken := parameters_of([given.weight]) & {"n", "X", "trees", "forests"}:
        raise BadInput(f"the weight cannot hold the name {min(taken)}", key="weight")
    terminals = None if given.count == "trees" else terminals_of(given.graph, given.terminals)
    return Family(given.graph, given.product, terminals, given.weight)


def _method(given: TreeParams) -> type[Count]:
    if given.product == "strong" and given.method == "eigenvalues":
        raise BadInput("the strong product needs the method `partitions`", key="method")
    by_partitions = given.product == "strong" or given.method == "partitions"
    return PartitionCount if by_partitions else SpectralCount


def _is_symbol(weight: Scalar) -> bool:
    return isinstance(weight, RationalFunction) and weight == symbol(min(weight.names))
