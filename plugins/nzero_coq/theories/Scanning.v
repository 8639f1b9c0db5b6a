(* Reading an array cell by cell, with a watcher for each cell whose rule is still undecided. *)
From NZero Require Export Watchers.
Local Open Scope Z_scope.

Record scan := {
  pinned : option Z;         (* the value that the next cell must have *)
  unused : option Z;         (* the least new value, if new values come in order *)
  spare : Z;                 (* how many more cells must break the rule *)
  watching : list positive
}.

Definition describe_scan (s : scan) : list Z :=
  let optional o := match o with Some c => [1; c] | None => [0] end in
  optional (pinned s) ++ optional (unused s) ++ spare s :: map Zpos (watching s).

Lemma describe_scan_injective s t : describe_scan s = describe_scan t -> s = t.
Proof.
  intro same. destruct s as [[|] [|] ? ds], t as [[|] [|] ? ds']; try discriminate;
    injection same; intros numbers%(f_equal (map Z.to_pos)); rewrite !map_map, !map_id in numbers;
    congruence.
Qed.

Fixpoint insert (d : positive) (sorted : list positive) : list positive :=
  match sorted with
  | e :: others => if (e <? d)%positive then e :: insert d others else d :: sorted
  | [] => [d]
  end.

(* How many of these watchers are sure to ring, and the undecided ones in order. *)
Fixpoint sift (ds : list positive) : Z * list positive :=
  match ds with
  | [] => (0, [])
  | d :: others =>
      let (sure, undecided) := sift others in
      match d with
      | 1%positive => (sure, undecided)
      | 2%positive => (sure + 1, undecided)
      | _ => (sure, insert d undecided)
      end
  end.

Fixpoint without_repeats (sorted : list positive) : list positive :=
  match sorted with
  | d :: (e :: _) as others =>
      if (d =? e)%positive then without_repeats others else d :: without_repeats others
  | _ => sorted
  end.

Section Scanning.
  Variables (P : arrays) (W : watchers).
  Let letters := range 0 (alphabet P - 1).

  Definition alarms (ds : list positive) (A : list Z) : Z :=
    total (fun d => one_if (rings W d A)) ds.

  Lemma alarms_nonneg ds A : 0 <= alarms ds A.
  Proof. apply total_nonneg. intro. now destruct rings. Qed.

  Lemma alarms_insert d ds A : alarms (insert d ds) A = alarms (d :: ds) A.
  Proof.
    unfold alarms. induction ds as [|e ds IH]; cbn [insert]; [|destruct Pos.ltb]; cbn in *; lia.
  Qed.

  Lemma alarms_sift ds A : alarms ds A = fst (sift ds) + alarms (snd (sift ds)) A.
  Proof.
    induction ds as [|d ds IH]; [reflexivity|]. cbn [sift]. destruct (sift ds) as [sure undecided].
    pose proof (rings_settled W false A) as silent. pose proof (rings_settled W true A) as loud.
    destruct d as [d|[d|d|]|]; cbn [fst snd settled] in *; rewrite ?alarms_insert;
      unfold alarms in *; cbn [total]; rewrite ?silent, ?loud; cbn [one_if]; lia.
  Qed.

  Lemma alarms_without_repeats ds A : alarms (without_repeats ds) A = 0 <-> alarms ds A = 0.
  Proof.
    induction ds as [|d [|e ds] IH]; try reflexivity.
    change (without_repeats (d :: e :: ds)) with
      (if (d =? e)%positive then without_repeats (e :: ds) else d :: without_repeats (e :: ds)).
    pose proof (alarms_nonneg ds A). pose proof (alarms_nonneg (without_repeats (e :: ds)) A).
    revert IH H0. generalize (without_repeats (e :: ds)). intros fewer IH ?. unfold alarms in *.
    destruct (Pos.eqb_spec d e) as [->|]; cbn [total] in *; unfold one_if in *;
      destruct (rings W e A); try destruct (rings W d A); lia.
  Qed.

  (* What a word adds to the count, if it follows s and has `extra` failures that s does
     not watch. *)
  Definition worth (s : scan) (extra : Z) (A : list Z) : Z :=
    if starts_with (pinned s) A
       && match unused s with Some new => in_order new A | None => true end
       && (alarms (watching s) A + extra =? spare s)
    then weight P A else 0.

  (* The state after one more cell, with the cell's weight; nothing if the cell is ruled out. *)
  Definition after (s : scan) (c : Z) : list (scan * Z) :=
    if starts_with (pinned s) [c] && match unused s with Some new => c <=? new | None => true end
    then
      let sifted := sift (map (successor W c) (watching s)) in
      let left := spare s - fst sifted in
      if left <? 0 then []
      else [({| pinned := None;
                unused := option_map (fun new => Z.max new (c + 1)) (unused s);
                spare := left;
                watching := if left =? 0 then without_repeats (snd sifted) else snd sifted |},
             nth (Z.to_nat c) (weights P) 1)]
    else [].

  Lemma worth_after s extra c A : 0 <= extra ->
    worth s extra (c :: A) = weighted (fun t => worth t extra A) (after s c).
  Proof.
    intro positive. unfold worth at 1, after.
    replace (alarms (watching s) (c :: A)) with (alarms (map (successor W c) (watching s)) A)
      by (unfold alarms; now rewrite total_map).
    rewrite alarms_sift. destruct (sift _) as [sure ds]. cbn [fst snd].
    change (starts_with (pinned s) (c :: A)) with (starts_with (pinned s) [c]).
    destruct (starts_with (pinned s) [c]); [|reflexivity].
    pose proof (alarms_nonneg ds A). pose proof (alarms_nonneg (without_repeats ds) A).
    pose proof (alarms_without_repeats ds A).
    destruct (Z.ltb_spec (spare s - sure) 0).
    { rewrite (proj2 (Z.eqb_neq _ _)), andb_false_r by lia. now destruct andb. }
    replace (sure + alarms ds A + extra =? spare s) with
      (alarms (if spare s - sure =? 0 then without_repeats ds else ds) A + extra =? spare s - sure).
    2: { apply eq_true_iff_eq. rewrite !Z.eqb_eq. destruct (Z.eqb_spec (spare s - sure) 0); lia. }
    change (weight P (c :: A)) with (nth (Z.to_nat c) (weights P) 1 * weight P A).
    destruct (unused s) as [new|]; cbn [andb in_order]; [destruct (c <=? new); [|reflexivity]|];
      unfold weighted, worth;
        cbn [total fst snd pinned unused spare watching option_map starts_with];
      destruct (_ + extra =? _); try destruct (in_order _ A); cbn [andb]; ring.
  Qed.

  (* The states after so many more cells. *)
  Fixpoint through (cells : nat) (s : scan) : list (scan * Z) :=
    match cells with
    | O => [(s, 1)]
    | S cells => expand (through cells) (flat_map (after s) letters)
    end.

  Lemma worth_through (extra : list Z -> Z) rest cells : (forall A, 0 <= extra A) -> forall s,
    total (fun A => worth s (extra (skipn cells A)) A) (words letters (cells + rest))
    = weighted (fun t => total (fun A => worth t (extra A) A) (words letters rest))
            (through cells s).
  Proof.
    intro positive. induction cells as [|cells IH]; intro s; cbn [through Nat.add words].
    - unfold weighted. cbn [total fst snd skipn]. ring.
    - rewrite weighted_expand. unfold weighted at 1. rewrite !total_flat_map.
      apply total_ext. intros c _. rewrite total_map. cbn [skipn].
      erewrite total_ext by (intros; apply worth_after, positive).
      unfold weighted at 1. rewrite total_swap. apply total_ext. intros.
      now rewrite total_scale, IH.
  Qed.
End Scanning.
