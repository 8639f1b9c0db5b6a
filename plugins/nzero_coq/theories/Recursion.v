(* A rule that gives each term from the earlier ones defines one sequence, and only one. *)
From NZero Require Export Induction.

Section Recursion.
  Variables (first : Z) (next : (Z -> Q) -> Z -> Q).

  Definition causal : Prop :=
    forall a b n, (first <= n)%Z -> agree first (n - 1) a b -> next a n == next b n.

  Definition obeys (a : Z -> Q) : Prop := forall n, (first <= n)%Z -> a n == next a n.

  Hypothesis is_causal : causal.

  (* Each round of the rule settles one more term. *)
  Let round (count : nat) : Z -> Q := Nat.iter count next (fun _ => 0).

  Lemma rounds_settle : forall n, (first <= n)%Z -> forall i j,
    (n - first < Z.of_nat i)%Z -> (n - first < Z.of_nat j)%Z -> round i n == round j n.
  Proof.
    refine (strong_induction _ _ _). intros n ? before [|i] [|j] ? ?; try lia.
    apply is_causal; [trivial|]. intros m ?. apply (before m ltac:(lia) i j); lia.
  Qed.

  Theorem recursion_exists : exists a, obeys a.
  Proof.
    exists (fun n => round (S (Z.to_nat (n - first))) n). intros n ?.
    apply is_causal; [trivial|]. intros m ?. apply (rounds_settle m ltac:(lia) (Z.to_nat _)); lia.
  Qed.

  Theorem recursion_table a last table :
    obeys a -> same_on first last table (next table) = true -> agree first last a table.
  Proof.
    intros obeyed tabled%same_on_agree n [low high]. revert n low high.
    refine (strong_induction _ _ _). intros n ? before ?. rewrite (obeyed n), (tabled n) by lia.
    apply is_causal; [trivial|]. intros m ?. apply before; lia.
  Qed.
End Recursion.

(* A rule that starts from initial terms, and then solves lead(n) a(n + top) + rest(a, n) = 0. *)
Section Equation.
  Variables (first top : Z) (initial : list Q) (lead : Z -> Q) (rest : (Z -> Q) -> Z -> Q).
  Let given := (first + Z.of_nat (length initial))%Z.

  Definition solving (a : Z -> Q) (n : Z) : Q :=
    if (n <? given)%Z then listed first initial n else - rest a (n - top) / lead (n - top).

  Lemma solving_causal :
    (forall a b n, (given - top <= n)%Z -> agree first (n + top - 1) a b -> rest a n == rest b n) ->
    causal first solving.
  Proof.
    intros earlier a b n ? same. unfold solving. destruct (Z.ltb_spec n given); [reflexivity|].
    rewrite (earlier a b); [reflexivity|lia|now rewrite Z.sub_add].
  Qed.

  Lemma solving_obeyed a : (forall n, (given - top <= n)%Z -> ~ lead n == 0) ->
    obeys first solving a <->
    begins a first initial /\
    forall n, (given - top <= n)%Z -> lead n * a (n + top)%Z + rest a n == 0.
  Proof.
    intro nonzero. rewrite begins_agree. fold given. unfold obeys, solving. split.
    - intro obeyed. split; intros n ?; rewrite obeyed by lia.
      + now rewrite (proj2 (Z.ltb_lt _ _)) by lia.
      + rewrite (proj2 (Z.ltb_ge _ _)), Z.add_simpl_r by lia. field. auto.
    - intros [begun equation] n ?. destruct (Z.ltb_spec n given); [apply begun; lia|].
      specialize (equation (n - top)%Z ltac:(lia)). rewrite Z.sub_add in equation.
      specialize (nonzero (n - top)%Z ltac:(lia)). apply (solved _ equation nonzero). now field.
  Qed.

  (* `holds a n` is the equation as its author wrote it. It has a solution, and every solution
     agrees with a table that obeys the rule. *)
  Definition determines (holds : (Z -> Q) -> Z -> Prop) : Prop :=
    let defined a := begins a first initial /\ forall n, (given - top <= n)%Z -> holds a n in
    (exists a, defined a) /\
    forall a last table,
      defined a -> same_on first last table (solving table) = true -> agree first last a table.

  Theorem well_defined (holds : (Z -> Q) -> Z -> Prop) :
    (forall a n, exists m, m = (n + top)%Z /\ (holds a n <-> lead n * a m + rest a n == 0)) ->
    (forall n, (given - top <= n)%Z -> ~ lead n == 0) ->
    (forall a b n, (given - top <= n)%Z -> agree first (n + top - 1) a b -> rest a n == rest b n) ->
    determines holds.
  Proof.
    intros written nonzero earlier%solving_causal. unfold determines.
    assert (same : forall a n, holds a n <-> lead n * a (n + top)%Z + rest a n == 0).
    { intros a n. now destruct (written a n) as (m & <- & ?). }
    assert (obeyed : forall a, obeys first solving a <->
              begins a first initial /\ forall n, (given - top <= n)%Z -> holds a n).
    { intro a. setoid_rewrite same. now apply solving_obeyed. }
    setoid_rewrite <- obeyed. split; [now apply recursion_exists|now apply recursion_table].
  Qed.
End Equation.

Lemma same_equation left right x : x == left - right -> (left == right <-> x == 0).
Proof. lra. Qed.
