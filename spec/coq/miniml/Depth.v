(* The fuel that the interpreter needs is exactly the height of the derivation.

   Interpreter.v shows that some fuel is enough. To say how much, a derivation must have a height,
   and Coq cannot compute a number from a proof. So this chapter repeats the rules of [eval] with
   the height written in, and shows that they derive the same values. *)

From Coq Require Import ZArith List Lia.
From Juicio Require Import generated.MiniML miniml.Fuel.

Section Depth.

Context {domain : Domain}.

Inductive eval_at : nat -> env -> exp -> value -> Prop :=
  | H_Num G n : eval_at 1 G (Num n) (Constant (KNum n))
  | H_Bool G t : eval_at 1 G (Bool t) (Constant (KBool t))
  | H_Var G x v : bound G x = Some v -> eval_at 1 G (Var x) v
  | H_Op h1 h2 G e1 op e2 k n1 n2 :
      eval_at h1 G e1 (Constant (KNum n1)) -> eval_at h2 G e2 (Constant (KNum n2)) ->
      operates op n1 n2 = Some k ->
      eval_at (S (max h1 h2)) G (Op e1 op e2) (Constant k)
  | H_Let h1 h2 G x e1 e2 v v1 :
      eval_at h1 G e1 v1 -> eval_at h2 (EnvCons x v1 G) e2 v ->
      eval_at (S (max h1 h2)) G (Let x e1 e2) v
  | H_IfTrue h1 h2 G e1 e2 e3 v :
      eval_at h1 G e1 (Constant (KBool true)) -> eval_at h2 G e2 v ->
      eval_at (S (max h1 h2)) G (If e1 e2 e3) v
  | H_IfFalse h1 h3 G e1 e2 e3 v :
      eval_at h1 G e1 (Constant (KBool false)) -> eval_at h3 G e3 v ->
      eval_at (S (max h1 h3)) G (If e1 e2 e3) v
  | H_Fun G x e : eval_at 1 G (Fun x e) (Clos x e G)
  | H_Mu G f x e : eval_at 1 G (Mu f x e) (ClosRec f x e G)
  | H_App h1 h2 h G e1 e2 v x e G1 v2 :
      eval_at h1 G e1 (Clos x e G1) -> eval_at h2 G e2 v2 -> eval_at h (EnvCons x v2 G1) e v ->
      eval_at (S (max h1 (max h2 h))) G (App e1 e2) v
  | H_AppRec h1 h2 h G e1 e2 v f x e G1 v2 :
      eval_at h1 G e1 (ClosRec f x e G1) -> eval_at h2 G e2 v2 ->
      eval_at h (EnvCons x v2 (EnvCons f (ClosRec f x e G1) G1)) e v ->
      eval_at (S (max h1 (max h2 h))) G (App e1 e2) v.

(* (1 + 2) + 3 has five rules, and its longest branch has three. *)
Example three_rules_high :
  eval_at 3 EnvNil (Op (Op (Num 1) OpAdd (Num 2)) OpAdd (Num 3)) (Constant (KNum 6)).
Proof. eapply (H_Op 2 1); [eapply (H_Op 1 1) | |]; constructor. Qed.

Theorem every_derivation_has_a_height G e v : eval G e v <-> exists h, eval_at h G e v.
Proof.
  split.
  - induction 1; repeat match goal with IH : exists _, _ |- _ => destruct IH end;
      eexists; solve [econstructor; eassumption].
  - intros [h derived]; induction derived; solve [econstructor; eassumption].
Qed.

Lemma max_fits h1 h2 fuel : (max h1 h2 <=? fuel) = ((h1 <=? fuel) && (h2 <=? fuel))%bool.
Proof.
  destruct (Nat.leb_spec (max h1 h2) fuel), (Nat.leb_spec h1 fuel), (Nat.leb_spec h2 fuel);
    trivial; lia.
Qed.

Theorem fuel_is_height h G e v :
  eval_at h G e v -> forall fuel, eval_run fuel G e = if h <=? fuel then Done v else Timeout.
Proof.
  induction 1; intros [| fuel]; try reflexivity; cbn [Nat.leb]; rewrite ?max_fits;
    (* Each premise has enough fuel, or times out. *)
    repeat match goal with IH : forall fuel, _ = if ?h <=? fuel then _ else _ |- _ =>
      specialize (IH fuel); destruct (h <=? fuel)
    end;
    cbn [eval_run]; now replay.
Qed.

End Depth.
