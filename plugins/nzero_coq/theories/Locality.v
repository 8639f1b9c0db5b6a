(* A rule that reads only a few offsets fails alike in every row that is far enough from the top. *)
From NZero Require Export Totals.
Local Open Scope Z_scope.

(* x, as far as it is known at the offsets. *)
Fixpoint restricted (offsets : list (Z * Z)) (values : list Z) (i j : Z) : Z :=
  match offsets, values with
  | (i', j') :: offsets, value :: values =>
      if (i =? i') && (j =? j') then value else restricted offsets values i j
  | _, _ => -1
  end.

(* For a given rule each of these equations holds by computation. *)
Definition reads_only (P : arrays) (offsets : list (Z * Z)) : Prop :=
  Forall (fun column => forall x,
            rule P x column
            = rule P (restricted offsets (map (fun o => x (fst o) (snd o)) offsets)) column)
         (range 0 (width P - 1)).

Ltac by_reading :=
  unfold reads_only;
  lazymatch goal with |- Forall ?fact ?columns =>
    let columns := eval vm_compute in columns in change (Forall fact columns) end;
  repeat (apply Forall_cons; [intro; lazymatch goal with |- ?l = _ => exact (eq_refl l) end|]);
  apply Forall_nil.

Section Locality.
  Variables (P : arrays) (offsets : list (Z * Z)).
  Hypothesis reading : reads_only P offsets.
  Hypothesis wide : 0 < width P.
  Let columns := range 0 (width P - 1).

  (* There is a cell in row i and column j, and it breaks the rule. *)
  Definition broken (i j : Z) (L : Z -> Z) : bool :=
    (0 <=? L (i * width P + j)) && negb (holds_at P L i j).

  (* The places in the word that this depends on. *)
  Definition places (i j : Z) : list Z :=
    (i * width P + j) :: map (fun o => cell P (fun k => k) (i + fst o) (j + snd o)) offsets.

  (* How many rows the rule looks up. *)
  Definition reach : Z := fold_right (fun o => Z.max (- fst o)) 0 offsets.

  Lemma reach_bounds : 0 <= reach /\ forall o, In o offsets -> - fst o <= reach.
  Proof.
    unfold reach. clear. induction offsets as [|o others [positive IH]]; cbn [fold_right]; [easy|].
    split; [lia|]. intros o' [->|inside%IH]; lia.
  Qed.

  Lemma holds_alike L L' i i' j : In j columns ->
    (forall o, In o offsets ->
       cell P L (i + fst o) (j + snd o) = cell P L' (i' + fst o) (j + snd o)) ->
    holds_at P L i j = holds_at P L' i' j.
  Proof.
    intros column same. pose proof (proj1 (Forall_forall _ _) reading j column) as restrict.
    unfold holds_at. etransitivity; [apply restrict|]. symmetry. etransitivity; [apply restrict|].
    now rewrite (map_ext_in _ _ _ same).
  Qed.

  Lemma broken_local i j : In j columns ->
    forall L L', (forall k, In k (places i j) -> L k = L' k) -> broken i j L = broken i j L'.
  Proof.
    intros column L L' same. unfold broken. rewrite same by now left.
    rewrite (holds_alike L L' i i j column); [reflexivity|]. intros o inside.
    specialize (same _ (or_intror (in_map _ _ _ inside))). revert same. unfold cell.
    now destruct andb.
  Qed.

  Definition in_row (A : list Z) (i : Z) : Z :=
    total (fun j => one_if (broken i j (letter A))) columns.

  (* The failures from row `reach` on, in an array of so many rows. *)
  Definition lower (rows : nat) (A : list Z) : Z := total (in_row A) (upwards reach rows).

  Lemma lower_nonneg rows A : 0 <= lower rows A.
  Proof. apply total_nonneg. intro. apply total_nonneg. intro. now destruct broken. Qed.

  Lemma lower_step rows A :
    lower (S rows) A = in_row A reach + lower rows (skipn (Z.to_nat (width P)) A).
  Proof.
    destruct reach_bounds as [positive bound].
    unfold lower. cbn [upwards total]. rewrite upwards_shift, total_map. f_equal.
    apply total_ext. intros i [deep _]%in_upwards. apply total_ext. intros j column.
    assert (moved : forall i j, 0 <= i -> 0 <= j ->
              letter (skipn (Z.to_nat (width P)) A) (i * width P + j)
              = letter A ((i + 1) * width P + j)).
    { intros. rewrite letter_skipn by nia. f_equal. lia. }
    unfold broken. rewrite moved by (apply in_range in column; lia). do 3 f_equal.
    apply holds_alike; [trivial|]. intros o near%bound. unfold cell.
    destruct andb eqn:inside; [|reflexivity]. apply andb_prop in inside as [?%Z.leb_le _].
    rewrite moved by lia. f_equal. lia.
  Qed.

  Lemma failures_split rows A :
    Z.of_nat (length A) = Z.of_nat rows * width P -> (forall c, In c A -> 0 <= c) ->
    failures P (Z.of_nat rows) A = total (in_row A) (upwards 0 (Z.to_nat reach)) + lower rows A.
  Proof.
    intros size valid. destruct reach_bounds as [positive _].
    transitivity (total (in_row A) (upwards 0 (rows + Z.to_nat reach))).
    - rewrite upwards_app, total_app, (total_zero _ (upwards (0 + _) _)), Z.add_0_r.
      + unfold failures, range at 2.
        replace (Z.to_nat (Z.of_nat rows - 1 - 0 + 1)) with rows by lia.
        apply total_ext. intros i ?%in_upwards. apply total_ext. intros j ?%in_range.
        unfold broken. rewrite (proj2 (Z.leb_le _ _)); [reflexivity|].
        apply valid, letter_inside. nia.
      + intros i ?%in_upwards. apply total_zero. intros j ?%in_range.
        unfold broken. now rewrite letter_outside by nia.
    - rewrite Nat.add_comm, upwards_app, total_app, Z2Nat.id by trivial. reflexivity.
  Qed.
End Locality.
