(* Whatever the code does, the program does: compiling and then running equals interpreting.

   The last three chapters go from a program to its code. With excluded middle the way back is
   short: the program has one of three outcomes, the code has the same, and it has only one. This
   chapter does without, by asking a question that has a finite answer. Given a number `n`, it
   finds that the program stops, or that the code makes `n` transitions. If the code stops, some
   `n` is too many for it, and so the program stops. *)

From Coq Require Import ZArith List.
From Juicio Require Import generated.Imp imp.Interpreter imp.Stuck imp.Divergence imp.Machine.
From Juicio Require Import imp.Compiler imp.CompilerTermination imp.CompilerStuck imp.Outcomes.
Import ListNotations.

Section Converse.

Context {domain : Domain}.

(** * The program stops, or the code goes on *)

Inductive observed (C : list instr) (n : nat) (here : configuration) c s : Prop :=
  | seen_to_end final : ceval c s final -> observed C n here c s
  | seen_to_fail final : fails c s final -> observed C n here c s
  | still_running : lasts C n here -> observed C n here c s.

Lemma test_outcome b s : bevalR b s true \/ bevalR b s false \/ bevalR_run b s = Stuck.
Proof.
  pose proof (beval_sound b s) as sound; pose proof (beval_no_timeout b s) as settled.
  destruct (bevalR_run b s) as [[|]| |]; auto; contradiction.
Qed.

Local Hint Constructors observed ceval fails : core.

(* Every part of a command is smaller than the command, except the next turn of a loop. That one
   comes after a backward jump, so it has one transition fewer to account for. *)
Lemma observe C n : forall c pc stk s,
  placed C pc (command_code c) -> observed C n (pc, stk, s) c s.
