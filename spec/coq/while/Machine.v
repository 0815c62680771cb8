(* The abstract machine AM has one run from each configuration, and `am_run` computes its steps.

   A run ends well when no code is left. It is stuck when there is code and no transition, as at a
   `DIV` with 0 for its divisor. *)

From Coq Require Import ZArith List.
From Juicio Require Import generated.While.
Import ListNotations.

Section Machine.

Context {domain : Domain}.

Local Hint Constructors am am_steps : core.

(** * The rules and the function *)

Theorem machine_sound : am_run_sound.
Proof.
  intros [[|[] c] e s] M'; unfold am_run; cbn [or_else]; intros ran;
    (* Looks as far down the stack as the instruction does. *)
    repeat match type of ran with
    | context [match ?examined with _ => _ end] => destruct examined eqn:?; cbn [or_else] in ran
    end;
    try discriminate ran; injection ran as <-; auto.
Qed.

Theorem machine_complete : am_run_complete.
Proof.
  intros M M' step; destruct step; try reflexivity; unfold am_run;
    replace (nonzero n2) with true; reflexivity.
Qed.

Theorem machine_deterministic : am_deterministic.
Proof. intros M M1 M2 first%machine_complete second%machine_complete; congruence. Qed.

(** * Runs *)

Definition am_halted (M : machine) : Prop := forall M', ~ am M M'.

Definition am_gets_stuck (M : machine) : Prop :=
  exists i c e s, am_steps M (Machine (i :: c) e s) /\ am_halted (Machine (i :: c) e s).

Lemma no_code_is_halted e s : am_halted (Machine [] e s).
Proof. inversion 1. Qed.

Lemma stuck_here i c e s : am_halted (Machine (i :: c) e s) -> am_gets_stuck (Machine (i :: c) e s).
Proof. exists i, c, e, s; auto. Qed.

Lemma am_steps_trans M1 M2 M3 : am_steps M1 M2 -> am_steps M2 M3 -> am_steps M1 M3.
Proof. induction 1; eauto. Qed.

Lemma stuck_later M M' : am_steps M M' -> am_gets_stuck M' -> am_gets_stuck M.
Proof. intros first (i & c & e & s & ? & ?); exists i, c, e, s; eauto using am_steps_trans. Qed.

(* One step or more. *)
Definition advances (M M'' : machine) : Prop := exists M', am M M' /\ am_steps M' M''.

Lemma advances_steps M M' : advances M M' -> am_steps M M'.
Proof. intros (? & ? & ?); eauto. Qed.

Lemma advances_later M1 M2 M3 : am_steps M1 M2 -> advances M2 M3 -> advances M1 M3.
Proof.
  intros [|? ? next step rest] last; [exact last|].
  exists next; eauto using am_steps_trans, advances_steps.
Qed.

Lemma advances_once M M' : am M M' -> advances M M'.
Proof. exists M'; auto. Qed.

(** * There is one run, so whatever it reaches is on the way to its outcome *)

Lemma still_halting M M' last :
  am_steps M M' -> am_steps M last -> am_halted last -> am_steps M' last.
Proof.
  induction 1 as [|M M'' M' step _ IH]; intros steps ends; [exact steps|].
  destruct steps as [M|M last other same rest]; [destruct (ends _ step)|].
  rewrite (machine_deterministic _ _ _ same step) in rest; auto.
Qed.

Lemma last_machine_unique M M1 M2 :
  am_steps M M1 -> am_halted M1 -> am_steps M M2 -> am_halted M2 -> M1 = M2.
Proof.
  intros first ends1 second ends2.
  destruct (still_halting _ _ _ first second ends2) as [|? ? ? step];
    [reflexivity|destruct (ends1 _ step)].
Qed.

Lemma still_running M M' : am_steps M M' -> aminf M -> aminf M'.
Proof.
  induction 1 as [|M M'' M' step _ IH]; intros diverges; [exact diverges|].
  destruct diverges as [M other same rest].
  rewrite (machine_deterministic _ _ _ same step) in rest; auto.
Qed.

Lemma halting_excludes_running M last : am_steps M last -> am_halted last -> ~ aminf M.
Proof.
  intros steps ends diverges.
  destruct (still_running _ _ steps diverges) as [? ? step _]; exact (ends _ step).
Qed.

End Machine.
