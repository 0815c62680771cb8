(* Each of IMP's semantics gives at most one answer. The statements are generated from the
   rule files. *)

From Coq Require Import ZArith List.
From Juicio Require Import generated.Imp.

Section Determinism.

Context {domain : Domain}.

Theorem aeval_deterministic : aevalR_deterministic.
Proof.
  intros a s n other first; revert other.
  induction first; intros other second; inversion second; subst; try reflexivity;
    erewrite IHfirst1, IHfirst2 by eassumption; reflexivity.
Qed.

Theorem beval_deterministic : bevalR_deterministic.
Proof.
  intros b s t other first; revert other.
  induction first; intros other second; inversion second; subst; clear second;
    try reflexivity; try (f_equal; eapply aeval_deterministic; eassumption).
  - f_equal; auto.
  - discriminate (IHfirst true); assumption.
  - discriminate (IHfirst1 false); assumption.
  - auto.
Qed.

Lemma not_true_and_false b s : bevalR b s true -> bevalR b s false -> False.
Proof. intros yes no; discriminate (beval_deterministic _ _ _ _ yes no). Qed.

Theorem big_step_deterministic : ceval_deterministic.
Proof.
  intros c s s' other first; revert other.
  induction first; intros other second; inversion second; subst; clear second;
    try (exfalso; eapply not_true_and_false; eassumption); auto.
  - f_equal; eapply aeval_deterministic; eassumption.
  - apply IHfirst2; erewrite IHfirst1; eassumption.
  - apply IHfirst2; erewrite IHfirst1; eassumption.
Qed.

Theorem small_step_deterministic : cstep_deterministic.
Proof.
  intros c s c' s' c1 s1 first; revert c1 s1.
  induction first; intros other reached second; inversion second; subst; clear second;
    try (exfalso; eapply not_true_and_false; eassumption); auto;
    try match goal with H : cstep CSkip _ _ _ |- _ => inversion H end.
  - split; [|f_equal; eapply aeval_deterministic]; eauto.
  - edestruct IHfirst as [-> ->]; eauto.
Qed.

Theorem machine_deterministic : transition_deterministic.
Proof.
  intros C pc stk s C' pc' stk' s' C1 pc1 stk1 s1 first second.
  (* Two different rules would fetch different instructions. *)
  remember stk as same eqn:stacks in second; revert stacks.
  destruct first; destruct second;
    match goal with one : ?fetched = Some _, other : ?fetched = Some _ |- _ =>
      rewrite one in other; try discriminate other
    end;
    repeat split; congruence.
Qed.

End Determinism.
