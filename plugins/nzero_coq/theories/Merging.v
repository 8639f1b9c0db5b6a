(* Merging the vertices of a graph that have the same future. The search for the classes is not
   trusted: its answer is tested. Class 1 holds the vertices from which no walk counts. *)
From NZero Require Export Keys.
Local Open Scope Z_scope.

Fixpoint add_edge (i : positive) (w : Z) (sorted : list (positive * Z)) : list (positive * Z) :=
  match sorted with
  | [] => [(i, w)]
  | (j, w') :: others =>
      match (i ?= j)%positive with
      | Lt => (i, w) :: sorted
      | Eq => (j, w + w') :: others
      | Gt => (j, w') :: add_edge i w others
      end
  end.

(* Lead the edges to classes, and gather those that then run side by side. *)
Fixpoint gather (class : positive -> positive) (out : list (positive * Z)) : list (positive * Z) :=
  match out with
  | [] => []
  | (j, w) :: others =>
      let c := class j in
      if (c =? 1)%positive then gather class others else add_edge c w (gather class others)
  end.

Definition image class (v : vertex) : vertex := (fst v, gather class (snd v)).

Definition signature (v : vertex) : positive :=
  key (fst v :: flat_map (fun edge => [Zpos (fst edge); snd edge]) (snd v)).

(* Tell apart the vertices whose images differ. *)
Definition refine (G : graph) (classes : Map.t positive) : Map.t positive * numbering :=
  Map.fold (fun i v '(new, so_far) =>
              let (c, so_far) := number (signature (image (lookup xH classes) v)) so_far in
              (Map.add i c new, so_far))
           G (Map.empty _, (xH, Map.add (signature (0, [])) xH (Map.empty _))).

Fixpoint coarsest (G : graph) (rounds : nat) (classes : Map.t positive) (size : positive) :=
  match rounds with
  | O => classes
  | S rounds =>
      let '(finer, (new_size, _)) := refine G classes in
      if (new_size =? size)%positive then classes else coarsest G rounds finer new_size
  end.

Definition classes_of (G : graph) : positive -> positive :=
  lookup xH (coarsest G (S (Map.cardinal G)) (Map.empty _) xH).

Definition quotient (G : graph) class : graph :=
  Map.remove xH (Map.fold (fun i v => Map.add (class i) (image class v)) G (Map.empty _)).

Definition vertex_eq_dec (u v : vertex) : {u = v} + {u <> v}.
Proof. repeat decide equality. Defined.

(* Each vertex of G has its image in H. *)
Definition covers (G H : graph) class : bool :=
  forallb (fun '(i, v) => if vertex_eq_dec (vertex_of H (class i)) (image class v) then true
                          else false)
          (Map.elements G).

(* No edge leaves the graph. *)
Definition self_contained (G : graph) : bool :=
  forallb (fun entry => forallb (fun edge => Map.mem (fst edge) G) (snd (snd entry)))
          (Map.elements G).

Lemma edge_stays G i v j w : self_contained G = true ->
  Map.find i G = Some v -> In (j, w) (snd v) -> Map.mem j G = true.
Proof.
  unfold self_contained. rewrite forallb_forall. intros all found%Map.elements_correct edge.
  specialize (all _ found). rewrite forallb_forall in all. apply (all _ edge).
Qed.

Lemma weighted_add_edge f i w sorted :
  weighted f (add_edge i w sorted) = w * f i + weighted f sorted.
Proof.
  unfold weighted. induction sorted as [|[j w'] others IH]; cbn [add_edge]; [reflexivity|].
  destruct (Pos.compare_spec i j) as [->| |]; cbn [total fst snd]; rewrite ?IH; ring.
Qed.

Lemma weighted_gather f class out : f xH = 0 ->
  weighted f (gather class out) = weighted (fun j => f (class j)) out.
Proof.
  intro dead. induction out as [|[j w] others IH]; cbn [gather]; [reflexivity|].
  destruct (Pos.eqb_spec (class j) 1) as [same|]; rewrite ?weighted_add_edge, IH; [|reflexivity].
  unfold weighted. cbn [total fst snd]. rewrite same, dead. ring.
Qed.

Theorem quotient_value G class :
  self_contained G = true -> covers G (quotient G class) class = true ->
  forall n i, Map.mem i G = true -> value (quotient G class) (class i) n = value G i n.
Proof.
  intros contained covered. set (H := quotient G class) in *.
  assert (images : forall i, Map.mem i G = true ->
            Map.find i G = Some (vertex_of G i) /\
            vertex_of H (class i) = image class (vertex_of G i)).
  { intro i. rewrite Map.mem_find. unfold vertex_of at 1 3, lookup.
    destruct (Map.find i G) as [v|] eqn:found; [|discriminate].
    unfold covers in covered. rewrite forallb_forall in covered.
    specialize (covered _ (Map.elements_correct _ _ found)). cbv beta iota in covered.
    now destruct vertex_eq_dec. }
  induction n as [|n IH]; intros i [found same]%images; cbn [value]; rewrite same; [reflexivity|].
  cbn [image snd]. rewrite weighted_gather by apply value_missing, Map.grs.
  apply weighted_ext. eauto using edge_stays.
Qed.
