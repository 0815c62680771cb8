(** * IMP's big steps, from a program's *)

Section BigSteps.

Context {domain : Domain}.

Lemma ends_sound p v v' : ends p v v' -> forall c, reads p c -> ceval c (state_of v) (state_of v').
Proof.
  induction 1; intros c reading; inversion reading; subst; rewrite <- ?update_state_of;
    try destruct t; eauto using @ceval, value_sound, truth_sound.
Qed.

Theorem big_steps_for_ever : forall p c v, reads p c -> spins p v -> cevalinf c (state_of v).
Proof.
  cofix again; intros p c v reading run; destruct run as [| |? ? ? ? ? []| |];
    inversion reading; subst.
  - eapply Einf_Seq_1; eauto.
  - eapply Einf_Seq_2; eauto using ends_sound.
  - eapply Einf_IfTrue; eauto using truth_sound.
  - eapply Einf_IfFalse; eauto using truth_sound.
  - eapply Einf_WhileBody; eauto using truth_sound.
  - eapply Einf_WhileLoop; eauto using truth_sound, ends_sound.
Qed.

End BigSteps.
