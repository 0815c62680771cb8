(** * WHILE's statements as programs

   A statement diverges if some run of it does, so a program may make its choices: it takes one
   side of an `or`, and runs one side of a `par` before the other. *)

Section Statements.

Context {domain : Domain}.

(* `interleaves` says whether there may be a `par`, which the natural semantics has no rule for. *)
Inductive reads (interleaves : bool) : program -> stm -> Prop :=
  | reads_skip i : reads interleaves (Pass i) Skip
  | reads_abort i : reads interleaves (Jam i) Abort
  | reads_assign i x a : reads interleaves (Put i x a) (Assign x a)
  | reads_comp p q c d :
    reads interleaves p c -> reads interleaves q d -> reads interleaves (Then p q) (Comp c d)
  | reads_if i b p q c d :
    reads interleaves p c -> reads interleaves q d -> reads interleaves (Branch i b p q) (If b c d)
  | reads_while i b p c : reads interleaves p c -> reads interleaves (Loop i b p) (While b c)
  | reads_or_1 p c d : reads interleaves p c -> reads interleaves p (Or c d)
  | reads_or_2 p c d : reads interleaves p d -> reads interleaves p (Or c d)
  | reads_par_1 p q c d : interleaves = true ->
    reads interleaves p c -> reads interleaves q d -> reads interleaves (Then p q) (Par c d)
  | reads_par_2 p q c d : interleaves = true ->
    reads interleaves p d -> reads interleaves q c -> reads interleaves (Then p q) (Par c d).

Lemma value_sound a v : forall n, outcome (value a v) = Some n -> aeval (state_of v) a = Some n.
Proof.
  induction a; cbn [value aeval]; intros result found; outcomes;
    rewrite ?lookup_state_of, ?(IHa1 _ eq_refl), ?(IHa2 _ eq_refl); trivial; now rewrite H0.
Qed.

Lemma truth_sound b v : forall t, outcome (truth b v) = Some t -> beval (state_of v) b = Some t.
Proof.
  induction b; cbn [truth beval]; intros result found; outcomes;
    erewrite ?value_sound, ?IHb, ?IHb1 by eauto; cbn; auto.
Qed.

(* A place in a statement where the next step may be taken, and what runs when it has finished. *)
Definition is_active (around : stm -> stm) (after : stm) : Prop :=
  forall c s g, sos (Running c s) g -> sos (Running (around c) s)
    match g with Running c' s' => Running (around c') s' | Final s' => Running after s' end.

Lemma steps_inside around after c s g : is_active around after -> several sos (Running c s) g ->
  several sos (Running (around c) s)
    match g with Running c' s' => Running (around c') s' | Final s' => Running after s' end.
Proof.
  intros active steps; remember (Running c s) as start eqn:is_start; revert c s is_start.
  induction steps as [|? [c' s'|s'] ? first rest IH]; intros c0 s0 ->.
  - now apply just, active.
  - exact (more _ _ _ _ (active _ _ _ first) (IH _ _ eq_refl)).
  - inversion rest as [? ? none|? ? ? none]; inversion none.
Qed.

Lemma comp_is_active d : is_active (fun c => Comp c d) d.
Proof. intros c s []; now constructor. Qed.

Lemma par_1_is_active d : is_active (fun c => Par c d) d.
Proof. intros c s []; now constructor. Qed.

Lemma par_2_is_active d : is_active (Par d) d.
Proof. intros c s []; now constructor. Qed.

Lemma enters b c s : beval s b = Some true ->
  several sos (Running (While b c) s) (Running (Comp c (While b c)) s).
Proof. eauto using @several, @sos. Qed.

Lemma first_step_sound p c :
  reads true p c -> forall v rest v', outcome (first_step p v) = Some (rest, v') ->
  match rest with
  | Some p' => exists c', reads true p' c' /\
    several sos (Running c (state_of v)) (Running c' (state_of v'))
  | None => several sos (Running c (state_of v)) (Final (state_of v'))
  end.
Proof.
  induction 1 as [| | |p q c d _ IH|i b p q c d|i b p c|p c d _ IH|p c d _ IH|p q c d _ _ IH|p q c d
    _ _ IH];
    cbn [first_step]; intros v rest v' step.
  7, 8: specialize (IH _ _ _ step); destruct rest; [destruct IH as (? & ? & ?)|];
    eauto using more, @sos.
  all: outcomes.
  3: pose proof (comp_is_active d) as active.
  6: pose proof (par_1_is_active d) as active.
  7: pose proof (par_2_is_active c) as active.
  3, 6, 7: destruct s as [[p'|] w]; specialize (IH _ _ _ Heqo); [destruct IH as (c' & ? & IH)|];
    apply (steps_inside _ _ _ _ _ active) in IH; cbn; eauto using reads.
  - apply just; constructor.
  - rewrite <- update_state_of; apply just; constructor; now apply value_sound.
  - apply truth_sound in Heqo; destruct b0; eauto using just, @sos.
  - apply truth_sound in Heqo; destruct b0; eauto 6 using enters, reads, @several, @sos.
Qed.

Lemma endless_steps : forall g, endless sos g -> sosinf g.
Proof. cofix again; intros g []; econstructor; eauto. Qed.

Theorem small_steps_for_ever cuts set p c v : closed program_step (at_points cuts) set ->
  reads true p c -> set (Some p, v) -> sosinf (Running c (state_of v)).
Proof.
  intros returns reading member%(arrives_now program_step (at_points cuts)).
  apply endless_steps, returning_is_endless with (P := fun g => exists p c v,
    reads true p c /\ g = Running c (state_of v) /\
      arrives program_step (at_points cuts) set (Some p, v));
    [clear - returns|eauto 6].
  intros g (p & c & v & reading & -> & arrival).
  apply arrives_goes_on in arrival as ([[p'|] v'] & step & arrival); trivial.
  - destruct (first_step_sound _ _ reading _ _ _ step) as (c' & ? & ?); eauto 9.
  - now apply arrives_goes_on in arrival as (? & ? & _).
Qed.

End Statements.
