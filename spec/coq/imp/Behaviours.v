(* When two programs of IMP or of its machine are equivalent.

   The chapter on simulations speaks of any deterministic system. Here commands and stack code
   become such systems, so that its conclusion is about `ceval`, `transitions` and the other
   judgments. That a given relation is kept is proved in the file that
   `juicio equiv --prove --format coq` writes for it, which includes this chapter. *)

From Coq Require Import ZArith List.
From Juicio Require Import generated.Imp common.Sequences common.Simulation.
From Juicio Require Import imp.Determinism imp.Equivalence imp.Blocked imp.Machine.

Section Behaviours.

Context {domain : Domain}.

(** * What is to be shown *)

Definition command (c : com) (s : list Z) : behaviour := {|
  ends_in := ceval c s;
  is_stuck := gets_stuck c s;
  diverges := cstepsinf c s
|}.

Definition stack_code (C : list instr) (s : list Z) : behaviour := {|
  ends_in := machine_terminates C s;
  is_stuck := exists final, jams C (0, nil, s) final;
  diverges := transitionsinf C 0 nil s
|}.

(* A list of values is a state if it has no zero at its end, and over `nat` no negative number. *)
Definition is_state (s : list Z) : Prop :=
  last s 1%Z <> 0%Z /\ (domain = Naturals -> Forall (Z.le 0) s).

(* `{{ pre }} a ~ b {{ post }}` if the promise is `Exact`, and `~>` if it is `UnlessStuck`. *)
Definition equivalent (pre : list Z -> list Z -> Prop) (a : list Z -> behaviour) (owed : promise)
    (b : list Z -> behaviour) (post : list Z -> list Z -> Prop) : Prop :=
  forall s t, is_state s -> is_state t -> pre s t -> promised owed post (a s) (b t).

(** * Commands *)

Inductive command_advances : phase (com * list Z) -> phase (com * list Z) -> Prop :=
  | command_steps c s c' s' :
    cstep c s c' s' -> command_advances (Running (c, s)) (Running (c', s'))
  | command_ends s : command_advances (Running (CSkip, s)) (Over (Ends s))
  | command_sticks c s : blocked c s -> command_advances (Running (c, s)) (Over Sticks).

