(* A sequence that an automaton counts. Coq finds the states, merges them, and tests a recurrence
   and a table of first terms on the graph that results. *)
From NZero Require Export Merging Combinations.
Local Open Scope Z_scope.

(* What is to be shown of a(n) = f(n + added)/divisor: that the recurrence holds for n >= start,
   and that the table gives a(offset), a(offset + 1), ... *)
Record goal := {
  added : Z; divisor : positive; recurrence : list Z; start : Z; offset : Z; table : list Q
}.

Definition last_listed (g : goal) : Z := offset g + Z.of_nat (length (table g)) - 1.

Definition achieved (g : goal) (a : Z -> Q) : Prop :=
  (forall n, start g <= n -> combination (recurrence g) a n == 0) /\
  agree (offset g) (last_listed g) a (listed (offset g) (table g)).

Definition scaled (g : goal) (f : nat -> Z) (n : Z) : Q := f (Z.to_nat (n + added g)) # divisor g.

Definition passes (g : goal) (G : graph) (i : positive) : bool :=
  let skipped := start g + added g + 1 - Z.of_nat (length (recurrence g)) in
  let values := first_values G i (Z.to_nat (last_listed g + added g + 1)) in
  (0 <=? skipped) && (0 <=? offset g + added g)
  && annihilates G (repeat 0 (Z.to_nat skipped) ++ rev (recurrence g)) i
  && same_on (offset g) (last_listed g)
             (scaled g (fun m => nth m values 0)) (listed (offset g) (table g)).

Lemma operate_app p q f : forall n,
  operate (p ++ q) f n = operate p f n + operate q f (length p + n).
Proof.
  induction p as [|c p IH]; intro n; cbn [app operate length]; [reflexivity|].
  rewrite IH, Nat.add_succ_comm. ring.
Qed.

Lemma operate_zeros count f : forall n, operate (repeat 0 count) f n = 0.
Proof. induction count as [|count IH]; intro n; cbn; auto. Qed.

