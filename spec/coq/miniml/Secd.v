(* Code for the small-step SECD machine computes the value of its expression: theorem 2 of
   the thesis.

   The code of a subexpression runs with more code after it and other values under it. So the
   theorem speaks of [c ++ c'] on any stack: the machine arrives at [c'] with one more value
   on the stack and the environment as it was. *)

From Coq Require Import ZArith List.
From Juicio Require Import generated.MiniML.
Import ListNotations.

(* Related environments hold related values at each position. *)
Lemma position_compiles O D i w :
  ecompiles O D -> nth_error O i = Some w ->
  exists u, vcompiles w u /\ nth_error D i = Some u.
Proof.
  intros related; revert i.
  induction related; intros [| i] found; simpl in *; try discriminate; auto.
  injection found as <-; eauto.
Qed.

Lemma constant_compiles k : vcompiles (DConstant k) (MConstant k).
Proof. destruct k; constructor. Qed.

(* Brings the next piece of code to the front. *)
Ltac flatten_code := repeat (rewrite <- app_assoc; simpl); simpl.

Local Ltac step := eapply star_step; [constructor; eassumption |].
Local Ltac same_shape related := inversion related; subst; clear related.

Local Hint Constructors vcompiles ecompiles : core.
Local Hint Resolve constant_compiles : core.

Section Secd.

Context {domain : Domain}.

(* let x = 2 in x * x *)
Example square_runs :
  transitions [IConst 2; ILet; IAcc 0; IAcc 0; IOp OpMul; IEndLet] [] StackNil
              [] [] (StackValue (MConstant (KNum 4)) StackNil).
Proof. repeat (eapply star_step; [now constructor |]). apply star_refl. Qed.

Lemma transitions_trans c D s c1 D1 s1 c2 D2 s2 :
  transitions c D s c1 D1 s1 -> transitions c1 D1 s1 c2 D2 s2 -> transitions c D s c2 D2 s2.
Proof. induction 1; eauto using star_step. Qed.

(* The value does not depend on the context, so it is chosen first. This is what lets a proof
   use a subexpression's value before saying where its code will run. *)
Definition pushes (c : list instr) (D : list mvalue) (u : mvalue) : Prop :=
  forall c' s, transitions (c ++ c') D s c' D (StackValue u s).

Local Ltac through code := eapply transitions_trans; [apply code |].
Local Ltac answer u := exists u; split; [auto | intros c' s; flatten_code].

Lemma compiled_code_pushes O d w c D :
  deval O d w -> compiles d c -> ecompiles O D -> exists u, vcompiles w u /\ pushes c D u.
Proof.
  intros run; revert c D.
  induction run; intros c D code related; inversion code; subst; clear code.
  - (* Num *) answer (MConstant (KNum n)). step. apply star_refl.
  - (* Bool *) answer (MConstant (KBool t)). step. apply star_refl.
  - (* Var *)
    edestruct position_compiles as (u & ? & ?); eauto.
    answer u. step. apply star_refl.
  - (* Op *)
    edestruct IHrun1 as (u1 & shape & first); eauto. same_shape shape.
    edestruct IHrun2 as (u2 & shape & second); eauto. same_shape shape.
    answer (MConstant k). through first. through second. step. apply star_refl.
  - (* Let *)
    edestruct IHrun1 as (u1 & ? & definition); eauto.
    edestruct IHrun2 as (u & ? & body); eauto.
    answer u. through definition. step. through body. step. apply star_refl.
  - (* IfTrue: [ISel] saves the rest of the code in a frame, and [IJoin] restores it. *)
    edestruct IHrun1 as (u1 & shape & test); eauto. same_shape shape.
    edestruct IHrun2 as (u & ? & branch); eauto.
    answer u. through test. step. through branch. step. apply star_refl.
  - (* IfFalse *)
    edestruct IHrun1 as (u1 & shape & test); eauto. same_shape shape.
    edestruct IHrun2 as (u & ? & branch); eauto.
    answer u. through test. step. through branch. step. apply star_refl.
  - (* Fun *) answer (MClos (c0 ++ [IRet]) D). step. apply star_refl.
  - (* Mu *) answer (MClosRec (c0 ++ [IRet]) D). step. apply star_refl.
  - (* App: [IApp] saves the environment too, and [IRet] restores both. *)
    edestruct IHrun1 as (u1 & shape & callee); eauto. same_shape shape.
    edestruct IHrun2 as (u2 & ? & argument); eauto.
    edestruct IHrun3 as (u & ? & body); eauto.
    answer u. through callee. through argument. step. through body. step. apply star_refl.
  - (* AppRec *)
    edestruct IHrun1 as (u1 & shape & callee); eauto. same_shape shape.
    edestruct IHrun2 as (u2 & ? & argument); eauto.
    edestruct IHrun3 as (u & ? & body); eauto.
    answer u. through callee. through argument. step. through body. step. apply star_refl.
Qed.

(** * Theorem 2 *)

Theorem secd_keeps_values : to_secd_terminating.
Proof.
  intros O d w c D c' s run code related.
  destruct (compiled_code_pushes O d w c D) as (u & ? & ?); eauto.
Qed.

End Secd.
