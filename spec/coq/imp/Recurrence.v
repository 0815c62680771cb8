(* A recurrent set is evidence of divergence that fits on a page.

   An infinite derivation cannot be written down, and a loop that counts upwards never meets the
   same configuration twice. It does stay within one set of configurations. If a run can neither
   stop in a set nor leave it, a run that gets there goes on forever. This is what justifies the
   rules `Einf_Recurrent` and `infseq_recurrent`. That a given set is closed is proved in the file
   that `juicio derive --format coq` writes for it. *)

From Coq Require Import ZArith List Lia.
From Juicio Require Import generated.Imp imp.States imp.Equivalence imp.Divergence imp.Machine.

Section Recurrence.

Context {domain : Domain}.

(** * Commands *)

Definition recurrent (R : com -> list Z -> Prop) : Prop :=
  forall c s, R c s ->
    (exists c' s', cstep c s c' s') /\ (forall c' s', cstep c s c' s' -> R c' s').

(* The rules ask for less, in `closed(R, c)`: a run may leave the set, if it comes back after one
   step or more. Such a set need only describe the heads of loops. *)
Definition closed (R : com -> list Z -> Prop) : Prop :=
  forall c s, R c s -> exists c1 s1 c2 s2, cstep c s c1 s1 /\ csteps c1 s1 c2 s2 /\ R c2 s2.

Lemma recurrent_closed R : recurrent R -> closed R.
Proof.
  intros stays c s member; destruct (stays _ _ member) as [(c' & s' & step) inside].
  exists c', s', c', s'; auto using csteps_star_refl.
Qed.

Theorem closed_infinite_steps R :
  closed R -> forall c s c' s', csteps c s c' s' -> R c' s' -> cstepsinf c s.
Proof.
  intros returns; cofix again; intros c s c' s' steps member.
  (* Either the run is on its way to the set, or it is there and sets out again. *)
  destruct steps as [c s|c s c' s' c1 s1 step rest].
  - destruct (returns _ _ member) as (c1 & s1 & c2 & s2 & step & rest & back).
    exact (cstepsinf_infseq_step _ _ _ _ step (again _ _ _ _ rest back)).
  - exact (cstepsinf_infseq_step _ _ _ _ step (again _ _ _ _ rest member)).
Qed.

Corollary recurrent_infinite_steps R :
  recurrent R -> forall c s c' s', csteps c s c' s' -> R c' s' -> cstepsinf c s.
Proof. intros stays; apply closed_infinite_steps, recurrent_closed, stays. Qed.

(* A set of configurations does not say which loop is to blame, and a tree must. *)
Corollary closed_diverges R :
  (forall P : Prop, P \/ ~ P) ->
  closed R -> forall c s c' s', csteps c s c' s' -> R c' s' -> cevalinf c s.
Proof. eauto using small_to_big_diverging, closed_infinite_steps. Qed.

Corollary recurrent_diverges R :
  (forall P : Prop, P \/ ~ P) ->
  recurrent R -> forall c s c' s', csteps c s c' s' -> R c' s' -> cevalinf c s.
Proof. eauto using closed_diverges, recurrent_closed. Qed.

(* The method misses no divergence: the diverging configurations are themselves such a set. *)
Theorem diverging_is_recurrent : recurrent cstepsinf.
Proof.
  intros c s diverges; split; [destruct diverges; eauto|].
  intros c' s' step; apply (still_diverging c s); eauto using @csteps.
Qed.

(** * Loops *)

(* For one loop, a set of states is enough. It names the loop, so the proof is constructive. *)
Definition loop_recurrent (P : list Z -> Prop) (b : bexp) (c : com) : Prop :=
  forall s, P s -> bevalR b s true /\ ((exists s', ceval c s s' /\ P s') \/ cevalinf c s).

Theorem loop_diverges P b c : loop_recurrent P b c -> forall s, P s -> cevalinf (CWhile b c) s.
Proof.
  intros stays; cofix again; intros s member.
  destruct (stays _ member) as [test [(s' & body & back)|body]].
  - exact (Einf_WhileLoop _ _ _ _ test body (again _ back)).
  - exact (Einf_WhileBody _ _ _ test body).
Qed.

(* `while 1 <= X do X := X + 1 end`, where X is variable 0. *)
Definition count_up : com := CWhile (BLe (ANum 1) (AId 0)) (CAsgn 0 (APlus (AId 0) (ANum 1))).

Example count_up_diverges : cevalinf count_up (update nil 0 1).
Proof.
  apply (loop_diverges (fun s => 1 <= lookup s 0)%Z); [|cbn; lia].
  intros s positive; split.
  - rewrite <- (proj2 (Z.leb_le _ _) positive); repeat constructor.
  - left; eexists; split; [repeat constructor|].
    rewrite lookup_update; cbn [Nat.eqb]; lia.
Qed.

(** * The machine *)

Definition machine_recurrent (C : list instr) (R : configuration -> Prop) : Prop :=
  forall here, R here ->
    (exists there, moves C here there) /\ (forall there, moves C here there -> R there).

Definition comes_to (C : list instr) (R : configuration -> Prop) (here : configuration) : Prop :=
  exists there back, moves C here there /\ runs C there back /\ R back.

Definition machine_closed (C : list instr) (R : configuration -> Prop) : Prop :=
  forall here, R here -> comes_to C R here.

Lemma comes_to_later C R from middle :
  runs C from middle -> comes_to C R middle -> comes_to C R from.
Proof.
  apply runs_backwards; intros here there step (after & back & second & rest & member).
  exists there, back; eauto using runs_step.
Qed.

Lemma machine_recurrent_closed C R : machine_recurrent C R -> machine_closed C R.
Proof.
  intros stays here member; destruct (stays _ member) as [[there step] inside].
  exists there, there; auto using runs_refl.
Qed.

Theorem machine_closed_diverges C R :
  machine_closed C R ->
  forall pc stk s reached, runs C (pc, stk, s) reached -> R reached -> transitionsinf C pc stk s.
Proof.
  intros returns; cofix again; intros pc stk s reached run member.
  destruct (comes_to_later _ _ _ _ run (returns _ member))
    as ([[pc' stk'] s'] & back & step & rest & inside).
  exact (transitionsinf_infseq_step _ _ _ _ _ _ _ _ step (again _ _ _ _ rest inside)).
Qed.

Corollary machine_recurrent_diverges C R :
  machine_recurrent C R ->
  forall pc stk s reached, runs C (pc, stk, s) reached -> R reached -> transitionsinf C pc stk s.
Proof. intros stays; apply machine_closed_diverges, machine_recurrent_closed, stays. Qed.

End Recurrence.
