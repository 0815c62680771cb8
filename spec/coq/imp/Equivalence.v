(* Big steps and small steps agree on the runs that end.

   A big-step derivation has the shape of the program, which suits proofs about compilers. A
   sequence of small steps has the shape of time, which suits traces. With this chapter, a fact
   proved of either holds of both. *)

From Coq Require Import ZArith List.
From Juicio Require Import generated.Imp.

Section Equivalence.

Context {domain : Domain}.

(* One run, seen both ways: a tree of three rules, and a sequence of two steps. *)
Example in_one_big_step : ceval (CSeq CSkip (CAsgn 0 (ANum 7))) nil (7%Z :: nil).
Proof. eapply E_Seq; [apply E_Skip|apply (E_Asgn 0 _ nil 7), E_ANum]. Qed.

Example in_small_steps : csteps (CSeq CSkip (CAsgn 0 (ANum 7))) nil CSkip (7%Z :: nil).
Proof.
  eapply csteps_star_step; [apply CS_SeqFinish|].
  eapply csteps_star_step; [apply CS_Ass, E_ANum|apply csteps_star_refl].
Qed.

(** * From a tree to a sequence *)

Lemma csteps_trans c s c' s' c'' s'' :
  csteps c s c' s' -> csteps c' s' c'' s'' -> csteps c s c'' s''.
Proof. induction 1; eauto using @csteps. Qed.

Lemma csteps_in_sequence c1 s c1' s' c2 :
  csteps c1 s c1' s' -> csteps (CSeq c1 c2) s (CSeq c1' c2) s'.
Proof. induction 1; eauto using @csteps, @cstep. Qed.

Lemma csteps_past_first c1 c2 s s' : csteps c1 s CSkip s' -> csteps (CSeq c1 c2) s c2 s'.
Proof.
  intros first; eapply csteps_trans; [apply csteps_in_sequence, first|].
  eauto using @csteps, @cstep.
Qed.

Lemma csteps_into_loop b c s : bevalR b s true -> csteps (CWhile b c) s (CSeq c (CWhile b c)) s.
Proof. eauto using @csteps, @cstep. Qed.

Theorem big_to_small c s s' : ceval c s s' -> csteps c s CSkip s'.
Proof.
  induction 1.
  - apply csteps_star_refl.
  - eauto using @csteps, @cstep.
  - eauto using csteps_trans, csteps_past_first.
  - eauto using @csteps, @cstep.
  - eauto using @csteps, @cstep.
  - eauto using @csteps, @cstep.
  - eauto using csteps_trans, csteps_into_loop, csteps_past_first.
Qed.

(** * From a sequence to a tree *)

(* The tree is built from the end of the run: each step, undone, keeps the final state. *)
Lemma undo_step c s c' s' final : cstep c s c' s' -> ceval c' s' final -> ceval c s final.
Proof.
  intros step; revert final; induction step; intros final rest; eauto using @ceval.
  - inversion rest; subst; apply E_Asgn; assumption.
  - inversion rest; subst; eauto using @ceval.
  - (* The `if` that a loop unfolds to went one way or the other. *)
    inversion rest as [| | |? ? ? ? ? test branch|? ? ? ? ? test branch| |]; subst;
      inversion branch; subst; eauto using @ceval.
Qed.

Lemma undo_steps c s c' s' final : csteps c s c' s' -> ceval c' s' final -> ceval c s final.
Proof. induction 1; eauto using undo_step. Qed.

Theorem big_step_iff_small_steps c s s' : ceval c s s' <-> csteps c s CSkip s'.
Proof.
  split; [apply big_to_small|]. intros steps; apply (undo_steps _ _ _ _ _ steps), E_Skip.
Qed.

End Equivalence.
