(** * The rules of natural divergence hold of the structural semantics too *)

Section SmallSteps.

Context {domain : Domain}.

Lemma after_steps g g' : several sos g g' -> sosinf g' -> sosinf g.
Proof. induction 1; eauto using @sosinf. Qed.

Lemma finishes_first c d s s' :
  several sos (Running c s) (Final s') -> several sos (Running (Comp c d) s) (Running d s').
Proof. exact (steps_inside _ _ _ _ (Final s') (comp_is_active d)). Qed.

Lemma ns_finishes c s s' : ns c s s' -> several sos (Running c s) (Final s').
Proof.
  induction 1; eauto 6 using @several, @sos.
  - eapply several_trans; eauto using finishes_first.
  - eapply several_trans; [now apply enters|]; eapply several_trans; eauto using finishes_first.
Qed.

Lemma small_nsinf_comp_1_inf : forall c d s, sosinf (Running c s) -> sosinf (Running (Comp c d) s).
Proof.
  cofix again; intros c d s run; inversion run as [? [c' s'|s'] first rest].
  - exact (sosinf_infseq_step _ _ (comp_1_sos _ _ _ _ _ first) (again _ _ _ rest)).
  - inversion rest as [? ? none]; inversion none.
Qed.

Lemma small_nsinf_comp_2_inf c d s s' :
  ns c s s' -> sosinf (Running d s') -> sosinf (Running (Comp c d) s).
Proof. eauto using after_steps, finishes_first, ns_finishes. Qed.

Lemma small_nsinf_if_tt_inf b c d s :
  beval s b = Some true -> sosinf (Running c s) -> sosinf (Running (If b c d) s).
Proof. eauto using @sosinf, if_tt_sos. Qed.

Lemma small_nsinf_if_ff_inf b c d s :
  beval s b = Some false -> sosinf (Running d s) -> sosinf (Running (If b c d) s).
Proof. eauto using @sosinf, if_ff_sos. Qed.

Lemma small_nsinf_while_body_inf b c s :
  beval s b = Some true -> sosinf (Running c s) -> sosinf (Running (While b c) s).
Proof. eauto using after_steps, enters, small_nsinf_comp_1_inf. Qed.

Lemma small_nsinf_while_loop_inf b c s s' :
  beval s b = Some true -> ns c s s' -> sosinf (Running (While b c) s') ->
    sosinf (Running (While b c) s).
Proof. eauto using after_steps, enters, small_nsinf_comp_2_inf. Qed.

Lemma small_nsinf_or_1_inf c d s : sosinf (Running c s) -> sosinf (Running (Or c d) s).
Proof. eauto using @sosinf, or_1_sos. Qed.

Lemma small_nsinf_or_2_inf c d s : sosinf (Running d s) -> sosinf (Running (Or c d) s).
Proof. eauto using @sosinf, or_2_sos. Qed.

End SmallSteps.
