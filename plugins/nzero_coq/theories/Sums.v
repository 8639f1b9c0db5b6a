(* Splitting, shifting and telescoping sums. *)
From NZero Require Export Formulas Tables.

Lemma upward_induction (P : Z -> Prop) low :
  P low -> (forall n, (low <= n)%Z -> P n -> P (n + 1)%Z) -> forall n, (low <= n)%Z -> P n.
Proof. intros base step. apply Z.le_ind; [now intros ? ? ->|exact base|exact step]. Qed.

Lemma range_empty low high : (high < low)%Z -> range low high = [].
Proof. intro. unfold range. now replace (Z.to_nat _) with O by lia. Qed.

Lemma range_last low high : (low <= high)%Z -> range low high = range low (high - 1) ++ [high].
Proof.
  intro. unfold range.
  replace (Z.to_nat (high - low + 1)) with (Z.to_nat (high - 1 - low + 1) + 1)%nat by lia.
  rewrite upwards_app. cbn [upwards]. do 2 f_equal. lia.
Qed.

Lemma Sum_empty f low high : (high < low)%Z -> Sum f low high == 0.
Proof. intro. unfold Sum. now rewrite range_empty. Qed.

Lemma Sum_last f low high : (low <= high)%Z -> Sum f low high == Sum f low (high - 1) + f high.
Proof.
  intro. unfold Sum. rewrite (range_last low high) by trivial.
  induction (range low (high - 1)) as [|k l IH]; cbn [app fold_right];
    rewrite !Qred_correct, ?IH; ring.
Qed.

Lemma Product_last f low high : (low <= high)%Z ->
  Product f low high == Product f low (high - 1) * f high.
Proof.
  intro. unfold Product. rewrite (range_last low high) by trivial.
  induction (range low (high - 1)) as [|k l IH]; cbn [app fold_right];
    rewrite !Qred_correct, ?IH; ring.
Qed.

Lemma Sum_ext f g low high : (forall k, (low <= k <= high)%Z -> f k == g k) ->
  Sum f low high == Sum g low high.
Proof.
  setoid_rewrite <- in_range. unfold Sum.
  induction (range low high) as [|k l IH]; cbn [In fold_right]; intro same; [reflexivity|].
  rewrite !Qred_correct, same, IH; auto. reflexivity.
Qed.

Lemma Sum_add f g low high : Sum f low high + Sum g low high == Sum (fun k => f k + g k) low high.
Proof.
  unfold Sum. induction (range low high) as [|k l IH]; cbn [fold_right];
    rewrite ?Qred_correct, <- ?IH; ring.
Qed.

Lemma Sum_scale c f low high : c * Sum f low high == Sum (fun k => c * f k) low high.
Proof.
  unfold Sum. induction (range low high) as [|k l IH]; cbn [fold_right];
    rewrite ?Qred_correct, <- ?IH; ring.
Qed.

Theorem telescope (G : Z -> Q) f low high : (low - 1 <= high)%Z ->
  (forall k, (low <= k <= high)%Z -> f k == G (k + 1)%Z - G k) ->
  Sum f low high == G (high + 1)%Z - G low.
Proof.
  revert high. refine (upward_induction _ _ _ _).
  - intros _. rewrite Sum_empty, Z.sub_add by lia. ring.
  - intros high ? IH step. rewrite Sum_last, Z.add_simpl_r, IH, step; try lia; [ring|].
    intros. apply step. lia.
Qed.

Lemma Sum_zero f low high : (forall k, (low <= k <= high)%Z -> f k == 0) -> Sum f low high == 0.
Proof.
  intro zero. destruct (Z_lt_le_dec high low); [now apply Sum_empty|].
  rewrite (telescope (fun _ => 0)); [ring|lia|]. intros. rewrite zero by trivial. ring.
Qed.

Lemma Sum_split middle f low high : (low - 1 <= middle <= high)%Z ->
  Sum f low high == Sum f low middle + Sum f (middle + 1) high.
Proof.
  intro. rewrite (telescope (fun k => Sum f low (k - 1)) f (middle + 1)), !Z.add_simpl_r;
    [ring|lia|].
  intros. rewrite Z.add_simpl_r, (Sum_last f low k) by lia. ring.
Qed.

Lemma Sum_single f k : Sum f k k == f k.
Proof. rewrite Sum_last, Sum_empty by lia. ring. Qed.

Lemma Sum_first f low high : (low <= high)%Z -> Sum f low high == f low + Sum f (low + 1) high.
Proof. intro. now rewrite (Sum_split low), Sum_single by lia. Qed.

(* The terms at k = c - high, ..., c - low, in reverse. *)
Lemma Sum_reverse c f low high : (low - 1 <= high)%Z ->
  Sum (fun k => f (c - k)%Z) low high == Sum f (c - high) (c - low).
Proof.
  intro. rewrite (telescope (fun k => Sum f (c - k + 1) (c - low))); trivial.
  - rewrite (Sum_empty f (c - low + 1)) by lia.
    replace (c - (high + 1) + 1)%Z with (c - high)%Z by lia. ring.
  - intros. replace (c - (k + 1) + 1)%Z with (c - k)%Z by lia. rewrite Sum_first by lia. ring.
Qed.

(* f(from) + f(from + 1) + ..., written out. *)
Fixpoint terms (f : Z -> Q) (from : Z) (count : nat) : Q :=
  match count with O => 0 | S count => f from + terms f (from + 1) count end.

Lemma Sum_terms f count : forall low high, high = (low + Z.of_nat count - 1)%Z ->
  Sum f low high == terms f low count.
Proof.
  induction count as [|count IH]; intros low high size; cbn [terms].
  - apply Sum_empty. lia.
  - now rewrite Sum_first, IH by lia.
Qed.

(* A sum is a core, and a few terms at either end. *)
Lemma Sum_core (before after : nat) first last f low high :
  (first = low + Z.of_nat before /\ high = last + Z.of_nat after /\ first - 1 <= last)%Z ->
  Sum f low high == terms f low before + Sum f first last + terms f (last + 1) after.
Proof.
  intro. rewrite (Sum_split last), (Sum_split (first - 1)), Z.sub_add by lia.
  now rewrite (Sum_terms f before low), (Sum_terms f after (last + 1)) by lia.
Qed.

(* A sum may go on through terms that are 0. *)
Lemma Sum_widen further f low high : (low - 1 <= high <= further)%Z ->
  (forall k, (high < k <= further)%Z -> f k == 0) -> Sum f low high == Sum f low further.
Proof.
  intros ? zero. rewrite (Sum_split high f low further), (Sum_zero f (high + 1)); [ring| |lia].
  intros. apply zero. lia.
Qed.
