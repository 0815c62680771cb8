(* The generated interpreters compute what the rules derive.

   Rules say which answers are right, but they do not find one. Each `*_run` function does: it
   tries the rules in order and answers `Done`, `Stuck` or `Timeout`. It is sound if every answer
   has a derivation, and complete if every derivation is found. *)

From Coq Require Import ZArith List Lia.
From Juicio Require Import generated.Imp.

(* An interpreter is a tree of tests. This splits on the results of its calls, in the order
   they are made, and drops the branches that contradict a hypothesis. *)
Ltac follow_calls :=
  repeat (cbn [bind or_else] in *; try discriminate;
    match goal with
    | _ : context [if ?test then _ else _] |- _ => destruct test eqn:?
    | _ : context [bind ?call _] |- _ => destruct call eqn:?
    | _ : context [let (_, _) := ?pair in _] |- _ => destruct pair
    end).

(* The other direction: the results of the calls are known, and the tree is walked with them. *)
Ltac replay_calls :=
  repeat (cbn [bind or_else]; match goal with known : _ = _ |- _ => rewrite known end).

Section Interpreter.

Context {domain : Domain}.

(** * Expressions *)

Example dividing_by_zero_is_stuck : aevalR_run (ADiv (ANum 1) (AId 0)) nil = Stuck.
Proof. reflexivity. Qed.

Theorem aeval_sound : aevalR_run_sound.
Proof.
  intros a s; induction a; intros answer ran; cbn in ran; follow_calls;
    injection ran as <-; constructor; auto.
Qed.

Theorem aeval_complete : aevalR_run_complete.
Proof. intros a s n derived; induction derived; cbn; replay_calls; reflexivity. Qed.

Theorem beval_sound : bevalR_run_sound.
Proof.
  intros b s; induction b; intros answer ran; cbn in ran; follow_calls;
    injection ran as <-; constructor; solve [auto | apply aeval_sound; assumption].
Qed.

Theorem beval_complete : bevalR_run_complete.
Proof.
  intros b s t derived; induction derived; cbn;
    repeat erewrite aeval_complete by eassumption; replay_calls; reflexivity.
Qed.

(* Expressions take no fuel, so they never run out of it. *)
Lemma aeval_no_timeout a s : aevalR_run a s <> Timeout.
Proof. induction a; intros ran; cbn in ran; follow_calls; congruence. Qed.

Lemma beval_no_timeout b s : bevalR_run b s <> Timeout.
Proof.
  induction b; intros ran; cbn in ran; follow_calls; try congruence;
    eapply aeval_no_timeout; eassumption.
Qed.

(** * Single steps *)

Theorem small_step_sound : cstep_run_sound.
Proof.
  intros c s; induction c as [|x a|c1 IH c2 _|b c1 _ c2 _|b c _]; intros c' s' ran; cbn in ran;
    follow_calls.
  - injection ran as <- <-; apply CS_Ass, aeval_sound; assumption.
  - injection ran as <- <-; apply CS_SeqStep, IH; reflexivity.
  - destruct c1; try discriminate. injection ran as <- <-; apply CS_SeqFinish.
  - injection ran as <- <-; apply CS_IfTrue, beval_sound; assumption.
  - injection ran as <- <-; apply CS_IfFalse, beval_sound; assumption.
  - injection ran as <- <-; apply CS_While.
Qed.

Theorem small_step_complete : cstep_run_complete.
Proof.
  intros c s c' s' derived; induction derived; cbn;
    try erewrite aeval_complete by eassumption; try erewrite beval_complete by eassumption;
    replay_calls; reflexivity.
Qed.

Theorem machine_sound : transition_run_sound.
Proof.
  intros C pc stk s C' pc' stk' s'; unfold transition_run.
  (* No instruction looks deeper into the stack than two numbers. *)
  destruct (nth_error C pc) as [[]|] eqn:fetched, stk as [|n2 [|n1 stk]];
    intros ran; follow_calls; injection ran as <- <- <- <-; constructor; assumption.
Qed.

Theorem machine_complete : transition_run_complete.
Proof.
  intros C pc stk s C' pc' stk' s' derived; unfold transition_run.
  destruct derived; replay_calls; try reflexivity; destruct stk as [|? [|? ?]]; reflexivity.
Qed.

(** * Commands *)

(* The generated interpreter tries seven rules in turn. This is the one that a person would
   write, with one case for each command, and the proofs below use it instead. *)
