(* Liveness: a variable is live at a point if its value there can still matter.

   The analysis goes backwards, from the variables that are live after a command to those that
   are live before it. It is the strong kind: an assignment to a dead variable reads nothing, so
   a variable that only feeds itself is dead.

   This chapter shows that the sets are the least solution of their equations. DeadCode.v shows
   what they mean for a run. *)

From Coq Require Import ZArith List Sorted.
From Juicio Require Import generated.Imp imp.VariableSets.
Import ListNotations.

(** * The analysis *)

Fixpoint aexp_reads (a : aexp) : list nat :=
  match a with
  | ANum _ => []
  | AId x => [x]
  | APlus a1 a2 | AMinus a1 a2 | AMult a1 a2 | ADiv a1 a2 | AMod a1 a2 =>
    union (aexp_reads a1) (aexp_reads a2)
  end.

Fixpoint bexp_reads (b : bexp) : list nat :=
  match b with
  | BTrue | BFalse => []
  | BEq a1 a2 | BLe a1 a2 => union (aexp_reads a1) (aexp_reads a2)
  | BNot b => bexp_reads b
  | BAnd b1 b2 => union (bexp_reads b1) (bexp_reads b2)
  end.

Fixpoint com_reads (c : com) : list nat :=
  match c with
  | CSkip => []
  | CAsgn _ a => aexp_reads a
  | CSeq c1 c2 => union (com_reads c1) (com_reads c2)
  | CIf b c1 c2 => union (bexp_reads b) (union (com_reads c1) (com_reads c2))
  | CWhile b c => union (bexp_reads b) (com_reads c)
  end.

(* [live c L] is what is live before [c], when [L] is live after it. The head of a loop comes
   both before the body and after it, so its set is found by iterating. Only a variable that the
   body reads can be added, so one round for each of those is enough. *)
Fixpoint live (c : com) (L : list nat) : list nat :=
  match c with
  | CSkip => L
  | CAsgn x a => if member x L then union (aexp_reads a) (without x L) else L
  | CSeq c1 c2 => live c1 (live c2 L)
  | CIf b c1 c2 => union (bexp_reads b) (union (live c1 L) (live c2 L))
  | CWhile b c => saturate (live c) (length (com_reads c)) (union (bexp_reads b) L)
  end.

(* The same set in its one sorted form, however [L] was written. *)
Definition live_in (c : com) (L : list nat) : list nat := set_of (live c L).

Lemma in_live_in x c L : In x (live_in c L) <-> In x (live c L).
Proof. apply in_set_of. Qed.

Theorem live_in_sorted c L : StronglySorted lt (live_in c L).
Proof. apply set_of_sorted. Qed.

(** * Examples *)

Module LivenessExamples.

Definition X := 0.
Definition Y := 1.
Definition W := 2.
Definition N := 3.

(* while 1 <= N do X := Y; Y := W; W := W + 1; N := N - 1 end *)
Definition relay : com :=
  CWhile (BLe (ANum 1) (AId N))
    (CSeq (CAsgn X (AId Y))
    (CSeq (CAsgn Y (AId W))
    (CSeq (CAsgn W (APlus (AId W) (ANum 1)))
          (CAsgn N (AMinus (AId N) (ANum 1)))))).

(* W takes two turns of the loop to reach X, and the analysis takes two rounds to find it. *)
Example every_link_is_found : live_in relay [X] = [X; Y; W; N].
Proof. reflexivity. Qed.

(* Y and W are read, but only for the sake of variables that nobody wants. *)
Example only_the_counter_matters : live_in relay [] = [N].
Proof. reflexivity. Qed.

End LivenessExamples.

(** * The set of a loop is a fixed point *)

Lemma live_is_read_or_live_after c L x : In x (live c L) -> In x (com_reads c) \/ In x L.
Proof.
  revert L x; induction c as [|y a|c1 IH1 c2 IH2|b c1 IH1 c2 IH2|b c IH]; intros L x;
    cbn [live com_reads]; rewrite ?in_union.
  - auto.
  - destruct (member y L); rewrite ?in_union, ?in_without; tauto.
  - intros [read|[read|after]%IH2]%IH1; auto.
  - specialize (IH1 L x); specialize (IH2 L x); tauto.
  - intros inside.
    apply saturate_within with (C := union (com_reads c) (union (bexp_reads b) L)) in inside.
    + rewrite !in_union in inside; tauto.
    + intros B within z [read|after]%IH; [apply in_union|]; auto.
    + intros z start; apply in_union; auto.
Qed.

(* What a set must hold to be right at the head of [while b do c end], with [L] live after. *)
Definition covers_loop (b : bexp) (c : com) (L head : list nat) : Prop :=
  incl (bexp_reads b) head /\ incl L head /\ incl (live c head) head.

Theorem live_covers_loop b c L : covers_loop b c L (live (CWhile b c) L).
Proof.
  apply and_assoc; split; cbn [live].
  - apply incl_union, saturate_grows.
  - apply saturate_closed with (missing := com_reads c); [|reflexivity].
    intros B _ x inside; now apply in_app_iff, live_is_read_or_live_after.
Qed.

(** * It is the least one *)

Theorem live_monotone c L M : incl L M -> incl (live c L) (live c M).
Proof.
  revert L M; induction c as [|y a|c1 IH1 c2 IH2|b c1 IH1 c2 IH2|b c IH]; intros L M smaller.
  - assumption.
  - intros x; cbn [live]; pose proof (smaller x); pose proof (smaller y).
    destruct (member_spec y L), (member_spec y M); rewrite ?in_union, ?in_without;
      intuition congruence.
  - apply IH1, IH2, smaller.
  - intros x; cbn [live]; rewrite !in_union.
    specialize (IH1 L M smaller x); specialize (IH2 L M smaller x); tauto.
  - destruct (live_covers_loop b c M) as (test & after & body).
    apply saturate_within; [|apply incl_union]; eauto using incl_tran.
Qed.

(* Any set that covers the loop would be safe. The least one finds the most dead code, and is
   the same for every implementation, in whatever order it works. *)
Theorem live_is_least b c L head : covers_loop b c L head -> incl (live (CWhile b c) L) head.
Proof.
  intros (test & after & body); apply saturate_within.
  - intros B within; exact (incl_tran (live_monotone c _ _ within) body).
  - now apply incl_union.
Qed.

(* The three inclusions leave nothing to spare: the set satisfies the equation of the loop. *)
Corollary live_loop_equation b c L x :
  let head := live (CWhile b c) L in
  In x head <-> In x (bexp_reads b) \/ In x L \/ In x (live c head).
Proof.
  intros head; destruct (live_covers_loop b c L) as (test & after & body).
  split; [|intuition]. rewrite <- !in_union; apply live_is_least.
  repeat split; intros z inside; rewrite !in_union; auto.
  right; right; revert z inside; apply live_monotone; now rewrite !incl_union.
Qed.
