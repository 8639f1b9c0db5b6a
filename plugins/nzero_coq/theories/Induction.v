(* A claim is true if the gap between its sides obeys a recurrence and starts with enough zeros. *)
From NZero Require Export Algebra.

Theorem by_induction (gap : Z -> Q) start late :
  (forall n, (start <= n <= late - 1)%Z -> gap n == 0) ->
  (forall n, (late <= n)%Z -> (forall m, (start <= m < n)%Z -> gap m == 0) -> gap n == 0) ->
  forall n, (start <= n)%Z -> gap n == 0.
Proof.
  intros early step. apply strong_induction. intros n ? before.
  destruct (Z_lt_le_dec n late); [apply early; lia|now apply step].
Qed.

Lemma no_gap x y : x - y == 0 -> x == y.
Proof. lra. Qed.

(* The two sides are one formula, about two sequences that agree wherever it reads them. *)
Ltac congruent agreement :=
  lazymatch goal with |- ?x == ?y =>
    tryif constr_eq x y then reflexivity else
    tryif descend then congruent agreement else
    lazymatch x with
    | Sum _ _ _ => apply Sum_ext; intros; congruent agreement
    | _ => apply agreement; lia
    end
  end.

(* The early cases are computed, with the sequence's terms from a table. *)
Ltac early_cases gap table :=
  lazymatch type of table with agree _ _ _ ?listed =>
  lazymatch goal with |- forall n, (?low <= n <= ?high)%Z -> _ =>
    intros n inside; transitivity (gap listed n);
    [unfold gap; congruent table
    |apply (same_on_agree low high (gap listed) (fun _ => 0)); [by_computation|exact inside]]
  end end.

Lemma nonzero_from (f : Z -> Q) start late :
  forallb (fun n => negb (Qeq_bool (f n) 0)) (range start (late - 1)) = true ->
  (forall n, (late <= n)%Z -> ~ f n == 0) -> forall n, (start <= n)%Z -> ~ f n == 0.
Proof.
  intros early later n ?. destruct (Z_lt_le_dec n late); [|auto].
  apply Qeq_bool_neq, negb_true_iff, (tested _ _ _ early). lia.
Qed.
