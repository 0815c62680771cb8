(* A statement and its code have the same outcome: the same final state, or both get stuck, or both
   run for ever.

   All of it comes from one fact. For each step of the structural semantics the machine takes one
   step or more, and comes to the code of the statement that is left. That carries an outcome from
   the statement to the code. It also carries it back, because the machine has only one run. *)

From Coq Require Import ZArith List.
From Juicio Require Import generated.While while.Fragments while.Sequences while.Equivalence.
From Juicio Require Import while.Machine while.Compiler.
Import ListNotations.

Section Correctness.

Context {domain : Domain}.

Local Hint Constructors sos sos_steps am am_steps : core.

(** * One step *)

(* The machine that is about to do what is left of `g`, and then the code `c`. *)
Definition before (c : list instr) (g : config) : machine :=
  match g with
  | Running S1 s => Machine (statement_code S1 ++ c) StackNil s
  | Final s => Machine c StackNil s
  end.

Lemma before_composition c S1 S2 s :
  before c (Running (Comp S1 S2) s) = before (statement_code S2 ++ c) (Running S1 s).
Proof. cbn; rewrite <- app_assoc; reflexivity. Qed.

Lemma assignment_starts c x a s :
  delivers StackNumber (aeval s a) (before c (Running (Assign x a) s))
    (StoreInstr x :: c) StackNil s.
Proof. cbn; rewrite <- app_assoc; apply arithmetic_code_correct. Qed.

Lemma conditional_starts c b S1 S2 s :
  delivers StackTruth (beval s b) (before c (Running (If b S1 S2) s))
    (BranchInstr (statement_code S1) (statement_code S2) :: c) StackNil s.
Proof. cbn; rewrite <- app_assoc; apply test_code_correct. Qed.

Theorem step_is_simulated g g' :
  sos g g' -> within core g -> forall c, advances (before c g) (before c g').
Proof.
  induction 1 as [x a s n value| | | |b S1 S2 s test|b S1 S2 s test| | | | | | |];
    intros in_core c; cbn [within] in *; in_parts.
  - pose proof (assignment_starts c x a s) as start; rewrite value in start.
    apply (advances_later _ _ _ start), advances_once, store_am.
  - apply advances_once, noop_am.
  - rewrite !before_composition; auto.
  - rewrite before_composition; apply IHsos; assumption.
  - pose proof (conditional_starts c b S1 S2 s) as start; rewrite test in start.
    apply (advances_later _ _ _ start), advances_once, branch_tt_am.
  - pose proof (conditional_starts c b S1 S2 s) as start; rewrite test in start.
    apply (advances_later _ _ _ start), advances_once, branch_ff_am.
  - (* `LOOP` unfolds into the code of the very statement that `while` unfolds into. *)
    apply advances_once; cbn; rewrite <- app_assoc; apply loop_am.
Qed.

Lemma steps_are_simulated g g' c :
  sos_steps g g' -> within core g -> am_steps (before c g) (before c g') /\ within core g'.
