(* Power series form a ring, which the tactic `ring` is told of. *)
From NZero Require Export PowerSeries Sums.

(* f and g have the same first `count` coefficients. *)
Definition near (count : Z) (f g : series) : Prop := forall n, (0 <= n < count)%Z -> f n == g n.

Lemma constant_at c n : (0 <= n)%Z -> constant c n = if (n =? 0)%Z then c else 0.
Proof.
  intro. destruct (Z.eqb_spec n 0) as [->|]; [reflexivity|]. apply nth_overflow. cbn. lia.
Qed.

Lemma zero_at n : constant 0 n = 0.
Proof. unfold constant, polynomial. now destruct (Z.to_nat n) as [|[|]]. Qed.

Lemma times_near count f f' g g' : near count f f' -> near count g g' ->
  near count (f * g)%series (f' * g')%series.
Proof. intros left right n ?. apply Sum_ext. intros. now rewrite (left _), (right _) by lia. Qed.

Lemma times_commutes f g : f * g === g * f.
Proof.
  intros n ?. unfold series_times.
  pose proof (Sum_reverse n (fun k => g k * f (n - k)%Z) 0 n) as reversed.
  rewrite Z.sub_diag, Z.sub_0_r in reversed. rewrite <- reversed by lia.
  apply Sum_ext. intros. replace (n - (n - k))%Z with k by lia. ring.
Qed.

(* Summing a triangle by rows or by diagonals. *)
Lemma Sum_triangle (f : Z -> Z -> Q) : forall n, (-1 <= n)%Z ->
  Sum (fun i => Sum (f i) 0 (n - i)) 0 n == Sum (fun s => Sum (fun i => f i (s - i)%Z) 0 s) 0 n.
Proof.
  apply upward_induction; [reflexivity|]. intros n ? IH.
  rewrite (Sum_last (fun s => Sum _ 0 s)), Z.add_simpl_r, <- IH by lia.
  rewrite (Sum_widen (n + 1) _ 0 n), Sum_add; [|lia|intros; apply Sum_empty; lia].
  apply Sum_ext. intros i ?. rewrite Sum_last by lia.
  now replace (n + 1 - i - 1)%Z with (n - i)%Z by lia.
Qed.

Lemma times_associates f g h : f * (g * h) === f * g * h.
Proof.
  intros n ?. unfold series_times.
  rewrite (Sum_ext _ (fun i => Sum (fun j => f i * (g j * h (n - i - j)%Z)) 0 (n - i)))
    by (intros; apply Sum_scale).
  rewrite Sum_triangle by lia. apply Sum_ext. intros s ?. rewrite Qmult_comm, Sum_scale.
  apply Sum_ext. intros i ?. replace (n - i - (s - i))%Z with (n - s)%Z by lia. ring.
Qed.

Lemma constant_times (c : Q) f n : (0 <= n)%Z -> (c * f)%series n == c * f n.
Proof.
  intro. unfold series_times. rewrite Sum_first, Sum_zero, Z.sub_0_r; [apply Qplus_0_r| |trivial].
  intros. rewrite constant_at, (proj2 (Z.eqb_neq _ _)) by lia. ring.
Qed.

Lemma t_times f n : (0 <= n)%Z -> (t * f)%series n == if (n =? 0)%Z then 0 else f (n - 1)%Z.
Proof.
  intro. unfold series_times. rewrite Sum_first by trivial. change (t 0%Z) with 0.
  destruct (Z.eqb_spec n 0); [rewrite Sum_empty by lia; ring|].
  rewrite Sum_first, Sum_zero; [cbn [Z.add]; change (t 1%Z) with 1; ring| |lia].
  intros. unfold t, polynomial. rewrite nth_overflow by (cbn; lia). ring.
Qed.

#[export] Instance same_series_equivalence : Equivalence same_series.
Proof.
  split; [now intros f n|intros f g same n ?|intros f g h same ? n ?]; rewrite (same n); now auto.
Qed.

#[export] Instance plus_proper : Proper (same_series ==> same_series ==> same_series) series_plus.
Proof. intros ? ? left ? ? right n ?. unfold series_plus. now rewrite (left n), (right n). Qed.

#[export] Instance minus_proper : Proper (same_series ==> same_series ==> same_series) series_minus.
Proof. intros ? ? left ? ? right n ?. unfold series_minus. now rewrite (left n), (right n). Qed.

#[export] Instance opposite_proper : Proper (same_series ==> same_series) series_opposite.
Proof. intros ? ? same n ?. unfold series_opposite. now rewrite (same n). Qed.

#[export] Instance times_proper : Proper (same_series ==> same_series ==> same_series) series_times.
Proof.
  intros ? ? left ? ? right n ?. apply Sum_ext. intros. now rewrite (left _), (right _) by lia.
Qed.

Ltac coefficientwise :=
  intros n ?; rewrite ?constant_times by trivial;
  unfold series_plus, series_minus, series_opposite; rewrite ?constant_at by trivial;
  destruct (n =? 0)%Z; ring.

Lemma series_ring : ring_theory (constant 0) (constant 1)
  series_plus series_times series_minus series_opposite same_series.
Proof.
  split; intros; try solve [coefficientwise]; [apply times_commutes|apply times_associates|].
  intros n ?. unfold series_plus, series_times. rewrite Sum_add. apply Sum_ext. intros. ring.
Qed.

Lemma constants_embed : ring_morph (constant 0) (constant 1)
  series_plus series_times series_minus series_opposite same_series
  0 1 Qplus Qmult Qminus Qopp Qeq_bool constant.
Proof.
  split; try solve [intros; coefficientwise].
  intros x y same%Qeq_bool_eq n ?. rewrite !constant_at by trivial. now destruct (n =? 0)%Z.
Qed.

Ltac constant_of f :=
  lazymatch f with constant (?p # ?q) => constr:(p # q) | _ => constr:(NotConstant) end.

Add Ring series_ring : series_ring (morphism constants_embed, constants [constant_of]).

(* The lowest term of a product is the product of the lowest terms. *)
Lemma lowest_terms f g i j : (0 <= i)%Z -> (0 <= j)%Z -> near i f 0 -> near j g 0 ->
  near (i + j) (f * g)%series 0 /\ (f * g)%series (i + j)%Z == f i * g j.
Proof.
  intros ? ? left right.
  assert (zero : forall n k, (0 <= k <= n)%Z -> (k < i \/ n - k < j)%Z -> f k * g (n - k)%Z == 0).
  { intros n k ? [|]; [rewrite (left _) by lia|rewrite (right _) by lia]; rewrite zero_at; ring. }
  split.
  - intros n ?. rewrite zero_at. apply Sum_zero. intros. apply zero; lia.
  - unfold series_times. rewrite (Sum_split i), Sum_last, !Sum_zero, Z.add_simpl_l;
      try (intros; try apply zero; lia). ring.
Qed.

(* f starts with exactly so many zeros. *)
Definition valuation (f : series) (v : Z) : Prop := (0 <= v)%Z /\ near v f 0 /\ ~ f v == 0.

Lemma cancel_series {u v} f : valuation u v -> u * f === 0 -> f === 0.
Proof.
  intros (? & low & nonzero) product. refine (strong_induction _ _ _). intros n ? before.
  destruct (lowest_terms u f v n) as [_ lowest]; trivial.
  rewrite (product _), zero_at in lowest by lia. rewrite zero_at.
  now apply (Qmult_integral_l _ _ nonzero).
Qed.
