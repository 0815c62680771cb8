(* The whole compiler: dead-code elimination, then register allocation, then code.

   Each stage has its theorems, and they compose if one stage leaves what the next one needs. The
   only gap is on entry. The registers are loaded with the variables that are live in the source,
   and the allocation is checked against the program without its dead code. *)

From Coq Require Import ZArith List.
From Juicio Require Import generated.Imp imp.Stuck imp.Machine imp.Compiler imp.CompilerConverse.
From Juicio Require Import imp.VariableSets imp.Liveness imp.DeadCode.
From Juicio Require Import imp.Allocation imp.AllocationSoundness imp.PassConverse.
Import ListNotations.

Definition optimise (c : com) (L : list nat) (m : mapping) : com :=
  rename (eliminate_dead_code c L) L m.

(* `Y := X; W := 1`, where only Y is wanted and shares the register of X: nothing is left to do. *)
Example nothing_left :
  compile (optimise (CSeq (CAsgn 1 (AId 0)) (CAsgn 2 (ANum 1))) [1] [(1, 0)]) = [Ihalt].
Proof. reflexivity. Qed.

(* Removing dead code makes no variable live, which closes the gap. *)
Lemma dead_code_needs_no_more c : forall L M,
  incl M L -> incl (live (eliminate_dead_code c L) M) (live c L).
Proof.
  induction c as [|x a|c1 IH1 c2 IH2|b c1 IH1 c2 IH2|b c IH]; intros L M smaller;
    cbn [eliminate_dead_code].
  - exact smaller.
  - destruct (member x L) eqn:wanted; [apply live_monotone, smaller|].
    cbn [live]; rewrite wanted; exact smaller.
  - apply IH1, IH2, smaller.
  - intros x; cbn [live]; rewrite !in_union.
    specialize (IH1 L M smaller x); specialize (IH2 L M smaller x); tauto.
  - destruct (live_covers_loop b c L) as (test & after & body).
    apply live_is_least; repeat split; eauto using incl_tran, incl_refl.
Qed.

Section Pipeline.

Context {domain : Domain}.
Context (c : com) (L : list nat) (m : mapping) (s t : list Z).
Hypothesis valid : validate_allocation (eliminate_dead_code c L) L m = true.
Hypothesis loaded : holds m (live_in c L) s t.

Lemma optimised_follows : follows (holds m L) c s (optimise c L m) t.
Proof.
  destruct (dead_code_follows c L s s) as [cleaned_ends cleaned_pace]; [easy|].
  destruct (allocation_follows _ L m s t valid) as [renamed_ends renamed_pace].
  { revert loaded; apply holds_incl; intros x; rewrite !in_live_in.
    apply dead_code_needs_no_more, incl_refl. }
  split; [|auto].
  intros s' (between & (t' & ends & held)%renamed_ends & same)%cleaned_ends.
  exists t'; split; [exact ends|]; intros x wanted; rewrite held, same; auto.
Qed.

Theorem pipeline_preserves_termination s' :
  ceval c s s' -> exists t', machine_terminates (compile (optimise c L m)) t t' /\ holds m L s' t'.
Proof.
  intros (t' & ends%compile_terminates_iff & held)%optimised_follows; exists t'; auto.
Qed.

Theorem pipeline_reflects_termination t' :
  ~ gets_stuck c s -> machine_terminates (compile (optimise c L m)) t t' ->
  exists s', ceval c s s' /\ holds m L s' t'.
Proof. rewrite <- compile_terminates_iff; apply follows_back, optimised_follows. Qed.

Theorem pipeline_infinite_steps_iff :
  ~ gets_stuck c s -> cstepsinf c s <-> transitionsinf (compile (optimise c L m)) 0 [] t.
Proof. rewrite <- compile_infinite_steps_iff; exact (follows_forever_iff optimised_follows). Qed.

End Pipeline.
