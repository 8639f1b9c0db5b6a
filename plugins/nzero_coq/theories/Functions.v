(* The law by which each function of a formula goes from one index to the next. *)
From NZero Require Export Sums.

Lemma inject_minus i j : inject_Z (i - j) == i - j.
Proof. unfold Z.sub. now rewrite inject_Z_plus, inject_Z_opp. Qed.

Lemma inject_nonzero (i : Z) : i <> 0%Z -> ~ i == 0.
Proof. intros nonzero same. apply nonzero, inject_Z_injective, same. Qed.

Lemma power_law c n : ~ c == 0 -> c ^ n == c * c ^ (n - 1).
Proof. intro. rewrite <- (Zplus_minus 1 n) at 1. now rewrite Qpower_plus. Qed.

Lemma harmonic_law n : (1 <= n)%Z -> harmonic n == harmonic (n - 1) + 1 / n.
Proof. apply Sum_last. Qed.

Lemma harmonic_of_order_law order n : (1 <= n)%Z ->
  harmonic_of_order order n == harmonic_of_order order (n - 1) + 1 / n ^ order.
Proof. apply Sum_last. Qed.

Lemma fibonacci_law n : (2 <= n)%Z -> fibonacci n == fibonacci (n - 1) + fibonacci (n - 2).
Proof.
  intro. unfold fibonacci. rewrite !(proj2 (Z.ltb_ge _ _)), !Qmult_1_l, <- inject_Z_plus by lia.
  replace (Z.abs_nat n) with (S (S (Z.abs_nat (n - 2)))) by lia.
  replace (Z.abs_nat (n - 1)) with (S (Z.abs_nat (n - 2))) by lia.
  apply inject_Z_injective. generalize 0%Z, 1%Z.
  induction (Z.abs_nat (n - 2)) as [|steps IH]; intros; [cbn; lia|apply IH].
Qed.

Lemma floor_law (whole rest top bottom : Z) : (top = rest + whole * bottom /\ bottom <> 0)%Z ->
  floor_of top bottom == floor_of rest bottom + whole.
Proof. intros [-> ?]. unfold floor_of. now rewrite Z.div_add, inject_Z_plus. Qed.

Lemma factorial_law n : (1 <= n)%Z -> factorial n == factorial (n - 1) * n.
Proof. apply Product_last. Qed.

Lemma factorial_nonzero n : ~ factorial n == 0.
Proof.
  destruct (Z_lt_le_dec n 0) as [|natural].
  - unfold factorial, Product. now rewrite range_empty by lia.
  - revert n natural. apply upward_induction; [easy|]. intros n ? IH.
    rewrite factorial_law, Z.add_simpl_r by lia. intros [|zero]%Qmult_integral; [auto|].
    revert zero. apply inject_nonzero. lia.
Qed.

(* 1/n!, which is 0 at the negative integers. Its law holds at every n, so that a binomial
   written with it needs no cases for its bottom. *)
Definition per_factorial (n : Z) : Q := if (n <? 0)%Z then 0 else 1 / factorial n.

Lemma per_factorial_negative n : (n < 0)%Z -> per_factorial n == 0.
Proof. unfold per_factorial. now intros ->%Z.ltb_lt. Qed.

Lemma per_factorial_natural n : (0 <= n)%Z -> per_factorial n == 1 / factorial n.
Proof. unfold per_factorial. now intros ->%Z.ltb_ge. Qed.

Lemma per_factorial_law n : per_factorial n == (n + 1) * per_factorial (n + 1).
Proof.
  destruct (Z.lt_trichotomy n (-1)) as [|[->|]]; [|reflexivity|].
  - rewrite !per_factorial_negative by lia. ring.
  - rewrite !per_factorial_natural, (factorial_law (n + 1)), Z.add_simpl_r by lia.
    change (n + 1) with (n + 1%Z). rewrite <- inject_Z_plus.
    field. split; [apply inject_nonzero; lia|apply factorial_nonzero].
Qed.

Lemma binomial_law top bottom : (0 <= top)%Z ->
  binomial top bottom == factorial top * per_factorial bottom * per_factorial (top - bottom).
Proof.
  intro. unfold binomial. destruct (Z.ltb_spec bottom 0) as [|natural].
  { rewrite (per_factorial_negative bottom) by trivial. ring. }
  revert bottom natural. apply upward_induction.
  - rewrite Z.sub_0_r, (per_factorial_natural top) by trivial.
    change (1 == factorial top * 1 * (1 / factorial top)). field. apply factorial_nonzero.
  - intros k ? IH. rewrite Product_last, Z.add_simpl_r, IH by lia.
    rewrite (per_factorial_law k), (per_factorial_law (top - (k + 1))).
    replace (top - (k + 1) + 1)%Z with (top - k)%Z by lia. rewrite inject_minus.
    assert (nonzero : ~ (k + 1)%Z == 0) by (apply inject_nonzero; lia).
    rewrite inject_Z_plus in *. change (inject_Z 1) with 1 in *. now field.
Qed.

Lemma binomial_vanishes top bottom :
  (bottom < 0 \/ 0 <= top < bottom)%Z -> binomial top bottom == 0.
Proof.
  intros [negative%Z.ltb_lt|large]; [unfold binomial; now rewrite negative|].
  rewrite binomial_law, (per_factorial_negative (top - bottom)) by lia. ring.
Qed.
