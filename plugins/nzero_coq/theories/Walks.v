(* Walks in a graph are counted by an automaton. Its state is the origin and the present place, or
   None before a start is chosen. The origin is forgotten unless the walks are closed. *)
From NZero Require Export Automata.
Local Open Scope Z_scope.

Section Walks.
  Variable G : walks.
  Let State := option (Z * Z).

  Let remembered (origin : Z) := if closed G then origin else 0.

  Let leaving (place : Z * Z) : list (State * Z) :=
    flat_map (fun '(from, to, w) => if from =? snd place then [(Some (fst place, to), w)] else [])
             (edges G).

  Let first_places := map (fun '(state, w) => ((remembered state, state), w)) (starts G).

  Let ways (s : State) (n : nat) : Z :=
    match s with
    | Some (origin, here) => onwards G origin here n
    | None => weighted (fun place => onwards G (fst place) (snd place) n) first_places
    end.

  Let moves (s : State) :=
    match s with Some place => leaving place | None => expand leaving first_places end.

  Let describe (s : State) := match s with Some (origin, here) => [origin; here] | None => [] end.

  Definition decide_walks (g : goal) : bool :=
    decide State describe (fun s => ways s 0) moves g (Z.to_nat deepest) None.

  Lemma leaving_right place n :
    onwards G (fst place) (snd place) (S n) = weighted (fun t => ways t n) (leaving place).
  Proof.
    unfold weighted, leaving. rewrite total_flat_map. cbn [onwards]. apply total_ext.
    intros [[from to] w] _.
    destruct (from =? snd place); cbn; ring.
  Qed.

  Lemma forgetting origin n : forall here,
    onwards G (remembered origin) here n = onwards G origin here n.
  Proof.
    unfold remembered. induction n as [|n IH]; intro here; cbn [onwards].
    - now destruct (closed G).
    - apply total_ext. intros [[from to] w] _. now rewrite IH.
  Qed.

  Theorem walks_right g a :
    (forall n, a n == share g (count_walks G) n) -> decide_walks g = true -> achieved g a.
  Proof.
    intro counted. apply decide_right with (f := ways).
    - intros [[]|] [[]|] [=]; congruence.
    - reflexivity.
    - intros [[origin here]|] n; [apply (leaving_right (origin, here))|].
      cbn [moves]. rewrite weighted_expand. apply weighted_ext. intros. apply leaving_right.
    - intros n _. rewrite counted. unfold share, scaled, count_walks, ways, weighted, first_places.
      rewrite total_map. erewrite total_ext; [reflexivity|].
      intros [state w] _. cbn [fst snd]. now rewrite forgetting.
  Qed.
End Walks.
