(* Without `or` and `par`, a statement has one run from each state. So it has one outcome at most:
   one final state, or one stuck configuration, or an infinite sequence. *)

From Coq Require Import ZArith List.
From Juicio Require Import generated.While while.Fragments while.Sequences.

Section Determinism.

Context {domain : Domain}.

Example or_has_two_results :
  let either := Or Skip (Assign 0 (ANum 1)) in ns either nil nil /\ ns either nil (1%Z :: nil).
Proof.
  split; [apply ns_or_1_ns, ns_skip_ns|apply ns_or_2_ns, (ns_ass_ns 0 _ nil 1); reflexivity].
Qed.

Theorem natural_deterministic S s s1 s2 :
  deterministic S = true -> ns S s s1 -> ns S s s2 -> s1 = s2.
Proof.
  intros no_choice first; revert s2.
  induction first as [| |? ? ? ? middle _ IH1 _ IH2| | |? ? ? ? middle ? _ IH1 _ IH2| | |];
    intros s2 second; in_parts; inversion second; subst; try congruence; auto.
  (* In `S1; S2` and in a turn of a loop, both runs pass through the same state. *)
  all: apply IH2; [assumption|erewrite IH1; eassumption].
Qed.

Theorem structural_deterministic g g1 g2 :
  within deterministic g -> sos g g1 -> sos g g2 -> g1 = g2.
Proof.
  intros no_choice first; revert g2.
  induction first; intros g2 second; cbn [within] in *; in_parts;
    inversion second; subst; try congruence.
  all: match goal with step : sos _ _ |- _ => apply IHfirst in step; congruence end.
Qed.

Lemma still_diverging g g' : within deterministic g -> sos_steps g g' -> sosinf g -> sosinf g'.
Proof.
  intros no_choice steps; induction steps as [|g g'' g' step _ IH]; [trivial|].
  intros diverges; destruct diverges as [g other same rest].
  rewrite (structural_deterministic _ _ _ no_choice same step) in rest.
  eauto using stays_deterministic.
Qed.

Theorem halting_excludes_diverging g g' :
  within deterministic g -> sos_steps g g' -> halted g' -> ~ sosinf g.
Proof.
  intros no_choice steps ends diverges.
  destruct (still_diverging _ _ no_choice steps diverges) as [? ? step _]; exact (ends _ step).
Qed.

Theorem last_configuration_unique g g1 g2 :
  within deterministic g ->
  sos_steps g g1 -> halted g1 -> sos_steps g g2 -> halted g2 -> g1 = g2.
Proof.
  intros no_choice first; induction first as [g|g g1 g' step _ IH]; intros ends1 second ends2;
    destruct second as [g|g g2 other same rest].
  - reflexivity.
  - destruct (ends1 _ same).
  - destruct (ends2 _ step).
  - rewrite (structural_deterministic _ _ _ no_choice same step) in rest.
    eauto using stays_deterministic.
Qed.

End Determinism.
