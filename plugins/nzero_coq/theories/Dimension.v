(* The N0 principle. Take N sequences, where each one's next term is a fixed linear combination of
   the present terms of all. If one of them starts with N zeros, it is zero throughout.

   Elimination finds a relation between the first N + 1 terms that all N sequences obey. The
   relation passes on from n to n + 1, so it is a recurrence of order at most N. *)
From NZero Require Export Totals.
Local Open Scope Z_scope.

(* A relation is given by its coefficients. *)
Definition relation := nat -> Z.
Definition below (d : nat) (c : relation) := forall j, (d <= j)%nat -> c j = 0.
Definition mix (x : Z) (c : relation) (y : Z) (c' : relation) : relation :=
  fun j => x * c j + y * c' j.

(* `good` holds of so many relations, whose degrees are all different and less than d. *)
Inductive staircase (good : relation -> Prop) : nat -> nat -> Prop :=
| no_stair d : staircase good d 0
| gap d count : staircase good d count -> staircase good (S d) count
| stair d count c : staircase good d count -> good c -> c d <> 0 -> below (S d) c ->
    staircase good (S d) (S count).

Section Elimination.
  Variables (good better : relation -> Prop) (error : relation -> Z).
  Hypothesis good_mix : forall x c y c', good c -> good c' -> good (mix x c y c').
  Hypothesis error_mix : forall x c y c', error (mix x c y c') = x * error c + y * error c'.
  Hypothesis improved : forall c, good c -> error c = 0 -> better c.

  (* One more linear condition costs at most one stair: the lowest that breaks it, the pivot. *)
  Lemma eliminate d count : staircase good d count ->
    staircase better d count \/
    exists pivot rest,
      count = S rest /\ staircase better d rest /\ good pivot /\ error pivot <> 0 /\ below d pivot.
  Proof.
    induction 1 as [d|d count _ IH|d count c _ IH is_good top degree].
    - left. constructor.
    - destruct IH as [kept|(pivot & rest & -> & kept & ? & ? & low)]; [left; now apply gap|].
      right. exists pivot, rest. repeat split; auto using gap. intros j ?. apply low. lia.
    - destruct IH as [kept|(pivot & rest & -> & kept & ? & ? & low)].
      + destruct (Z.eq_dec (error c) 0); [left; eauto using stair|].
        right. exists c, count. auto using gap.
      + right. exists pivot, (S rest). repeat split; auto; [|intros j ?; apply low; lia].
        apply (stair _ _ _ (mix (error pivot) c (- error c) pivot) kept).
        * apply improved; [auto|]. rewrite error_mix. ring.
        * unfold mix. rewrite (low d) by lia. nia.
        * intros j ?. unfold mix. rewrite degree, low by lia. ring.
  Qed.
End Elimination.

Lemma top_stair good d count : staircase good d (S count) ->
  exists c degree, good c /\ (degree < d)%nat /\ c degree <> 0 /\ below (S degree) c.
Proof.
  induction d as [|d IH]; intro stairs; inversion stairs as [|? ? lower|? ? c]; subst.
  - destruct (IH lower) as (c & degree & ? & ? & ?). exists c, degree. auto.
  - exists c, d. auto.
Qed.

Section System.
  Variables (X : Type) (f : X -> nat -> Z) (next : X -> list (X * Z)) (states : list X).
  Hypothesis step : forall x n, f x (S n) = weighted (fun y => f y n) (next x).
  Hypothesis others : forall x, In x states \/ forall n, f x n = 0.
  Let N := length states.

  Let applied (x : X) (n : nat) (c : relation) := total (fun j => c j * f x (j + n)) (seq 0 (S N)).

  Lemma applied_mix s n x c y c' :
    applied s n (mix x c y c') = x * applied s n c + y * applied s n c'.
  Proof.
    unfold applied, mix. rewrite <- !total_scale, <- total_add. apply total_ext. intros. ring.
  Qed.

  Lemma common_relations some :
    exists count, (S N <= count + length some)%nat /\
      staircase (fun c => forall x, In x some -> applied x 0 c = 0) (S N) count.
  Proof.
    induction some as [|x some (count & many & stairs)].
    - exists (S N). split; [lia|]. generalize (S N). intro d.
      induction d as [|d IH]; [constructor|].
      apply (stair _ _ _ (fun j => if (j =? d)%nat then 1 else 0) IH).
      + intros x [].
      + now rewrite Nat.eqb_refl.
      + intros j ?. destruct (Nat.eqb_spec j d); lia.
    - eapply eliminate with (error := applied x 0) in stairs as [kept|(_ & rest & -> & kept & _)].
      + exists count. split; [cbn; lia|exact kept].
      + exists rest. split; [cbn; lia|exact kept].
      + intros u c v c' left right y inside. rewrite applied_mix, left, right by trivial. ring.
      + apply applied_mix.
      + intros c old new y [<-|]; auto.
  Qed.

  Lemma relation_persists c :
    (forall x, In x states -> applied x 0 c = 0) -> forall n x, applied x n c = 0.
  Proof.
    intro at_first. induction n as [|n IH]; intro x.
    - destruct (others x) as [|zero]; [auto|]. apply total_zero. intros. rewrite zero. ring.
    - rewrite <- (weighted_zero (fun y => applied y n c) (next x) IH).
      unfold applied, weighted. symmetry.
      erewrite total_ext by (intros; symmetry; apply total_scale). rewrite total_swap.
      apply total_ext. intros j _. rewrite Nat.add_succ_r, step. unfold weighted.
      rewrite <- total_scale. apply total_ext. intros. ring.
  Qed.

  Theorem first_terms_decide x : (forall n, (n < N)%nat -> f x n = 0) -> forall n, f x n = 0.
  Proof.
    destruct (common_relations states) as ([|count] & many & stairs); [lia|].
    apply top_stair in stairs as (c & d & obeyed & small & top & degree).
    intros first n. induction n as [n IH] using lt_wf_ind.
    destruct (lt_dec n N); [auto|].
    generalize (relation_persists c obeyed (n - d) x). unfold applied.
    replace (S N) with (d + S (N - d))%nat by lia. rewrite seq_app, total_app. cbn [seq total].
    rewrite !total_zero.
    - replace (0 + d + (n - d))%nat with n by lia. cbn [Nat.add]. nia.
    - intros j inside%in_seq. rewrite degree by lia. ring.
    - intros j inside%in_seq. rewrite IH by lia. ring.
  Qed.
End System.
