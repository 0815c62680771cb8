(* If a program gets stuck, so does its code, in the same state.

   The compiler must not hide an error by halting, or by looping. The code runs as it should up to
   the division that fails, and there the machine has a zero on top of its stack. *)

From Coq Require Import ZArith List.
From Juicio Require Import generated.Imp imp.Interpreter imp.Stuck imp.Machine.
From Juicio Require Import imp.Compiler imp.CompilerTermination.
Import ListNotations.

Section Stuck.

Context {domain : Domain}.

Lemma zero_divisor_jams C pc divisor stk s :
  nth_error C pc = Some Idiv \/ nth_error C pc = Some Imod -> nonzero divisor = false ->
  jams C (pc, divisor :: stk, s) s.
Proof.
  intros fetched zero; do 2 eexists; split; [apply runs_refl|split].
  - intros [_ empty]; discriminate.
  - intros C' pc' stk' s' step; destruct fetched; inversion step; congruence.
Qed.

(* Runs past an operand that has a value. *)
Ltac pass_operand :=
  eapply jams_later; [eapply expression_runs; [apply aeval_sound|]; revgoals; eassumption|].

Lemma expression_jams C a s :
  aevalR_run a s = Stuck ->
  forall pc stk, placed C pc (expression_code a) -> jams C (pc, stk, s) s.
Proof.
  induction a; intros ran pc stk code; cbn in ran; cbn [expression_code] in code; locate_parts;
    follow_calls; auto; pass_operand; auto; pass_operand; apply zero_divisor_jams; auto.
Qed.

Lemma test_jams C b s :
  bevalR_run b s = Stuck ->
  forall jump_if offset pc stk,
  placed C pc (test_code b jump_if offset) -> jams C (pc, stk, s) s.
Proof.
  induction b; intros ran jump_if offset pc stk code; cbn in ran; cbn [test_code] in code;
    try discriminate; locate_parts.
  1, 2: destruct (aevalR_run a s) eqn:first; [pass_operand|..];
    destruct (aevalR_run a0 s) eqn:second; try discriminate; eauto using expression_jams.
  - follow_calls; eauto.
  - (* The right side of `&&` is reached only if the left side is true. *)
    destruct (bevalR_run b1 s) as [[|]| |] eqn:first; try discriminate; [|eauto].
    eapply jams_later; [eapply true_falls_through; [apply beval_sound|]; eassumption|].
    destruct (bevalR_run b2 s); try discriminate; eauto.
Qed.

Lemma command_jams C c s final :
  fails c s final -> forall pc stk, placed C pc (command_code c) -> jams C (pc, stk, s) final.
Proof.
  induction 1; intros pc stk code; pose proof code as parts; cbn [command_code] in parts;
    locate_parts.
  - eapply expression_jams; eassumption.
  - auto.
  - eapply jams_later; [eapply command_runs; eassumption|auto].
  - eapply test_jams; eassumption.
  - eapply jams_later; [eapply true_falls_through; eassumption|auto].
  - eapply jams_later; [eapply false_jumps; eassumption|rewrite Nat.add_assoc; auto].
  - eapply test_jams; eassumption.
  - eapply jams_later; [eapply true_falls_through; eassumption|auto].
  - eapply jams_later; [eapply true_falls_through; eassumption|].
    eapply jams_later; [eapply command_runs; eassumption|].
    eapply jams_later; [apply runs_one, jumps_back; assumption|auto].
Qed.

Theorem compile_keeps_stuck c s final : stuck_in c s final -> jams (compile c) (0, [], s) final.
Proof.
  intros stuck; apply (command_jams _ c); [apply fails_iff_gets_stuck, stuck|apply placed_program].
Qed.

(* The result is never used, and the division is still made. *)
Example unused_quotient : jams (compile (CAsgn 1 (ADiv (ANum 1) (AId 0)))) (0, [], []) [].
Proof. apply compile_keeps_stuck, fails_gets_stuck, F_Asgn; reflexivity. Qed.

End Stuck.
