(* Arrays under a local rule are counted by an automaton that reads a row at each step.
   The watchers of the top rows are there from the start. Each step adds those of one more row. *)
From NZero Require Export Automata Locality Scanning.
Local Open Scope Z_scope.

Section Arrays.
  Variables (P : arrays) (offsets : list (Z * Z)).
  Let letters := range 0 (alphabet P - 1).
  Let row_size := Z.to_nat (width P).

  Let trees_of (rows : list Z) : list tree :=
    flat_map (fun i => map (fun j => tree_of (width P) letters (broken P i j)
                            (places P offsets i j))
                           (range 0 (width P - 1)))
             rows.

  Let top_rows := upwards 0 (Z.to_nat (reach offsets)).

  Let first_scan (top : list positive) : scan :=
    {| pinned := corner P; unused := if new_values_in_order P then Some 0 else None;
       spare := exceptions P; watching := top |}.

  Let widened (row : list positive) (s : scan) : scan :=
    {| pinned := pinned s; unused := unused s; spare := spare s; watching := watching s ++ row |}.

  Definition decide_arrays (g : goal) : bool :=
    let top_trees := trees_of top_rows in
    let row_trees := trees_of [reach offsets] in
    let (ds, W) := watchers_of letters (top_trees ++ row_trees) in
    let top := firstn (length top_trees) ds in
    let row := skipn (length top_trees) ds in
    (0 <? width P)
    && pairwise (follows letters W) top_trees top && pairwise (follows letters W) row_trees row
    && decide scan describe_scan (fun s => worth P W s 0 [])
              (fun s => through P W row_size (widened row s)) g (Z.to_nat deepest) (first_scan top).

  Hypothesis reading : reads_only P offsets.

  Lemma alarms_of_rows W rows ds n A : 0 < width P ->
    pairwise (follows letters W) (trees_of rows) ds = true ->
    In A (words letters (n * row_size)) -> alarms W ds A = total (in_row P A) rows.
  Proof.
    intros wide followed [size valid]%in_words. revert ds followed.
    induction rows as [|i rows IH]; [now intros []|].
    unfold trees_of. cbn [flat_map total]. fold (trees_of rows). unfold in_row at 1.
    generalize (broken_local P offsets reading i). generalize (range 0 (width P - 1)).
    intros columns local. induction columns as [|j columns IH']; [exact IH|].
    intros [|d ds]; [discriminate|]. intros [first others]%andb_prop.
    unfold alarms in *. cbn [total]. rewrite (IH' (fun j' H => local j' (or_intror H)) ds others).
    rewrite (follows_right _ _ _ _ _ (local j (or_introl eq_refl)) _ _ first valid); [ring|].
    rewrite size, Nat2Z.inj_mul. unfold row_size. rewrite Z2Nat.id by lia. apply Z_mod_mult.
  Qed.

  Theorem arrays_right g a :
    (forall n, a n == share g (count_arrays P) n) -> decide_arrays g = true -> achieved g a.
  Proof.
    intro counted. unfold decide_arrays. destruct watchers_of as [ds W].
    generalize (firstn (length (trees_of top_rows)) ds), (skipn (length (trees_of top_rows)) ds).
    intros top row. rewrite !andb_true_iff, Z.ltb_lt. intros [[[wide top_right] row_right] decided].
    revert decided. apply decide_right with
      (f := fun s n => total (fun A => worth P W s (lower P offsets n A) A)
                             (words letters (n * row_size))).
    - exact describe_scan_injective.
    - intro s. apply Z.add_0_r.
    - intros s n. rewrite <- (worth_through P W (lower P offsets n)) by apply lower_nonneg.
      apply total_ext. intros A array. unfold worth. cbn [widened pinned unused spare watching].
      unfold alarms at 2. rewrite total_app. fold (alarms W row A) (alarms W (watching s) A).
      rewrite (alarms_of_rows W _ _ (S n) A wide row_right array), lower_step by trivial.
      cbn [total]. now rewrite Z.add_0_r, Z.add_assoc.
    - intros n size. rewrite counted. unfold share, scaled, count_arrays.
      rewrite Z2Nat.inj_mul by lia. erewrite total_ext; [reflexivity|]. intros A array.
      unfold worth, admitted. cbn [first_scan pinned unused spare watching].
      rewrite (alarms_of_rows W _ _ _ A wide top_right array). unfold top_rows.
      apply in_words in array as [cells valid].
      rewrite <- failures_split, Z2Nat.id; trivial; [now destruct new_values_in_order|lia|].
      intros c ?%valid%in_range. lia.
  Qed.
End Arrays.
