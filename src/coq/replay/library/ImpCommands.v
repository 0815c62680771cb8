(** * IMP's commands as programs *)

Section Commands.

Context {domain : Domain}.

Inductive reads : program -> com -> Prop :=
  | reads_skip i : reads (Pass i) CSkip
  | reads_assign i x a : reads (Put i x a) (CAsgn x a)
  | reads_seq p q c d : reads p c -> reads q d -> reads (Then p q) (CSeq c d)
  | reads_if i b p q c d : reads p c -> reads q d -> reads (Branch i b p q) (CIf b c d)
  | reads_while i b p c : reads p c -> reads (Loop i b p) (CWhile b c).

Lemma value_sound a v : forall n, outcome (value a v) = Some n -> aevalR a (state_of v) n.
Proof.
  induction a; cbn [value]; intros result found; outcomes; cbn [operate]; eauto using @aevalR.
  rewrite <- lookup_state_of; constructor.
Qed.

Lemma truth_sound b v : forall t, outcome (truth b v) = Some t -> bevalR b (state_of v) t.
Proof.
  induction b; cbn [truth]; intros result found; outcomes; cbn [decide];
    eauto using @bevalR, value_sound.
Qed.

Definition reduces (from to : com * list Z) : Prop := cstep (fst from) (snd from) (fst to) (snd to).

Lemma reduces_first d from to : several reduces from to ->
  several reduces (CSeq (fst from) d, snd from) (CSeq (fst to) d, snd to).
Proof. induction 1; [apply just|eapply more; eauto]; now apply CS_SeqStep. Qed.

Lemma endless_reductions : forall c s, endless reduces (c, s) -> cstepsinf c s.
Proof.
  cofix again; intros c s run; inversion run as [? [c' s'] first rest].
  exact (cstepsinf_infseq_step _ _ _ _ first (again _ _ rest)).
Qed.

(* A `skip` is finished as it stands, and so may be reached in no steps. *)
Definition finishes (c : com) (s s' : list Z) : Prop :=
  (c, s) = (CSkip, s') \/ several reduces (c, s) (CSkip, s').

Lemma finishes_first c d s s' : finishes c s s' -> several reduces (CSeq c d, s) (d, s').
Proof.
  intros [[= -> ->]|steps%(reduces_first d)]; [|eapply several_trans; eauto];
    apply just, CS_SeqFinish.
Qed.

Lemma enters b c s (t : bool) : bevalR b s t ->
  several reduces (CWhile b c, s) (if t then CSeq c (CWhile b c) else CSkip, s).
Proof.
  intros test; eapply (more _ _ (_, _)); [apply CS_While|]; apply just; destruct t; now constructor.
Qed.

Lemma first_step_sound p c :
  reads p c -> forall v rest v', outcome (first_step p v) = Some (rest, v') ->
  match rest with
  | Some p' => exists c', reads p' c' /\ several reduces (c, state_of v) (c', state_of v')
  | None => finishes c (state_of v) (state_of v')
  end.
Proof.
  induction 1 as [| |p q c d _ IH|i b p q c d|i b p c]; cbn [first_step]; intros v rest v' step;
    outcomes.
  - now left.
  - right; rewrite <- update_state_of; apply just; constructor; now apply value_sound.
  - destruct s as [[p'|] w]; specialize (IH _ _ _ Heqo); cbn.
    + destruct IH as (c' & ? & steps%(reduces_first d)); eauto using reads.
    + eauto using finishes_first.
  - apply truth_sound in Heqo; destruct b0; eexists; (split; [eassumption|]); apply just;
    now constructor.
  - apply truth_sound, (enters _ c) in Heqo; destruct b0; [eauto using reads|now right].
Qed.

End Commands.
