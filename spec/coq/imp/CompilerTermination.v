(* If a program ends, its code halts in the same state.

   A theorem about whole programs is too weak for induction, since a part starts in the middle of
   the code, and an operand starts with other operands on the stack. So each lemma here is about a
   piece of code at any place, on any stack. *)

From Coq Require Import ZArith List Lia.
From Juicio Require Import generated.Imp imp.Machine imp.Compiler.
Import ListNotations.

Section Termination.

Context {domain : Domain}.

Lemma runs_same_place C pc pc' stk s : pc = pc' -> runs C (pc, stk, s) (pc', stk, s).
Proof. intros ->; apply runs_refl. Qed.

(* Every case ends by checking that the machine is at the right place, which is arithmetic. *)
Ltac arrive :=
  apply runs_same_place; unfold next, ahead, behind; rewrite ?app_length; cbn; lia.

(* Runs a piece that a lemma speaks of, or the one instruction at the program counter. *)
Ltac run_by lemma := eapply runs_trans; [eapply lemma; revgoals; eassumption|].
Ltac run_instruction := eapply (runs_step _ _ (_, _, _)); [econstructor; eassumption|].

Lemma expression_runs C a s n :
  aevalR a s n -> forall pc stk, placed C pc (expression_code a) ->
  runs C (pc, stk, s) (pc + length (expression_code a), n :: stk, s).
Proof.
  induction 1; intros pc stk code; cbn [expression_code] in *; locate_parts;
    try (run_by IHaevalR1; run_by IHaevalR2); run_instruction; arrive.
Qed.

Lemma test_runs C b s t :
  bevalR b s t -> forall jump_if offset pc stk, placed C pc (test_code b jump_if offset) ->
  runs C (pc, stk, s)
    (pc + length (test_code b jump_if offset) + (if Bool.eqb t jump_if then offset else 0), stk, s).
Proof.
  induction 1; intros jump_if offset pc stk code; cbn [test_code] in *.
  - destruct jump_if; locate_parts; [run_instruction|]; arrive.
  - destruct jump_if; locate_parts; [|run_instruction]; arrive.
  - locate_parts; do 2 run_by expression_runs.
    destruct jump_if; run_instruction; destruct (Z.eqb n1 n2); arrive.
  - locate_parts; do 2 run_by expression_runs.
    destruct jump_if; run_instruction; destruct (Z.leb n1 n2); arrive.
  - run_by IHbevalR; destruct t, jump_if; arrive.
  - locate_parts; run_by IHbevalR; destruct jump_if; arrive.
  - locate_parts; run_by IHbevalR1; cbn [Bool.eqb]; rewrite Nat.add_0_r.
    run_by IHbevalR2; arrive.
Qed.

(* Commands only ever jump on a false test. *)
Corollary true_falls_through C b s offset pc stk :
  bevalR b s true -> placed C pc (test_code b false offset) ->
  runs C (pc, stk, s) (pc + length (test_code b false offset), stk, s).
Proof. intros test code; run_by test_runs; arrive. Qed.

Corollary false_jumps C b s offset pc stk :
  bevalR b s false -> placed C pc (test_code b false offset) ->
  runs C (pc, stk, s) (pc + length (test_code b false offset) + offset, stk, s).
Proof. intros test code; run_by test_runs; arrive. Qed.

Lemma jumps_back C pc test body stk s :
  nth_error C (pc + test + body) = Some (Ibranch_backward (test + body + 1)) ->
  moves C (pc + test + body, stk, s) (pc, stk, s).
Proof.
  intros fetched.
  replace pc with (behind (pc + test + body) (test + body + 1)) at 2 by (unfold behind; lia).
  apply trans_branch_backward; [exact fetched|apply Nat.leb_le; lia].
Qed.

Lemma command_runs C c s s' :
  ceval c s s' -> forall pc stk, placed C pc (command_code c) ->
  runs C (pc, stk, s) (pc + length (command_code c), stk, s').
Proof.
  induction 1; intros pc stk code; pose proof code as parts; cbn [command_code] in parts |- *;
    locate_parts.
  - arrive.
  - run_by expression_runs; run_instruction; arrive.
  - run_by IHceval1; run_by IHceval2; arrive.
  - run_by true_falls_through; run_by IHceval; run_instruction; arrive.
  - run_by false_jumps; rewrite Nat.add_assoc; run_by IHceval; arrive.
  - run_by false_jumps; arrive.
  - run_by true_falls_through; run_by IHceval1.
    eapply runs_step; [apply jumps_back; assumption|]. apply IHceval2, code.
Qed.

Theorem compile_keeps_termination c s s' : ceval c s s' -> machine_terminates (compile c) s s'.
Proof.
  intros ends; destruct (placed_program c) as [code halt].
  exists (length (command_code c)); split; [|exact halt].
  exact (command_runs _ _ _ _ ends 0 [] code).
Qed.

End Termination.
