(** * A command in a closed set diverges *)

Section CommandSets.

Context {domain : Domain}.

Theorem small_steps_for_ever cuts set p c v : closed program_step (at_points cuts) set ->
  reads p c -> set (Some p, v) -> cstepsinf c (state_of v).
Proof.
  intros returns reading member%(arrives_now program_step (at_points cuts)).
  apply endless_reductions, returning_is_endless with (P := fun now => exists p v,
    reads p (fst now) /\ snd now = state_of v /\
      arrives program_step (at_points cuts) set (Some p, v));
    [clear - returns|cbn; eauto].
  intros [c s] (p & v & reading & same & arrival); cbn in reading, same; subst.
  apply arrives_goes_on in arrival as ([[p'|] v'] & step & arrival); trivial.
  - destruct (first_step_sound _ _ reading _ _ _ step) as (c' & ? & ?).
    exists (c', state_of v'); cbn; eauto 6.
  - now apply arrives_goes_on in arrival as (? & ? & _).
Qed.

End CommandSets.
