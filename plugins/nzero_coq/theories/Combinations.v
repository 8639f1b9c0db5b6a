(* A recurrence with constant coefficients, given by their list. *)
From NZero Require Export Tables.

Fixpoint lagged (q : list Z) (a : Z -> Q) (n : Z) (lag : positive) : Q :=
  match q with
  | [] => 0
  | c :: q => (c # 1) * a (n - Zpos lag)%Z + lagged q a n (Pos.succ lag)
  end.

(* q0 a(n) + q1 a(n - 1) + ... *)
Definition combination (q : list Z) (a : Z -> Q) (n : Z) : Q :=
  match q with [] => 0 | c :: q => (c # 1) * a n + lagged q a n 1 end.

(* The goal is the known equation rearranged, and one of the two is about a `combination`. *)
Ltac spelled_out known :=
  generalize known; cbv [combination lagged Pos.succ Qdiv Qinv Qnum Qden]; lra.
