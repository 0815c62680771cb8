(* Whatever an optimised program does, its source does, unless the source gets stuck.

   The exception is real, since a pass may remove a division by zero. Apart from that, the way back
   rests on one more fact about the two passes: they change assignments and leave every test and
   loop in place. So fuel that is too little for the source is too little for the optimised
   program, and fuel on which the optimised program ends settles what the source does. *)

From Coq Require Import ZArith List.
From Juicio Require Import generated.Imp imp.Determinism imp.Interpreter imp.Stuck imp.Divergence.
From Juicio Require Import imp.Outcomes imp.VariableSets imp.Liveness imp.DeadCode.
From Juicio Require Import imp.Allocation imp.AllocationSoundness imp.Agreement.
Import ListNotations.

Section Converse.

Context {domain : Domain}.

(* `X := 1 / 0`, where nothing is live: the optimised program ends, and the source does not. *)
Example the_exception s :
  let c := CAsgn 0 (ADiv (ANum 1) (ANum 0)) in
  ceval (eliminate_dead_code c []) s s /\ gets_stuck c s.
Proof. split; [apply E_Skip|apply (interpreter_gets_stuck 1); reflexivity]. Qed.

(** * What the converses need of a pass *)

(* The run of `c'` from `t` follows that of `c` from `s`, and `R` relates their final states. *)
Record follows (R : list Z -> list Z -> Prop) c s c' t : Prop := {
  ends_too : forall s', ceval c s s' -> exists t', ceval c' t t' /\ R s' t';
  no_sooner : forall fuel, ceval_run fuel c s = Timeout -> ceval_run fuel c' t = Timeout
}.

Section Following.

Context {R c s c' t} (following : follows R c s c' t).

Lemma follows_back t' :
  ~ gets_stuck c s -> ceval c' t t' -> exists s', ceval c s s' /\ R s' t'.
Proof.
  intros never_stuck ends; destruct (big_step_complete _ _ _ ends) as [fuel ran].
  destruct (ceval_run fuel c s) as [s'| |] eqn:source.
  - apply big_step_sound in source; exists s'; split; [exact source|].
    destruct (ends_too _ _ _ _ _ following _ source) as (other & also & related).
    rewrite (big_step_deterministic _ _ _ _ ends also); exact related.
  - destruct (never_stuck (interpreter_gets_stuck _ _ _ source)).
  - rewrite (no_sooner _ _ _ _ _ following _ source) in ran; discriminate.
Qed.

Lemma follows_forever_iff : ~ gets_stuck c s -> cstepsinf c s <-> cstepsinf c' t.
Proof.
  intros never_stuck; split; intros diverges.
  - apply exhausting_diverges; intros fuel; apply following, infinite_steps_exhaust, diverges.
  - apply never_stopping_diverges; [|exact never_stuck].
    intros s' (t' & ends & _)%following.
    exact (terminating_excludes_infinite_steps _ _ _ ends diverges).
Qed.

End Following.

