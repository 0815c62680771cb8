(** * The rules of big-step divergence hold of small steps too *)

Section SmallSteps.

Context {domain : Domain}.

Lemma after_steps c s c' s' : several reduces (c, s) (c', s') -> cstepsinf c' s' -> cstepsinf c s.
Proof.
  intros steps;
    change (cstepsinf (fst (c', s')) (snd (c', s')) -> cstepsinf (fst (c, s)) (snd (c, s))).
  induction steps; eauto using @cstepsinf.
Qed.

Lemma finishes_after c s c' s' s'' :
  several reduces (c, s) (c', s') -> finishes c' s' s'' -> finishes c s s''.
Proof. intros steps [[= -> ->]|]; right; eauto using several_trans. Qed.

Lemma ceval_finishes c s s' : ceval c s s' -> finishes c s s'.
Proof.
  induction 1.
  - now left.
  - right; apply just; now constructor.
  - eauto using finishes_after, finishes_first.
  - eapply finishes_after; [apply just|eassumption]; now constructor.
  - eapply finishes_after; [apply just|eassumption]; now constructor.
  - right; now apply (enters _ _ _ false).
  - eapply finishes_after; [apply (enters _ _ _ true)|]; eauto using finishes_after, finishes_first.
Qed.

Lemma small_Einf_Seq_1 : forall c d s, cstepsinf c s -> cstepsinf (CSeq c d) s.
Proof. cofix again; intros c d s []; econstructor; eauto using CS_SeqStep. Qed.

Lemma small_Einf_Seq_2 c d s s' : ceval c s s' -> cstepsinf d s' -> cstepsinf (CSeq c d) s.
Proof. eauto using after_steps, finishes_first, ceval_finishes. Qed.

Lemma small_Einf_IfTrue b c d s : bevalR b s true -> cstepsinf c s -> cstepsinf (CIf b c d) s.
Proof. eauto using @cstepsinf, CS_IfTrue. Qed.

Lemma small_Einf_IfFalse b c d s : bevalR b s false -> cstepsinf d s -> cstepsinf (CIf b c d) s.
Proof. eauto using @cstepsinf, CS_IfFalse. Qed.

Lemma small_Einf_WhileBody b c s : bevalR b s true -> cstepsinf c s -> cstepsinf (CWhile b c) s.
Proof. intros steps%(enters _ c); eauto using after_steps, small_Einf_Seq_1. Qed.

Lemma small_Einf_WhileLoop b c s s' :
  bevalR b s true -> ceval c s s' -> cstepsinf (CWhile b c) s' -> cstepsinf (CWhile b c) s.
Proof. intros steps%(enters _ c); eauto using after_steps, small_Einf_Seq_2. Qed.

End SmallSteps.
