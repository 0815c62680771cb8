(* Three Mini-ML programs that the other chapters use as examples, one for each thing a
   program can do: end with a value, run forever, or get stuck. *)

From Coq Require Import ZArith List.
From Juicio Require Import generated.MiniML.

(* Variables are numbers. These names keep the programs readable. *)
Definition var_f := 0.
Definition var_x := 1.

(* mu f. fun x. if x = 0 then 1 else x * f (x - 1) *)
Definition factorial : exp :=
  Mu var_f var_x
    (If (Op (Var var_x) OpEq (Num 0))
        (Num 1)
        (Op (Var var_x) OpMul (App (Var var_f) (Op (Var var_x) OpSub (Num 1))))).

(* (mu f. fun x. f x) 0 *)
Definition loop : exp := App (Mu var_f var_x (App (Var var_f) (Var var_x))) (Num 0).

(* true + loop *)
Definition mistyped : exp := Op (Bool true) OpAdd loop.

Section Samples.

Context {domain : Domain}.

Example factorial_of_0 : eval EnvNil (App factorial (Num 0)) (Constant (KNum 1)).
Proof.
  eapply eval_E_AppRec; [constructor | constructor |].
  apply eval_E_IfTrue; [| constructor].
  apply eval_E_Op with (n1 := 0%Z) (n2 := 0%Z); repeat constructor.
Qed.

(* The body calls itself in the very same environment, so its derivation is a cycle. *)
Example loop_diverges : evalinf EnvNil loop.
Proof.
  eapply evalinf_Einf_AppFRec; [constructor | constructor |].
  cofix again.
  eapply evalinf_Einf_AppFRec; [now constructor | now constructor | exact again].
Qed.

(* The left operand must be a number before the right one runs, so the loop never starts. *)
Example mistyped_is_stuck : (forall v, ~ eval EnvNil mistyped v) /\ ~ evalinf EnvNil mistyped.
Proof.
  split; [intros v run | intros run]; inversion run;
    match goal with operand : context [Bool true] |- _ => solve [inversion operand] end.
Qed.

End Samples.
