(* Vocabulary: ranges of integers, and the first terms of a sequence. *)
From Coq Require Export ZArith QArith Qpower List Bool Lia Lqa Setoid Morphisms.
Export ListNotations.

(* An integer may stand for a rational number. Equality of rational numbers is written ==. *)
Coercion inject_Z : Z >-> Q.

Fixpoint upwards (low : Z) (count : nat) : list Z :=
  match count with
  | O => []
  | S count => low :: upwards (low + 1) count
  end.

(* low, low + 1, ..., high. It is empty if high < low. *)
Definition range (low high : Z) : list Z := upwards low (Z.to_nat (high - low + 1)).

(* The listed terms are a(first), a(first + 1), ... *)
Fixpoint begins (a : Z -> Q) (first : Z) (terms : list Q) : Prop :=
  match terms with
  | [] => True
  | term :: others => a first == term /\ begins a (first + 1) others
  end.
