(* The runs that get stuck.

   In IMP only a zero divisor does that. Small steps show it directly, as a command other than
   `skip` that has no step. The big-step rules are silent about it, so this chapter adds rules
   that follow a run to the place where it fails, and shows that the two views agree. *)

From Coq Require Import ZArith List Lia.
From Juicio Require Import generated.Imp imp.Interpreter imp.Equivalence.
From Juicio Require Export imp.Blocked.

Section Stuck.

Context {domain : Domain}.

(* As in `ceval`, the second state is the one in which the run stops. *)
Inductive fails : com -> list Z -> list Z -> Prop :=
  | F_Asgn x a s : aevalR_run a s = Stuck -> fails (CAsgn x a) s s
  | F_Seq_1 c1 c2 s final : fails c1 s final -> fails (CSeq c1 c2) s final
  | F_Seq_2 c1 c2 s s' final : ceval c1 s s' -> fails c2 s' final -> fails (CSeq c1 c2) s final
  | F_IfTest b c1 c2 s : bevalR_run b s = Stuck -> fails (CIf b c1 c2) s s
  | F_IfTrue b c1 c2 s final : bevalR b s true -> fails c1 s final -> fails (CIf b c1 c2) s final
  | F_IfFalse b c1 c2 s final : bevalR b s false -> fails c2 s final -> fails (CIf b c1 c2) s final
  | F_WhileTest b c s : bevalR_run b s = Stuck -> fails (CWhile b c) s s
  | F_WhileBody b c s final : bevalR b s true -> fails c s final -> fails (CWhile b c) s final
  | F_WhileLoop b c s s' final :
      bevalR b s true -> ceval c s s' -> fails (CWhile b c) s' final -> fails (CWhile b c) s final.

Example a_loop_that_fails : fails (CWhile BTrue (CAsgn 0 (AMod (ANum 1) (AId 0)))) nil nil.
Proof. apply F_WhileBody; [apply E_BTrue|apply F_Asgn; reflexivity]. Qed.

(* The interpreter answers `Stuck` only for a run that fails. *)
Theorem stuck_sound fuel c s : ceval_run fuel c s = Stuck -> exists final, fails c s final.
Proof.
  pose proof beval_sound as tests; pose proof big_step_sound as commands; red in tests, commands.
  revert c s; induction fuel as [|fuel IH]; intros c s ran; [discriminate|].
  rewrite ceval_run_unfold in ran; destruct c; follow_calls;
    try (edestruct IH; [eassumption|]); eauto using @fails.
Qed.

Lemma stuck_in_second c1 c2 s s' f2 :
  ceval c1 s s' -> ceval_run f2 c2 s' = Stuck ->
  exists fuel, bind (ceval_run fuel c1 s) (ceval_run fuel c2) = Stuck.
Proof.
  intros [f1 first]%big_step_complete second; exists (f1 + f2).
  rewrite (done_with_more_fuel _ _ _ _ _ first) by lia; cbn [bind].
  rewrite (fuel_monotone f2); [exact second|lia|congruence].
Qed.

Local Ltac stuck_with fuel :=
  exists (S fuel); rewrite ceval_run_unfold; try erewrite beval_complete by eassumption;
  replay_calls; reflexivity.

(* And given enough fuel, it answers `Stuck` for every such run. *)
Theorem stuck_complete c s final : fails c s final -> exists fuel, ceval_run fuel c s = Stuck.
Proof.
  induction 1; try destruct IHfails as [fuel ran].
  - stuck_with 0.
  - stuck_with fuel.
  - edestruct stuck_in_second as [both ?]; [eassumption..|stuck_with both].
  - stuck_with 0.
  - stuck_with fuel.
  - stuck_with fuel.
  - stuck_with 0.
  - stuck_with fuel.
  - edestruct stuck_in_second as [both ?]; [eassumption..|stuck_with both].
Qed.

(** * A run that fails gets stuck *)

Lemma stuck_later c s c' s' final : csteps c s c' s' -> stuck_in c' s' final -> stuck_in c s final.
Proof. intros steps (last & more & stop); exists last; eauto using csteps_trans. Qed.

Lemma stuck_now c s : c <> CSkip -> cstep_run c s = Stuck -> stuck_in c s s.
Proof.
  intros unfinished ran; exists c; repeat split; [apply csteps_star_refl|exact unfinished|].
  intros c' s' step; apply small_step_complete in step; congruence.
Qed.

Lemma stuck_in_sequence c1 c2 s final : stuck_in c1 s final -> stuck_in (CSeq c1 c2) s final.
Proof.
  intros (last & steps & unfinished & no_step); exists (CSeq last c2).
  repeat split; [apply csteps_in_sequence, steps|discriminate|].
  intros c' s' step; inversion step; subst; [eapply no_step; eassumption|contradiction].
Qed.

Lemma stuck_in_test b c1 c2 s : bevalR_run b s = Stuck -> stuck_in (CIf b c1 c2) s s.
Proof. intros ran; apply stuck_now; [discriminate|cbn; rewrite ran; reflexivity]. Qed.

Lemma fails_gets_stuck c s final : fails c s final -> stuck_in c s final.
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

Lemma blocked_fails c s : blocked c s -> fails c s s.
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

Lemma fails_before_step c s c' s' final : cstep c s c' s' -> fails c' s' final -> fails c s final.
Proof.
  induction 1; intros later; eauto using @fails, @ceval.
  - inversion later.
  - inversion later; subst; eauto using @fails, undo_step.
  - inversion later as [| | | |? ? ? ? ? test branch|? ? ? ? ? test branch| | |]; subst;
      [|inversion branch; subst..]; eauto using @fails.
Qed.

Theorem fails_iff_gets_stuck c s final : fails c s final <-> stuck_in c s final.
Proof.
  split; [apply fails_gets_stuck|]. intros (last & steps & stop).
  induction steps; eauto using blocked_fails, fails_before_step.
Qed.

Corollary interpreter_gets_stuck fuel c s : ceval_run fuel c s = Stuck -> gets_stuck c s.
Proof. intros [final failure]%stuck_sound; exists final; apply fails_gets_stuck, failure. Qed.

End Stuck.
