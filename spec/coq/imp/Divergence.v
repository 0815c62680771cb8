(* Big steps and small steps agree on the runs that never end.

   Having no final state is not yet divergence, since a stuck run has none either. Divergence has
   its own evidence: an infinite tree (`cevalinf`) or an infinite sequence (`cstepsinf`). The
   tree says more, because at each `c1; c2` it tells which of the two is to blame. So a tree gives
   a sequence by computation, and a sequence gives a tree only by excluded middle. *)

From Coq Require Import ZArith List.
From Juicio Require Import generated.Imp imp.Determinism imp.Interpreter imp.Equivalence imp.Stuck.

Section Divergence.

Context {domain : Domain}.

Definition spin : com := CWhile BTrue CSkip.

(* The proof is its own last premise, which is allowed because a rule comes first. *)
Example spin_diverges s : cevalinf spin s.
Proof. cofix again; exact (Einf_WhileLoop _ _ _ _ (E_BTrue s) (E_Skip s) again). Qed.

(** * From a tree to a sequence *)

Lemma diverging_has_step c s : cevalinf c s -> exists c' s', cstep c s c' s' /\ cevalinf c' s'.
Proof.
  (* The tree is infinite, so the induction is on the command. *)
  revert s; induction c as [|x a|c1 IH c2 _|b c1 _ c2 _|b c _]; intros s diverges;
    inversion diverges as [? ? ? first|? ? ? middle first second| | | |]; subst.
  - destruct (IH _ first) as (c' & s' & step & rest).
    exists (CSeq c' c2), s'; auto using CS_SeqStep, Einf_Seq_1.
  - apply big_to_small in first; inversion first; subst; [eauto using @cstep|].
    do 2 eexists; split; [apply CS_SeqStep; eassumption|].
    eapply Einf_Seq_2; [apply big_step_iff_small_steps|]; eassumption.
  - eauto using @cstep.
  - eauto using @cstep.
  - do 2 eexists; split; [apply CS_While|auto using Einf_IfTrue, Einf_Seq_1].
  - do 2 eexists; split; [apply CS_While|eauto using Einf_IfTrue, Einf_Seq_2].
Qed.

Theorem big_to_small_diverging : forall c s, cevalinf c s -> cstepsinf c s.
Proof.
  cofix again; intros c s diverges.
  destruct (diverging_has_step _ _ diverges) as (c' & s' & step & rest).
  exact (cstepsinf_infseq_step _ _ _ _ step (again _ _ rest)).
Qed.

(** * A run has one outcome at most *)

(* There is only one run, so whatever it reaches lies on the infinite sequence. *)
Lemma still_diverging c s c' s' : csteps c s c' s' -> cstepsinf c s -> cstepsinf c' s'.
Proof.
  induction 1 as [|c s c'' s'' c' s' step _ IH]; intros diverges; [exact diverges|].
  destruct diverges as [c s other reached same rest].
  destruct (small_step_deterministic _ _ _ _ _ _ step same) as [-> ->]; auto.
Qed.

Theorem terminating_excludes_infinite_steps c s s' : ceval c s s' -> ~ cstepsinf c s.
Proof.
  intros ends diverges; apply (still_diverging _ _ _ _ (big_to_small _ _ _ ends)) in diverges.
  inversion diverges as [? ? ? ? step]; inversion step.
Qed.

Corollary terminating_excludes_diverging c s s' : ceval c s s' -> ~ cevalinf c s.
Proof.
  intros ends diverges.
  exact (terminating_excludes_infinite_steps _ _ _ ends (big_to_small_diverging _ _ diverges)).
Qed.

Theorem stuck_excludes_infinite_steps c s : gets_stuck c s -> ~ cstepsinf c s.
Proof.
  intros (final & last & steps & _ & no_step) diverges.
  destruct (still_diverging _ _ _ _ steps diverges); eapply no_step; eassumption.
Qed.

(** * From a sequence to a tree *)

(* The way goes through the interpreter, whose other two answers have just been excluded. *)
Theorem infinite_steps_exhaust c s : cstepsinf c s -> exhausts c s.
Proof.
  intros diverges fuel; destruct (ceval_run fuel c s) eqn:ran; [exfalso..|reflexivity].
  - exact (terminating_excludes_infinite_steps _ _ _ (big_step_sound _ _ _ _ ran) diverges).
  - exact (stuck_excludes_infinite_steps _ _ (interpreter_gets_stuck _ _ _ ran) diverges).
Qed.

Theorem small_to_big_diverging :
  (forall P : Prop, P \/ ~ P) -> forall c s, cstepsinf c s -> cevalinf c s.
Proof.
  intros excluded_middle c s diverges.
  apply (diverging_sound excluded_middle), infinite_steps_exhaust, diverges.
Qed.

Corollary diverging_iff_infinite_steps :
  (forall P : Prop, P \/ ~ P) -> forall c s, cevalinf c s <-> cstepsinf c s.
Proof. split; [apply big_to_small_diverging|apply small_to_big_diverging; assumption]. Qed.

(** * Why the hypothesis is there *)

Definition safe (c : com) (s : list Z) : Prop :=
  forall c' s', csteps c s c' s' -> c' = CSkip \/ exists c'' s'', cstep c' s' c'' s''.

(* `c; spin` always has another step, and one need not know whether `c` ends to find it. *)
Lemma safe_then_spin : forall c s, safe c s -> cstepsinf (CSeq c spin) s.
Proof.
  cofix again; intros c s never_stuck.
  destruct (never_stuck _ _ (csteps_star_refl _ _)) as [->|(c' & s' & step)].
  - eapply cstepsinf_infseq_step; [apply CS_SeqFinish|].
    apply big_to_small_diverging, spin_diverges.
  - eapply cstepsinf_infseq_step; [apply CS_SeqStep, step|apply again].
    intros c'' s'' steps; apply never_stuck; eauto using @csteps.
Qed.

(* But its tree does know. A constructive proof of the converse would solve the halting problem. *)
Theorem converse_decides_halting :
  (forall c s, cstepsinf c s -> cevalinf c s) ->
  forall c s, safe c s -> (exists s', ceval c s s') \/ cevalinf c s.
Proof.
  intros converse c s never_stuck.
  pose proof (converse _ _ (safe_then_spin _ _ never_stuck)) as tree; inversion tree; eauto.
Qed.

End Divergence.
