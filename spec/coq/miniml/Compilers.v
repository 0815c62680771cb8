(* The three translations are relations, and the generated [indexes_run], [compiles_run] and
   [bcompiles_run] are functions. This chapter shows that each function computes exactly its
   relation, so the theorems about the relations hold of the compilers one can extract. *)

From Coq Require Import ZArith List.
From Juicio Require Import generated.MiniML miniml.Samples miniml.Fuel.
Import ListNotations.

(** * From names to indices *)

(* This one needs fuel: looking a variable up recurses on the names, not on the expression. *)
Example shadowing :
  indexes_run 3 [] (Fun var_x (Fun var_x (Var var_x))) = Done (DFun (DFun (DVar 0))).
Proof. reflexivity. Qed.

Example unbound_variable : indexes_run 3 [] (Fun var_x (Var var_f)) = Stuck.
Proof. reflexivity. Qed.

Theorem indexer_sound : indexes_run_sound.
Proof.
  intros fuel; induction fuel as [| fuel IH]; intros X e d answer; [discriminate |].
  cbn [indexes_run] in answer; which_rule answer; try solve [constructor; auto].
  (* The rule for the innermost name mentions it twice, and the function compares the two. *)
  match goal with same : (_ =? _) = true |- _ => apply Nat.eqb_eq in same as -> end.
  constructor.
Qed.

Lemma indexer_eventually X e d :
  indexes X e d -> eventually (fun fuel => indexes_run fuel X e = Done d).
Proof.
  induction 1; apply eventually_next; enough_fuel; cbn [indexes_run].
  3: now rewrite Nat.eqb_refl.
  3: { (* The rule for the innermost name comes first, and must fail. *)
       assert ((x1 =? x) = false) by (rewrite Nat.eqb_sym; now apply Bool.negb_true_iff).
       now replay. }
  all: destruct X; now replay.
Qed.

Theorem indexer_complete : indexes_run_complete.
Proof. intros X e d index; apply eventually_once, indexer_eventually, index. Qed.

Theorem indices_unique : indexes_deterministic.
Proof.
  intros X e d d' first second.
  apply (one_answer (fun fuel => indexes_run fuel X e)); now apply indexer_eventually.
Qed.

(** * To the small-step machine *)

Example secd_identity : compiles_run (DFun (DVar 0)) = Done [IClos [IAcc 0; IRet]].
Proof. reflexivity. Qed.

(* Only the first translation can fail, because only names can be unbound. *)
Lemma compiles_total d : exists c, compiles d c.
Proof.
  induction d; repeat match goal with IH : exists _, _ |- _ => destruct IH end;
    eauto using compiles.
Qed.

Theorem secd_compiler_complete : compiles_run_complete.
Proof. intros d c code; induction code; cbn [compiles_run]; now replay. Qed.

Theorem secd_compiler_sound : compiles_run_sound.
Proof.
  intros d c answer; destruct (compiles_total d) as [c' code].
  rewrite (secd_compiler_complete _ _ code) in answer; congruence.
Qed.

Theorem secd_code_unique : compiles_deterministic.
Proof. intros d c c' first%secd_compiler_complete second%secd_compiler_complete; congruence. Qed.

(** * To the big-step machine *)

Example big_identity : bcompiles_run (DFun (DVar 0)) = Done [IClos [IAcc 0]].
Proof. reflexivity. Qed.

Lemma bcompiles_total d : exists c, bcompiles d c.
Proof.
  induction d; repeat match goal with IH : exists _, _ |- _ => destruct IH end;
    eauto using bcompiles.
Qed.

Theorem big_compiler_complete : bcompiles_run_complete.
Proof. intros d c code; induction code; cbn [bcompiles_run]; now replay. Qed.

Theorem big_compiler_sound : bcompiles_run_sound.
Proof.
  intros d c answer; destruct (bcompiles_total d) as [c' code].
  rewrite (big_compiler_complete _ _ code) in answer; congruence.
Qed.

Theorem big_code_unique : bcompiles_deterministic.
Proof. intros d c c' first%big_compiler_complete second%big_compiler_complete; congruence. Qed.
