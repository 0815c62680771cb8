(* The six theorems put together: from a closed source program, through the generated
   compilers, to a run of each machine from its empty state.

   The theorems assume that a translation exists. Here we show that closed programs, and no
   others, have one. Nothing is claimed of a stuck program, and the last example shows why. *)

From Coq Require Import ZArith List.
From Juicio Require Import generated.MiniML miniml.Samples miniml.Compilers.
From Juicio Require Import miniml.Indices miniml.Secd miniml.SecdDivergence.
From Juicio Require Import miniml.BigMachine miniml.BigDivergence.
Import ListNotations.

(** * Closed programs compile *)

(* Every free variable of [e] is in [X]. *)
Fixpoint scoped (X : list nat) (e : exp) : Prop :=
  match e with
  | Num _ | Bool _ => True
  | Var x => In x X
  | Op e1 _ e2 | App e1 e2 => scoped X e1 /\ scoped X e2
  | If e1 e2 e3 => scoped X e1 /\ scoped X e2 /\ scoped X e3
  | Let x e1 e2 => scoped X e1 /\ scoped (x :: X) e2
  | Fun x body => scoped (x :: X) body
  | Mu f x body => scoped (x :: f :: X) body
  end.

Definition closed : exp -> Prop := scoped [].

Example factorial_closed : closed factorial.
Proof. cbv; tauto. Qed.

Lemma name_has_index X x : In x X -> exists i, indexes X (Var x) (DVar i).
Proof.
  induction X as [| y X IH]; [contradiction |]; intros inside.
  destruct (Nat.eq_dec x y) as [-> | other]; [eauto using D_Here |].
  destruct IH as [i deeper]; [destruct inside; congruence |].
  exists (S i); apply D_There; [now apply Bool.negb_true_iff, Nat.eqb_neq | exact deeper].
Qed.

Lemma scoped_iff_indexes X e : scoped X e <-> exists d, indexes X e d.
Proof.
  split.
  - revert X; induction e; simpl; intros X inside.
    3: { destruct (name_has_index _ _ inside); eauto. }
    all: repeat match goal with
         | both : _ /\ _ |- _ => destruct both
         | IH : forall X, scoped X ?e -> _, part : scoped _ ?e |- _ =>
             destruct (IH _ part); clear IH
         end; eauto using indexes.
  - intros [d index]; induction index; simpl in *; auto.
Qed.

(* The two passes of each compiler, as they are run. *)
Definition compiled_by (back_end : dexp -> result (list instr)) (e : exp) (c : list instr) :=
  exists fuel, bind (indexes_run fuel [] e) back_end = Done c.

Lemma closed_compiles e :
  closed e -> exists d c b,
    indexes [] e d /\ compiles d c /\ bcompiles d b /\
    compiled_by compiles_run e c /\ compiled_by bcompiles_run e b.
Proof.
  intros [d index]%scoped_iff_indexes.
  destruct (indexer_complete _ _ _ index) as [fuel indexed].
  destruct (compiles_total d) as [c small], (bcompiles_total d) as [b big].
  exists d, c, b; repeat split; trivial; exists fuel; rewrite indexed.
  - now apply secd_compiler_complete.
  - now apply big_compiler_complete.
Qed.

(** * Related values *)

Definition secd_value (v : value) (u : mvalue) := exists w, vindexes v w /\ vcompiles w u.
Definition big_value (v : value) (u : mvalue) := exists w, vindexes v w /\ vbcompiles w u.

(* Only closures change: a number or a boolean comes out as it is. *)
Lemma constants_unchanged k u :
  secd_value (Constant k) u \/ big_value (Constant k) u -> u = MConstant k.
Proof.
  intros [(w & first & second) | (w & first & second)];
    inversion first; subst; now inversion second.
Qed.

Local Hint Constructors eindexes ecompiles ebcompiles : core.

Section WholePrograms.

Context {domain : Domain}.

(** * The small-step machine *)

Theorem secd_program_ends e v :
  closed e -> eval EnvNil e v ->
  exists c u, compiled_by compiles_run e c /\ secd_value v u /\
              transitions c [] StackNil [] [] (StackValue u StackNil).
Proof.
  intros (d & c & _ & index & code & _ & compiled & _)%closed_compiles run.
  destruct (indices_keep_values EnvNil e v d []) as (w & ? & ?); auto.
  destruct (secd_keeps_values [] d w c [] [] StackNil) as (u & ? & steps); auto.
  rewrite app_nil_r in steps. exists c, u; unfold secd_value; eauto.
Qed.

Theorem secd_program_diverges e :
  closed e -> evalinf EnvNil e ->
  exists c, compiled_by compiles_run e c /\ transitionsinf c [] StackNil.
Proof.
  intros (d & c & _ & index & code & _ & compiled & _)%closed_compiles run.
  exists c; split; [exact compiled |]. rewrite <- (app_nil_r c).
  apply (secd_keeps_divergence [] d); auto. apply (indices_keep_divergence EnvNil e); auto.
Qed.

(** * The big-step machine *)

Theorem big_program_ends e v :
  closed e -> eval EnvNil e v ->
  exists c u, compiled_by bcompiles_run e c /\ big_value v u /\
              runs [] StackNil c [] (StackValue u StackNil).
Proof.
  intros (d & _ & c & index & _ & code & _ & compiled)%closed_compiles run.
  destruct (indices_keep_values EnvNil e v d []) as (w & ? & ?); auto.
  destruct (big_machine_keeps_values [] d w c [] StackNil) as (u & ? & ?); auto.
  exists c, u; unfold big_value; eauto.
Qed.

Theorem big_program_diverges e :
  closed e -> evalinf EnvNil e ->
  exists c, compiled_by bcompiles_run e c /\ runsinf [] StackNil c.
Proof.
  intros (d & _ & c & index & _ & code & _ & compiled)%closed_compiles run.
  exists c; split; [exact compiled |].
  apply (big_machine_keeps_divergence [] d); auto.
  apply (indices_keep_divergence EnvNil e); auto.
Qed.

(** * What is not preserved *)

(* [true + loop] is stuck in the source ([mistyped_is_stuck]). The machine checks the operands
   only when it reaches [IOp], so it starts the loop and never finds the mistake. *)
Example stuck_may_diverge :
  exists c, compiled_by compiles_run mistyped c /\ transitionsinf c [] StackNil.
Proof.
  destruct (compiles_total nameless_loop) as [c code].
  exists (IConstb true :: c ++ [IOp OpAdd]); split.
  - apply secd_compiler_complete in code; injection code as <-. now exists 10.
  - eapply infseq_step; [constructor |].
    apply (secd_keeps_divergence [] nameless_loop); auto using nameless_loop_diverges.
Qed.

End WholePrograms.
