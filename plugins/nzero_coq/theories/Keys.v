(* A list of integers as one positive number, so that it can be looked up in a table. *)
From NZero Require Export Graphs.

(* Each bit is preceded by a 1, and the number is ended by a 0. *)
Fixpoint push_positive (p rest : positive) : positive :=
  match p with
  | 1 => rest~0
  | p~0 => (push_positive p rest)~0~1
  | p~1 => (push_positive p rest)~1~1
  end%positive.

Fixpoint key (numbers : list Z) : positive :=
  match numbers with
  | [] => 1
  | Z0 :: others => (key others)~0~0
  | Zneg p :: others => (push_positive p (key others))~1~0
  | Zpos p :: others => (push_positive p (key others))~1
  end%positive.

Lemma push_injective p : forall q r s, push_positive p r = push_positive q s -> p = q /\ r = s.
Proof.
  induction p as [p IH|p IH|]; intros [q|q|] r s [= same]; auto;
    now destruct (IH _ _ _ same) as [-> ->].
Qed.

Lemma key_injective l : forall l', key l = key l' -> l = l'.
Proof.
  induction l as [|[|p|p] l IH]; intros [|[|q|q] l'] same; try easy;
    injection same as same; try apply push_injective in same as [-> same]; f_equal; auto.
Qed.

(* Numbering things as they come: the last number given out, and the numbers by key. *)
Definition numbering := (positive * Map.t positive)%type.

Definition number (k : positive) (so_far : numbering) : positive * numbering :=
  let (last, table) := so_far in
  match Map.find k table with
  | Some i => (i, so_far)
  | None => let i := Pos.succ last in (i, (i, Map.add k i table))
  end.
