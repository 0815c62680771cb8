(** * Programs that can be run on unknown numbers

   A simulation names positions in two programs. A spot is a position with the numbers there, and a
   stepper takes a program from spot to spot just as its own rules do. *)

Inductive spot :=
  | At (point : nat) (stack values : list Z)
  | Ended (values : list Z)
  | Jammed (values : list Z).

Fixpoint unblocked (t : tree spot) (v : list Z) : tree spot :=
  match t with
  | Leaf _ => t
  | Blocked => Leaf (Jammed v)
  | Calculate o a b rest => Calculate o a b (fun n => unblocked (rest n) v)
  | Compare t a b yes no => Compare t a b (unblocked yes v) (unblocked no v)
  end.

Definition stands_for {C} (at_point : nat -> list Z -> list Z -> C -> Prop)
    (p : spot) (P : phase C) : Prop :=
  match p with
  | At point stack v => exists now, P = Running now /\ at_point point stack v now
  | Ended v => P = Over (Ends (state_of v))
  | Jammed _ => P = Over Sticks
  end.

Section Steppers.

Context {domain : Domain}.

Definition lands (t : tree spot) (v : list Z) : spot :=
  match outcome t with Some p => p | None => Jammed v end.

Lemma outcome_unblocked t v : outcome (unblocked t v) = Some (lands t v).
Proof. unfold lands; induction t; cbn; auto; destruct (decide _ _ _); auto. Qed.

Record stepper := {
  does : list Z -> behaviour;
  rules : system;
  at_point : nat -> list Z -> list Z -> place rules -> Prop;
  step_at : nat -> list Z -> list Z -> tree spot;
  starts_right : forall v,
    exists P, stands_for at_point (At 0 [] v) P /\ describes rules P (does (state_of v));
  steps_right : forall point stack v now, at_point point stack v now ->
    exists P, move rules true (Running now) P /\
      stands_for at_point (lands (step_at point stack v) v) P
}.

Definition spot_step (S : stepper) (p : spot) : tree spot :=
  match p with At point stack v => unblocked (step_at S point stack v) v | _ => Blocked end.

Definition stops_at (cuts : list nat) (p : spot) : bool :=
  match p with At point _ _ => among cuts point | _ => true end.

(* One step, and then more as far as a cut point or a comparison. *)
Definition stride (S : stepper) (cuts : list nat) (p : spot) : tree spot :=
  leap (spot_step S) (stops_at cuts) 200 (spot_step S p).

Definition moves_to (S : stepper) (m : bool) (p p' : spot) : Prop :=
  forall P, stands_for (at_point S) p P ->
  exists P', move (rules S) m P P' /\ stands_for (at_point S) p' P'.

Lemma stays S p : moves_to S false p p.
Proof. intros P ?; now exists P. Qed.

Lemma moves_on S m m' p q r : moves_to S m p q -> moves_to S m' q r -> moves_to S (m || m') p r.
Proof. intros one two P (? & ? & (? & ? & ?)%two)%one; eauto using move_trans. Qed.

Lemma step_moves S p p' : outcome (spot_step S p) = Some p' -> moves_to S true p p'.
Proof.
  destruct p; [|discriminate..]; cbn [spot_step]; rewrite outcome_unblocked.
  intros [= <-] P (now & -> & here); now apply steps_right.
Qed.

Lemma stride_moves S cuts p p' : outcome (stride S cuts p) = Some p' -> moves_to S true p p'.
Proof.
  unfold stride; generalize 200 (spot_step S p) (step_moves S p).
  induction n as [|fuel IH]; induction t as [here| | |]; cbn; eauto; intros so_far.
  destruct (stops_at cuts here); [auto|]; apply IH; intros next ?%step_moves.
  apply (moves_on S true true p here); auto.
Qed.

End Steppers.