Lemma command_one_way p q q' : command_advances p q -> command_advances p q' -> q = q'.
Proof.
  destruct 1 as [c s c' s' step| |c s [? none]];
    inversion 1 as [? ? ? ? other| |? ? [? none']]; subst; trivial; try contradiction.
  - now destruct (small_step_deterministic _ _ _ _ _ _ step other) as [-> ->].
  - inversion step.
  - destruct (none' _ _ step).
  - inversion other.
  - destruct (none _ _ other).
Qed.

Definition commands : system.
Proof. refine {| one_way := command_one_way |}; inversion 1. Defined.

Lemma command_stops c s how : stops commands (Running (c, s)) how <->
  match how with Ends s' => csteps c s CSkip s' | Sticks => gets_stuck c s end.
Proof.
  split.
  - intros run; remember (Running (c, s)) as p eqn:start; revert c s start.
    induction run as [|p q how [c s c' s' step| |] rest IH]; intros ? ? [= <- <-].
    + specialize (IH _ _ eq_refl); destruct how; [eauto using @csteps|].
      destruct IH as (final & last & ? & ?); exists final, last; eauto using @csteps.
    + destruct (one_ending commands _ _ _ (stops_now _ _) rest); constructor.
    + destruct (one_ending commands _ _ _ (stops_now _ _) rest); do 2 eexists; eauto using @csteps.
  - assert (before : forall c' s', csteps c s c' s' ->
      command_advances (Running (c', s')) (Over how) -> stops commands (Running (c, s)) how).
    { induction 1; intros last; eapply (stops_later commands);
        [exact last|constructor|apply command_steps; eassumption|auto]. }
    destruct how; [intros steps|intros (? & ? & steps & ?)]; apply (before _ _ steps);
      now constructor.
Qed.

Theorem command_described c s : describes commands (Running (c, s)) (command c s).
Proof.
  split; [|split]; cbn [command ends_in is_stuck diverges].
  - intros s'; rewrite command_stops; apply big_step_iff_small_steps.
  - now rewrite command_stops.
  - split; revert c s; cofix again; intros c s run.
    + destruct run as [c s c' s' step rest].
      exact (endless_step _ _ _ (command_steps _ _ _ _ step) (again _ _ rest)).
    + inversion run as [? q first rest]; inversion first; subst;
        [econstructor; [eassumption|apply again, rest]|..];
        inversion rest as [? ? impossible]; inversion impossible.
Qed.

(** * Stack code *)

Variable C : list instr.

Inductive code_advances : phase configuration -> phase configuration -> Prop :=
  | code_steps pc stk s pc' stk' s' : transition C pc stk s C pc' stk' s' ->
    code_advances (Running (pc, stk, s)) (Running (pc', stk', s'))
  | code_ends pc s :
    nth_error C pc = Some Ihalt -> code_advances (Running (pc, nil, s)) (Over (Ends s))
  | code_sticks pc stk s :
    jammed C (pc, stk, s) -> code_advances (Running (pc, stk, s)) (Over Sticks).

Lemma code_one_way p q q' : code_advances p q -> code_advances p q' -> q = q'.
Proof.
  destruct 1 as [? ? ? ? ? ? step| |? ? ? [? none]];
    inversion 1 as [? ? ? ? ? ? other| |? ? ? [? none']]; subst; trivial; try tauto.
  - edestruct machine_deterministic as (_ & -> & -> & ->); [exact step|exact other|trivial].
  - inversion step; congruence.
  - destruct (none' _ _ _ _ step).
  - inversion other; congruence.
  - destruct (none _ _ _ _ other).
Qed.

Definition machine : system.
Proof. refine {| one_way := code_one_way |}; inversion 1. Defined.

Lemma code_stops here how : stops machine (Running here) how <->
  exists last, runs C here last /\ code_advances (Running last) (Over how).
Proof.
  split.
  - intros run; remember (Running here) as p eqn:start; revert here start.
    induction run as [|p [next|how'] how step rest IH]; intros here start; [discriminate|subst..].
    + destruct (IH _ eq_refl) as (last & later & ?); exists last; split; trivial.
      apply (runs_step _ _ next); trivial; now inversion step.
    + destruct (one_ending machine _ _ _ (stops_now _ _) rest); eauto using runs_refl.
  - intros (last & run & over).
    apply (runs_backwards C (fun here => stops machine (Running here) how) here last); trivial.
    + intros [[]] [[]] step; apply (stops_later machine), code_steps, step.
    + apply (stops_later machine _ _ _ over), (stops_now machine).
Qed.

Theorem code_described s : describes machine (Running (0, nil, s)) (stack_code C s).
Proof.
  split; [|split]; cbn [stack_code ends_in is_stuck diverges].
  - intros s'; rewrite code_stops; split.
    + intros (pc & ? & ?); exists (pc, nil, s'); auto using code_ends.
    + intros (last & ? & over); inversion over; subst; red; eauto.
  - rewrite code_stops; split.
    + intros (final & pc & stk & ? & ?); eauto using code_sticks.
    + intros (last & ? & over); inversion over; subst; unfold jams; eauto.
  - generalize 0, (@nil Z); intros pc stk; split; revert pc stk s; cofix again; intros pc stk s run.
    + inversion run as [? ? ? ? C' pc' stk' s' step rest]; subst.
      pose proof (code_is_constant _ _ _ _ _ _ _ _ step); subst C'.
      exact (endless_step _ _ _ (code_steps _ _ _ _ _ _ step) (again _ _ _ rest)).
    + inversion run as [? q first rest]; inversion first; subst;
        [econstructor; [eassumption|apply again, rest]|..];
        inversion rest as [? ? impossible]; inversion impossible.
Qed.

End Behaviours.

(* A command against its code. The other three pairings are proved in the same way. *)
Corollary command_simulates_code {domain : Domain} c C owed post width related rank s t :
  kept commands (machine C) owed post width related ->
  related rank (Running (c, s)) (Running (0, nil, t)) ->
  promised owed post (command c s) (stack_code C t).
Proof.
  intros is_kept linked.
  exact (simulation_sound _ _ _ _ _ _ is_kept _ _ _ _ _ linked
    (command_described c s) (code_described C t)).
Qed.
