(* Polynomial equations in series, as data, so that Coq can compute with their first
   coefficients. *)
From NZero Require Export Roots.

Inductive term :=
| Number (c : Q) | Variable_t | Unknown (i : nat)
| Opposite (p : term) | Plus (p q : term) | Minus (p q : term) | Times (p q : term).

(* The value of a term, with `keep` applied to each product. *)
Fixpoint value_with (keep : series -> series) (unknowns : list series) (p : term) : series :=
  let value := value_with keep unknowns in
  match p with
  | Number c => constant c
  | Variable_t => t
  | Unknown i => nth i unknowns (constant 0)
  | Opposite p => - value p
  | Plus p q => value p + value q
  | Minus p q => value p - value q
  | Times p q => keep (value p * value q)
  end%series.

Definition exact_value := value_with (fun f => f).

(* The same, as far as `count` coefficients, each of which is computed only once. *)
Definition rough_value (count : Z) :=
  value_with (fun f => polynomial (map f (range 0 (count - 1)))).

Lemma stored (f : series) count : near count (polynomial (map f (range 0 (count - 1)))) f.
Proof.
  intros n ?. unfold polynomial, range.
  replace (Z.to_nat (count - 1 - 0 + 1)) with (Z.to_nat n + S (Z.to_nat (count - 1 - n)))%nat
    by lia.
  assert (size : forall k low, length (map f (upwards low k)) = k) by (induction k; cbn; auto).
  rewrite upwards_app, map_app, app_nth2, size, Nat.sub_diag by (rewrite size; lia).
  cbn [upwards map nth]. now rewrite Z2Nat.id.
Qed.

Lemma values_near count keep ys zs p : (forall f, near count (keep f) f) ->
  Forall2 (near count) ys zs -> near count (exact_value ys p) (value_with keep zs p).
