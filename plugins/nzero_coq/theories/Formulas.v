(* Vocabulary: sums, products and the functions of a formula. Indices are integers, and values are
   rational. Coq gives x/0 the value 0, where nzero calls it undefined. *)
From NZero Require Export Ranges.

(* Qred puts a fraction in lowest terms. *)
Definition Sum (f : Z -> Q) (low high : Z) : Q :=
  fold_right (fun k rest => Qred (f k + rest)) 0 (range low high).

Definition Product (f : Z -> Q) (low high : Z) : Q :=
  fold_right (fun k rest => Qred (f k * rest)) 1 (range low high).

Definition factorial (n : Z) : Q := Product (fun k => k) 1 n.

(* 0 for a negative bottom, and otherwise a polynomial in the top. *)
Definition binomial (top bottom : Z) : Q :=
  if (bottom <? 0)%Z then 0 else Product (fun k => (top - k + 1) / k) 1 bottom.

Definition catalan (n : Z) : Q := binomial (2 * n) n / (n + 1).

Definition harmonic (n : Z) : Q := Sum (fun k => 1 / k) 1 n.
Definition harmonic_of_order (order n : Z) : Q := Sum (fun k => 1 / k ^ order) 1 n.

Fixpoint fibonacci_from (this next : Z) (steps : nat) : Z :=
  match steps with
  | O => this
  | S steps => fibonacci_from next (this + next) steps
  end.

Definition fibonacci (n : Z) : Q :=
  (if (n <? 0)%Z then (-1) ^ (n + 1) else 1) * fibonacci_from 0 1 (Z.abs_nat n).

Definition lucas (n : Z) : Q := fibonacci (n - 1) + fibonacci (n + 1).

(* top/bottom, rounded down and rounded up, and the remainder. *)
Definition floor_of (top bottom : Z) : Q := (top / bottom)%Z.
Definition ceiling_of (top bottom : Z) : Q := - floor_of (- top) bottom.
Definition remainder (top bottom : Z) : Q := top - bottom * floor_of top bottom.
