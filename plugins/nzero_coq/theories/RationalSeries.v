(* A rational generating function is a recurrence, together with the first terms. *)
From NZero Require Export PowerSeries Sums Combinations.

Definition integers (q : list Z) : list Q := map (fun c => c # 1) q.

Lemma lagged_Sum a n q : forall lag, lagged q a n lag ==
  Sum (fun k => listed (Zpos lag) (integers q) k * a (n - k)%Z)
      (Zpos lag) (Zpos lag + Z.of_nat (length q) - 1).
Proof.
  induction q as [|c q IH]; intro lag; cbn [lagged length integers map].
  - now rewrite Sum_empty by lia.
  - rewrite Sum_first, listed_cons, Z.eqb_refl, IH, Pos2Z.inj_succ by lia. apply Qplus_inj_l.
    rewrite Nat2Z.inj_succ, Z.add_succ_comm. apply Sum_ext. intros k ?.
    now rewrite listed_cons, (proj2 (Z.eqb_neq _ _)) by lia.
Qed.

Lemma late_coefficient q a first n : (0 <= first <= n + 1 - Z.of_nat (length q))%Z ->
  (polynomial (integers q) * generating_function a first)%series n == combination q a n.
Proof.
  intro late. unfold series_times.
  rewrite <- (Sum_widen n _ 0 (Z.of_nat (length q) - 1)); [|lia|].
  2: { intros. unfold polynomial, integers. rewrite nth_overflow by (rewrite map_length; lia).
       ring. }
  destruct q as [|c q]; [reflexivity|]. cbn [combination length] in *.
  rewrite Sum_first, lagged_Sum by lia. unfold generating_function. apply Qplus_comp.
  - now rewrite Z.sub_0_r, (proj2 (Z.ltb_ge _ _)) by lia.
  - rewrite Nat2Z.inj_succ, <- Z.add_1_l. apply Sum_ext. intros k ?.
    rewrite (proj2 (Z.ltb_ge _ _)) by lia. unfold polynomial, listed.
    now replace (Z.to_nat k) with (S (Z.to_nat (k - 1))) by lia.
Qed.

Theorem rational_series {a first high table} q p late :
  agree first high a table ->
  (forall n, (late <= n)%Z -> combination q a n == 0) ->
  ((0 <=? first) && (first <=? late + 1 - Z.of_nat (length q))
   && (Z.of_nat (length p) <=? late) && (late <=? high + 1))%Z
  && same_on 0 (late - 1) (polynomial (integers q) * generating_function table first)%series
             (polynomial p) = true ->
  polynomial (integers q) * generating_function a first === polynomial p.
Proof.
  rewrite !andb_true_iff, !Z.leb_le. intros tabled recurs [limits early%same_on_agree] n ?.
  destruct (Z_lt_le_dec n late).
  - rewrite <- (early n) by lia. apply Sum_ext. intros k ?. unfold generating_function.
    destruct (Z.ltb_spec (n - k) first); [reflexivity|]. now rewrite (tabled _) by lia.
  - rewrite late_coefficient, recurs by lia. unfold polynomial. now rewrite nth_overflow by lia.
Qed.