Proof.
  intros kept all. unfold exact_value.
  induction p as [c| |i|p IH|p IH q IH'|p IH q IH'|p IH q IH']; intros n inside; cbn [value_with];
    unfold series_opposite, series_plus, series_minus; try now rewrite ?(IH n), ?(IH' n).
  - revert i. induction all; intros [|i]; cbn [nth]; now auto.
  - rewrite (kept _ n) by trivial. now apply (times_near count).
Qed.

Lemma near_weaken count more f g : near more f g -> (count <= more)%Z -> near count f g.
Proof. intros same ? n ?. apply same. lia. Qed.

Lemma all_weaken count more ys zs :
  (count <= more)%Z -> Forall2 (near more) ys zs -> Forall2 (near count) ys zs.
Proof. induction 2; eauto using near_weaken. Qed.

Definition starts_with_zeros (count : Z) (tables : list series) (p : term) : bool :=
  same_on 0 (count - 1) (rough_value count tables p) (constant 0).

Definition has_valuation (v : Z) (tables : list series) (p : term) : bool :=
  let f := rough_value (v + 1) tables p in
  (0 <=? v)%Z && same_on 0 (v - 1) f (constant 0) && negb (Qeq_bool (f v) 0).

Lemma starts_with_zeros_right count ys tables p : Forall2 (near count) ys tables ->
  starts_with_zeros count tables p = true -> near count (exact_value ys p) 0.
Proof.
  intros all zeros%same_on_agree n ?. rewrite <- (zeros n) by lia.
  now apply (values_near count _ _ _ _ (fun f => stored f count)).
Qed.

Lemma has_valuation_right v ys tables p : Forall2 (near (v + 1)) ys tables ->
  has_valuation v tables p = true -> valuation (exact_value ys p) v.
Proof.
  unfold has_valuation. rewrite !andb_true_iff, Z.leb_le, negb_true_iff.
  intros all [[? zeros%same_on_agree] nonzero%Qeq_bool_neq].
  pose proof (values_near _ _ _ _ p (fun f => stored f (v + 1)) all) as same.
  repeat split; [trivial|intros n ?|]; rewrite (same _) by lia; [apply zeros; lia|exact nonzero].
Qed.

(* The derivative by unknown 0. *)
Fixpoint slope (p : term) : term :=
  match p with
  | Unknown O => Number 1
  | Number _ | Variable_t | Unknown _ => Number 0
  | Opposite p => Opposite (slope p)
  | Plus p q => Plus (slope p) (slope q)
  | Minus p q => Minus (slope p) (slope q)
  | Times p q => Plus (Times (slope p) q) (Times p (slope q))
  end.

Lemma secant_exists count ys h y z p : near count y h -> near count z h ->
  exists d, exact_value (y :: ys) p - exact_value (z :: ys) p === (y - z) * d
            /\ near count d (exact_value (h :: ys) (slope p)).
Proof.
  intros y_close z_close.
  assert (close : forall x q, near count x h ->
            near count (exact_value (x :: ys) q) (exact_value (h :: ys) q)).
  { intros. apply values_near; [easy|]. constructor; [trivial|]. clear.
    now induction ys; constructor. }
  unfold exact_value in *.
  induction p as [c| |[|i]|p (d & same & like)|p (d & same & like) q (e & same' & like')
                 |p (d & same & like) q (e & same' & like')
                 |p (d & same & like) q (e & same' & like')];
    cbn [value_with slope nth].
  1, 2, 4: exists (constant 0); split; [ring|easy].
  - exists (constant 1). split; [ring|easy].
  - exists (- d)%series. split; [|intros n ?; unfold series_opposite; now rewrite (like n)].
    transitivity (- ((y - z) * d))%series; [rewrite <- same|]; ring.
  - exists (d + e)%series.
    split; [|intros n ?; unfold series_plus; now rewrite (like n), (like' n)].
    transitivity ((y - z) * d + (y - z) * e)%series; [rewrite <- same, <- same'|]; ring.
  - exists (d - e)%series.
    split; [|intros n ?; unfold series_minus; now rewrite (like n), (like' n)].
    transitivity ((y - z) * d - (y - z) * e)%series; [rewrite <- same, <- same'|]; ring.
  - set (p_z := value_with _ (z :: ys) p) in *. set (q_y := value_with _ (y :: ys) q) in *.
    exists (d * q_y + p_z * e)%series. split.
    + transitivity ((y - z) * d * q_y + p_z * ((y - z) * e))%series;
        [rewrite <- same, <- same'|]; ring.
    + intros n ?. apply Qplus_comp; apply (times_near count); trivial; now apply close.
Qed.

Lemma moved_left f g : f === g <-> f - g === 0.
Proof.
  split; intro same; [rewrite same; ring|]. transitivity (f - g + g)%series; [|rewrite same]; ring.
Qed.

(* Some series solves the equation and is near h, and so is each one that solves it and starts
   with the first `head` coefficients of h. *)
Definition determined (equation : series -> Prop) (head size : Z) (h : series) : Prop :=
  (exists y, equation y /\ near size y h) /\ forall y, equation y -> near head y h -> near size y h.

Section Determined.
  Variables (ys tables : list series) (left right : term) (h : series) (v size : Z).
  Hypothesis known : Forall2 (near (size + v)) ys tables.
  Hypothesis enough : (0 <= v < size)%Z.

  (* Unknown 0 is the new series. *)
  Theorem root_determined :
    has_valuation v (h :: tables) (slope (Minus left right))
    && starts_with_zeros (size + v) (h :: tables) (Minus left right) = true ->
    determined (fun y => exact_value (y :: ys) left === exact_value (y :: ys) right) (v + 1) size h.
  Proof.
    intros [steep zeros]%andb_prop.
    assert (all : Forall2 (near (size + v)) (h :: ys) (h :: tables)) by now constructor.
    apply (has_valuation_right _ (h :: ys)) in steep; [|revert all; apply all_weaken; lia].
    apply (starts_with_zeros_right _ _ _ _ all) in zeros.
    unfold determined. setoid_rewrite moved_left.
    set (P y := exact_value (y :: ys) (Minus left right)).
    split; [eapply (root_exists P h _ v (v + 1))|eapply (root_known P)];
      eauto using secant_exists; lia.
  Qed.

  (* The quotient right/left needs no first coefficients to single it out. *)
  Theorem quotient_determined :
    has_valuation v tables left
    && same_on 0 (size + v - 1) (rough_value (size + v) tables left * h)%series
                                (rough_value (size + v) tables right) = true ->
    determined (fun y => exact_value ys left * y === exact_value ys right) 0 size h.
  Proof.
    intros [steep same%same_on_agree]%andb_prop.
    apply (has_valuation_right _ ys) in steep; [|revert known; apply all_weaken; lia].
    unfold determined. setoid_rewrite moved_left.
    set (P y := (exact_value ys left * y - exact_value ys right)%series).
    assert (zeros : near (size + v) (P h) 0).
    { pose proof (fun p => values_near _ _ _ _ p (fun f => stored f (size + v)) known) as rough.
      intros n ?. unfold P, series_minus.
      rewrite (times_near _ _ _ h h (rough left) ltac:(easy) n), (rough right n) by lia.
      rewrite zero_at, <- (same n) by lia.
      unfold rough_value. ring. }
    assert (secant : forall y z, near 0 y h -> near 0 z h ->
              exists d, P y - P z === (y - z) * d /\ near (v + 1) d (exact_value ys left)).
    { intros. exists (exact_value ys left). split; [unfold P; ring|easy]. }
    split; [eapply (root_exists P h _ v 0)|eapply (root_known P)]; eauto; lia.
  Qed.
End Determined.

Lemma near_begins {y head} count h : begins y 0 head ->
  (count <=? Z.of_nat (length head))%Z && same_on 0 (count - 1) (listed 0 head) h = true ->
  near count y h.
Proof.
  intros begun%begins_agree [?%Z.leb_le same%same_on_agree]%andb_prop n ?.
  rewrite (begun n) by lia. apply same. lia.
Qed.

Ltac near_from begun := apply (near_begins _ _ begun); by_computation.

Lemma near_agree {size y h} : near size y h -> agree 0 (size - 1) y h.
Proof. intros same n ?. apply same. lia. Qed.

(* The term for a formula in the series ys. *)
Ltac place y ys :=
  lazymatch ys with
  | y :: _ => constr:(O)
  | _ :: ?others => let i := place y others in constr:(S i)
  end.

Ltac term_of ys f :=
  let both make p q := let p := term_of ys p in let q := term_of ys q in constr:(make p q) in
  lazymatch f with
  | constant ?c => constr:(Number c)
  | t => constr:(Variable_t)
  | (- ?p)%series => let p := term_of ys p in constr:(Opposite p)
  | (?p + ?q)%series => both Plus p q
  | (?p - ?q)%series => both Minus p q
  | (?p * ?q)%series => both Times p q
  | (_ ^ _)%series => let f := eval cbv [series_power] in f in term_of ys f
  | _ => let i := place f ys in constr:(Unknown i)
  end.

(* The earlier series ys are near their tables, by hypotheses. *)
Ltac all_near :=
  repeat (apply Forall2_cons; [eapply near_weaken; [eassumption|lia]|]); apply Forall2_nil.

Ltac is_root ys tables v :=
  lazymatch goal with |- determined ?equation _ ?size ?h =>
    let y := fresh in pose proof (h : series) as y;
    lazymatch eval cbv beta in (equation y) with same_series ?left ?right =>
      let left := term_of (y :: ys) left in let right := term_of (y :: ys) right in
      apply (root_determined ys tables left right h v size); [all_near|lia|by_computation]
  end end.

Ltac is_quotient ys tables v :=
  lazymatch goal with |- determined (fun y => ?left * y === ?right) _ ?size ?h =>
    let left := term_of ys left in let right := term_of ys right in
    apply (quotient_determined ys tables left right h v size); [all_near|lia|by_computation]
  end.

(* To show that f is 0, show that u f is, where u has the valuation v. *)
Ltac multiply_by u v ys tables :=
  let p := term_of ys u in
  apply (@cancel_series u v); [apply (has_valuation_right v ys tables p);
    [all_near|by_computation]|].
