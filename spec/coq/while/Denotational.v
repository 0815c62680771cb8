(* The denotational semantics, and its equality with the operational ones.

   The meaning of a statement is a partial function on states, made from the meanings of its parts.
   A loop means the least fixed point of its functional, which takes a guess at the meaning of the
   loop and puts one more turn in front of it. A meaning is undefined both where the run never ends
   and where it gets stuck. *)

From Coq Require Import ZArith List Lia.
From Juicio Require Import generated.While while.Expressions while.Fragments while.Equivalence.
From Juicio Require Import while.FixedPoints.

Section Denotational.

Context {domain : Domain}.

Local Hint Constructors ns : core.

(** * The clauses *)

Definition identity : graph := fun s s' => s = s'.

Definition and_then (g1 g2 : graph) : graph := fun s s'' => exists s', g1 s s' /\ g2 s' s''.

Definition cond (b : bexp) (g1 g2 : graph) : graph := fun s s' =>
  beval s b = Some true /\ g1 s s' \/ beval s b = Some false /\ g2 s s'.

Definition loop_functional (b : bexp) (body g : graph) : graph := cond b (and_then body g) identity.

(* `solve` finds the meaning of a loop from its functional. `or` and `par` denote no function, and
   the theorems that compare semantics leave them out. *)
Fixpoint meaning (solve : (graph -> graph) -> graph) (S : stm) : graph :=
  match S with
  | Assign x a => fun s s' => exists n, aeval s a = Some n /\ s' = update s x n
  | Skip => identity
  | Comp S1 S2 => and_then (meaning solve S1) (meaning solve S2)
  | If b S1 S2 => cond b (meaning solve S1) (meaning solve S2)
  | While b S1 => solve (loop_functional b (meaning solve S1))
  | Abort | Or _ _ | Par _ _ => bottom
  end.

Definition denotation : stm -> graph := meaning FIX.

(* Each loop may make its test `n` times. *)
Definition approximation (n : nat) : stm -> graph := meaning (iterate n).

(* Every function is a fixed point for `while true do skip`. Only the least is its meaning. *)
Example any_fixed_point g : same (loop_functional BTrue identity g) g.
Proof.
  split; intros s s'.
  - intros [(_ & ? & -> & found)|[[=] _]]; exact found.
  - left; split; [reflexivity|exists s; split; [reflexivity|assumption]].
Qed.

(** * The functional of a loop *)

Lemma and_then_grows f1 f2 g1 g2 :
  below f1 f2 -> below g1 g2 -> below (and_then f1 g1) (and_then f2 g2).