Lemma ceval_run_unfold fuel c s :
  ceval_run (S fuel) c s =
  match c with
  | CSkip => Done s
  | CAsgn x a => bind (aevalR_run a s) (fun n => Done (update s x n))
  | CSeq c1 c2 => bind (ceval_run fuel c1 s) (ceval_run fuel c2)
  | CIf b c1 c2 => bind (bevalR_run b s) (fun t => ceval_run fuel (if t then c1 else c2) s)
  | CWhile b body =>
      bind (bevalR_run b s) (fun t =>
        if t then bind (ceval_run fuel body s) (ceval_run fuel c) else Done s)
  end.
Proof.
  destruct c; cbn;
    repeat match goal with
    | |- context [bind ?call _] => destruct call eqn:?; cbn
    | |- context [if ?test then _ else _] => is_var test; destruct test; cbn
    end; congruence.
Qed.

Theorem big_step_sound : ceval_run_sound.
Proof.
  intros fuel; induction fuel as [|fuel IH]; intros c s s' ran; [discriminate|].
  rewrite ceval_run_unfold in ran; destruct c; follow_calls.
  - injection ran as <-; apply E_Skip.
  - injection ran as <-; apply E_Asgn, aeval_sound; assumption.
  - eapply E_Seq; eauto.
  - apply E_IfTrue; [apply beval_sound|]; auto.
  - apply E_IfFalse; [apply beval_sound|]; auto.
  - eapply E_WhileTrue; [apply beval_sound|..]; eauto.
  - injection ran as <-; apply E_WhileFalse, beval_sound; assumption.
Qed.

