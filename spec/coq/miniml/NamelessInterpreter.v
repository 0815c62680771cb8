(* The generated interpreter [deval_run] agrees with the rules of Mini-ML with de Bruijn
   indices. Those rules differ from the named ones only in how they use the environment, so
   this chapter follows Interpreter.v step by step, and the reasons are given there. *)

From Coq Require Import ZArith List Lia.
From Juicio Require Import generated.MiniML miniml.Fuel.
Import ListNotations.

(* let x = 1 in let y = 3 in x - y, on which the two domains disagree. *)
Example subtraction :
  let d := DLet (DNum 1) (DLet (DNum 3) (DOp (DVar 1) OpSub (DVar 0))) in
  @deval_run Naturals 4 [] d = Done (DConstant (KNum 0)) /\
  @deval_run Integers 4 [] d = Done (DConstant (KNum (-2))).
Proof. split; reflexivity. Qed.

Section NamelessInterpreter.

Context {domain : Domain}.

(** * Programs that end *)

Theorem nameless_sound : deval_run_sound.
Proof.
  intros fuel; induction fuel as [| fuel IH]; intros O d w answer; [discriminate |].
  cbn [deval_run] in answer; which_rule answer; solve [econstructor; eauto].
Qed.

Lemma nameless_eventually O d w :
  deval O d w -> eventually (fun fuel => deval_run fuel O d = Done w).
Proof. induction 1; apply eventually_next; enough_fuel; cbn [deval_run]; now replay. Qed.

Theorem nameless_complete : deval_run_complete.
Proof. intros O d w run; apply eventually_once, nameless_eventually, run. Qed.

Theorem nameless_value_unique : deval_deterministic.
Proof.
  intros O d w w' first second.
  apply (one_answer (fun fuel => deval_run fuel O d)); now apply nameless_eventually.
Qed.

(** * Programs that run forever *)

Lemma nameless_monotone O d : monotone (fun fuel => deval_run fuel O d).
Proof.
  intros less; revert O d.
  induction less as [| less IH]; intros O d more enough; [now left |].
  destruct more as [| more]; [lia |].
  cbn [deval_run]; same_rules; apply IH; lia.
Qed.

Lemma nameless_early fuel O d w : deval O d w -> refines (deval_run fuel O d) (Done w).
Proof.
  intros run; apply (early_answer (fun fuel => deval_run fuel O d)).
  - apply nameless_monotone.
  - apply nameless_eventually, run.
Qed.

Theorem nameless_divergence_times_out : deval_run_complete_diverging.
Proof.
  intros O d run fuel; revert O d run.
  induction fuel as [| fuel IH]; intros O d run; [reflexivity |].
  destruct run; apply IH in run;
    repeat match goal with finite : deval _ _ _ |- _ =>
      apply (nameless_early fuel) in finite; destruct finite
    end;
    cbn [deval_run]; now replay.
Qed.

Lemma nameless_fate O d :
  (forall P : Prop, P \/ ~ P) ->
  (forall fuel, deval_run fuel O d = Timeout) \/
  eventually (fun fuel => deval_run fuel O d = Stuck) \/
  exists w, deval O d w /\ eventually (fun fuel => deval_run fuel O d = Done w).
Proof.
  intros excluded_middle.
  destruct (every_run_has_a_fate _ excluded_middle (nameless_monotone O d))
    as [| | w answer]; auto.
  destruct (eventually_once _ answer) as [fuel ?%nameless_sound]; eauto.
Qed.

(* Closes a case in which the premises seen so far give the whole run an answer. *)
Local Ltac would_end :=
  match goal with whole : forall fuel, _ = Timeout |- _ =>
    solve [destruct (never_ends_absurd _ whole); enough_fuel; cbn [deval_run]; now replay]
  end.

(* Splits on whether a premise runs forever or has the value [w]. It cannot be stuck. *)
Local Ltac premise classical O d w :=
  destruct (nameless_fate O d classical) as [? | [? | (w & ? & ?)]]; [| would_end |].

(* Excluded middle picks the premise that diverges. *)
Theorem nameless_timeouts_diverge : (forall P : Prop, P \/ ~ P) -> deval_run_sound_diverging.
Proof.
  intros classical; unfold deval_run_sound_diverging; cofix again; intros O d whole.
  destruct d as [| | i | d1 op d2 | d1 d2 d3 | d1 d2 | | | d1 d2]; try would_end.
  - destruct (nth_error O i) eqn:?; would_end.
  - premise classical O d1 w1; [apply devalinf_Einf_OpL; auto |].
    destruct w1 as [[n1 |] | |]; try would_end.
    premise classical O d2 w2; [eapply devalinf_Einf_OpR; eauto |].
    destruct w2 as [[n2 |] | |]; try would_end.
    destruct (operates op n1 n2) eqn:?; would_end.
  - premise classical O d1 w1; [apply devalinf_Einf_If; auto |].
    destruct w1 as [[| [|]] | |]; try would_end.
    + premise classical O d2 w; [apply devalinf_Einf_IfTrue; auto | would_end].
    + premise classical O d3 w; [apply devalinf_Einf_IfFalse; auto | would_end].
  - premise classical O d1 w1; [apply devalinf_Einf_LetL; auto |].
    premise classical (w1 :: O) d2 w; [eapply devalinf_Einf_LetR; eauto | would_end].
  - premise classical O d1 w1; [apply devalinf_Einf_AppL; auto |].
    destruct w1 as [| body O1 | body O1]; [would_end | |].
    + premise classical O d2 w2; [eapply devalinf_Einf_AppR; eauto |].
      premise classical (w2 :: O1) body w; [| would_end].
      eapply devalinf_Einf_AppF; eauto.
    + premise classical O d2 w2; [eapply devalinf_Einf_AppRRec; eauto |].
      premise classical (w2 :: DClosRec body O1 :: O1) body w; [| would_end].
      eapply devalinf_Einf_AppFRec; eauto.
Qed.

End NamelessInterpreter.
