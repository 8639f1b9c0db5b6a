(* A watcher reads a word letter by letter, and says whether a test on a few of its letters fails.
   Watchers are numbered, and those that ask the same of the letters to come share a number.
   The numbering is not trusted: it is compared with the test's whole decision tree. *)
From NZero Require Export Keys.
Local Open Scope Z_scope.

(* For each watcher: whether it rings if the word ends here, and its successor for each letter. *)
Definition watchers := Map.t (bool * list positive).

(* Two watchers have made up their minds: 1 never rings, and 2 always does. *)
Definition settled (rings : bool) : positive := if rings then 2 else 1.

Definition at_end (W : watchers) (d : positive) : bool :=
  match d with 1 => false | 2 => true | _ => fst (lookup (false, []) W d) end%positive.

Definition successor (W : watchers) (c : Z) (d : positive) : positive :=
  match d with 1 | 2 => d | _ => nth (Z.to_nat c) (snd (lookup (false, []) W d)) 1 end%positive.

Fixpoint rings (W : watchers) (d : positive) (word : list Z) : bool :=
  match word with
  | [] => at_end W d
  | c :: word => rings W (successor W c d) word
  end.

Lemma rings_settled W verdict word : rings W (settled verdict) word = verdict.
Proof. induction word; destruct verdict; trivial. Qed.

(* A decision tree. `ending` is the verdict if the word ends here; None within a row. *)
Inductive tree :=
| Verdict (verdict : bool)
| Skip (ending : option bool) (rest : tree)
| Read (ending : option bool) (branches : list tree).

Section Trees.
  Variables (width : Z) (letters : list Z).

  (* The tree of a test that reads these places, from place k on, given the letters before k. *)
  Fixpoint grow (test : (Z -> Z) -> bool) (places : list Z) (depth : nat) (k : Z)
      (known : Z -> Z) :=
    match depth with
    | O => Verdict (test known)
    | S depth =>
        let ending := if k mod width =? 0 then Some (test known) else None in
        let onwards := grow test places depth (k + 1) in
        if among k places
        then Read ending (map (fun c => onwards (fun i => if i =? k then c else known i)) letters)
        else Skip ending (onwards known)
    end.

  Definition allows (ending : option bool) (verdict : bool) : bool :=
    match ending with Some expected => eqb expected verdict | None => true end.

  (* The watcher with these successors, which is new only if it must be. *)
  Definition watcher ending (successors : list positive) (store : numbering * watchers) :=
    let always v := allows ending v && forallb (Pos.eqb (settled v)) successors in
    if always false then (settled false, store)
    else if always true then (settled true, store)
    else let last := negb (allows ending false) in
         let (d, numbers) := number (key (one_if last :: map Zpos successors)) (fst store) in
         (d, (numbers, Map.add d (last, successors) (snd store))).

  Definition each {X} (f : X -> numbering * watchers -> positive * (numbering * watchers)) :=
    fix each (items : list X) store :=
      match items with
      | [] => ([], store)
      | item :: others =>
          let (d, store) := f item store in
          let (ds, store) := each others store in (d :: ds, store)
      end.

  Fixpoint watcher_of (t : tree) (store : numbering * watchers) :=
    match t with
    | Verdict verdict => (settled verdict, store)
    | Skip ending rest =>
        let (d, store) := watcher_of rest store in watcher ending (map (fun _ => d) letters) store
    | Read ending branches =>
        let (ds, store) := each watcher_of branches store in watcher ending ds store
    end.

  Definition watchers_of (trees : list tree) : list positive * watchers :=
    let (ds, store) := each watcher_of trees ((2%positive, Map.empty _), Map.empty _) in
    (ds, snd store).

  Definition pairwise {X Y} (test : X -> Y -> bool) :=
    fix pairwise (xs : list X) (ys : list Y) : bool :=
      match xs, ys with
      | [], [] => true
      | x :: xs, y :: ys => test x y && pairwise xs ys
      | _, _ => false
      end.

  Lemma pairwise_map {X Y} (test : Y -> X -> bool) (f : X -> Y) l :
    pairwise test (map f l) l = forallb (fun x => test (f x) x) l.
  Proof. induction l; cbn; congruence. Qed.

  Variable W : watchers.

  Fixpoint follows (t : tree) (d : positive) : bool :=
    match t with
    | Verdict verdict => (d =? settled verdict)%positive
    | Skip ending rest =>
        allows ending (at_end W d) && follows rest (successor W 0 d)
        && forallb (fun c => (successor W c d =? successor W 0 d)%positive) letters
    | Read ending branches =>
        allows ending (at_end W d)
        && pairwise (fun branch c => follows branch (successor W c d)) branches letters
    end.

  Variables (test : (Z -> Z) -> bool) (places : list Z).
  Hypothesis local : forall L L', (forall i, In i places -> L i = L' i) -> test L = test L'.

  Lemma among_in k : among k places = true <-> In k places.
  Proof.
    unfold among. rewrite existsb_exists. split; [now intros (i & ? & ->%Z.eqb_eq)|].
    eauto using Z.eqb_refl.
  Qed.

  (* L gives the letters of the whole word, and `word` is its part from place k on. *)
  Lemma follows_from L depth : forall k known d word,
    follows (grow test places depth k known) d = true ->
    incl word letters -> (k + Z.of_nat (length word)) mod width = 0 ->
    (forall i, k <= i -> known i = -1 /\ L i = letter word (i - k)) ->
    (forall i, In i places -> i < k + Z.of_nat depth /\ (i < k -> known i = L i)) ->
    rings W d word = test L.
  Proof.
    induction depth as [|depth IH]; intros k known d word followed valid whole later earlier.
    { apply Pos.eqb_eq in followed as ->. rewrite rings_settled. apply local.
      intros i place%earlier. lia. }
    cbn [grow] in followed. destruct word as [|c word]; cbn [rings length] in *.
    { rewrite Z.add_0_r in whole. rewrite whole in followed.
      replace (test L) with (test known).
      - destruct among; cbn in followed; destruct (test known), (at_end W d); trivial; discriminate.
      - apply local. intros i place%earlier. specialize (later i).
        rewrite letter_outside in later by (cbn; lia). lia. }
    apply incl_cons_inv in valid as [is_letter valid].
    replace (k + Z.of_nat (S (length word))) with (k + 1 + Z.of_nat (length word)) in whole by lia.
    assert (here : L k = c) by (rewrite (proj2 (later k ltac:(lia))); now rewrite Z.sub_diag).
    assert (rest : forall i, k + 1 <= i -> known i = -1 /\ L i = letter word (i - (k + 1))).
    { intros i ?. destruct (later i) as [-> ->]; [lia|]. rewrite letter_cons.
      destruct (Z.eqb_spec (i - k) 0); [lia|]. split; f_equal; lia. }
    destruct (among k places) eqn:is_read; cbn [follows] in followed;
      rewrite ?pairwise_map, !andb_true_iff, forallb_forall in followed.
    - destruct followed as [_ branches]. apply (IH _ _ _ _ (branches c is_letter) valid whole).
      + intros i ?. destruct (Z.eqb_spec i k); [lia|auto].
      + intros i place%earlier. destruct (Z.eqb_spec i k) as [->|]; lia.
    - destruct followed as [[_ followed] alike].
      rewrite (proj1 (Pos.eqb_eq _ _) (alike c is_letter)).
      apply (IH _ _ _ _ followed valid whole rest). intros i place.
      assert (i <> k) by (intros ->; apply among_in in place; congruence).
      apply earlier in place. lia.
  Qed.

  Definition tree_of : tree :=
    grow test places (Z.to_nat (fold_right Z.max 0 places + 1)) 0 (fun _ => -1).

  Theorem follows_right d word : follows tree_of d = true ->
    incl word letters -> Z.of_nat (length word) mod width = 0 ->
    rings W d word = test (letter word).
  Proof.
    intros followed valid whole. apply (follows_from _ _ _ _ _ _ followed valid whole).
    - intros. now rewrite Z.sub_0_r.
    - intros i place. split; [|intro; now rewrite letter_outside by lia].
      clear - place. induction places as [|p others IH]; cbn [In fold_right] in *; [easy|].
      destruct place as [|place%IH]; lia.
  Qed.
End Trees.
