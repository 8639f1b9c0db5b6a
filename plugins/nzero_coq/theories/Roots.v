(* Hensel's lemma. Let P be a polynomial map of series, and h an approximate root. If the slope of P
   at h has valuation v, then a change in coefficient n of y first shows in coefficient n + v of
   P(y). So the coefficients of a root can be found one by one, and in only one way. *)
From NZero Require Export SeriesRing Recursion.

Section Roots.
  (* The root is singled out by the first `head` coefficients of h, and h has `size` right. *)
  Variables (P : series -> series) (h slope : series) (v head size : Z).
  Hypothesis sizes : (0 <= head <= size)%Z.
  Hypothesis steep : valuation slope v.
  Hypothesis approximate : near (size + v) (P h) 0.
  Hypothesis secant : forall y z, near head y h -> near head z h ->
    exists d, P y - P z === (y - z) * d /\ near (v + 1) d slope.

  Lemma first_change y z n : (head <= n)%Z -> near head z h -> near n y z ->
    near (n + v) (P y) (P z) /\ P y (n + v)%Z - P z (n + v)%Z == (y n - z n) * slope v.
  Proof.
    intros ? close same. destruct steep as (? & low & _).
    destruct (secant y z) as (d & factored & like); trivial.
    { intros m ?. rewrite (same m), (close m) by lia. reflexivity. }
    destruct (lowest_terms (y - z)%series d n v) as [before at_]; try lia.
    - intros m ?. unfold series_minus. rewrite (same m), zero_at by lia. ring.
    - intros m ?. rewrite (like m) by lia. now apply low.
    - split.
      + intros m inside. apply no_gap. rewrite <- (zero_at m), <- (before m inside).
        apply factored. lia.
      + rewrite <- (like v), <- at_ by lia. apply factored. lia.
  Qed.

  Theorem root_known y : P y === 0 -> near head y h -> near size y h.
  Proof.
    intros root close n [low high]. revert n low high. refine (strong_induction _ _ _).
    intros n ? before ?. destruct (Z_lt_le_dec n head); [now apply close|].
    destruct steep as (? & _ & nonzero).
    destruct (first_change y h n) as [_ change]; [trivial|easy|intros m ?; apply before; lia|].
    rewrite (root _), (approximate _) in change by lia.
    apply (solved _ change (opposite_nonzero _ nonzero)).
    ring.
  Qed.

  (* y up to place n, and h from there on. *)
  Let cut (y : series) (n : Z) : series := fun m => if (m <? n)%Z then y m else h m.

  Let corrected (y : series) (n : Z) : Q :=
    if (n <? size)%Z then h n
    else h n - P (cut (fun m => if (m <? size)%Z then h m else y m) n) (n + v)%Z / slope v.

  Theorem root_exists : exists y, P y === 0 /\ near size y h.
  Proof.
    destruct steep as (? & _ & nonzero).
    set (kept y := fun m => if (m <? size)%Z then h m else y m).
    assert (close : forall y n, near head (cut (kept y) n) h).
    { intros y n m ?. unfold cut, kept. destruct (m <? n)%Z, (Z.ltb_spec m size); easy || lia. }
    destruct (recursion_exists 0 corrected) as [y obeyed].
    { intros y z n ? same. unfold corrected. fold (kept y) (kept z).
      destruct (Z.ltb_spec n size); [reflexivity|].
      destruct (first_change (cut (kept y) n) (cut (kept z) n) (n + 1)) as [equal _];
        [lia|apply close| |now rewrite (equal _) by lia].
      intros m ?. unfold cut, kept. destruct (Z.ltb_spec m n), (m <? size)%Z; try easy.
      apply same. lia. }
    assert (begun : near size y h).
    { intros n ?. rewrite (obeyed n) by lia. unfold corrected. now rewrite (proj2 (Z.ltb_lt _ _)). }
    assert (y_close : near head y h) by (intros m ?; apply begun; lia).
    exists y. split; [|exact begun]. intros m ?. destruct (Z_lt_le_dec m (size + v)).
    - rewrite <- (approximate m) by lia. now apply (first_change y h size).
    - replace m with (m - v + v)%Z by lia. assert (late : (size <= m - v)%Z) by lia.
      revert late. generalize (m - v)%Z. intros n ?.
      destruct (first_change y (cut (kept y) n) n) as [_ change]; [lia|apply close| |].
      { intros i ?. unfold cut, kept. rewrite (proj2 (Z.ltb_lt i n)) by lia.
        destruct (Z.ltb_spec i size); [now apply begun|reflexivity]. }
      rewrite (obeyed n) in change by lia. unfold corrected in change. fold (kept y) in change.
      unfold cut at 3 in change. rewrite Z.ltb_irrefl, (proj2 (Z.ltb_ge _ _)) in change by lia.
      rewrite zero_at. apply (solved 1 change); [discriminate|now field].
  Qed.
End Roots.
