(* What the proofs need to know about states. *)

From Coq Require Import ZArith List.
From Juicio Require Import generated.Imp.

Lemma lookup_state_cons n s x : lookup (state_cons n s) x = lookup (n :: s) x.
Proof. destruct n, s, x as [|[|x]]; reflexivity. Qed.

Lemma lookup_update s x n y :
  lookup (update s x n) y = if Nat.eqb x y then n else lookup s y.
Proof.
  revert s y; induction x as [|x IH]; intros s y; cbn [update]; rewrite lookup_state_cons.
  - destruct s, y as [|[|y]]; reflexivity.
  - destruct y as [|y]; [destruct s; reflexivity|].
    change (lookup (update (tl s) x n) y = if Nat.eqb x y then n else lookup s (S y)).
    rewrite IH. destruct s, y; reflexivity.
Qed.
