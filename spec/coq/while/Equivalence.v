(* The natural and the structural semantics give the same final states.

   This holds with `or`, where there may be several, and with `abort`, where there are none. It
   fails with `par`, for which the natural semantics has no rule. *)

From Coq Require Import ZArith List.
From Juicio Require Import generated.While while.Fragments while.Sequences.

Section Equivalence.

Context {domain : Domain}.

Local Hint Constructors ns sos sos_steps : core.

Example par_is_structural_only s :
  sos_steps (Running (Par Skip Skip) s) (Final s) /\ ~ ns (Par Skip Skip) s s.
Proof. split; [eauto|inversion 1]. Qed.

(** * From a tree to a sequence *)

Theorem natural_to_structural S s s' : ns S s s' -> sos_steps (Running S s) (Final s').
Proof.
  induction 1; eauto.
  - apply composition; eauto.
  - eapply sos_steps_star_step; [apply while_sos|].
    eapply sos_steps_star_step; [apply if_tt_sos; assumption|].
    apply composition; eauto.
Qed.

(** * From a sequence to a tree *)

(* The natural semantics, extended to configurations. *)
Definition ends_in (g : config) (s' : list Z) : Prop :=
  match g with Running S1 s => ns S1 s s' | Final s => s = s' end.

(* The tree is built from the end of the sequence, a step at a time. *)
Lemma step_then_tree g g' s' : sos g g' -> within sequential g -> ends_in g' s' -> ends_in g s'.
Proof.
  intros step; revert s'; induction step; intros last no_par tree; cbn in *; in_parts; subst; eauto.
  - inversion tree; subst; eauto.
  - inversion tree as [| | |? ? ? ? ? ? turn|? ? ? ? ? ? turn| | | |]; inversion turn; subst; eauto.
Qed.

Theorem structural_to_natural S s s' :
  sequential S = true -> sos_steps (Running S s) (Final s') -> ns S s s'.
Proof.
  enough (general : forall g g', sos_steps g g' -> within sequential g ->
    ends_in g' s' -> ends_in g s').
  { intros no_par steps; exact (general _ _ steps no_par eq_refl). }
  induction 1; eauto using step_then_tree, stays_sequential.
Qed.

Corollary natural_iff_structural S s s' :
  sequential S = true -> ns S s s' <-> sos_steps (Running S s) (Final s').
Proof. split; auto using natural_to_structural, structural_to_natural. Qed.

End Equivalence.
