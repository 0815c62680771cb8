(* The natural and the structural semantics agree on the runs that never end.

   An infinite tree (`nsinf`) says more than an infinite sequence (`sosinf`): at each `S1; S2` it
   tells which of the two is to blame. So a tree gives a sequence by computation, and a sequence
   gives a tree only by excluded middle. With `or`, both mean that some run is infinite. *)

From Coq Require Import ZArith List.
From Juicio Require Import generated.While while.Fragments while.Sequences while.Equivalence.

Section Divergence.

Context {domain : Domain}.

Local Hint Constructors ns nsinf sos sos_steps : core.

Definition endless : stm := While BTrue Skip.

(* The proof is its own last premise, which is allowed because a rule comes first. *)
Example endless_diverges s : nsinf endless s.
Proof. cofix again; exact (nsinf_while_loop_inf BTrue _ _ _ eq_refl (ns_skip_ns s) again). Qed.

(** * From a tree to a sequence *)

Lemma finite_tree_has_step S s s' : ns S s s' -> exists g, sos (Running S s) g /\ ends_in g s'.
Proof.
  induction 1 as [| |? ? ? ? ? _ ([S1' s1|s1] & step & rest) ? _| | | | | |].
  3: exists (Running (Comp S1' S2) s1); cbn in *; eauto.
  3: exists (Running S2 s1); cbn in *; subst; auto.
  7: exists (Running S1 s); auto.
  7: exists (Running S2 s); auto.
  all: eexists; split; [solve [eauto]|cbn; eauto].
Qed.

Lemma infinite_tree_has_step S s :
  nsinf S s -> exists S' s', sos (Running S s) (Running S' s') /\ nsinf S' s'.
Proof.
  (* The tree is infinite, so the induction is on the statement. *)
  revert s; induction S as [| |S1 IH S2 _| | | | |]; intros s diverges;
    inversion diverges as [? ? ? first|? ? ? middle first second| | | | | |]; subst.
  - destruct (IH _ first) as (S' & s' & step & rest); exists (Comp S' S2), s'; auto.
  - destruct (finite_tree_has_step _ _ _ first) as ([S' s'|s'] & step & rest); cbn in rest.
    + exists (Comp S' S2), s'; eauto.
    + exists S2, s'; subst; auto.
  - eauto.
  - eauto.
  - do 2 eexists; split; [apply while_sos|auto].
  - do 2 eexists; split; [apply while_sos|eauto].
  - eauto.
  - eauto.
Qed.

Theorem natural_to_structural_diverging : forall S s, nsinf S s -> sosinf (Running S s).
Proof.
  cofix again; intros S s diverges.
  destruct (infinite_tree_has_step _ _ diverges) as (S' & s' & step & rest).
  exact (sosinf_infseq_step _ _ step (again _ _ rest)).
Qed.

(** * From a sequence to a tree *)

Definition diverges_after (S1 S2 : stm) (s : list Z) : Prop :=
  exists s', sos_steps (Running S1 s) (Final s') /\ sosinf (Running S2 s').

Lemma otherwise_first_diverges S2 : forall S1 s,
  sosinf (Running (Comp S1 S2) s) -> ~ diverges_after S1 S2 s -> sosinf (Running S1 s).
Proof.
  cofix again; intros S1 s diverges innocent.
  inversion diverges as [? g step rest]; inversion step; subst.
  - eapply sosinf_infseq_step; [eassumption|apply (again _ _ rest)].
    intros (last & ? & ?); apply innocent; exists last; eauto.
  - destruct innocent; eexists; split; [|exact rest]; eauto.
Qed.

(* No finite part of the sequence shows that `S1` will never end. This is the one classical step. *)
Lemma blame_one_part :
  (forall P : Prop, P \/ ~ P) -> forall S1 S2 s, sequential S1 = true ->
  sosinf (Running (Comp S1 S2) s) ->
  sosinf (Running S1 s) \/ exists s', ns S1 s s' /\ sosinf (Running S2 s').
Proof.
  intros excluded_middle S1 S2 s no_par diverges.
  destruct (excluded_middle (diverges_after S1 S2 s)) as [(s' & ? & ?)|innocent].
  - eauto using structural_to_natural.
  - eauto using otherwise_first_diverges.
Qed.

Lemma infinite_loop_turns b S s :
  sosinf (Running (While b S) s) ->
  beval s b = Some true /\ sosinf (Running (Comp S (While b S)) s).
Proof.
  inversion 1 as [? ? unfolding unfolded]; inversion unfolding; subst.
  inversion unfolded as [? ? test rest]; inversion test; subst; [auto|].
  destruct (next_of_infinite _ rest) as (? & ? & step & _); inversion step.
Qed.

Theorem structural_to_natural_diverging :
  (forall P : Prop, P \/ ~ P) ->
  forall S s, sequential S = true -> sosinf (Running S s) -> nsinf S s.
Proof.
  intros excluded_middle; cofix again; intros S s no_par diverges.
  destruct (next_of_infinite _ diverges) as (S' & s' & step & rest).
  destruct S as [| |S1 S2|b S1 S2|b S1| |S1 S2|]; in_parts.
  - inversion step.
  - inversion step.
  - apply (blame_one_part excluded_middle) in diverges as [first|(middle & first & second)].
    + apply nsinf_comp_1_inf, again; assumption.
    + apply (nsinf_comp_2_inf _ _ _ _ first), again; assumption.
    + assumption.
  - inversion step; subst; [apply nsinf_if_tt_inf, again|apply nsinf_if_ff_inf, again]; assumption.
  - apply infinite_loop_turns in diverges as [test turn].
    apply (blame_one_part excluded_middle) in turn as [first|(middle & first & second)].
    + apply (nsinf_while_body_inf _ _ _ test), again; assumption.
    + apply (nsinf_while_loop_inf _ _ _ _ test first), again; assumption.
    + assumption.
  - inversion step.
  - inversion step; subst; [apply nsinf_or_1_inf, again|apply nsinf_or_2_inf, again]; assumption.
Qed.

End Divergence.
