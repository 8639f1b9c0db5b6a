(* From a linear differential equation to a recurrence, through theta = t d/dt. *)
From NZero Require Export Equations.

Definition theta (f : series) : series := fun n => n * f n.

Section Rules.
  Context {f f' g g' : series} (left : theta f === f') (right : theta g === g').

  Lemma theta_opposite : theta (- f) === - f'.
  Proof. rewrite <- left. intros n ?. unfold theta, series_opposite. ring. Qed.

  Lemma theta_plus : theta (f + g) === f' + g'.
  Proof. rewrite <- left, <- right. intros n ?. unfold theta, series_plus. ring. Qed.

  Lemma theta_minus : theta (f - g) === f' - g'.
  Proof. rewrite <- left, <- right. intros n ?. unfold theta, series_minus. ring. Qed.

  Lemma theta_times : theta (f * g) === f' * g + f * g'.
  Proof.
    rewrite <- left, <- right. intros n ?. unfold theta, series_plus, series_times.
    rewrite Sum_scale, Sum_add. apply Sum_ext. intros. rewrite inject_minus. ring.
  Qed.
End Rules.

Lemma theta_constant (c : Q) : theta c === 0.
Proof.
  intros n ?. unfold theta. rewrite zero_at, constant_at by trivial.
  destruct (Z.eqb_spec n 0) as [->|]; [apply Qmult_0_l|ring].
Qed.

Lemma theta_t : theta t === t.
Proof.
  intros n natural. unfold theta, t, polynomial. rewrite <- (Z2Nat.id n natural) at 1.
  destruct (Z.to_nat n) as [|[|[|]]]; try reflexivity; cbn [nth]; ring.
Qed.

Lemma theta_zero f f' : f === 0 -> theta f === f' -> f' === 0.
Proof. intros zero <- n ?. unfold theta. rewrite (zero n), zero_at by trivial. ring. Qed.

Ltac leibniz :=
  lazymatch goal with
  | |- theta (- _) === _ => simple eapply @theta_opposite; leibniz
  | |- theta (_ + _) === _ => simple eapply @theta_plus; leibniz
  | |- theta (_ - _) === _ => simple eapply @theta_minus; leibniz
  | |- theta (_ * _) === _ => simple eapply @theta_times; leibniz
  | |- theta (constant _) === _ => apply theta_constant
  | |- theta t === _ => apply theta_t
  | |- ?atom === _ => exact (reflexivity atom)
  end.

(* From `equation : f === 0`, record that theta f is 0 too. *)
Ltac differentiate equation derived :=
  eassert (derived : _ === 0) by (eapply (theta_zero _ _ equation); cbv [series_power]; leibniz).

(* A multiple of what is 0 may be taken off. *)
Lemma take_off {p} (zero : p === 0) q f : f - q * p === 0 -> f === 0.
Proof. rewrite zero. intros <-. ring. Qed.

(* p(theta) f, where p lists a polynomial's coefficients from the constant term up. *)
Fixpoint in_theta (p : list Q) (f : series) : series :=
  match p with [] => constant 0 | c :: p => c * f + in_theta p (theta f) end%series.

(* p0(theta) f + t p1(theta) f + ... *)
Fixpoint operator (ps : list (list Q)) (f : series) : series :=
  match ps with [] => constant 0 | p :: ps => in_theta p f + t * operator ps f end%series.

Fixpoint in_t (p : list Q) : series :=
  match p with [] => constant 0 | c :: p => c + t * in_t p end%series.

Fixpoint at_index (p : list Q) (n : Z) : Q :=
  match p with [] => 0 | c :: p => c + n * at_index p n end.

(* p0(n) f(n) + p1(n - 1) f(n - 1) + ... *)
Fixpoint recurrence_of (ps : list (list Q)) (f : series) (n : Z) : Q :=
  match ps with [] => 0 | p :: ps => at_index p n * f n + recurrence_of ps f (n - 1) end.

Lemma in_theta_at n p : (0 <= n)%Z -> forall f, in_theta p f n == at_index p n * f n.
Proof.
  intro. induction p as [|c p IH]; intro f; cbn [in_theta at_index]; [rewrite zero_at; ring|].
  unfold series_plus. rewrite constant_times, IH by trivial. unfold theta. ring.
Qed.

Lemma operator_at f ps : forall n, (0 <= n)%Z -> (Z.of_nat (length ps) - 1 <= n)%Z ->
  operator ps f n == recurrence_of ps f n.
Proof.
  induction ps as [|p ps IH]; cbn [operator recurrence_of length]; intros n ? ?;
    [now rewrite zero_at|].
  unfold series_plus. rewrite in_theta_at, t_times by trivial.
  destruct (Z.eqb_spec n 0); [|now rewrite IH by lia].
  destruct ps; [reflexivity|cbn [length] in *; lia].
Qed.

Lemma in_t_at p : forall n, (Z.of_nat (length p) <= n)%Z -> in_t p n == 0.
Proof.
  induction p as [|c p IH]; cbn [in_t length]; intros n ?; [now rewrite zero_at|].
  unfold series_plus. rewrite t_times, constant_at, (proj2 (Z.eqb_neq n 0)), IH by lia. ring.
Qed.

Theorem coefficients_recur {ps p f} : operator ps f - in_t p === 0 -> forall n,
  (Z.max (Z.of_nat (length ps) - 1) (Z.of_nat (length p)) <= n)%Z -> recurrence_of ps f n == 0.
Proof.
  intros equation%moved_left n ?. rewrite <- operator_at, (equation n) by lia. apply in_t_at. lia.
Qed.