Proof.
  induction 1 as [|g g'' g' step _ IH]; intros in_core; [auto|].
  destruct (IH (stays_core _ _ step in_core)) as [rest still]; split; [|exact still].
  eauto using am_steps_trans, advances_steps, step_is_simulated.
Qed.

(* A statement of the core has a step unless it divides by zero, and then so does its code. *)
Lemma step_or_stuck S s : core S = true ->
  (exists g, sos (Running S s) g) \/
  halted (Running S s) /\ forall c, am_gets_stuck (before c (Running S s)).
Proof.
  induction S as [x a| |S1 IH S2 _|b S1 _ S2 _| | | |]; intros in_core; in_parts; eauto.
  - destruct (aeval s a) eqn:value; [eauto|right; split; [inversion 1; congruence|intros c]].
    pose proof (assignment_starts c x a s) as start; rewrite value in start; exact start.
  - destruct IH as [[[] step]|[ends stuck]]; eauto; right; split.
    + inversion 1; eapply ends; eassumption.
    + intros c; rewrite before_composition; apply stuck.
  - destruct (beval s b) as [[|]|] eqn:test; eauto.
    right; split; [inversion 1; congruence|intros c].
    pose proof (conditional_starts c b S1 S2 s) as start; rewrite test in start; exact start.
Qed.

(** * From the statement to the code *)

Lemma stuck_is_kept g : within core g -> gets_stuck g -> am_gets_stuck (before [] g).
Proof.
  intros in_core (S & s & steps & ends).
  destruct (steps_are_simulated _ _ [] steps in_core) as [run still]; apply (stuck_later _ _ run).
  destruct (step_or_stuck S s still) as [[g' step]|[_ stuck]]; [destruct (ends _ step)|apply stuck].
Qed.

(* The machine may be part of the way through the code of a step, so `M` is any one before `g`. *)
Lemma divergence_is_kept : forall M g,
  am_steps M (before [] g) -> within core g -> sosinf g -> aminf M.
Proof.
  cofix again; intros M g run in_core diverges; destruct diverges as [g g' step rest].
  destruct (advances_later _ _ _ run (step_is_simulated _ _ step in_core []))
    as (M' & first & others).
  exact (aminf_infseq_step _ _ first (again _ _ others (stays_core _ _ step in_core) rest)).
Qed.

(** * From the code to the statement *)

Lemma progress g : within core g ->
  (exists g', sos g g') \/ (exists s, g = Final s) \/ gets_stuck g.
Proof.
  destruct g as [S s|s]; intros in_core; [|eauto].
  destruct (step_or_stuck S s in_core) as [|[ends _]]; [auto|right; right; exists S, s; auto].
Qed.

(* Each step of the statement uses up a step of the machine, so the statement cannot outlast it. *)
Lemma halting_is_reflected M last : am_steps M last -> am_halted last ->
  forall g, am_steps M (before [] g) -> within core g ->
  (exists s, sos_steps g (Final s)) \/ gets_stuck g.
Proof.
  induction 1 as [M|M last M' transition _ IH]; intros ends g run in_core;
    destruct (progress g in_core) as [[g' step]|[[s ->]|stuck]]; eauto;
    destruct (advances_later _ _ _ run (step_is_simulated _ _ step in_core []))
      as (next & first & others).
  - destruct (ends _ first).
  - rewrite (machine_deterministic _ _ _ first transition) in others.
    destruct (IH ends _ others (stays_core _ _ step in_core)) as [[s ?]|(S & s & ? & ?)];
      [|right; exists S, s]; eauto.
Qed.

Lemma divergence_is_reflected : forall g, within core g -> aminf (before [] g) -> sosinf g.
Proof.
  cofix again; intros g in_core diverges.
  destruct (progress g in_core) as [[g' step]|[[s ->]|stuck]].
  - apply (sosinf_infseq_step _ _ step), again; [exact (stays_core _ _ step in_core)|].
    exact (still_running _ _ (advances_steps _ _ (step_is_simulated _ _ step in_core [])) diverges).
  - destruct (halting_excludes_running _ _ (am_steps_star_refl _) (no_code_is_halted _ _) diverges).
  - destruct (stuck_is_kept _ in_core stuck) as (i & c & e & s & run & ends).
    destruct (halting_excludes_running _ _ run ends diverges).
Qed.

(** * Whole programs *)

Lemma compiled S code s : compile S = Some code ->
  within core (Running S s) /\ Machine code StackNil s = before [] (Running S s).
Proof. unfold compile; cbn; destruct (core S); inversion 1; rewrite app_nil_r; auto. Qed.

(* Code that ends leaves nothing on the stack. *)
Theorem same_termination S code s e s' : compile S = Some code ->
  am_steps (Machine code StackNil s) (Machine [] e s') <-> ns S s s' /\ e = StackNil.
Proof.
  intros [in_core ->]%(compiled _ _ s); split.
  - intros run; pose proof (no_code_is_halted e s') as ends.
    destruct (halting_is_reflected _ _ run ends _ (am_steps_star_refl _) in_core)
      as [[last steps]|stuck].
    + destruct (steps_are_simulated _ _ [] steps in_core) as [other _].
      injection (last_machine_unique _ _ _ run ends other (no_code_is_halted _ _)) as -> ->.
      auto using structural_to_natural, core_is_sequential.
    + destruct (stuck_is_kept _ in_core stuck) as (i & c & e' & last & other & no_step).
      discriminate (last_machine_unique _ _ _ run ends other no_step).
  - intros [steps%natural_to_structural ->]; apply (steps_are_simulated _ _ [] steps in_core).
Qed.

Theorem same_stuck S code s : compile S = Some code ->
  am_gets_stuck (Machine code StackNil s) <-> gets_stuck (Running S s).
Proof.
  intros [in_core ->]%(compiled _ _ s); split; [|apply stuck_is_kept, in_core].
  intros (i & c & e & s' & run & ends).
  destruct (halting_is_reflected _ _ run ends _ (am_steps_star_refl _) in_core)
    as [[last steps]|stuck]; [|exact stuck].
  destruct (steps_are_simulated _ _ [] steps in_core) as [other _].
  discriminate (last_machine_unique _ _ _ run ends other (no_code_is_halted _ _)).
Qed.

Theorem same_divergence S code s : compile S = Some code ->
  aminf (Machine code StackNil s) <-> sosinf (Running S s).
Proof.
  intros [in_core ->]%(compiled _ _ s); split.
  - apply divergence_is_reflected, in_core.
  - apply divergence_is_kept; [apply am_steps_star_refl|exact in_core].
Qed.

End Correctness.
