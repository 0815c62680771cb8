(* Hoare logic for partial correctness proves the valid triples, all of them and no others.

   Here an assertion is any property of states, as in the textbook. That is what makes the logic
   complete: the invariant of a loop can be its weakest liberal precondition, whether or not some
   formula says it. `Assertions.v` has the rules for assertions that are written down.

   A run that divides by zero has no final state, so like an endless one it owes nothing. *)

From Coq Require Import ZArith List.
From Juicio Require Import generated.While while.Expressions while.Fragments.

Section Hoare.

Context {domain : Domain}.

Local Hint Constructors ns : core.

Definition assertion : Type := state -> Prop.

Definition entails (P Q : assertion) : Prop := forall s, P s -> Q s.

Definition before_assignment (x : nat) (a : aexp) (Q : assertion) : assertion :=
  fun s => forall n, aeval s a = Some n -> Q (update s x n).

(* `P` holds, and the test has the value `t`. A test that divides by zero has neither value. *)
Definition tested (P : assertion) (b : bexp) (t : bool) : assertion :=
  fun s => P s /\ beval s b = Some t.

Inductive hoare : assertion -> stm -> assertion -> Prop :=
  | ass_p x a Q : hoare (before_assignment x a Q) (Assign x a) Q
  | skip_p P : hoare P Skip P
  | comp_p P Q R S1 S2 : hoare P S1 Q -> hoare Q S2 R -> hoare P (Comp S1 S2) R
  | if_p P Q b S1 S2 :
    hoare (tested P b true) S1 Q -> hoare (tested P b false) S2 Q -> hoare P (If b S1 S2) Q
  | while_p P b S : hoare (tested P b true) S P -> hoare P (While b S) (tested P b false)
  | cons_p P P' Q Q' S : entails P P' -> hoare P' S Q' -> entails Q' Q -> hoare P S Q.

Definition valid (P : assertion) (S : stm) (Q : assertion) : Prop :=
  forall s s', P s -> ns S s s' -> Q s'.

Lemma strengthen P P' S Q : hoare P' S Q -> entails P P' -> hoare P S Q.
Proof. intros proof stronger; apply (cons_p _ _ _ _ _ stronger proof); red; trivial. Qed.

Example division_by_zero_owes_nothing :
  hoare (fun _ => True) (Assign 0 (ADiv (ANum 1) (ANum 0))) (fun _ => False).
Proof. eapply strengthen; [apply ass_p|discriminate]. Qed.

(** * Soundness *)

Lemma invariant_is_kept P b S :
  valid (tested P b true) S P -> valid P (While b S) (tested P b false).
Proof.
  intros kept s s' before tree; remember (While b S) as loop eqn:shape.
  induction tree; inversion shape; subst; [|split; assumption].
  apply IHtree2; [|reflexivity]; apply (kept s); [split|]; assumption.
Qed.

Theorem hoare_sound P S Q : hoare P S Q -> valid P S Q.
Proof.
  induction 1 as [| | | |P b S _ body|]; [..|exact (invariant_is_kept _ _ _ body)|];
    intros s s' before tree; unfold valid, tested, entails in *.
  1-4: inversion tree; subst; eauto.
  eauto.
Qed.

(** * Completeness *)

Definition wlp (S : stm) (Q : assertion) : assertion := fun s => forall s', ns S s s' -> Q s'.

Theorem wlp_is_weakest P S Q : valid P S Q <-> entails P (wlp S Q).
Proof. unfold valid, entails, wlp; split; eauto. Qed.

Lemma wlp_is_provable S : core S = true -> forall Q, hoare (wlp S Q) S Q.
Proof.
  induction S as [x a| |S1 IH1 S2 IH2|b S1 IH1 S2 IH2|b S IH| | |]; intros in_core Q; in_parts.
  - eapply strengthen; [apply ass_p|intros s after n value; auto].
  - eapply strengthen; [apply skip_p|intros s after; auto].
  - apply comp_p with (wlp S2 Q); [|auto].
    eapply strengthen; [apply IH1; assumption|intros s after s' first s'' second; eauto].
  - apply if_p; (eapply strengthen; [auto|intros s [after test] s' branch; auto]).
  - (* What must hold before the loop must hold again after each turn. *)
    eapply cons_p; [intros s after; exact after|apply while_p|intros s [after test]; auto].
    eapply strengthen; [apply IH; assumption|intros s [after test] s' turn s'' rest; eauto].
Qed.

Theorem hoare_complete P S Q : core S = true -> valid P S Q -> hoare P S Q.
Proof.
  intros in_core holds%wlp_is_weakest.
  exact (strengthen _ _ _ _ (wlp_is_provable S in_core Q) holds).
Qed.

End Hoare.
