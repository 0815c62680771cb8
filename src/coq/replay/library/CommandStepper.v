(** * A command as a stepper

   Its points are its `skip`s, assignments, `if`s and `while`s, from 0 in the order of the text. *)

Fixpoint points (c : com) : nat :=
  match c with
  | CSkip | CAsgn _ _ => 1
  | CSeq c d => points c + points d
  | CIf _ c d => S (points c + points d)
  | CWhile _ c => S (points c)
  end.

Fixpoint numbered (c : com) (first : nat) : program :=
  match c with
  | CSkip => Pass first
  | CAsgn x a => Put first x a
  | CSeq c d => Then (numbered c first) (numbered d (first + points c))
  | CIf b c d => Branch first b (numbered c (S first)) (numbered d (S first + points c))
  | CWhile b c => Loop first b (numbered c (S first))
  end.

(* What is left to run at each point. *)
Fixpoint rests (p : program) : list program :=
  match p with
  | Then p q => map (fun rest => Then rest q) (rests p) ++ rests q
  | Branch _ _ yes no => p :: rests yes ++ rests no
  | Loop _ _ body => p :: map (fun rest => Then rest p) (rests body)
  | _ => [p]
  end.

Lemma rests_in_order c :
  forall first, map first_point (rests (numbered c first)) = seq first (points c).
Proof.
  induction c; intros first; cbn; rewrite ?map_app, ?map_map, ?seq_app; cbn [first_point];
    repeat f_equal; auto.
Qed.

Lemma rest_at_its_point c p :
  In p (rests (numbered c 0)) -> nth_error (rests (numbered c 0)) (first_point p) = Some p.
Proof.
  assert (counts : forall n first i k, nth_error (seq first n) i = Some k -> k = first + i).
  { induction n as [|n IH]; intros first [|i] k; cbn; try discriminate;
      [intros [=]|intros ?%IH]; lia. }
  intros [i found]%In_nth_error; pose proof (map_nth_error first_point _ _ found) as point.
  rewrite rests_in_order in point; now rewrite (counts _ _ _ _ point).
Qed.

Lemma whole_is_a_rest p : In p (rests p).
Proof. induction p; cbn; auto; apply in_or_app; left; now apply (in_map (fun r => Then r p2)). Qed.

Section CommandStepper.

Context {domain : Domain}.

Lemma reads_numbered c : forall first, reads (numbered c first) c.
Proof. induction c; constructor; auto. Qed.

Lemma steps_to_a_rest whole : forall p v p' v',
  In p (rests whole) -> outcome (first_step p v) = Some (Some p', v') -> In p' (rests whole).
Proof.
  induction whole; cbn [rests In]; intros here v p' v'; rewrite ?in_app_iff, ?in_map_iff.
  1-3: intros [<-|[]] step; cbn [first_step] in step; outcomes; discriminate.
  - intros [(r & <- & ?)|] step; [cbn [first_step] in step; outcomes|eauto].
    destruct s as [[]]; cbn; eauto 6 using whole_is_a_rest.
  - intros [<-|[|]] step; [cbn [first_step] in step; outcomes|eauto..].
    destruct b0; auto using whole_is_a_rest.
  - intros [<-|(r & <- & ?)] step; cbn [first_step] in step; outcomes.
    + destruct b0; [|discriminate].
      match goal with same : Some _ = Some _ |- _ => injection same as <- end.
      eauto using whole_is_a_rest.
    + destruct s as [[]]; cbn; eauto 6.
Qed.

Lemma value_complete a s n :
  aevalR a s n -> forall v, s = state_of v -> outcome (value a v) = Some n.
Proof.
  induction 1; intros v ->; cbn [value]; rewrite ?lookup_state_of; trivial;
    rewrite outcome_graft, IHaevalR1, outcome_graft, IHaevalR2 by trivial; trivial;
    unfold nonzero in *; cbn; now destruct (n2 =? 0)%Z.
Qed.

Lemma truth_complete b s t :
  bevalR b s t -> forall v, s = state_of v -> outcome (truth b v) = Some t.
Proof.
  induction 1; intros v same; cbn [truth]; trivial; rewrite outcome_graft.
  1, 2: erewrite value_complete, outcome_graft, value_complete, outcome_compare by eassumption;
    trivial.
  - now rewrite IHbevalR.
  - now rewrite IHbevalR.
  - rewrite IHbevalR1; auto.
