(* The runs that get stuck.

   In IMP only a zero divisor does that. Small steps show it directly, as a command other than
   `skip` that has no step. The big-step rules are silent about it, so this chapter adds rules
   that follow a run to the place where it fails, and shows that the two views agree. *)

From Coq Require Import ZArith List.
From Juicio Require Import generated.Imp imp.Interpreter imp.Equivalence.

Section Stuck.

Context {domain : Domain}.

Definition blocked (c : com) (s : list Z) : Prop :=
  c <> CSkip /\ forall c' s', ~ cstep c s c' s'.

Definition gets_stuck (c : com) (s : list Z) : Prop :=
  exists c' s', csteps c s c' s' /\ blocked c' s'.

Inductive fails : com -> list Z -> Prop :=
  | F_Asgn x a s : aevalR_run a s = Stuck -> fails (CAsgn x a) s
  | F_Seq_1 c1 c2 s : fails c1 s -> fails (CSeq c1 c2) s
  | F_Seq_2 c1 c2 s s' : ceval c1 s s' -> fails c2 s' -> fails (CSeq c1 c2) s
  | F_IfTest b c1 c2 s : bevalR_run b s = Stuck -> fails (CIf b c1 c2) s
  | F_IfTrue b c1 c2 s : bevalR b s true -> fails c1 s -> fails (CIf b c1 c2) s
  | F_IfFalse b c1 c2 s : bevalR b s false -> fails c2 s -> fails (CIf b c1 c2) s
  | F_WhileTest b c s : bevalR_run b s = Stuck -> fails (CWhile b c) s
  | F_WhileBody b c s : bevalR b s true -> fails c s -> fails (CWhile b c) s
  | F_WhileLoop b c s s' :
      bevalR b s true -> ceval c s s' -> fails (CWhile b c) s' -> fails (CWhile b c) s.

Example a_loop_that_fails : fails (CWhile BTrue (CAsgn 0 (AMod (ANum 1) (AId 0)))) nil.
Proof. apply F_WhileBody; [apply E_BTrue|apply F_Asgn; reflexivity]. Qed.

(* The interpreter answers `Stuck` only for a run that fails. *)
Theorem stuck_sound fuel c s : ceval_run fuel c s = Stuck -> fails c s.
Proof.
  pose proof beval_sound as tests; pose proof big_step_sound as commands; red in tests, commands.
  revert c s; induction fuel as [|fuel IH]; intros c s ran; [discriminate|].
  rewrite ceval_run_unfold in ran; destruct c; follow_calls; eauto using @fails.
Qed.

(** * A run that fails gets stuck *)

Lemma stuck_later c s c' s' : csteps c s c' s' -> gets_stuck c' s' -> gets_stuck c s.
Proof. intros steps (last & final & more & stop); exists last, final; eauto using csteps_trans. Qed.

Lemma stuck_now c s : c <> CSkip -> cstep_run c s = Stuck -> gets_stuck c s.
Proof.
  intros unfinished ran; exists c, s; repeat split; [apply csteps_star_refl|exact unfinished|].
  intros c' s' step; apply small_step_complete in step; congruence.
Qed.

Lemma stuck_in_sequence c1 c2 s : gets_stuck c1 s -> gets_stuck (CSeq c1 c2) s.
Proof.
  intros (last & final & steps & unfinished & no_step); exists (CSeq last c2), final.
  repeat split; [apply csteps_in_sequence, steps|discriminate|].
  intros c' s' step; inversion step; subst; [eapply no_step; eassumption|contradiction].
Qed.

Lemma stuck_in_test b c1 c2 s : bevalR_run b s = Stuck -> gets_stuck (CIf b c1 c2) s.
Proof. intros ran; apply stuck_now; [discriminate|cbn; rewrite ran; reflexivity]. Qed.

Lemma fails_gets_stuck c s : fails c s -> gets_stuck c s.
Proof.
  induction 1.
  - apply stuck_now; [discriminate|cbn; replay_calls; reflexivity].
  - apply stuck_in_sequence; assumption.
  - eauto using stuck_later, csteps_past_first, big_to_small.
  - apply stuck_in_test; assumption.
  - eapply stuck_later; [|eassumption]; eauto using @csteps, @cstep.
  - eapply stuck_later; [|eassumption]; eauto using @csteps, @cstep.
  - eapply stuck_later; [|apply stuck_in_test; eassumption].
    eapply csteps_star_step; [apply CS_While|apply csteps_star_refl].
  - eauto using stuck_later, csteps_into_loop, stuck_in_sequence.
  - eapply stuck_later; [apply csteps_into_loop; assumption|].
    eauto using stuck_later, csteps_past_first, big_to_small.
Qed.

(** * A run that gets stuck fails *)

Lemma blocked_fails c s : blocked c s -> fails c s.
Proof.
  induction c as [|x a|c1 IH c2 _|b c1 _ c2 _|b c _]; intros [unfinished no_step].
  - contradiction.
  - destruct (aevalR_run a s) eqn:ran.
    + edestruct no_step; apply CS_Ass, aeval_sound, ran.
    + apply F_Asgn, ran.
    + destruct (aeval_no_timeout _ _ ran).
  - apply F_Seq_1, IH; split.
    + intros ->; eapply no_step, CS_SeqFinish.
    + intros c' s' step; eapply no_step, CS_SeqStep, step.
  - destruct (bevalR_run b s) as [[|]| |] eqn:ran.
    + edestruct no_step; apply CS_IfTrue, beval_sound, ran.
    + edestruct no_step; apply CS_IfFalse, beval_sound, ran.
    + apply F_IfTest, ran.
    + destruct (beval_no_timeout _ _ ran).
  - edestruct no_step; apply CS_While.
Qed.

Lemma fails_before_step c s c' s' : cstep c s c' s' -> fails c' s' -> fails c s.
Proof.
  induction 1; intros later; eauto using @fails, @ceval.
  - inversion later.
  - inversion later; subst; eauto using @fails, undo_step.
  - inversion later as [| | | |? ? ? ? test branch|? ? ? ? test branch| | |]; subst;
      [|inversion branch; subst..]; eauto using @fails.
Qed.

Theorem fails_iff_gets_stuck c s : fails c s <-> gets_stuck c s.
Proof.
  split; [apply fails_gets_stuck|]. intros (last & final & steps & stop).
  induction steps; eauto using blocked_fails, fails_before_step.
Qed.

End Stuck.
