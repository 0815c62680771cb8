(** * Code in a closed set diverges *)

Definition at_positions (cuts : list nat) (now : registers) : bool := among cuts (fst (fst now)).

Section MachineSets.

Context {domain : Domain}.

Theorem machine_runs_for_ever cuts set C pc stack v :
  closed (machine_step C) (at_positions cuts) set ->
  set (pc, stack, v) -> transitionsinf C pc stack (state_of v).
Proof.
  intros returns arrival%(arrives_now (machine_step C) (at_positions cuts)).
  revert pc stack v arrival; cofix again; intros pc stack v arrival.
  destruct (arrives_goes_on _ _ _ _ returns arrival) as ([[pc' stack'] v'] & step & later).
  econstructor; [apply machine_step_sound, step|apply again, later].
Qed.

End MachineSets.
