(* Replacing names by de Bruijn indices keeps the meaning of a program: theorems 1 and 4 of
   the thesis.

   A closure holds code, so the translated program cannot return the same value. It returns
   the translation of that value ([vindexes]), given the translation of the environment
   ([eindexes]). *)

From Coq Require Import ZArith List.
From Juicio Require Import generated.MiniML miniml.Samples.
Import ListNotations.

(* An index counts the binders between a use and its own binder. [Mu] binds two names. *)
Definition nameless_loop : dexp := DApp (DMu (DApp (DVar 1) (DVar 0))) (DNum 0).

Example loop_indexes : indexes [] loop nameless_loop.
Proof. repeat constructor. Qed.

(** * Variables *)

(* Searching by name and counting positions both stop at the innermost binder of [x]. *)
Lemma index_finds_binding G O x v d :
  eindexes G O -> bound G x = Some v -> indexes (names G) (Var x) d ->
  exists i w, d = DVar i /\ nth_error O i = Some w /\ vindexes v w.
Proof.
  intros related; revert d.
  induction related as [| y v' G w O head _ IH]; simpl; intros d found index; [discriminate |].
  inversion index as [| | | ? ? ? i other deeper | | | | | |]; subst.
  - rewrite Nat.eqb_refl in found; injection found as <-. now exists 0, w.
  - unfold differs in other; destruct (x =? y); [discriminate |].
    destruct (IH _ found deeper) as (j & w' & [= <-] & there). now exists (S i), w'.
Qed.

Lemma constant_indexes k : vindexes (Constant k) (DConstant k).
Proof. destruct k; constructor. Qed.

(* The outer shape of a source value fixes that of its translation. *)
Local Ltac same_shape related := inversion related; subst; clear related.

Local Hint Constructors deval vindexes eindexes : core.
Local Hint Resolve constant_indexes : core.

Section Indices.

Context {domain : Domain}.

(** * Theorem 1: programs that end *)

(* Each rule of [eval] has a twin in [deval], so the derivation is rebuilt rule by rule. *)
Theorem indices_keep_values : to_indices_terminating.
Proof.
  intros G e v d O run; revert d O.
  induction run; intros d O index related.
  3: { destruct (index_finds_binding G O x v d) as (i & w & -> & ? & ?); eauto. }
  all: inversion index; subst; clear index.
  - (* Num *) eauto.
  - (* Bool *) eauto.
  - (* Op *)
    edestruct IHrun1 as (w1 & first & ?); eauto. same_shape first.
    edestruct IHrun2 as (w2 & second & ?); eauto. same_shape second.
    eauto.
  - (* Let *)
    edestruct IHrun1 as (w1 & ? & ?); eauto.
    edestruct (IHrun2 d2 (w1 :: O)) as (w & ? & ?); eauto.
  - (* IfTrue *)
    edestruct IHrun1 as (w1 & test & ?); eauto. same_shape test.
    edestruct IHrun2 as (w & ? & ?); eauto.
  - (* IfFalse *)
    edestruct IHrun1 as (w1 & test & ?); eauto. same_shape test.
    edestruct IHrun2 as (w & ? & ?); eauto.
  - (* Fun *) eauto.
  - (* Mu *) eauto.
  - (* App: the closure brings the translation of its body and environment. *)
    edestruct IHrun1 as (w1 & callee & ?); eauto. same_shape callee.
    edestruct IHrun2 as (w2 & ? & ?); eauto.
    edestruct IHrun3 as (w & ? & ?); eauto.
  - (* AppRec *)
    edestruct IHrun1 as (w1 & callee & ?); eauto. same_shape callee.
    edestruct IHrun2 as (w2 & ? & ?); eauto.
    edestruct IHrun3 as (w & ? & ?); eauto.
Qed.

(** * Theorem 4: programs that run forever *)

(* Theorem 1 translates the finite premises of a rule, and coinduction the infinite one.
   Coq accepts the coinduction because every source rule yields one target rule. *)
Theorem indices_keep_divergence : to_indices_diverging.
Proof.
  unfold to_indices_diverging; cofix again; intros G e d O run index related.
  destruct run; inversion index; subst; clear index;
    repeat match goal with
    | finite : eval _ ?e _, index : indexes _ ?e _ |- _ =>
        destruct (indices_keep_values _ _ _ _ _ finite index related) as (? & ? & ?);
        clear finite index
    | shaped : vindexes (_ _) _ |- _ => same_shape shaped
    end.
  - apply devalinf_Einf_OpL; eauto.
  - eapply devalinf_Einf_OpR; eauto.
  - apply devalinf_Einf_LetL; eauto.
  - eapply devalinf_Einf_LetR; eauto.
  - apply devalinf_Einf_If; eauto.
  - apply devalinf_Einf_IfTrue; eauto.
  - apply devalinf_Einf_IfFalse; eauto.
  - apply devalinf_Einf_AppL; eauto.
  - eapply devalinf_Einf_AppR; eauto.
  - eapply devalinf_Einf_AppRRec; eauto.
  - eapply devalinf_Einf_AppF; eauto.
  - eapply devalinf_Einf_AppFRec; eauto 6.
Qed.

Example nameless_loop_diverges : devalinf [] nameless_loop.
Proof. apply (indices_keep_divergence EnvNil loop); auto using loop_diverges, loop_indexes. Qed.

End Indices.
