(* Ranges, and tables of a sequence's first terms. *)
From NZero Require Export Ranges.

Lemma in_upwards k count : forall low,
  In k (upwards low count) <-> (low <= k < low + Z.of_nat count)%Z.
Proof. induction count as [|count IH]; intro low; cbn [upwards In]; rewrite ?IH; lia. Qed.

Lemma in_range k low high : In k (range low high) <-> (low <= k <= high)%Z.
Proof. unfold range. rewrite in_upwards. lia. Qed.

Lemma upwards_app m n : forall low,
  upwards low (m + n) = upwards low m ++ upwards (low + Z.of_nat m) n.
Proof.
  induction m as [|m IH]; intro low; cbn [upwards Nat.add app].
  - f_equal. lia.
  - rewrite IH. do 3 f_equal. lia.
Qed.

Lemma upwards_shift by_ count : forall low,
  upwards (low + by_) count = map (fun k => k + by_)%Z (upwards low count).
Proof.
  induction count as [|count IH]; intro low; cbn [upwards map]; [reflexivity|].
  rewrite <- IH. do 2 f_equal. lia.
Qed.

(* A test that has been run on a whole range. *)
Lemma tested (test : Z -> bool) low high :
  forallb test (range low high) = true -> forall n, (low <= n <= high)%Z -> test n = true.
Proof. rewrite forallb_forall. intros all n inside. apply all, in_range, inside. Qed.

Lemma strong_induction (P : Z -> Prop) low :
  (forall n, (low <= n)%Z -> (forall m, (low <= m < n)%Z -> P m) -> P n) ->
  forall n, (low <= n)%Z -> P n.
Proof. intro step. apply Zlt_lower_bound_ind. auto. Qed.

(* The sequence that has these terms from `first` on. *)
Definition listed (first : Z) (terms : list Q) (n : Z) : Q := nth (Z.to_nat (n - first)) terms 0.

Definition agree (low high : Z) (a b : Z -> Q) : Prop :=
  forall n, (low <= n <= high)%Z -> a n == b n.

Definition same_on (low high : Z) (a b : Z -> Q) : bool :=
  forallb (fun n => Qeq_bool (a n) (b n)) (range low high).

Lemma same_on_agree low high a b : same_on low high a b = true -> agree low high a b.
Proof. intros same n inside. apply Qeq_bool_eq, (tested _ _ _ same n inside). Qed.

Lemma listed_cons first term others n : (first <= n)%Z ->
  listed first (term :: others) n = if (n =? first)%Z then term else listed (first + 1) others n.
Proof.
  intro. unfold listed. destruct (Z.eqb_spec n first) as [->|]; [now rewrite Z.sub_diag|].
  now replace (Z.to_nat (n - first)) with (S (Z.to_nat (n - (first + 1)))) by lia.
Qed.

Lemma begins_agree a terms : forall first, begins a first terms <->
  agree first (first + Z.of_nat (length terms) - 1) a (listed first terms).
Proof.
  unfold agree. induction terms as [|term others IH]; intro first; cbn [begins length].
  - split; [|trivial]. intros _ n ?. lia.
  - rewrite IH. split.
    + intros [head tail] n ?. rewrite listed_cons by lia.
      destruct (Z.eqb_spec n first) as [->|]; [exact head|apply tail; lia].
    + intro same. split; [|intros n ?]; rewrite same, listed_cons by lia.
      * now rewrite Z.eqb_refl.
      * destruct (Z.eqb_spec n first); [lia|reflexivity].
Qed.

(* The first terms can be read off any table b that is long enough. *)
Lemma begins_from_table {a b first high} terms : agree first high a b ->
  let last := (first + Z.of_nat (length terms) - 1)%Z in
  (last <=? high)%Z && same_on first last b (listed first terms) = true -> begins a first terms.
Proof.
  intros tabled last [enough%Z.leb_le same%same_on_agree]%andb_prop. apply begins_agree.
  intros n inside. rewrite (tabled n) by lia. apply same, inside.
Qed.

(* Leave `_ = true` to the kernel, which then runs the computation just once. *)
Ltac by_computation := vm_cast_no_check (eq_refl true).

Ltac read_off table := apply (begins_from_table _ table); by_computation.
