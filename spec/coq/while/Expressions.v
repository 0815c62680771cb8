(* What the value of an expression depends on.

   It depends on the variables that the expression mentions, and on no other. Putting an expression
   in the place of a variable is the same as putting its value in the state. And there always is a
   value, unless the expression divides. *)

From Coq Require Import ZArith List Bool.
From Juicio Require Import generated.While.
Import ListNotations.

(** * States *)

Notation state := (list Z) (only parsing).

Lemma lookup_state_cons n s x : lookup (state_cons n s) x = lookup (n :: s) x.
Proof. destruct n, s, x as [|[|x]]; reflexivity. Qed.

Lemma lookup_update s x n y : lookup (update s x n) y = if Nat.eqb x y then n else lookup s y.
Proof.
  revert s y; induction x as [|x IH]; intros s y; cbn [update]; rewrite lookup_state_cons.
  - destruct s, y as [|[|y]]; reflexivity.
  - destruct y as [|y]; [destruct s; reflexivity|].
    change (lookup (update (tl s) x n) y = if Nat.eqb x y then n else lookup s (S y)).
    rewrite IH. destruct s, y; reflexivity.
Qed.

Section Expressions.

Context {domain : Domain}.

(** * Free variables *)

Fixpoint afree (a : aexp) : list nat :=
  match a with
  | ANum _ => []
  | AId x => [x]
  | APlus a1 a2 | AMinus a1 a2 | AMult a1 a2 | ADiv a1 a2 | AMod a1 a2 => afree a1 ++ afree a2
  end.

Fixpoint bfree (b : bexp) : list nat :=
  match b with
  | BTrue | BFalse => []
  | BEq a1 a2 | BLe a1 a2 => afree a1 ++ afree a2
  | BNot b1 => bfree b1
  | BAnd b1 b2 => bfree b1 ++ bfree b2
  end.

Definition agree (xs : list nat) (s s' : state) : Prop :=
  forall x, In x xs -> lookup s x = lookup s' x.

Lemma agree_app xs ys s s' : agree (xs ++ ys) s s' -> agree xs s s' /\ agree ys s s'.
Proof. intros same; split; intros x found; apply same, in_or_app; auto. Qed.

Theorem free_variables_decide_value a s s' : agree (afree a) s s' -> aeval s a = aeval s' a.
Proof.
  induction a; cbn [aeval afree]; intros same;
    [reflexivity|rewrite same by (left; reflexivity); reflexivity|..];
    apply agree_app in same as []; rewrite IHa1, IHa2 by assumption; reflexivity.
Qed.

Theorem free_variables_decide_truth b s s' : agree (bfree b) s s' -> beval s b = beval s' b.
Proof.
  induction b as [| |a1 a2|a1 a2|b IH|b1 IH1 b2 IH2]; cbn [beval bfree]; intros same.
  1, 2: reflexivity.
  1, 2: apply agree_app in same as [first second];
    rewrite (free_variables_decide_value _ _ _ first), (free_variables_decide_value _ _ _ second);
    reflexivity.
  - rewrite IH by assumption; reflexivity.
  - apply agree_app in same as []; rewrite IH1, IH2 by assumption; reflexivity.
Qed.

(** * Substitution *)

Fixpoint asubst (a : aexp) (y : nat) (a0 : aexp) : aexp :=
  match a with
  | ANum n => ANum n
  | AId x => if Nat.eqb y x then a0 else AId x
  | APlus a1 a2 => APlus (asubst a1 y a0) (asubst a2 y a0)
  | AMinus a1 a2 => AMinus (asubst a1 y a0) (asubst a2 y a0)
  | AMult a1 a2 => AMult (asubst a1 y a0) (asubst a2 y a0)
  | ADiv a1 a2 => ADiv (asubst a1 y a0) (asubst a2 y a0)
  | AMod a1 a2 => AMod (asubst a1 y a0) (asubst a2 y a0)
  end.

Fixpoint bsubst (b : bexp) (y : nat) (a0 : aexp) : bexp :=
  match b with
  | BTrue | BFalse => b
  | BEq a1 a2 => BEq (asubst a1 y a0) (asubst a2 y a0)
  | BLe a1 a2 => BLe (asubst a1 y a0) (asubst a2 y a0)
  | BNot b1 => BNot (bsubst b1 y a0)
  | BAnd b1 b2 => BAnd (bsubst b1 y a0) (bsubst b2 y a0)
  end.

Theorem value_of_substitution a y a0 s n :
  aeval s a0 = Some n -> aeval s (asubst a y a0) = aeval (update s y n) a.
Proof.
  intros value; induction a as [|x| | | | |]; cbn [aeval asubst]; rewrite ?IHa1, ?IHa2; trivial.
  rewrite lookup_update; destruct (Nat.eqb y x); trivial.
Qed.

Theorem truth_of_substitution b y a0 s n :
  aeval s a0 = Some n -> beval s (bsubst b y a0) = beval (update s y n) b.
Proof.
  intros value; induction b; cbn [beval bsubst];
    rewrite ?(value_of_substitution _ _ _ _ _ value), ?IHb, ?IHb1, ?IHb2; reflexivity.
Qed.

(** * Division *)

Fixpoint adivides (a : aexp) : bool :=
  match a with
  | ANum _ | AId _ => false
  | APlus a1 a2 | AMinus a1 a2 | AMult a1 a2 => adivides a1 || adivides a2
  | ADiv _ _ | AMod _ _ => true
  end.

Fixpoint bdivides (b : bexp) : bool :=
  match b with
  | BTrue | BFalse => false
  | BEq a1 a2 | BLe a1 a2 => adivides a1 || adivides a2
  | BNot b1 => bdivides b1
  | BAnd b1 b2 => bdivides b1 || bdivides b2
  end.

Lemma value_without_division a s : adivides a = false -> exists n, aeval s a = Some n.
Proof.
  induction a; cbn; intros plain; try discriminate; eauto;
    apply orb_false_elim in plain as [[n1 ->]%IHa1 [n2 ->]%IHa2]; eauto.
Qed.

Lemma truth_without_division b s : bdivides b = false -> exists t, beval s b = Some t.
Proof.
  induction b as [| |a1 a2|a1 a2|b IH|b1 IH1 b2 IH2]; cbn; intros plain; eauto.
  1, 2: apply orb_false_elim in plain as [first second];
    destruct (value_without_division a1 s first) as [n1 ->];
    destruct (value_without_division a2 s second) as [n2 ->]; eauto.
  - destruct IH as [t ->]; cbn; eauto.
  - apply orb_false_elim in plain as []; destruct IH1 as [[|] ->]; eauto.
Qed.

End Expressions.