Lemma bind_settled {A B} (first first' : result A) (rest rest' : A -> result B) :
  (first <> Timeout -> first' = first) ->
  (forall x, rest x <> Timeout -> rest' x = rest x) ->
  bind first rest <> Timeout -> bind first' rest' = bind first rest.
Proof.
  intros same_first same_rest settled.
  destruct first; [| |contradiction]; rewrite same_first by discriminate; cbn; auto.
Qed.

(* More fuel can change `Timeout` and nothing else: `Stuck` is as final as `Done`. *)
Theorem fuel_monotone fuel more c s :
  fuel <= more -> ceval_run fuel c s <> Timeout -> ceval_run more c s = ceval_run fuel c s.
Proof.
  revert more c s; induction fuel as [|fuel IH]; intros more c s enough; [contradiction|].
  destruct more as [|more]; [lia|]. apply le_S_n in enough.
  rewrite !ceval_run_unfold; destruct c; auto; apply bind_settled; auto.
  intros [|]; [apply bind_settled|]; auto.
Qed.

Corollary done_with_more_fuel fuel more c s s' :
  ceval_run fuel c s = Done s' -> fuel <= more -> ceval_run more c s = Done s'.
Proof. intros ran enough; rewrite (fuel_monotone fuel); congruence. Qed.

Corollary timeout_with_less_fuel fuel more c s :
  ceval_run more c s = Timeout -> fuel <= more -> ceval_run fuel c s = Timeout.
Proof.
  intros ran enough; pose proof (fuel_monotone fuel more c s enough) as same.
  destruct (ceval_run fuel c s); [| |reflexivity]; rewrite same in ran; discriminate.
Qed.

(* A rule with two commands for premises needs fuel that is enough for both. *)
Theorem big_step_complete : ceval_run_complete.
Proof.
  intros c s s' derived.
  induction derived as
    [s|x a s n value|c1 c2 s s'' s' _ [f1 ran1] _ [f2 ran2]
    |b c1 c2 s s' test _ [f ran]|b c1 c2 s s' test _ [f ran]
    |b c s test|b c s s'' s' test _ [f1 ran1] _ [f2 ran2]];
    try apply beval_complete in test.
  - exists 1; reflexivity.
  - exists 1; rewrite ceval_run_unfold, (aeval_complete _ _ _ value); reflexivity.
  - exists (S (f1 + f2)); rewrite ceval_run_unfold, (done_with_more_fuel _ _ _ _ _ ran1) by lia.
    apply (done_with_more_fuel _ _ _ _ _ ran2); lia.
  - exists (S f); rewrite ceval_run_unfold, test; exact ran.
  - exists (S f); rewrite ceval_run_unfold, test; exact ran.
  - exists 1; rewrite ceval_run_unfold, test; reflexivity.
  - exists (S (f1 + f2)).
    rewrite ceval_run_unfold, test, (done_with_more_fuel _ _ _ _ _ ran1) by lia.
    apply (done_with_more_fuel _ _ _ _ _ ran2); lia.
Qed.

(** * Divergence: no fuel is enough *)

Definition exhausts (c : com) (s : list Z) : Prop := forall fuel, ceval_run fuel c s = Timeout.

(* A command that ends can still time out, but it gives no other wrong answer. *)
Lemma done_or_timeout fuel c s s' :
  ceval c s s' -> ceval_run fuel c s = Done s' \/ ceval_run fuel c s = Timeout.
Proof.
  intros ends; destruct (big_step_complete _ _ _ ends) as [enough ran].
  apply (done_with_more_fuel _ (fuel + enough)) in ran; [|lia].
  pose proof (fuel_monotone fuel (fuel + enough) c s (Nat.le_add_r _ _)) as same.
  destruct (ceval_run fuel c s); auto; left; rewrite <- same by discriminate; exact ran.
Qed.

Theorem diverging_complete : ceval_run_complete_diverging.
Proof.
  intros c s diverges fuel; revert c s diverges.
  induction fuel as [|fuel IH]; intros c s diverges; [reflexivity|].
  rewrite ceval_run_unfold.
  destruct diverges; try erewrite beval_complete by eassumption; cbn [bind];
    try (rewrite IH by assumption; reflexivity);
    (edestruct (done_or_timeout fuel) as [-> | ->]; [eassumption|cbn; auto|reflexivity]).
Qed.

(* The converse must pick a rule for `c1; c2`, and so say whether `c1` ends. No computation
   can, and this is the one place where excluded middle is used. *)
Lemma blame_one_part c1 c2 s :
  (forall P : Prop, P \/ ~ P) ->
  (forall fuel, bind (ceval_run fuel c1 s) (ceval_run fuel c2) = Timeout) ->
  exhausts c1 s \/ exists s', ceval c1 s s' /\ exhausts c2 s'.
Proof.
  intros excluded_middle both.
  destruct (excluded_middle (exists f s', ceval_run f c1 s = Done s')) as [(f & s' & ran)|never].
  - right; exists s'; split; [exact (big_step_sound _ _ _ _ ran)|].
    intros fuel; apply (timeout_with_less_fuel _ (f + fuel)); [|lia].
    specialize (both (f + fuel)); rewrite (done_with_more_fuel _ _ _ _ _ ran) in both by lia.
    exact both.
  - left; intros fuel; specialize (both fuel).
    destruct (ceval_run fuel c1 s) eqn:ran; [destruct never; eauto|discriminate|reflexivity].
Qed.

Theorem diverging_sound : (forall P : Prop, P \/ ~ P) -> ceval_run_sound_diverging.
Proof.
  intros excluded_middle; unfold ceval_run_sound_diverging; cofix again; intros c s forever.
  pose proof (fun fuel => eq_trans (eq_sym (ceval_run_unfold fuel c s)) (forever (S fuel)))
    as inside; clear forever.
  destruct c as [|x a|c1 c2|b c1 c2|b c].
  - discriminate (inside 0).
  - specialize (inside 0); follow_calls. edestruct aeval_no_timeout; eassumption.
  - destruct (blame_one_part _ _ _ excluded_middle inside) as [first|(s' & ends & second)].
    + apply Einf_Seq_1, again, first.
    + apply (Einf_Seq_2 _ _ _ _ ends), again, second.
  - destruct (bevalR_run b s) as [[|]| |] eqn:test.
    + apply (Einf_IfTrue _ _ _ _ (beval_sound _ _ _ test)), again, inside.
    + apply (Einf_IfFalse _ _ _ _ (beval_sound _ _ _ test)), again, inside.
    + discriminate (inside 0).
    + destruct (beval_no_timeout _ _ test).
  - destruct (bevalR_run b s) as [[|]| |] eqn:test; try discriminate (inside 0).
    + apply beval_sound in test.
      destruct (blame_one_part _ _ _ excluded_middle inside) as [body|(s' & ends & rest)].
      * apply (Einf_WhileBody _ _ _ test), again, body.
      * apply (Einf_WhileLoop _ _ _ _ test ends), again, rest.
    + destruct (beval_no_timeout _ _ test).
Qed.

End Interpreter.
