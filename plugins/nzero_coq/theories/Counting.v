(* Vocabulary: the number of arrays under a rule, and of walks in a graph. *)
From NZero Require Export Ranges.
Local Open Scope Z_scope.

(* The sum of f over a list. *)
Fixpoint total {X} (f : X -> Z) (items : list X) : Z :=
  match items with
  | [] => 0
  | item :: others => f item + total f others
  end.

(* A condition counts as 1 or 0. *)
Definition one_if (condition : bool) : Z := if condition then 1 else 0.

(* All the words of one length. *)
Fixpoint words (letters : list Z) (size : nat) : list (list Z) :=
  match size with
  | O => [[]]
  | S size => flat_map (fun c => map (cons c) (words letters size)) letters
  end.

(* The letter at place k = 0, 1, ... of a word, or -1 outside it. *)
Definition letter (word : list Z) (k : Z) : Z :=
  if k <? 0 then -1 else nth (Z.to_nat k) word (-1).

(* The parameters of an `arrays` spec. The rule is given x and the cell's column, where x i j is
   the cell i rows down and j columns right. A value that `weights` does not list weighs 1. *)
Record arrays := {
  width : Z;
  alphabet : Z;
  rule : (Z -> Z -> Z) -> Z -> bool;
  exceptions : Z;
  corner : option Z;
  new_values_in_order : bool;
  wrap : bool;
  weights : list Z
}.

(* An array is a word: its rows, one after another. Given its letters, this is the cell in row i
   and column j, both counted from 0, or -1 outside the array. *)
Definition cell (P : arrays) (letters : Z -> Z) (i j : Z) : Z :=
  let j := if wrap P then j mod width P else j in
  if (0 <=? j) && (j <? width P) then letters (i * width P + j) else -1.

Definition holds_at (P : arrays) (letters : Z -> Z) (i j : Z) : bool :=
  rule P (fun down right => cell P letters (i + down) (j + right)) j.

(* How many cells break the rule. *)
Definition failures (P : arrays) (rows : Z) (A : list Z) : Z :=
  total (fun i => total (fun j => one_if (negb (holds_at P (letter A) i j)))
                        (range 0 (width P - 1)))
        (range 0 (rows - 1)).

Definition starts_with (first : option Z) (A : list Z) : bool :=
  match first with Some c => letter A 0 =? c | None => true end.

(* No letter passes `new`, the least value that has not been used yet. *)
Fixpoint in_order (new : Z) (A : list Z) : bool :=
  match A with
  | [] => true
  | c :: A => (c <=? new) && in_order (Z.max new (c + 1)) A
  end.

Definition weight (P : arrays) (A : list Z) : Z :=
  fold_right (fun c product => nth (Z.to_nat c) (weights P) 1 * product) 1 A.

Definition admitted (P : arrays) (rows : Z) (A : list Z) : bool :=
  starts_with (corner P) A
  && (if new_values_in_order P then in_order 0 A else true)
  && (failures P rows A =? exceptions P).

(* Go through all the arrays with so many rows, and add up the weights of the admitted ones. *)
Definition count_arrays (P : arrays) (rows : Z) : Z :=
  total (fun A => if admitted P rows A then weight P A else 0)
        (words (range 0 (alphabet P - 1)) (Z.to_nat (rows * width P))).

(* The shorthands of a rule. D lists the offsets (down, right) of the neighbours. *)
Section Shorthands.
  Variable x : Z -> Z -> Z.

  Definition over (D : list (Z * Z)) (f : Z -> Z) : Z := total (fun '(i, j) => f (x i j)) D.
  Definition count c D := over D (fun y => one_if (y =? c)).
  Definition equal D := count (x 0 0) D.
  Definition unequal D := over D (fun y => one_if ((0 <=? y) && negb (y =? x 0 0))).
  Definition greater D := over D (fun y => one_if (x 0 0 <? y)).
  Definition less D := over D (fun y => one_if ((0 <=? y) && (y <? x 0 0))).
  Definition sum_of D := over D (fun y => Z.max y 0).

  (* The pattern stands within the array at k (i, j), (k + 1) (i, j), ... *)
  Fixpoint runs (pattern : list Z) (i j k : Z) : bool :=
    match pattern with
    | [] => true
    | [c] => (x (k * i) (k * j) =? c) && (0 <=? c)
    | c :: others => (x (k * i) (k * j) =? c) && runs others i j (k + 1)
    end.
  Definition avoid pattern D := forallb (fun '(i, j) => negb (runs pattern i j 0)) D.
End Shorthands.

Definition among (c : Z) (values : list Z) : bool := existsb (Z.eqb c) values.

(* How many different values there are. *)
Definition distinct (values : list Z) : Z := Z.of_nat (length (nodup Z.eq_dec values)).

(* The k-th least value: the least that has k values at or below it. *)
Definition ranked (k : Z) (values : list Z) : Z :=
  let high_enough v := k <=? total (fun u => one_if (u <=? v)) values in
  match filter high_enough values with
  | [] => 0
  | v :: others => fold_right Z.min v others
  end.

(* If it is the columns that grow with n, the arrays are counted with rows and columns exchanged. *)
Definition transposed (rule : (Z -> Z -> Z) -> Z -> bool) (x : Z -> Z -> Z) : Z -> bool :=
  rule (fun i j => x j i).

(* The parameters of a `walks` spec, with numbers for the states. An edge is (from, to, weight),
   and a start or an end is (state, weight). A closed walk ends where it starts. *)
Record walks := {
  edges : list (Z * Z * Z);
  starts : list (Z * Z);
  ends : list (Z * Z);
  closed : bool
}.

(* The total weight of the ways to finish, in so many steps, a walk that has come from `origin`. *)
Fixpoint onwards (G : walks) (origin here : Z) (steps : nat) : Z :=
  match steps with
  | O => if closed G && negb (here =? origin) then 0
         else total (fun '(state, w) => if state =? here then w else 0) (ends G)
  | S steps =>
      total (fun '(from, to, w) => if from =? here then w * onwards G origin to steps else 0)
            (edges G)
  end.

Definition count_walks (G : walks) (steps : Z) : Z :=
  total (fun '(state, w) => w * onwards G state state (Z.to_nat steps)) (starts G).
