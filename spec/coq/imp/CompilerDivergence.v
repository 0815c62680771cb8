(* If a program runs forever, so does its code.

   The danger is that a command may do a great deal while the machine does nothing: `skip` and a
   true test compile to no code at all. The proof must show that the machine really moves. It
   does so with a recurrent set, to which the machine comes back by the jump that ends a loop. *)

From Coq Require Import ZArith List.
From Juicio Require Import generated.Imp imp.Divergence imp.Machine imp.Recurrence.
From Juicio Require Import imp.Compiler imp.CompilerTermination.
Import ListNotations.

Section Divergence.

Context {domain : Domain}.

(* Of `while true do skip end`, only that jump is left. *)
Example spin_code : compile spin = [Ibranch_backward 1; Ihalt].
Proof. reflexivity. Qed.

(* The machine is at the start of the code of some command that diverges from this state. *)
Inductive doomed (C : list instr) : configuration -> Prop :=
  doomed_by c pc stk s : cevalinf c s -> placed C pc (command_code c) -> doomed C (pc, stk, s).

(* Five rules pass the blame to a smaller command. The sixth goes once round a loop. *)
Lemma doomed_comes_back C c : forall pc stk s,
  cevalinf c s -> placed C pc (command_code c) -> comes_to C (doomed C) (pc, stk, s).
Proof.
  induction c as [|x a|c1 IH1 c2 IH2|b c1 IH1 c2 IH2|b c IH]; intros pc stk s diverges code;
    pose proof code as parts; cbn [command_code] in parts; locate_parts;
    inversion diverges; subst.
  - auto.
  - eapply comes_to_later; [eapply command_runs; eassumption|auto].
  - eapply comes_to_later; [eapply true_falls_through; eassumption|auto].
  - eapply comes_to_later; [eapply false_jumps; eassumption|rewrite Nat.add_assoc; auto].
  - eapply comes_to_later; [eapply true_falls_through; eassumption|auto].
  - eapply comes_to_later; [eapply true_falls_through; eassumption|].
    eapply comes_to_later; [eapply command_runs; eassumption|].
    do 2 eexists; split; [apply jumps_back; assumption|split; [apply runs_refl|]].
    apply (doomed_by C (CWhile b c)); assumption.
Qed.

Lemma doomed_is_closed C : machine_closed C (doomed C).
Proof. intros here [c pc stk s]; apply doomed_comes_back with c; assumption. Qed.

Lemma command_diverges C c s pc stk :
  cevalinf c s -> placed C pc (command_code c) -> transitionsinf C pc stk s.
Proof.
  intros diverges code.
  apply (machine_closed_diverges _ _ (doomed_is_closed _) _ _ _ _ (runs_refl _ _)).
  apply (doomed_by _ c); assumption.
Qed.

Theorem compile_keeps_divergence c s : cevalinf c s -> transitionsinf (compile c) 0 [] s.
Proof. intros diverges; apply (command_diverges _ c); [exact diverges|apply placed_program]. Qed.

End Divergence.