Section Scaled.
  Variables (g : goal) (f : nat -> Z) (a : Z -> Q).
  Hypothesis counted : forall n, 0 <= n + added g -> a n == scaled g f n.

  Lemma add_term c n m (rest : Q) sum : n + added g = Z.of_nat m -> rest == sum # divisor g ->
    ((c # 1) * a n + rest == (sum + (c * f m + 0)) # divisor g)%Q.
  Proof.
    intros place ->. rewrite counted by lia. unfold scaled. rewrite place, Nat2Z.id.
    unfold Qeq. cbn -[Z.mul]. lia.
  Qed.

  Lemma lagged_operate n m q : forall lag, n + added g - Zpos lag + 1 = Z.of_nat (length q + m) ->
    lagged q a n lag == operate (rev q) f m # divisor g.
  Proof.
    induction q as [|c q IH]; cbn [lagged rev length]; intros lag place; [reflexivity|].
    rewrite operate_app, rev_length. apply add_term; [|apply IH]; lia.
  Qed.

  Lemma combination_operate n m q : n + added g + 1 = Z.of_nat (length q + m) ->
    combination q a n == operate (rev q) f m # divisor g.
  Proof.
    destruct q as [|c q]; cbn [combination rev length]; intro place; [reflexivity|].
    rewrite operate_app, rev_length. apply add_term; [|apply lagged_operate]; lia.
  Qed.

  Lemma passes_right G i : (forall n, value G i n = f n) -> passes g G i = true -> achieved g a.
  Proof.
    unfold passes. rewrite !andb_true_iff, !Z.leb_le.
    intros same [[[late early] annihilated] tabled]. split; intros n inside.
    - pose proof (annihilates_right _ _ _ annihilated (Z.to_nat (n - start g))) as zero.
      rewrite (operate_ext _ _ _ same), operate_app, operate_zeros, repeat_length in zero.
      rewrite Z.add_0_l in zero.
      erewrite combination_operate; [now rewrite zero|lia].
    - rewrite <- (same_on_agree _ _ _ _ tabled n inside), counted by lia. unfold scaled.
      now rewrite first_values_right, same by lia.
  Qed.
End Scaled.

Section Automaton.
  Variables (State : Type) (describe : State -> list Z).
  Variables (stop : State -> Z) (next : State -> list (State * Z)).

  Let name s := key (describe s).
  Let named (out : list (State * Z)) := map (fun edge => (name (fst edge), snd edge)) out.

  Fixpoint explore (depth : nat) (s : State) (G : graph) : graph :=
    match depth with
    | O => G
    | S depth =>
        if Map.mem (name s) G then G
        else let out := next s in
             fold_right (fun edge => explore depth (fst edge))
                        (Map.add (name s) (stop s, named out) G) out
    end.

  Definition decide (g : goal) (depth : nat) (first : State) : bool :=
    let G := explore depth first (Map.empty _) in
    let class := classes_of G in
    let H := quotient G class in
    Map.mem (name first) G && self_contained G && covers G H class
    && passes g H (class (name first)).

  Variable f : State -> nat -> Z.
  Hypothesis told_apart : forall s t, describe s = describe t -> s = t.
  Hypothesis f_stop : forall s, f s O = stop s.
  Hypothesis f_next : forall s n, f s (S n) = weighted (fun t => f t n) (next s).

  Definition faithful (G : graph) :=
    forall s v, Map.find (name s) G = Some v -> v = (stop s, named (next s)).

  Lemma explore_faithful depth : forall s G, faithful G -> faithful (explore depth s G).
  Proof.
    induction depth as [|depth IH]; cbn [explore]; intros s G before; [trivial|].
    destruct Map.mem; [trivial|]. generalize (next s) at 2. intro out.
    induction out; cbn [fold_right]; [|auto].
    intros t v. destruct (Pos.eq_dec (name t) (name s)) as [same|].
    - apply key_injective, told_apart in same as ->. rewrite Map.gss. congruence.
    - rewrite Map.gso; auto.
  Qed.

  Lemma faithful_value G : faithful G -> self_contained G = true ->
    forall n s, Map.mem (name s) G = true -> value G (name s) n = f s n.
  Proof.
    intros true_to contained. induction n as [|n IH]; intro s; rewrite Map.mem_find; cbn [value];
      unfold vertex_of, lookup; destruct (Map.find (name s) G) as [v|] eqn:found;
      try discriminate; intros _; pose proof (true_to s v found) as ->.
    - now rewrite f_stop.
    - rewrite f_next. unfold weighted, named. cbn [snd]. rewrite total_map.
      apply total_ext. intros [t w] edge. cbn [fst snd]. f_equal.
      apply IH, (edge_stays G _ _ _ w contained found).
      apply (in_map (fun edge => (name (fst edge), snd edge)) _ _ edge).
  Qed.

  Theorem decide_right g depth first a :
    (forall n, 0 <= n + added g -> a n == scaled g (f first) n) ->
    decide g depth first = true -> achieved g a.
  Proof.
    unfold decide. rewrite !andb_true_iff. intros counted [[[present contained] covered] passed].
    refine (passes_right g (f first) a counted _ _ _ passed). intro n.
    rewrite quotient_value by assumption. apply faithful_value; try assumption.
    apply explore_faithful. intros s v. now rewrite Map.gempty.
  Qed.
End Automaton.

(* How deep a search for states may go. *)
Definition deepest : Z := 200000.

(* The form in which a statement divides a count and shifts its size. *)
Definition share (g : goal) (count : Z -> Z) (n : Z) : Q := count (n + added g) # divisor g.

Ltac is_share a g :=
  intro; cbv [a g share added divisor];
  rewrite ?Z.add_0_r; first [reflexivity | symmetry; apply Qmake_Qdiv].
