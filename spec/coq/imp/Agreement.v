(* An expression depends only on the variables that it reads.

   The passes need this only of expressions that have a value (`aeval_agree`, `aeval_renamed`).
   Said of the interpreter, it also covers those that have none: a division by zero in one state
   is a division by zero in the other. *)

From Coq Require Import ZArith List.
From Juicio Require Import generated.Imp imp.VariableSets imp.Liveness imp.DeadCode.
From Juicio Require Import imp.Allocation imp.AllocationSoundness.
Import ListNotations.

Section Agreement.

Context {domain : Domain}.

(* `1 / X` is stuck where X is 0, whatever Y is. *)
Example stuck_in_both y : aevalR_run (ADiv (ANum 1) (AId 0)) [0%Z; y] = Stuck.
Proof. reflexivity. Qed.

Theorem expression_renamed m a s t :
  holds m (aexp_reads a) s t -> aevalR_run (rename_aexp m a) t = aevalR_run a s.
Proof.
  induction a; cbn [aexp_reads]; rewrite ?holds_union; intros held; cbn.
  3-7: rewrite IHa1, IHa2 by apply held.
  2: rewrite held by now left.
  all: reflexivity.
Qed.

Theorem test_renamed m b s t :
  holds m (bexp_reads b) s t -> bevalR_run (rename_bexp m b) t = bevalR_run b s.
Proof.
  induction b; cbn [bexp_reads]; rewrite ?holds_union; intros held; cbn.
  3, 4: rewrite !(expression_renamed m _ s t) by apply held.
  5: rewrite IHb by apply held.
  6: rewrite IHb1, IHb2 by apply held.
  all: reflexivity.
Qed.

(* The empty mapping renames nothing, and under it `holds` is `agree`. *)
Lemma expression_not_renamed a : rename_aexp [] a = a.
Proof. induction a; cbn; congruence. Qed.

Lemma test_not_renamed b : rename_bexp [] b = b.
Proof. induction b; cbn; rewrite ?expression_not_renamed; congruence. Qed.

Corollary expression_agrees a s t : agree (aexp_reads a) s t -> aevalR_run a t = aevalR_run a s.
Proof.
  intros same; rewrite <- (expression_renamed [] a s t same), expression_not_renamed; auto.
Qed.

Corollary test_agrees b s t : agree (bexp_reads b) s t -> bevalR_run b t = bevalR_run b s.
Proof. intros same; rewrite <- (test_renamed [] b s t same), test_not_renamed; auto. Qed.

End Agreement.
