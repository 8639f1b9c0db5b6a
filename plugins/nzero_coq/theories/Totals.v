(* Sums of integers over lists, and over all the words of one length. *)
From NZero Require Export Counting Tables.
Local Open Scope Z_scope.

Section Totals.
  Context {X : Type}.
  Implicit Types (f g : X -> Z) (l : list X).

  Lemma total_ext f g l : (forall x, In x l -> f x = g x) -> total f l = total g l.
  Proof. induction l; cbn; intro same; [|f_equal]; auto. Qed.

  Lemma total_zero f l : (forall x, In x l -> f x = 0) -> total f l = 0.
  Proof. induction l as [|x l IH]; cbn; intro zero; [|rewrite zero, IH]; auto. Qed.

  Lemma total_nonneg f l : (forall x, 0 <= f x) -> 0 <= total f l.
  Proof. intro positive. induction l as [|x l IH]; cbn; [|specialize (positive x)]; lia. Qed.

  Lemma total_add f g l : total (fun x => f x + g x) l = total f l + total g l.
  Proof. induction l; cbn; lia. Qed.

  Lemma total_scale c f l : total (fun x => c * f x) l = c * total f l.
  Proof. induction l; cbn; lia. Qed.

  Lemma total_app f l l' : total f (l ++ l') = total f l + total f l'.
  Proof. induction l; cbn; lia. Qed.
End Totals.

Lemma total_map {X Y} (f : Y -> Z) (g : X -> Y) l : total f (map g l) = total (fun x => f (g x)) l.
Proof. induction l; cbn; lia. Qed.

Lemma total_flat_map {X Y} (f : Y -> Z) (g : X -> list Y) l :
  total f (flat_map g l) = total (fun x => total f (g x)) l.
Proof. induction l; cbn; rewrite ?total_app; lia. Qed.

Lemma total_swap {X Y} (f : X -> Y -> Z) xs ys :
  total (fun x => total (f x) ys) xs = total (fun y => total (fun x => f x y) xs) ys.
Proof.
  induction xs as [|x xs IH]; cbn.
  - now rewrite total_zero.
  - now rewrite total_add, IH.
Qed.

(* A formal sum of things with integer weights, and its value when each thing has one. *)
Definition weighted {X} (f : X -> Z) (sum : list (X * Z)) : Z :=
  total (fun term => snd term * f (fst term)) sum.

(* Put a formal sum for each thing in a formal sum. *)
Definition expand {X Y} (next : X -> list (Y * Z)) (sum : list (X * Z)) : list (Y * Z) :=
  flat_map (fun term => map (fun new => (fst new, snd term * snd new)) (next (fst term))) sum.

Lemma weighted_ext {X} (f g : X -> Z) sum :
  (forall x w, In (x, w) sum -> f x = g x) -> weighted f sum = weighted g sum.
Proof. intro same. apply total_ext. intros [x w] inside. cbn. f_equal. eauto. Qed.

Lemma weighted_zero {X} (f : X -> Z) sum : (forall x, f x = 0) -> weighted f sum = 0.
Proof. intro zero. apply total_zero. intros. rewrite zero. lia. Qed.

Lemma weighted_expand {X Y} (f : Y -> Z) (next : X -> list (Y * Z)) sum :
  weighted f (expand next sum) = weighted (fun x => weighted f (next x)) sum.
Proof.
  unfold weighted, expand. rewrite total_flat_map. apply total_ext. intros term _.
  rewrite total_map, <- total_scale. apply total_ext. intros. cbn. lia.
Qed.

Lemma in_words letters size : forall A,
  In A (words letters size) -> length A = size /\ incl A letters.
Proof.
  induction size as [|size IH]; cbn; intros A inside.
  - destruct inside as [<-|[]]. split; [reflexivity|apply incl_nil_l].
  - apply in_flat_map in inside as (c & is_letter & inside).
    apply in_map_iff in inside as (B & <- & inside).
    destruct (IH B inside). cbn. auto using incl_cons.
Qed.

Lemma letter_cons c A k : letter (c :: A) k = if k =? 0 then c else letter A (k - 1).
Proof.
  unfold letter. destruct (Z.eqb_spec k 0) as [->|]; [reflexivity|].
  destruct (Z.ltb_spec k 0), (Z.ltb_spec (k - 1) 0); try lia.
  now replace (Z.to_nat k) with (S (Z.to_nat (k - 1))) by lia.
Qed.

Lemma letter_outside A k : k < 0 \/ Z.of_nat (length A) <= k -> letter A k = -1.
Proof. unfold letter. destruct (Z.ltb_spec k 0); [trivial|]. intro. apply nth_overflow. lia. Qed.

Lemma letter_inside A k : 0 <= k < Z.of_nat (length A) -> In (letter A k) A.
Proof. unfold letter. destruct (Z.ltb_spec k 0); [lia|]. intro. apply nth_In. lia. Qed.

Lemma letter_skipn m : forall A k, 0 <= k -> letter (skipn m A) k = letter A (k + Z.of_nat m).
Proof.
  induction m as [|m IH]; intros A k positive.
  - cbn. f_equal. lia.
  - destruct A as [|c A]; cbn [skipn].
    + rewrite !letter_outside; cbn [length]; lia.
    + rewrite letter_cons, IH by lia. destruct (Z.eqb_spec (k + Z.of_nat (S m)) 0); [|f_equal]; lia.
Qed.
