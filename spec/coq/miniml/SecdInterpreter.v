(* The generated function [transition_run] makes exactly the transitions of the small-step
   SECD machine. No rule has a transition as a premise, so it needs no fuel. *)

From Coq Require Import ZArith List.
From Juicio Require Import generated.MiniML miniml.Fuel.
Import ListNotations.

Section SecdInterpreter.

Context {domain : Domain}.

Example return_needs_a_frame u : transition_run [IRet] [] (StackValue u StackNil) = Stuck.
Proof. reflexivity. Qed.

Theorem stepper_sound : transition_run_sound.
Proof.
  intros c D s c' D' s' answer; unfold transition_run in answer.
  which_rule answer; now constructor.
Qed.

Theorem stepper_complete : transition_run_complete.
Proof. intros c D s c' D' s' step; destruct step; unfold transition_run; now replay. Qed.

Theorem transition_unique : transition_deterministic.
Proof.
  intros c D s c1 D1 s1 c2 D2 s2 first%stepper_complete second%stepper_complete.
  repeat split; congruence.
Qed.

(* With one way to go, a machine that reaches the end of its code cannot also run forever. *)
Corollary secd_ends_or_diverges_not_both c D s D' s' :
  transitions c D s [] D' s' -> ~ transitionsinf c D s.
Proof.
  remember [] as last eqn:empty; induction 1 as [| c D s ? ? ? c1 D1 s1 step _ IH];
    intros forever; inversion forever as [? ? ? c2 D2 s2 other rest]; subst.
  - inversion other.
  - destruct (transition_unique _ _ _ _ _ _ _ _ _ step other) as (<- & <- & <-).
    now apply IH.
Qed.

End SecdInterpreter.