Qed.

Lemma test_blocks b c d v : outcome (truth b v) = None -> blocked (CIf b c d) (state_of v).
Proof.
  intros none; split; [discriminate|]; inversion 1; subst;
    erewrite truth_complete in none by eauto; discriminate.
Qed.

Lemma first_step_blocks p c v :
  reads p c -> outcome (first_step p v) = None -> gets_stuck c (state_of v).
Proof.
  induction 1 as [| |p q c d _ IH| |]; cbn [first_step]; [discriminate|..];
    rewrite outcome_graft; (destruct (outcome _) eqn:none in |- *; [discriminate|intros _]).
  - do 2 eexists; split; [constructor|split; [discriminate|]]; inversion 1; subst.
    erewrite value_complete in none by eauto; discriminate.
  - destruct (IH none) as (final & last & steps & unfinished & no_step).
    exists final, (CSeq last d); repeat split; [now apply csteps_in_sequence|discriminate|].
    inversion 1; subst; [eapply no_step; eassumption|contradiction].
  - do 2 eexists; split; [constructor|now apply test_blocks].
  - do 2 eexists; split; [eapply csteps_star_step; constructor|now apply test_blocks].
Qed.

Lemma reductions_move from to :
  several reduces from to -> move commands true (Running from) (Running to).
Proof.
  induction 1 as [[] []|[] []]; [apply just|eapply more; [|eassumption]]; now apply command_steps.
Qed.

Lemma stopping_is_a_move S now how :
  stops S (Running now) how -> move S true (Running now) (Over how).
Proof.
  assert (reaches : forall p, stops S p how -> p = Over how \/ move S true p (Over how)).
  { induction 1 as [|? ? ? ? _ [->|]]; cbn in *; eauto using just, more. }
  now intros [|]%reaches.
Qed.

Definition command_at (whole : com) point (stack v : list Z) (now : com * list Z) : Prop :=
  exists p, nth_error (rests (numbered whole 0)) point = Some p /\
    reads p (fst now) /\ snd now = state_of v.

Definition command_step (table : list program) point (stack v : list Z) : tree spot :=
  match nth_error table point with
  | Some p => after <- first_step p v ;;
    Leaf match after with (Some p', v') => At (first_point p') [] v' | (None, v') => Ended v' end
  | None => Blocked
  end.

Lemma command_starts_right c v : exists P,
  stands_for (command_at c) (At 0 [] v) P /\ describes commands P (command c (state_of v)).
Proof.
  eexists; split; [|apply command_described]; eexists; split; [reflexivity|].
  exists (numbered c 0); repeat split; [|apply reads_numbered].
  rewrite <- (rest_at_its_point c _ (whole_is_a_rest _)); f_equal.
  generalize 0; induction c; cbn; auto.
Qed.

Lemma command_steps_right c point stack v now : command_at c point stack v now ->
  exists P, move commands true (Running now) P /\
    stands_for (command_at c) (lands (command_step (rests (numbered c 0)) point stack v) v) P.
Proof.
  destruct now as [d s]; intros (p & found & reading & same); cbn in reading, same; subst.
  unfold lands, command_step; rewrite found, outcome_graft; apply nth_error_In in found.
  destruct (outcome (first_step p v)) as [[rest v']|] eqn:step.
  - pose proof (first_step_sound _ _ reading _ _ _ step) as steps; destruct rest as [p'|].
    + destruct steps as (d' & ? & ?%reductions_move); eexists; split; [eassumption|].
      eexists; split; [reflexivity|]; exists p'; eauto using rest_at_its_point, steps_to_a_rest.
    + eexists; split; [|reflexivity]; destruct steps as [[= -> ->]|steps%reductions_move];
        [|apply (move_trans _ true true _ _ _ steps)]; apply just, command_ends.
  - eexists; split; [|reflexivity].
    apply (stopping_is_a_move commands), command_stops; eauto using first_step_blocks.
Qed.

Definition command_stepper (c : com) : stepper :=
  Build_stepper (command c) commands _ _ (command_starts_right c) (command_steps_right c).

End CommandStepper.