(* Two commands in turn run out of fuel in the first, or in the second once the first has ended. *)
Lemma no_sooner_in_turn (R : list Z -> list Z -> Prop) fuel c1 c2 c1' c2' s t :
  (forall s', ceval c1 s s' -> exists t', ceval c1' t t' /\ R s' t') ->
  (ceval_run fuel c1 s = Timeout -> ceval_run fuel c1' t = Timeout) ->
  (forall s' t', R s' t' -> ceval_run fuel c2 s' = Timeout -> ceval_run fuel c2' t' = Timeout) ->
  bind (ceval_run fuel c1 s) (ceval_run fuel c2) = Timeout ->
  bind (ceval_run fuel c1' t) (ceval_run fuel c2') = Timeout.
Proof.
  intros simulation first second both.
  destruct (ceval_run fuel c1 s) as [s'| |] eqn:ran; [|discriminate|now rewrite first].
  destruct (simulation _ (big_step_sound _ _ _ _ ran)) as (t' & ends & related).
  destruct (done_or_timeout fuel _ _ _ ends) as [-> | ->]; cbn; eauto.
Qed.

(* An assignment needs one unit of fuel, and no more. *)
Lemma assignment_no_timeout fuel x a s : ceval_run (S fuel) (CAsgn x a) s <> Timeout.
Proof.
  rewrite ceval_run_unfold; pose proof (aeval_no_timeout a s); destruct (aevalR_run a s); easy.
Qed.

(** * Dead-code elimination *)

Lemma dead_code_no_sooner fuel : forall c L s t, agree (live c L) s t ->
  ceval_run fuel c s = Timeout -> ceval_run fuel (eliminate_dead_code c L) t = Timeout.
Proof.
  induction fuel as [|fuel IH]; intros c L s t same; [reflexivity|].
  destruct c as [|x a|c1 c2|b c1 c2|b c];
    [discriminate|now intros ?%assignment_no_timeout|cbn [eliminate_dead_code]..];
    rewrite !ceval_run_unfold.
  - apply (no_sooner_in_turn (agree (live c2 L))); eauto using dead_code_simulation.
  - apply agree_union in same as [tested [yes no]%agree_union].
    rewrite (test_agrees _ _ _ tested); destruct (bevalR_run b s) as [[|]| |]; cbn [bind]; eauto.
  - apply agree_at_loop in same as (tested & _ & entering).
    rewrite (test_agrees _ _ _ tested); destruct (bevalR_run b s) as [[|]| |]; try easy.
    apply (no_sooner_in_turn (agree (live (CWhile b c) L)));
      [eauto using dead_code_simulation..|exact (IH (CWhile b c) L)].
Qed.

Lemma dead_code_follows c L s t :
  agree (live_in c L) s t -> follows (agree L) c s (eliminate_dead_code c L) t.
Proof.
  intros same%agree_live_in; split; eauto using dead_code_simulation, dead_code_no_sooner.
Qed.

Theorem dead_code_reflects_termination c L s t t' :
  agree (live_in c L) s t -> ~ gets_stuck c s ->
  ceval (eliminate_dead_code c L) t t' -> exists s', ceval c s s' /\ agree L s' t'.
Proof. intros same; apply follows_back, dead_code_follows, same. Qed.

Theorem dead_code_infinite_steps_iff c L s t :
  agree (live_in c L) s t -> ~ gets_stuck c s ->
  cstepsinf c s <-> cstepsinf (eliminate_dead_code c L) t.
Proof. intros same; exact (follows_forever_iff (dead_code_follows _ _ _ _ same)). Qed.

Corollary dead_code_diverges_iff c L s t :
  (forall P : Prop, P \/ ~ P) -> agree (live_in c L) s t -> ~ gets_stuck c s ->
  cevalinf c s <-> cevalinf (eliminate_dead_code c L) t.
Proof.
  intros excluded_middle; rewrite !(diverging_iff_infinite_steps excluded_middle).
  apply dead_code_infinite_steps_iff.
Qed.

(** * Register allocation *)

Lemma allocation_no_sooner m fuel : forall c L s t,
  safe_writes c L m = true -> holds m (live c L) s t ->
  ceval_run fuel c s = Timeout -> ceval_run fuel (rename c L m) t = Timeout.
Proof.
  induction fuel as [|fuel IH]; intros c L s t safe held; [reflexivity|].
  destruct c as [|x a|c1 c2|b c1 c2|b c];
    [discriminate|now intros ?%assignment_no_timeout|cbn [rename]..]; rewrite !ceval_run_unfold.
  - apply andb_prop in safe as [safe1 safe2].
    apply (no_sooner_in_turn (holds m (live c2 L))); eauto using allocation_simulation.
  - apply andb_prop in safe as [safe1 safe2].
    apply holds_union in held as [tested [yes no]%holds_union].
    rewrite (test_renamed _ _ _ _ tested); destruct (bevalR_run b s) as [[|]| |]; cbn [bind]; eauto.
  - apply holds_at_loop in held as (tested & _ & entering).
    rewrite (test_renamed _ _ _ _ tested); destruct (bevalR_run b s) as [[|]| |]; try easy.
    apply (no_sooner_in_turn (holds m (live (CWhile b c) L)));
      [eauto using allocation_simulation..|intros s' t'; exact (IH (CWhile b c) L s' t' safe)].
Qed.

Lemma allocation_follows c L m s t :
  validate_allocation c L m = true -> holds m (live_in c L) s t ->
  follows (holds m L) c s (rename c L m) t.
Proof.
  intros [_ safe]%andb_prop held%holds_live_in.
  split; eauto using allocation_simulation, allocation_no_sooner.
Qed.

Theorem allocation_reflects_termination c L m s t t' :
  validate_allocation c L m = true -> holds m (live_in c L) s t -> ~ gets_stuck c s ->
  ceval (rename c L m) t t' -> exists s', ceval c s s' /\ holds m L s' t'.
Proof. intros valid held; apply follows_back, allocation_follows; assumption. Qed.

Theorem allocation_infinite_steps_iff c L m s t :
  validate_allocation c L m = true -> holds m (live_in c L) s t -> ~ gets_stuck c s ->
  cstepsinf c s <-> cstepsinf (rename c L m) t.
Proof.
  intros valid held; exact (follows_forever_iff (allocation_follows _ _ _ _ _ valid held)).
Qed.

Corollary allocation_diverges_iff c L m s t :
  (forall P : Prop, P \/ ~ P) ->
  validate_allocation c L m = true -> holds m (live_in c L) s t -> ~ gets_stuck c s ->
  cevalinf c s <-> cevalinf (rename c L m) t.
Proof.
  intros excluded_middle; rewrite !(diverging_iff_infinite_steps excluded_middle).
  apply allocation_infinite_steps_iff.
Qed.

End Converse.
