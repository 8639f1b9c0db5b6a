(* A finite graph with weights, and a test that its walks obey a recurrence. *)
From Coq Require FMapPositive.
From NZero Require Export Dimension.
Local Open Scope Z_scope.

Module Map := FMapPositive.PositiveMap.

Definition lookup {X} (default : X) (table : Map.t X) (i : positive) : X :=
  match Map.find i table with Some x => x | None => default end.

(* A vertex has the weight of stopping there, and its edges. *)
Definition vertex := (Z * list (positive * Z))%type.
Definition graph := Map.t vertex.
Definition vertex_of : graph -> positive -> vertex := @lookup vertex (0, []).

(* The total weight of the walks of n steps from i. *)
Fixpoint value (G : graph) (i : positive) (n : nat) : Z :=
  match n with
  | O => fst (vertex_of G i)
  | S n => weighted (fun j => value G j n) (snd (vertex_of G i))
  end.

Lemma value_missing G i n : Map.find i G = None -> value G i n = 0.
Proof. intro missing. destruct n; cbn [value]; unfold vertex_of, lookup; now rewrite missing. Qed.

(* p0 f(n) + p1 f(n + 1) + ... *)
Fixpoint operate (p : list Z) (f : nat -> Z) (n : nat) : Z :=
  match p with
  | [] => 0
  | c :: p => c * f n + operate p f (S n)
  end.

Lemma operate_ext p f g : (forall n, f n = g n) -> forall n, operate p f n = operate p g n.
Proof. intro same. induction p as [|c p IH]; intro n; cbn; now rewrite ?same, ?IH. Qed.

Section Recurrence.
  Variable G : graph.

  (* With M for the edges and v for the weights of stopping, this is c v + M u. *)
  Definition advance (c : Z) (u : Map.t Z) : Map.t Z :=
    Map.map (fun v : vertex => fst v * c + weighted (lookup 0 u) (snd v)) G.

  (* p(M) v, by Horner's rule. *)
  Definition residue (p : list Z) : Map.t Z := fold_right advance (Map.empty Z) p.

  Fixpoint orbit (i : positive) (count : nat) (u : Map.t Z) : list Z :=
    match count with
    | O => []
    | S count => lookup 0 u i :: orbit i count (advance 0 u)
    end.

  Definition first_values i count : list Z := orbit i count (residue [1]).

  (* Entry i of u, M u, M^2 u, ... is 0. Mostly the whole vector soon is, which ends the work. *)
  Fixpoint stays_zero (i : positive) (count : nat) (u : Map.t Z) : bool :=
    match count with
    | O => true
    | S count =>
        if forallb (fun entry => snd entry =? 0) (Map.elements u) then true
        else if lookup 0 u i =? 0 then stays_zero i count (advance 0 u) else false
    end.

  Definition annihilates (p : list Z) (i : positive) : bool :=
    stays_zero i (length (Map.elements G)) (residue p).

  Lemma operate_step p i : forall n,
    operate p (value G i) (S n) = weighted (fun j => operate p (value G j) n) (snd (vertex_of G i)).
  Proof.
    induction p as [|c p IH]; intro n; cbn [operate]; [now rewrite weighted_zero|].
    rewrite IH. cbn [value]. unfold weighted. rewrite <- total_scale, <- total_add.
    apply total_ext. intros. ring.
  Qed.

  Definition stands_for (u : Map.t Z) p n := forall i, lookup 0 u i = operate p (value G i) n.

  Lemma advance_entry c u p n i : stands_for u p n ->
    lookup 0 (advance c u) i = c * value G i 0 + operate p (value G i) (S n).
  Proof.
    intro known. rewrite operate_step, <- (weighted_ext (lookup 0 u)) by (intros; apply known).
    unfold lookup at 1, advance, Map.map. rewrite Map.gmapi. cbn [value].
    unfold vertex_of, lookup at 2 4. destruct (Map.find i G); cbn; ring.
  Qed.

  Lemma residue_stands p : stands_for (residue p) p 0.
  Proof.
    induction p as [|c p IH]; intro i.
    - unfold lookup. cbn [residue fold_right]. now rewrite Map.gempty.
    - now apply advance_entry.
  Qed.

  Lemma advance_stands u p n : stands_for u p n -> stands_for (advance 0 u) p (S n).
  Proof. intros known i. now rewrite (advance_entry _ _ _ _ _ known). Qed.

  Lemma first_values_right i count n : (n < count)%nat ->
    nth n (first_values i count) 0 = value G i n.
  Proof.
    enough (general : forall u m, stands_for u [1] m -> (n < count)%nat ->
                        nth n (orbit i count u) 0 = value G i (n + m)).
    { rewrite <- (Nat.add_0_r n) at 3. apply general, residue_stands. }
    revert n. induction count as [|count IH]; intros [|n] u m known small; try lia; cbn [orbit nth].
    - rewrite known. cbn [operate Nat.add]. ring.
    - rewrite Nat.add_succ_comm. apply IH; [now apply advance_stands|lia].
  Qed.

  Lemma stays_zero_right p i count : forall u m, stands_for u p m -> stays_zero i count u = true ->
    forall n, (n < count)%nat -> operate p (value G i) (n + m) = 0.
  Proof.
    induction count as [|count IH]; cbn [stays_zero]; intros u m known passed n small; [lia|].
    destruct forallb eqn:null.
    - clear IH passed small. revert i. induction n as [|n IH]; intro i.
      + rewrite <- known. unfold lookup. destruct (Map.find i u) eqn:found; [|reflexivity].
        rewrite forallb_forall in null. apply Z.eqb_eq, (null (i, z)), Map.elements_correct, found.
      + cbn [Nat.add]. rewrite operate_step. now apply weighted_zero.
    - destruct (Z.eqb_spec (lookup 0 u i) 0); [|discriminate]. destruct n as [|n].
      + now rewrite <- known.
      + rewrite Nat.add_succ_comm. apply (IH (advance 0 u)); [now apply advance_stands|trivial|lia].
  Qed.

  Theorem annihilates_right p i : annihilates p i = true -> forall n, operate p (value G i) n = 0.
  Proof.
    intro passed.
    apply (first_terms_decide _ (fun j => operate p (value G j)) (fun j => snd (vertex_of G j))
                              (map fst (Map.elements G))).
    - intros. apply operate_step.
    - intro j. destruct (Map.find j G) eqn:found.
      + left. apply Map.elements_correct in found. apply (in_map fst _ _ found).
      + right. clear passed. induction p as [|c p IH]; intro n; cbn [operate]; [reflexivity|].
        rewrite IH, value_missing by trivial. ring.
    - rewrite map_length. intros n small. rewrite <- (Nat.add_0_r n).
      apply (stays_zero_right p i _ _ _ (residue_stands p) passed n small).
  Qed.
End Recurrence.
