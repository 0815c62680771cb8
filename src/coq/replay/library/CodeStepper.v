(** * Stack code as a stepper *)

Section CodeStepper.

Context {domain : Domain}.
Variable C : list instr.

Definition code_at point stack v (now : configuration) : Prop := now = (point, stack, state_of v).

Definition code_step point stack v : tree spot :=
  match nth_error C point, stack with
  | Some Ihalt, [] => Leaf (Ended v)
  | _, _ => after <- machine_step C (point, stack, v) ;;
    Leaf (let '(point', stack', v') := after in At point' stack' v')
  end.

Lemma machine_step_blocks pc stack v : outcome (machine_step C (pc, stack, v)) = None ->
  forall s C' pc' stack' s', ~ transition C pc stack s C' pc' stack' s'.
Proof.
  intros none s C' pc' stack' s' step; revert none; unfold machine_step.
  destruct step; rewrite H; unfold nonzero in *; rewrite ?H0; cbn; try discriminate;
    now destruct (_ =? _)%Z || destruct (_ <=? _)%Z.
Qed.

Lemma code_starts_right v : exists P,
  stands_for code_at (At 0 [] v) P /\ describes (machine C) P (stack_code C (state_of v)).
Proof. eexists; split; [|apply code_described]; eexists; split; reflexivity. Qed.

Lemma code_steps_right point stack v now : code_at point stack v now ->
  exists P, move (machine C) true (Running now) P /\
    stands_for code_at (lands (code_step point stack v) v) P.
Proof.
  intros ->; unfold lands.
  assert (nth_error C point = Some Ihalt /\ stack = [] \/
    ~ (nth_error C point = Some Ihalt /\ stack = []) /\
    code_step point stack v = after <- machine_step C (point, stack, v) ;;
      Leaf (let '(point', stack', v') := after in At point' stack' v'))
    as [[halts ->]|[goes_on ->]].
  { unfold code_step; destruct (nth_error C point) as [[]|], stack; auto; now right. }
  - unfold code_step; rewrite halts; eexists; split; [apply just, code_ends, halts|reflexivity].
  - rewrite outcome_graft; destruct (outcome (machine_step _ _)) as [[[]]|] eqn:step.
    + eexists; split; [apply just, code_steps, machine_step_sound, step|]; eexists; split;
      reflexivity.
    + eexists; split; [apply just, code_sticks|reflexivity].
      split; [exact goes_on|apply (machine_step_blocks _ _ _ step)].
Qed.

Definition code_stepper : stepper :=
  Build_stepper (stack_code C) (machine C) _ _ code_starts_right code_steps_right.

End CodeStepper.