Proof.
  induction n as [|n next_turn]; [intros; apply still_running; exact I|].
  induction c as [|x a|c1 IH1 c2 IH2|b c1 IH1 c2 IH2|b c IH]; intros pc stk s code;
    pose proof code as parts; cbn [command_code] in parts; locate_parts.
  - eauto.
  - pose proof (aeval_sound a s) as sound; pose proof (aeval_no_timeout a s) as settled.
    destruct (aevalR_run a s) eqn:ran; [eauto..|contradiction].
  - edestruct (IH1 pc stk s) as [s' first| |]; [assumption| |eauto..].
    edestruct (IH2 (pc + length (command_code c1)) stk s'); [assumption|eauto..|].
    eapply still_running, lasts_later; [eapply command_runs|]; eassumption.
  - destruct (test_outcome b s) as [test|[test|test]]; [| |eauto].
    + edestruct IH1 with (stk := stk) (s := s); [eassumption|eauto..|].
      eapply still_running, lasts_later; [eapply true_falls_through|]; eassumption.
    + edestruct IH2 with (stk := stk) (s := s); [eassumption|eauto..|].
      eapply still_running, lasts_later; [eapply false_jumps; eassumption|].
      rewrite Nat.add_assoc; assumption.
  - destruct (test_outcome b s) as [test|[test|test]]; [|eauto..].
    edestruct IH with (stk := stk) (s := s) as [s' body| |]; [eassumption| |eauto|].
    + destruct (next_turn (CWhile b c) pc stk s' code) as [| |rest]; [eauto..|].
      eapply still_running, lasts_later; [eapply true_falls_through; eassumption|].
      eapply lasts_later; [eapply command_runs; eassumption|].
      exists (pc, stk, s'); split; [apply jumps_back; assumption|exact rest].
    + eapply still_running, lasts_later; [eapply true_falls_through|]; eassumption.
Qed.

Corollary observe_program n c s : observed (compile c) n (0, [], s) c s.
Proof. apply observe, placed_program. Qed.

(** * Code that stops *)

(* The program stops too, and the forward theorems say where its code then comes to rest. *)
Lemma resting_code c s pc stk final :
  runs (compile c) (0, [], s) (pc, stk, final) -> at_rest (compile c) (pc, stk, final) ->
  ceval c s final /\ nth_error (compile c) pc = Some Ihalt /\ stk = [] \/
  stuck_in c s final /\ jammed (compile c) (pc, stk, final).
Proof.
  intros run stop; destruct (resting_run_is_bounded _ _ _ run stop) as [n bound].
  pose proof (fun other => one_resting_place _ _ _ other run stop) as same.
  destruct (observe_program n c s) as [s' ends|s' stuck%fails_gets_stuck|]; [| |contradiction].
  - destruct (compile_keeps_termination _ _ _ ends) as (pc' & other & halt).
    injection (same (pc', [], s') other (halt_at_rest _ _ _ _ halt)) as -> -> ->; auto.
  - destruct (compile_keeps_stuck _ _ _ stuck) as (pc' & stk' & other & jam).
    injection (same _ other (jammed_at_rest _ _ jam)) as -> -> ->; auto.
Qed.

Theorem compile_terminates_iff c s s' : ceval c s s' <-> machine_terminates (compile c) s s'.
Proof.
  split; [apply compile_keeps_termination|]; intros (pc & run & halt).
  destruct (resting_code c s pc [] s' run (halt_at_rest _ _ _ _ halt))
    as [[ends _]|(_ & unfinished & _)]; [exact ends|destruct unfinished; auto].
Qed.

Theorem compile_stuck_iff c s s' : stuck_in c s s' <-> jams (compile c) (0, [], s) s'.
Proof.
  split; [apply compile_keeps_stuck|]; intros (pc & stk & run & jam).
  destruct (resting_code _ _ _ _ _ run (jammed_at_rest _ _ jam)) as [[_ finished]|[stuck _]].
  - destruct (proj1 jam finished).
  - exact stuck.
Qed.

(** * Code that runs forever *)

(* From left to right this says more than `compile_keeps_divergence`, which needs a tree. *)
Theorem compile_infinite_steps_iff c s : cstepsinf c s <-> transitionsinf (compile c) 0 [] s.
Proof.
  split; intros diverges.
  - apply diverging_iff_lasting; intros n.
    destruct (observe_program n c s) as [s' ends|s' stuck%fails_gets_stuck|]; [exfalso..|trivial].
    + exact (terminating_excludes_infinite_steps _ _ _ ends diverges).
    + exact (stuck_excludes_infinite_steps _ _ (ex_intro _ s' stuck) diverges).
  - apply never_stopping_diverges.
    + intros s' (pc & run & halt)%compile_keeps_termination.
      apply (halt_at_rest _ _ [] s') in halt.
      exact (resting_excludes_diverging _ _ _ _ (pc, [], s') run halt diverges).
    + intros [s' (pc & stk & run & jam)%compile_keeps_stuck].
      exact (resting_excludes_diverging _ _ _ _ _ run (jammed_at_rest _ _ jam) diverges).
Qed.

Corollary compile_diverges_iff :
  (forall P : Prop, P \/ ~ P) -> forall c s, cevalinf c s <-> transitionsinf (compile c) 0 [] s.
Proof.
  intros excluded_middle c s; rewrite <- compile_infinite_steps_iff.
  apply diverging_iff_infinite_steps, excluded_middle.
Qed.

(* The hypothesis is needed: without it, this converse would give the one that, by
   `converse_decides_halting`, solves the halting problem. *)
Theorem tree_from_code_gives_tree_from_steps :
  (forall c s, transitionsinf (compile c) 0 [] s -> cevalinf c s) ->
  forall c s, cstepsinf c s -> cevalinf c s.
Proof. intros converse c s diverges; apply converse, compile_infinite_steps_iff, diverges. Qed.

(* A fact about a program, read off its code: `while true do skip end` is one jump to itself. *)
Example spin_by_its_code s : cstepsinf spin s.
Proof.
  apply compile_infinite_steps_iff; cofix again.
  eapply transitionsinf_infseq_step; [apply (trans_branch_backward _ 0 _ _ 1); reflexivity|].
  exact again.
Qed.

End Converse.
