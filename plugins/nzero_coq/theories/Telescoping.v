(* Creative telescoping: if a combination of summands is a difference in k, the same combination of
   their sums is the difference at the two ends. *)
From NZero Require Export Algebra.

(* c0 use(f0) + c1 use(f1) + ... *)
Fixpoint mixture (use : (Z -> Q) -> Q) (parts : list (Q * (Z -> Q))) : Q :=
  match parts with
  | [] => 0
  | (c, f) :: others => c * use f + mixture use others
  end.

Theorem creative_telescoping parts (G : Z -> Q) low high : (low - 1 <= high)%Z ->
  (forall k, (low <= k <= high)%Z -> mixture (fun f => f k) parts == G (k + 1)%Z - G k) ->
  mixture (fun f => Sum f low high) parts == G (high + 1)%Z - G low.
Proof.
  intros ordered step. rewrite <- (telescope G _ low high ordered step). clear.
  induction parts as [|[c f] others IH]; cbn [mixture].
  - now rewrite Sum_zero.
  - now rewrite IH, Sum_scale, Sum_add.
Qed.

(* Linear arithmetic, where a limit may be rounded down. *)
Ltac limits := Z.div_mod_to_equations; lia.
