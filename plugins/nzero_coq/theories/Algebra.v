(* Identities between formulas. An atom is a term such as harmonic (n + 2). A few atoms are named,
   and the laws give each other one as a rational function of those. An identity is then a matter
   for `field`, once every atom is replaced by what is known of it. *)
From NZero Require Export Functions.

Section Congruence.
  Context {x x' y y' : Q} (left : x == x') (right : y == y').
  Lemma plus_same : x + y == x' + y'. Proof. now rewrite left, right. Qed.
  Lemma minus_same : x - y == x' - y'. Proof. now rewrite left, right. Qed.
  Lemma times_same : x * y == x' * y'. Proof. now rewrite left, right. Qed.
  Lemma over_same : x / y == x' / y'. Proof. now rewrite left, right. Qed.
  Lemma opposite_same : - x == - x'. Proof. now rewrite left. Qed.
  Lemma power_same k : x ^ k == x' ^ k. Proof. now rewrite left. Qed.
  Lemma both_sides : x' == y' -> x == y. Proof. now rewrite left, right. Qed.
End Congruence.

Lemma equal_same (x y : Q) : x = y -> x == y.
Proof. now intros ->. Qed.

Ltac is_numeral i := lazymatch isZcst i with true => idtac end.

(* Reduce `x + y == _` to `x == _` and `y == _`, and likewise for the other operations. *)
Ltac descend :=
  lazymatch goal with
  | |- _ + _ == _ => simple eapply @plus_same
  | |- _ - _ == _ => simple eapply @minus_same
  | |- _ * _ == _ => simple eapply @times_same
  | |- _ / _ == _ => simple eapply @over_same
  | |- - _ == _ => simple eapply @opposite_same
  | |- _ ^ ?k == _ => is_numeral k; simple eapply @power_same
  end.

(* Two atoms are alike if their indices are equal, however they are written. *)
Ltac alike s t :=
  lazymatch s with ?f ?i => lazymatch t with ?g ?j =>
    tryif constr_eq f g then apply (f_equal f); ring
    else lazymatch f with ?h _ => lazymatch g with ?h' _ =>
      constr_eq h h'; apply (f_equal2 h); ring end end
  end end.

Ltac look_up atom :=
  match goal with
  | known : ?t == _ |- _ => constr_eq t atom; exact known
  | known : ?t == _ |- _ => refine (Qeq_trans _ _ _ (equal_same _ _ _) known); alike atom t
  end.

(* Solve `formula == ?result` by replacing the atoms. *)
Ltac translate :=
  tryif descend then translate else
  lazymatch goal with
  | |- inject_Z ?i == _ =>
      tryif is_numeral i then exact (Qeq_refl (i # 1)) else
      lazymatch i with
      | (?j + ?k)%Z => apply (Qeq_trans _ _ _ (equal_same _ _ (inject_Z_plus j k))); translate
      | (?j * ?k)%Z => apply (Qeq_trans _ _ _ (equal_same _ _ (inject_Z_mult j k))); translate
      | (- ?j)%Z => apply (Qeq_trans _ _ _ (equal_same _ _ (inject_Z_opp j))); translate
      | (?j - ?k)%Z => apply (Qeq_trans _ _ _ (inject_minus j k)); translate
      | _ => exact (Qeq_refl (inject_Z i))
      end
  | |- ?p # ?q == _ => exact (Qeq_refl (p # q))
  | |- ?atom == _ => tryif is_var atom then exact (Qeq_refl atom) else look_up atom
  end.

Lemma times_nonzero x y : ~ x == 0 -> ~ y == 0 -> ~ x * y == 0.
Proof. intros ? ? []%Qmult_integral; auto. Qed.

Lemma over_nonzero x y : ~ x == 0 -> ~ y == 0 -> ~ x / y == 0.
Proof.
  intros ? ? zero. assert (x == x / y * y) as again by now field. rewrite zero in again. lra.
Qed.

Lemma opposite_nonzero x : ~ x == 0 -> ~ - x == 0.
Proof. lra. Qed.

(* A product is nonzero factor by factor. The sign of a polynomial follows from `bound`s. *)
Ltac nonzero :=
  lazymatch goal with
  | |- _ /\ _ => split; nonzero
  | |- ~ _ * _ == 0 => apply times_nonzero; nonzero
  | |- ~ _ / _ == 0 => apply over_nonzero; nonzero
  | |- ~ - _ == 0 => apply opposite_nonzero; nonzero
  | |- ~ _ ^ _ == 0 => apply Qpower_not_0; nonzero
  | |- ~ factorial _ == 0 => apply factorial_nonzero
  | |- ~ _ # _ == 0 => discriminate
  | |- ~ ?x == 0 =>
      match goal with
      | _ => assumption
      | named : _ == ?y |- _ => constr_eq x y; rewrite <- named; clear named; nonzero
      | _ => repeat match goal with known : _ == _ |- _ => clear known end; lra
      end
  end.

Ltac replace_atoms :=
  cbv beta delta [lucas catalan ceiling_of remainder];
  simple eapply @both_sides; [translate|translate|].

Ltac algebra :=
  replace_atoms; lazymatch goal with |- context [Qdiv] => field; nonzero | _ => ring end.

Lemma powers_nonneg (i : Z) (k : Z) : (0 <= i)%Z -> forall x, i == x -> 0 <= x ^ k.
Proof. intros natural x <-. apply Qpower_0_le. now rewrite Zle_Qle in natural. Qed.

(* Record that the k-th power of the index i is not negative. *)
Ltac bound i k := eassert (0 <= _ ^ k) by (eapply (powers_nonneg i k); [lia|translate]).

Lemma some_value (atom : Q) : exists x, atom == x.
Proof. now exists atom. Qed.

Tactic Notation "name" constr(atom) "as" ident(x) := destruct (some_value atom) as [x ?].

(* An equation that is linear in x, with the coefficient c, determines x. *)
Lemma solved c {left right x value} : left == right ->
  ~ c == 0 -> c * (x - value) == left - right -> x == value.
Proof.
  intros law nonzero same. apply (Qmult_inj_l _ _ c nonzero). rewrite law in same. lra.
Qed.

(* Record `atom == value`. It follows from an instance of a law, where the atom's
   coefficient is c. *)
Tactic Notation "know" constr(fact) "by" uconstr(law) "over" constr(c) :=
  lazymatch fact with ?atom == _ =>
    assert fact
      by (destruct (some_value atom) as [? ?];
          unshelve refine (solved c law _ _); [(lia || nonzero) .. |nonzero|algebra])
  end.

(* The goal is a known equation, rearranged. *)
Ltac rearranged known := apply (solved 1 known); [discriminate|algebra].