Proof. intros first second s s'' (s' & ? & ?); exists s'; auto. Qed.

Lemma cond_grows b f1 f2 g1 g2 : below f1 f2 -> below g1 g2 -> below (cond b f1 g1) (cond b f2 g2).
Proof. intros yes no s s' [[]|[]]; [left|right]; auto. Qed.

Lemma loop_functional_grows b body1 body2 : below body1 body2 ->
  forall g1 g2, below g1 g2 -> below (loop_functional b body1 g1) (loop_functional b body2 g2).
Proof. intros; apply cond_grows; [apply and_then_grows; assumption|red; trivial]. Qed.

Theorem loop_functional_monotone b body : monotone (loop_functional b body).
Proof. red; apply loop_functional_grows; red; trivial. Qed.

(* It applies its argument to one state at most, and one member of the chain is enough for that. *)
Theorem loop_functional_continuous b body : continuous (loop_functional b body).
Proof.
  split; [apply loop_functional_monotone|]; intros I Y [any] _; split; intros s s''.
  - intros [(test & s' & turn & i & rest)|leaves].
    + exists i; left; split; [|exists s']; auto.
    + exists any; right; exact leaves.
  - intros [i found]; revert found; apply loop_functional_monotone; exists i; assumption.
Qed.

Corollary loop_is_fixed_point b S :
  same (loop_functional b (denotation S) (denotation (While b S))) (denotation (While b S)).
Proof. apply FIX_is_fixed_point, loop_functional_continuous. Qed.

Corollary loop_is_least b S g :
  below (loop_functional b (denotation S) g) g -> below (denotation (While b S)) g.
Proof. apply FIX_is_least, loop_functional_monotone. Qed.

(** * Meanings are partial functions *)

Lemma and_then_functional g1 g2 : functional g1 -> functional g2 -> functional (and_then g1 g2).
Proof.
  intros first second s s1 s2 (m1 & to1 & from1) (m2 & to2 & from2).
  rewrite (first _ _ _ to1 to2) in from1; exact (second _ _ _ from1 from2).
Qed.

Lemma cond_functional b g1 g2 : functional g1 -> functional g2 -> functional (cond b g1 g2).
Proof. intros yes no s s1 s2 [[]|[]] [[]|[]]; try congruence; eauto. Qed.

Theorem denotation_is_functional S : functional (denotation S).
Proof.
  assert (functional identity) by (unfold functional, identity; congruence).
  unfold denotation; induction S; cbn [meaning]; auto using and_then_functional, cond_functional.
  - intros s s1 s2 (n1 & ? & ?) (n2 & ? & ?); congruence.
  - apply FIX_is_functional; [apply loop_functional_monotone|].
    unfold loop_functional; auto using and_then_functional, cond_functional.
  - intros s s1 s2 [].
  - intros s s1 s2 [].
  - intros s s1 s2 [].
Qed.

(** * The approximations of a whole statement *)

Theorem approximations_ascend S n m : n <= m -> below (approximation n S) (approximation m S).
Proof.
  intros more; unfold approximation; induction S; cbn [meaning];
    auto using and_then_grows, cond_grows, iterate_grows, loop_functional_grows; red; trivial.
Qed.

Lemma approximation_below_denotation S n : below (approximation n S) (denotation S).
Proof.
  unfold approximation, denotation; induction S as [| | | |b S IH| | |]; cbn [meaning];
    auto using and_then_grows, cond_grows; intros s s' found; trivial.
  exists n; revert found; apply iterate_grows; [apply loop_functional_grows, IH|trivial].
Qed.

(* A run that ends makes finitely many turns of finitely many loops. *)
Theorem denotation_is_limit S : same (denotation S) (lub (fun n => approximation n S)).
Proof.
  split; [|apply lub_is_least_upper_bound, approximation_below_denotation].
  induction S as [x a| |S1 IH1 S2 IH2|b S1 IH1 S2 IH2|b S IH| | |]; try (exists 0; assumption).
  - intros s s'' (s' & [n first]%IH1 & [m second]%IH2); exists (n + m), s'.
    split; [apply (approximations_ascend S1 n)|apply (approximations_ascend S2 m)]; trivial; lia.
  - intros s s' [[test [n ?]%IH1]|[test [n ?]%IH2]]; exists n; [left|right]; auto.
  - apply loop_is_least; intros s s'' [(test & s' & [n turn]%IH & m & rest)|leaves].
    + exists (1 + (n + m)); left; split; [exact test|exists s'; split].
      * apply (approximations_ascend S n (1 + (n + m))); [lia|exact turn].
      * revert rest; apply iterate_grows; [|lia].
        apply loop_functional_grows, (approximations_ascend S m (1 + (n + m))); lia.
    + exists 1; right; exact leaves.
Qed.

(** * Denotational equals operational *)

(* The natural semantics of a loop is closed under its functional, so the least point is below. *)
Lemma denotation_to_natural S : below (denotation S) (ns S).
Proof.
  induction S as [x a| |S1 IH1 S2 IH2|b S1 IH1 S2 IH2|b S IH| | |]; try apply bottom_is_least.
  - intros s s' (n & value & ->); auto.
  - intros s s' <-; auto.
  - intros s s'' (s' & first%IH1 & second%IH2); eauto.
  - intros s s' [[test yes%IH1]|[test no%IH2]]; auto.
  - apply loop_is_least; intros s s'' [(test & s' & turn%IH & rest)|[test <-]]; eauto.
Qed.

(* The two rules for `while` are the two halves of its fixed-point equation. *)
Lemma natural_to_denotation S : deterministic S = true -> below (ns S) (denotation S).
Proof.
  intros no_choice s s' tree; induction tree; in_parts.
  - exists n; auto.
  - reflexivity.
  - exists s'; split; [apply IHtree1|apply IHtree2]; assumption.
  - left; split; [|apply IHtree]; assumption.
  - right; split; [|apply IHtree]; assumption.
  - apply loop_is_fixed_point; left; split; [|exists s']; auto.
  - apply loop_is_fixed_point; right; split; [assumption|reflexivity].
Qed.

Theorem denotational_iff_natural S s s' :
  deterministic S = true -> denotation S s s' <-> ns S s s'.
Proof. split; [apply denotation_to_natural|apply natural_to_denotation; assumption]. Qed.

Corollary denotational_iff_structural S s s' :
  deterministic S = true -> denotation S s s' <-> sos_steps (Running S s) (Final s').
Proof.
  intros no_choice; rewrite denotational_iff_natural by exact no_choice.
  apply natural_iff_structural, deterministic_is_sequential, no_choice.
Qed.

End Denotational.
