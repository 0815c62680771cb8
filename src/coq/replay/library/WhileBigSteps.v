(** * WHILE's natural semantics, from a program's *)

Section BigSteps.

Context {domain : Domain}.

Lemma ends_sound p v v' :
  ends p v v' -> forall c, reads false p c -> ns c (state_of v) (state_of v').
Proof.
  induction 1; intros c; induction c; intros reading; inversion reading; subst; try discriminate;
    try destruct t; eauto using @ns, truth_sound.
  rewrite <- update_state_of; eauto using ns_ass_ns, value_sound.
Qed.

Theorem big_steps_for_ever : forall p c v, reads false p c -> spins p v -> nsinf c (state_of v).
Proof.
  cofix again; intros p c v reading run; pose proof reading as whole.
  destruct reading; try discriminate.
  7: eapply nsinf_or_1_inf; eauto.
  7: eapply nsinf_or_2_inf; eauto.
  all: inversion run; subst.
  - eapply nsinf_comp_1_inf; eauto.
  - eapply nsinf_comp_2_inf; eauto using ends_sound.
  - destruct t; [eapply nsinf_if_tt_inf|eapply nsinf_if_ff_inf]; eauto using truth_sound.
  - eapply nsinf_while_body_inf; eauto using truth_sound.
  - eapply nsinf_while_loop_inf; eauto using truth_sound, ends_sound.
Qed.

End BigSteps.
