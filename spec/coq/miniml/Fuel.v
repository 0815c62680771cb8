(* What all the generated interpreters have in common.

   An interpreter tries its rules in order with [or_else], and runs the premises of a rule in
   order with [bind]. It answers [Done], [Stuck] when no rule applies, or [Timeout] when the
   derivation would be deeper than its fuel. This chapter is about those two combinators and
   about fuel, and mentions no language. *)

From Coq Require Import Arith Lia.
From Juicio Require Import generated.MiniML.

(* [Stuck] passes to the next rule. [Timeout] does not: with more fuel this rule might apply. *)
Example stuck_tries_next : or_else Stuck (fun _ => Done 1) = Done 1.
Proof. reflexivity. Qed.

Example timeout_is_final : or_else Timeout (fun _ => Done 1) = Timeout.
Proof. reflexivity. Qed.

(** * Reading a derivation off an answer *)

Lemma or_else_done {A} (first : result A) rest a :
  or_else first rest = Done a -> first = Done a \/ rest tt = Done a.
Proof. destruct first; simpl; auto. Qed.

Lemma bind_done {A B} (first : result A) (rest : A -> result B) b :
  bind first rest = Done b -> exists a, first = Done a /\ rest a = Done b.
Proof. destruct first; simpl; eauto; discriminate. Qed.

(* From [H : body = Done _], leaves one goal per rule, with its premises as hypotheses. *)
Ltac which_rule H :=
  cbv beta iota in H;
  lazymatch type of H with
  | Stuck = _ => discriminate H
  | Done _ = _ => inversion H; subst; clear H
  | or_else _ _ = _ => apply or_else_done in H; destruct H as [H | H]; which_rule H
  | bind _ _ = _ => apply bind_done in H; destruct H as (? & ? & H); which_rule H
  | match ?x with _ => _ end = _ =>
      (tryif is_var x then destruct x else destruct x eqn:?); which_rule H
  end.

(** * More fuel never changes an answer *)

Definition refines {A} (early late : result A) : Prop := early = Timeout \/ early = late.

Lemma refines_refl {A} (r : result A) : refines r r.
Proof. now right. Qed.

Lemma bind_refines {A B} (first first' : result A) (rest rest' : A -> result B) :
  refines first first' -> (forall a, refines (rest a) (rest' a)) ->
  refines (bind first rest) (bind first' rest').
Proof. intros [-> | <-] next; [now left |]. destruct first; simpl; auto using refines_refl. Qed.

Lemma or_else_refines {A} (first first' : result A) rest rest' :
  refines first first' -> refines (rest tt) (rest' tt) ->
  refines (or_else first rest) (or_else first' rest').
Proof. intros [-> | <-] next; [now left |]. destruct first; simpl; auto using refines_refl. Qed.

(* Walks down two copies of a body that differ only in the fuel of their recursive calls. *)
Ltac same_rules :=
  repeat lazymatch goal with
  | |- refines ?r ?r => apply refines_refl
  | |- refines (or_else _ _) _ => apply or_else_refines
  | |- refines (bind _ _) _ => apply bind_refines; [| intro]
  | |- refines (match ?x with _ => _ end) _ => destruct x
  end.

Definition monotone {A} (run : nat -> result A) : Prop :=
  forall less more, less <= more -> refines (run less) (run more).

(** * Enough fuel *)

(* Each premise needs its own amount of fuel. Saying "from some amount on" saves us from
   adding those amounts up in every proof. *)
Definition eventually (P : nat -> Prop) : Prop :=
  exists enough, forall fuel, enough <= fuel -> P fuel.

Lemma eventually_always (P : nat -> Prop) : (forall fuel, P fuel) -> eventually P.
Proof. exists 0; auto. Qed.

Lemma eventually_use (P Q : nat -> Prop) :
  eventually P -> eventually (fun fuel => P fuel -> Q fuel) -> eventually Q.
Proof. intros [m p] [n q]; exists (m + n); intros fuel ?; apply q, p; lia. Qed.

Lemma eventually_next (P : nat -> Prop) : eventually (fun fuel => P (S fuel)) -> eventually P.
Proof. intros [n p]; exists (S n); intros [| fuel] ?; [| apply p]; lia. Qed.

Lemma eventually_once (P : nat -> Prop) : eventually P -> exists fuel, P fuel.
Proof. intros [n p]; eauto. Qed.

(* Picks one amount of fuel at which all the [eventually] hypotheses hold. *)
Ltac enough_fuel :=
  repeat match goal with H : eventually _ |- _ => apply (eventually_use _ _ H); clear H end;
  apply eventually_always; intros.

(* Runs a body forward, given the results of its calls and side conditions. *)
Ltac replay :=
  repeat (cbn [bind or_else];
          match goal with H : ?call = _ |- context [?call] => rewrite H end);
  cbn [bind or_else].

(* The same, when rules tried earlier inspect parts of the input that we know nothing about. *)
Ltac by_cases :=
  replay;
  repeat match goal with
  | |- context [match ?x with _ => _ end] =>
      (tryif is_var x then destruct x else
         lazymatch type of x with option _ => destruct x eqn:? end);
      replay
  end.

(* Too little fuel gives [Timeout], and never a different answer. *)
Lemma early_answer {A} (run : nat -> result A) r fuel :
  monotone run -> eventually (fun fuel => run fuel = r) -> refines (run fuel) r.
Proof. intros grows [n late]; rewrite <- (late (fuel + n)) by lia; apply grows; lia. Qed.

(* So a relation is deterministic as soon as an interpreter finds all its answers. *)
Lemma one_answer {A} (run : nat -> result A) a b :
  eventually (fun fuel => run fuel = Done a) -> eventually (fun fuel => run fuel = Done b) ->
  a = b.
Proof.
  intros [m first] [n second].
  assert (same : Done a = Done b) by (rewrite <- (first (m + n)); [apply second |]; lia).
  now injection same.
Qed.

(** * The fate of a run *)

Inductive fate {A} (run : nat -> result A) : Prop :=
  | never_ends : (forall fuel, run fuel = Timeout) -> fate run
  | gets_stuck : eventually (fun fuel => run fuel = Stuck) -> fate run
  | ends a : eventually (fun fuel => run fuel = Done a) -> fate run.

(* Telling which fate a run has is the halting problem, so no constructive proof can do it.
   This is the only place where the Mini-ML chapters use excluded middle. *)
Lemma every_run_has_a_fate {A} (run : nat -> result A) :
  (forall P : Prop, P \/ ~ P) -> monotone run -> fate run.
Proof.
  intros excluded_middle grows.
  destruct (excluded_middle (exists n, run n <> Timeout)) as [[n settled] | never].
  - assert (stays : eventually (fun fuel => run fuel = run n)).
    { exists n; intros fuel more; destruct (grows n fuel more); congruence. }
    destruct (run n); [eapply ends | apply gets_stuck | contradiction]; eassumption.
  - apply never_ends; intros fuel.
    destruct (run fuel) eqn:answer; trivial; destruct never; exists fuel; congruence.
Qed.

Lemma never_ends_absurd {A} (run : nat -> result A) :
  (forall fuel, run fuel = Timeout) -> eventually (fun fuel => run (S fuel) <> Timeout) -> False.
Proof. intros never [n settled]; exact (settled n (le_n n) (never (S n))). Qed.
