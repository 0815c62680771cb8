(* Few theorems hold of all of WHILE. These are the three parts of it that they are about, each
   inside the one before. A step never leaves any of them. *)

From Coq Require Import ZArith Bool.
From Juicio Require Import generated.While.

(* What the natural semantics can express: all but `par`. *)
Fixpoint sequential (S : stm) : bool :=
  match S with
  | Assign _ _ | Skip | Abort => true
  | Comp S1 S2 | If _ S1 S2 | Or S1 S2 => sequential S1 && sequential S2
  | While _ S1 => sequential S1
  | Par _ _ => false
  end.

(* What makes no choice: neither `par` nor `or`. *)
Fixpoint deterministic (S : stm) : bool :=
  match S with
  | Assign _ _ | Skip | Abort => true
  | Comp S1 S2 | If _ S1 S2 => deterministic S1 && deterministic S2
  | While _ S1 => deterministic S1
  | Or _ _ | Par _ _ => false
  end.

(* What AM and Hoare logic cover: not `abort` either. *)
Fixpoint core (S : stm) : bool :=
  match S with
  | Assign _ _ | Skip => true
  | Comp S1 S2 | If _ S1 S2 => core S1 && core S2
  | While _ S1 => core S1
  | Abort | Or _ _ | Par _ _ => false
  end.

(* From a statement being in a fragment, concludes that its parts are. *)
Ltac in_parts :=
  cbn [sequential deterministic core] in *; try discriminate;
  repeat match goal with both : _ && _ = true |- _ => apply andb_prop in both as [? ?] end.

Lemma core_is_deterministic S : core S = true -> deterministic S = true.
Proof. induction S; intros; in_parts; auto using andb_true_intro. Qed.

Lemma deterministic_is_sequential S : deterministic S = true -> sequential S = true.
Proof. induction S; intros; in_parts; auto using andb_true_intro. Qed.

Lemma core_is_sequential S : core S = true -> sequential S = true.
Proof. auto using core_is_deterministic, deterministic_is_sequential. Qed.

(* What is left to run is in the fragment. *)
Definition within (fragment : stm -> bool) (g : config) : Prop :=
  match g with Running S1 _ => fragment S1 = true | Final _ => True end.

Section Steps.

Context {domain : Domain}.

Lemma stays_sequential g g' : sos g g' -> within sequential g -> within sequential g'.
Proof. induction 1; cbn in *; rewrite ?andb_true_iff; intuition discriminate. Qed.

Lemma stays_deterministic g g' : sos g g' -> within deterministic g -> within deterministic g'.
Proof. induction 1; cbn in *; rewrite ?andb_true_iff; intuition discriminate. Qed.

Lemma stays_core g g' : sos g g' -> within core g -> within core g'.
Proof. induction 1; cbn in *; rewrite ?andb_true_iff; intuition discriminate. Qed.

End Steps.
