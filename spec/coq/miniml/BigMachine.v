(* Code for the big-step SECD machine computes the value of its expression: theorem 3 of the
   thesis.

   This machine runs a branch or a function body as a premise of one rule. It needs no frames,
   no [IJoin] and no [IRet], and unlike theorem 2 the statement need not mention the code that
   comes next. *)

From Coq Require Import ZArith List.
From Juicio Require Import generated.MiniML.
Import ListNotations.

Lemma position_bcompiles O D i w :
  ebcompiles O D -> nth_error O i = Some w ->
  exists u, vbcompiles w u /\ nth_error D i = Some u.
Proof.
  intros related; revert i.
  induction related; intros [| i] found; simpl in *; try discriminate; auto.
  injection found as <-; eauto.
Qed.

Lemma constant_bcompiles k : vbcompiles (DConstant k) (MConstant k).
Proof. destruct k; constructor. Qed.

Local Hint Constructors vbcompiles ebcompiles executes : core.
Local Hint Resolve constant_bcompiles : core.

Section BigMachine.

Context {domain : Domain}.

(* (fun x. x) 7 *)
Example identity_runs :
  runs [] StackNil [IClos [IAcc 0]; IConst 7; IApp] [] (StackValue (MConstant (KNum 7)) StackNil).
Proof. repeat econstructor. Qed.

Lemma runs_one D s i D' s' : executes D s i D' s' -> runs D s [i] D' s'.
Proof. eauto using C_Cons, C_Nil. Qed.

Lemma runs_app D s c1 D1 s1 c2 D2 s2 :
  runs D s c1 D1 s1 -> runs D1 s1 c2 D2 s2 -> runs D s (c1 ++ c2) D2 s2.
Proof. induction 1; simpl; eauto using C_Cons. Qed.

(* Lemma 1 of the thesis is [runs_app]. Its converse holds too: a run can be cut anywhere. *)
Theorem runs_in_turn D s c1 c2 D2 s2 :
  runs D s (c1 ++ c2) D2 s2 <-> exists D1 s1, runs D s c1 D1 s1 /\ runs D1 s1 c2 D2 s2.
Proof.
  split; [| intros (D1 & s1 & first & second); exact (runs_app _ _ _ _ _ _ _ _ first second)].
  revert D s; induction c1 as [| i c1 IH]; intros D s whole; [eauto using C_Nil |].
  inversion whole as [| ? ? ? ? ? ? ? ? head rest]; subst.
  destruct (IH _ _ rest) as (D' & s' & first & second); eauto using C_Cons.
Qed.

(* As for the small-step machine, one value serves for every stack. *)
Definition yields (c : list instr) (D : list mvalue) (u : mvalue) : Prop :=
  forall s, runs D s c D (StackValue u s).

Local Ltac same_shape related := inversion related; subst; clear related.
Local Ltac through code := eapply runs_app; [apply code |].
Local Ltac answer u := exists u; split; [auto | intros s].

Lemma compiled_code_yields O d w c D :
  deval O d w -> bcompiles d c -> ebcompiles O D -> exists u, vbcompiles w u /\ yields c D u.
Proof.
  intros run; revert c D.
  induction run; intros c D code related; inversion code; subst; clear code.
  - (* Num *) answer (MConstant (KNum n)). apply runs_one; auto.
  - (* Bool *) answer (MConstant (KBool t)). apply runs_one; auto.
  - (* Var *)
    edestruct position_bcompiles as (u & ? & ?); eauto.
    answer u. apply runs_one; auto.
  - (* Op *)
    edestruct IHrun1 as (u1 & shape & first); eauto. same_shape shape.
    edestruct IHrun2 as (u2 & shape & second); eauto. same_shape shape.
    answer (MConstant k). through first. through second. apply runs_one; auto.
  - (* Let *)
    edestruct IHrun1 as (u1 & ? & definition); eauto.
    edestruct IHrun2 as (u & ? & body); eauto.
    answer u. through definition. eapply C_Cons; [constructor |].
    through body. apply runs_one; auto.
  - (* IfTrue *)
    edestruct IHrun1 as (u1 & shape & test); eauto. same_shape shape.
    edestruct IHrun2 as (u & ? & branch); eauto.
    answer u. through test. apply runs_one, executes_I_SelTrue, branch.
  - (* IfFalse *)
    edestruct IHrun1 as (u1 & shape & test); eauto. same_shape shape.
    edestruct IHrun2 as (u & ? & branch); eauto.
    answer u. through test. apply runs_one, executes_I_SelFalse, branch.
  - (* Fun *) answer (MClos c0 D). apply runs_one; auto.
  - (* Mu *) answer (MClosRec c0 D). apply runs_one; auto.
  - (* App *)
    edestruct IHrun1 as (u1 & shape & callee); eauto. same_shape shape.
    edestruct IHrun2 as (u2 & ? & argument); eauto.
    edestruct IHrun3 as (u & ? & body); eauto.
    answer u. through callee. through argument. eapply runs_one, executes_I_App, body.
  - (* AppRec *)
    edestruct IHrun1 as (u1 & shape & callee); eauto. same_shape shape.
    edestruct IHrun2 as (u2 & ? & argument); eauto.
    edestruct IHrun3 as (u & ? & body); eauto.
    answer u. through callee. through argument. eapply runs_one, executes_I_AppRec, body.
Qed.

(** * Theorem 3 *)

Theorem big_machine_keeps_values : to_big_terminating.
Proof.
  intros O d w c D s run code related.
  destruct (compiled_code_yields O d w c D) as (u & ? & ?); eauto.
Qed.

End BigMachine.
