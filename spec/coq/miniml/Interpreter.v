(* The generated interpreter [eval_run] agrees with the rules of Mini-ML: it answers [Done v]
   for some fuel exactly when the program evaluates to [v], and [Timeout] for all fuel exactly
   when the program diverges. *)

From Coq Require Import ZArith List Lia.
From Juicio Require Import generated.MiniML miniml.Samples miniml.Fuel.

(* Fuel bounds the depth of a derivation, not its size. *)
Example factorial_needs_19 :
  @eval_run Naturals 18 EnvNil (App factorial (Num 5)) = Timeout /\
  @eval_run Naturals 19 EnvNil (App factorial (Num 5)) = Done (Constant (KNum 120)).
Proof. split; vm_compute; reflexivity. Qed.

Section Interpreter.

Context {domain : Domain}.

(** * Programs that end *)

Theorem interpreter_sound : eval_run_sound.
Proof.
  intros fuel; induction fuel as [| fuel IH]; intros G e v answer; [discriminate |].
  cbn [eval_run] in answer; which_rule answer; solve [econstructor; eauto].
Qed.

Lemma interpreter_eventually G e v :
  eval G e v -> eventually (fun fuel => eval_run fuel G e = Done v).
Proof. induction 1; apply eventually_next; enough_fuel; cbn [eval_run]; now replay. Qed.

Theorem interpreter_complete : eval_run_complete.
Proof. intros G e v run; apply eventually_once, interpreter_eventually, run. Qed.

Theorem value_unique : eval_deterministic.
Proof.
  intros G e v v' first second.
  apply (one_answer (fun fuel => eval_run fuel G e)); now apply interpreter_eventually.
Qed.

(** * Programs that run forever *)

Lemma interpreter_monotone G e : monotone (fun fuel => eval_run fuel G e).
Proof.
  intros less; revert G e.
  induction less as [| less IH]; intros G e more enough; [now left |].
  destruct more as [| more]; [lia |].
  cbn [eval_run]; same_rules; apply IH; lia.
Qed.

Lemma interpreter_early fuel G e v : eval G e v -> refines (eval_run fuel G e) (Done v).
Proof.
  intros run; apply (early_answer (fun fuel => eval_run fuel G e)).
  - apply interpreter_monotone.
  - apply interpreter_eventually, run.
Qed.

(* Either a finite premise already exhausts the fuel, or the infinite one is reached and does. *)
Theorem divergence_times_out : eval_run_complete_diverging.
Proof.
  intros G e run fuel; revert G e run.
  induction fuel as [| fuel IH]; intros G e run; [reflexivity |].
  destruct run; apply IH in run;
    repeat match goal with finite : eval _ _ _ |- _ =>
      apply (interpreter_early fuel) in finite; destruct finite
    end;
    cbn [eval_run]; now replay.
Qed.

Corollary ends_or_diverges_not_both G e v : eval G e v -> ~ evalinf G e.
Proof.
  intros [fuel answer]%interpreter_complete forever.
  now rewrite (divergence_times_out _ _ forever) in answer.
Qed.

Lemma interpreter_fate G e :
  (forall P : Prop, P \/ ~ P) ->
  (forall fuel, eval_run fuel G e = Timeout) \/
  eventually (fun fuel => eval_run fuel G e = Stuck) \/
  exists v, eval G e v /\ eventually (fun fuel => eval_run fuel G e = Done v).
Proof.
  intros excluded_middle.
  destruct (every_run_has_a_fate _ excluded_middle (interpreter_monotone G e))
    as [| | v answer]; auto.
  destruct (eventually_once _ answer) as [fuel ?%interpreter_sound]; eauto.
Qed.

(* Closes a case in which the premises seen so far give the whole run an answer. *)
Local Ltac would_end :=
  match goal with whole : forall fuel, _ = Timeout |- _ =>
    solve [destruct (never_ends_absurd _ whole); enough_fuel; cbn [eval_run]; now replay]
  end.

(* Splits on whether a premise runs forever or has the value [v]. It cannot be stuck. *)
Local Ltac premise classical G e v :=
  destruct (interpreter_fate G e classical) as [? | [? | (v & ? & ?)]]; [| would_end |].

(* A derivation must say which premise diverges, and the timeouts do not tell: [let x = e in
   loop] times out whether [e] ends or not. Hence the hypothesis of excluded middle. *)
Theorem timeouts_diverge : (forall P : Prop, P \/ ~ P) -> eval_run_sound_diverging.
Proof.
  intros classical; unfold eval_run_sound_diverging; cofix again; intros G e whole.
  destruct e as [| | x | e1 op e2 | e1 e2 e3 | x e1 e2 | | | e1 e2]; try would_end.
  - destruct (bound G x) eqn:?; would_end.
  - premise classical G e1 v1; [apply evalinf_Einf_OpL; auto |].
    destruct v1 as [[n1 |] | |]; try would_end.
    premise classical G e2 v2; [eapply evalinf_Einf_OpR; eauto |].
    destruct v2 as [[n2 |] | |]; try would_end.
    destruct (operates op n1 n2) eqn:?; would_end.
  - premise classical G e1 v1; [apply evalinf_Einf_If; auto |].
    destruct v1 as [[| [|]] | |]; try would_end.
    + premise classical G e2 v; [apply evalinf_Einf_IfTrue; auto | would_end].
    + premise classical G e3 v; [apply evalinf_Einf_IfFalse; auto | would_end].
  - premise classical G e1 v1; [apply evalinf_Einf_LetL; auto |].
    premise classical (EnvCons x v1 G) e2 v; [eapply evalinf_Einf_LetR; eauto | would_end].
  - premise classical G e1 v1; [apply evalinf_Einf_AppL; auto |].
    destruct v1 as [| x body G1 | f x body G1]; [would_end | |].
    + premise classical G e2 v2; [eapply evalinf_Einf_AppR; eauto |].
      premise classical (EnvCons x v2 G1) body v; [| would_end].
      eapply evalinf_Einf_AppF; eauto.
    + premise classical G e2 v2; [eapply evalinf_Einf_AppRRec; eauto |].
      premise classical (EnvCons x v2 (EnvCons f (ClosRec f x body G1) G1)) body v; [| would_end].
      eapply evalinf_Einf_AppFRec; eauto.
Qed.

End Interpreter.
