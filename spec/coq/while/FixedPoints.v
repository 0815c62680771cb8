(* Partial functions on states, their order, and the least fixed point of a continuous functional.

   A function of Coq's always answers, so `state -> option state` cannot hold the meaning of a loop:
   it would decide whether the loop ends. A partial function is therefore given by its graph, the
   relation between an argument and its result, with a proof that the relation is `functional`.
   Two graphs count as equal when each is below the other, so no axiom is needed. *)

From Coq Require Import ZArith Lia.
From Juicio Require Import while.Expressions.

Definition graph : Type := state -> state -> Prop.

Definition functional (g : graph) : Prop := forall s s1 s2, g s s1 -> g s s2 -> s1 = s2.

(** * The order *)

(* Wherever `g1` is defined, `g2` is too, and has the same value. *)
Definition below (g1 g2 : graph) : Prop := forall s s', g1 s s' -> g2 s s'.

Definition same (g1 g2 : graph) : Prop := below g1 g2 /\ below g2 g1.

Definition bottom : graph := fun _ _ => False.

Lemma bottom_is_least g : below bottom g.
Proof. intros s s' []. Qed.

(** * Chains *)

Definition chain {I : Type} (Y : I -> graph) : Prop :=
  forall i j, below (Y i) (Y j) \/ below (Y j) (Y i).

Definition lub {I : Type} (Y : I -> graph) : graph := fun s s' => exists i, Y i s s'.

Theorem lub_is_least_upper_bound {I} (Y : I -> graph) g :
  below (lub Y) g <-> forall i, below (Y i) g.
Proof. unfold below, lub; split; [eauto|intros bound s s' [i ?]; eauto]. Qed.

(* The union of two partial functions may give two results. That of a chain does not. *)
Theorem partial_functions_are_chain_complete {I} (Y : I -> graph) :
  chain Y -> (forall i, functional (Y i)) -> functional (lub Y).
Proof.
  intros ordered each s s1 s2 [i first] [j second].
  destruct (ordered i j); [apply (each j s)|apply (each i s)]; auto.
Qed.

(** * Functionals *)

Definition monotone (F : graph -> graph) : Prop := forall g1 g2, below g1 g2 -> below (F g1) (F g2).

(* The chain must not be empty: `F bottom` need not be `bottom`. *)
Definition continuous (F : graph -> graph) : Prop :=
  monotone F /\
  forall (I : Type) (Y : I -> graph), inhabited I -> chain Y ->
    same (F (lub Y)) (lub (fun i => F (Y i))).

Fixpoint iterate (n : nat) (F : graph -> graph) : graph :=
  match n with 0 => bottom | S n => F (iterate n F) end.

Definition FIX (F : graph -> graph) : graph := lub (fun n => iterate n F).

(* More rounds of a larger functional give more. *)
Lemma iterate_grows F1 F2 : (forall g1 g2, below g1 g2 -> below (F1 g1) (F2 g2)) ->
  forall n m, n <= m -> below (iterate n F1) (iterate m F2).
Proof.
  intros larger n; induction n as [|n IH]; intros m more; [apply bottom_is_least|].
  destruct m as [|m]; [lia|apply larger, IH; lia].
Qed.

Theorem iterates_are_chain F : monotone F -> chain (fun n => iterate n F).
Proof. intros grows n m; destruct (Nat.le_ge_cases n m); auto using iterate_grows. Qed.

(** * The fixed-point theorem *)

Theorem FIX_is_fixed_point F : continuous F -> same (F (FIX F)) (FIX F).
Proof.
  intros [grows limits].
  destruct (limits nat _ (inhabits 0) (iterates_are_chain F grows)) as [into from].
  split; intros s s'.
  - intros [n found]%into; exists (S n); exact found.
  - intros [[|n] found]; [destruct found|apply from; exists n; exact found].
Qed.

Theorem FIX_is_least F g : monotone F -> below (F g) g -> below (FIX F) g.
Proof.
  intros grows closed; apply lub_is_least_upper_bound; intros n.
  induction n as [|n IH]; [apply bottom_is_least|].
  intros s s' found; apply closed, (grows _ _ IH), found.
Qed.

Theorem FIX_is_functional F :
  monotone F -> (forall g, functional g -> functional (F g)) -> functional (FIX F).
Proof.
  intros grows keeps.
  apply partial_functions_are_chain_complete; [apply iterates_are_chain, grows|].
  intros n; induction n; [intros s s1 s2 []|cbn; auto].
Qed.
