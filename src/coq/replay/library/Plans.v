(** * Big steps on unknown numbers

   The rules for one task, such as an expression in its environment, are a plan: it asks for the
   results of other tasks in turn, and then gives its own. A task diverges if it asks for one that
   does, so a set of tasks is closed if each of them comes to ask for another. *)

Section Plans.

Context {domain : Domain} {T V : Type}.

Inductive plan : Type :=
  | Give (result : V)
  | Wrong
  | Work {A : Type} (work : tree A) (rest : A -> plan)
  | Ask (is_a_call : bool) (task : T) (rest : V -> plan).

Variables (plan_of : T -> plan) (results : T -> V -> Prop) (set : T -> Prop).

Fixpoint gives (p : plan) (v : V) : Prop :=
  match p with
  | Give result => result = v
  | Wrong => False
  | Work work rest => exists a, outcome work = Some a /\ gives (rest a) v
  | Ask _ task rest => exists w, results task w /\ gives (rest w) v
  end.

Fixpoint asks (p : plan) (t : T) : Prop :=
  match p with
  | Give _ | Wrong => False
  | Work work rest => exists a, outcome work = Some a /\ asks (rest a) t
  | Ask _ task rest => task = t \/ exists w, results task w /\ asks (rest w) t
  end.

Definition waits_for (t t' : T) : Prop := asks (plan_of t) t'.

Definition leads_to_set (t : T) : Prop := set t \/ exists t', several waits_for t t' /\ set t'.

(* The plan comes to ask for a member of the set, or gives a result of which `Q` holds. *)
Definition fares (p : plan) (Q : V -> Prop) : Prop :=
  (exists t, asks p t /\ leads_to_set t) \/ exists v, gives p v /\ Q v.

Definition is_sound : Prop := forall t v, gives (plan_of t) v -> results t v.

Lemma fares_give v (Q : V -> Prop) : Q v -> fares (Give v) Q.
Proof. right; cbn; eauto. Qed.

Lemma fares_work {A} (work : tree A) rest Q :
  every work (fun a => fares (rest a) Q) -> fares (Work work rest) Q.
Proof. intros (a & ? & [(? & ? & ?)|(? & ? & ?)])%every_sound; [left|right]; cbn; eauto. Qed.

Lemma fares_member call t rest Q : set t -> fares (Ask call t rest) Q.
Proof. left; exists t; split; now left. Qed.

Lemma leads_on t t' :
  waits_for t t' -> leads_to_set t' -> exists t'', several waits_for t t'' /\ set t''.
Proof. intros first [|(? & ? & ?)]; eauto using just, more. Qed.

Lemma fares_unfold call t rest Q :
  is_sound -> fares (plan_of t) (fun v => fares (rest v) Q) -> fares (Ask call t rest) Q.
Proof.
  intros sound [(t' & ? & ?)|(v & ?%sound & [(? & ? & ?)|(? & ? & ?)])]; [left|left|right]; cbn;
    eauto 6.
  exists t; split; [now left|right; now apply (leads_on _ t')].
Qed.

Definition never_returns : Prop := forall t, set t -> fares (plan_of t) (fun _ => False).

Theorem waits_for_ever t : never_returns -> set t -> endless waits_for t.
Proof.
  intros never; apply returning_is_endless; clear t.
  intros t [(t' & ? & ?)|(_ & _ & [])]%never; now apply (leads_on _ t').
Qed.

End Plans.

Arguments plan : clear implicits.

(* Takes apart a hypothesis about what a plan gives or asks for. *)
Ltac read_plan :=
  repeat match goal with
  | _ => progress (cbn [gives asks fst snd] in *; subst)
  | H : exists _, _ |- _ => destruct H
  | H : _ /\ _ |- _ => destruct H
  | H : _ \/ _ |- _ => destruct H
  | H : False |- _ => destruct H
  | H : (_, _) = _ |- _ => inversion H; clear H
  | H : context [match ?x with _ => _ end] |- _ => destruct x eqn:?
  end.

(* Proves `fares …`, by following the plans of at most `fuel` tasks. *)
Ltac run_plan sound fuel :=
  lazymatch goal with
  | |- @fares ?domain ?T ?V ?plan_of ?results ?set ?p ?Q =>
    let p := eval hnf in p in
    change_no_check (@fares domain T V plan_of results set p Q);
    lazymatch p with
    | Give _ => refine (fares_give _ _ _ _ _ _); cbv beta; run_plan sound fuel
    | Work _ _ => refine (fares_work _ _ _ _ _ _ _); explore ltac:(fun _ => run_plan sound fuel)
    | Ask ?call ?task ?rest =>
      let task := eval lazy in task in
      let fuel := lazymatch fuel with S ?less => less | O => fail "A path is too long" end in
      tryif (constr_eq call true; assert_succeeds (assert (set task); [constructor|]))
      then (refine (fares_member plan_of results set call task rest Q _); is_member)
      else (refine (fares_unfold plan_of results set call task rest Q sound _); run_plan sound fuel)
    | _ => exfalso; is_impossible
    end
  | |- _ => exfalso; is_impossible
  end.

Ltac calls_are_closed sound := each_region ltac:(fun _ => run_plan sound 2000).
