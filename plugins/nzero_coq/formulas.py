"""A sequence that is given by a formula."""

from nzero.kernel import Formula
from nzero.language import N, call
from nzero.plugin import Result, Sequence
from nzero_coq.printing import Values
from nzero_coq.setting import Script, Setting, tabled
from nzero_coq.sums import with_named_sums
from nzero_coq.syntax import Refused, require_known


def setting(result: Result, sequence: Sequence) -> Setting:
    require_known(result.spec.params, {"term", "offset"})
    if not (sequence.defined_by and type(sequence.defined_by.statement) is Formula):
        raise Refused("the definition is not one formula")
    term, offset = sequence.defined_by.statement.expr, sequence.offset
    definition = f"Definition a (n : Z) : Q := {Values().show(term)}."
    script = Script()
    named = with_named_sums(term, script, offset)
    script.law("a", call("a", N), named, offset, ["intros _. exact (Qeq_refl (a n))."], range(1))
    steps = ["apply same_on_agree. by_computation."]
    return Setting(definition, script, lambda terms: tabled(offset, terms, steps))
