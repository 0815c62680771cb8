(* A compiler for expressions, correct whatever the values and operators are.

   Nothing is assumed of the operators, so the proof cannot hide a swap of operands behind
   commutativity. The definitions are those of src/languages/expr, except that the top of a stack is
   the head of a list here, and the end of a vector there. *)

From Coq Require Import List.
From Juicio Require Import generated.Expr.
Import ListNotations.

Section Compiler.

Context {num variable operator env : Type}.
Context (lookup : env -> variable -> num) (apply : operator -> num -> num -> num).

Local Notation expr := (expr num variable operator).
Local Notation evaluates := (evaluates num variable operator env lookup apply).

(** * The rules and their interpreter *)

Theorem interpreter_sound : evaluates_run_sound num variable operator env lookup apply.
Proof.
  intros G e; induction e as [n|x|e1 IH1 op e2 IH2]; intros answer ran; cbn in ran.
  - injection ran as <-; constructor.
  - injection ran as <-; constructor.
  - destruct (evaluates_run _ _ _ _ _ _ G e1), (evaluates_run _ _ _ _ _ _ G e2); try discriminate.
    injection ran as <-; constructor; auto.
Qed.

Theorem interpreter_complete : evaluates_run_complete num variable operator env lookup apply.
Proof.
  intros G e n derived; induction derived as [| |G e1 op e2 n1 n2 _ IH1 _ IH2]; cbn;
    rewrite ?IH1, ?IH2; reflexivity.
Qed.

(* A function has one result, so rules that agree with a function have one too. *)
Theorem evaluation_deterministic : evaluates_deterministic num variable operator env lookup apply.
Proof.
  intros G e n other first second; apply interpreter_complete in first, second; congruence.
Qed.

Theorem evaluation_total G e : exists n, evaluates G e n.
Proof. induction e as [n|x|e1 [n1 first] op e2 [n2 second]]; eexists; constructor; eassumption. Qed.

(** * The machine and the compiler *)

Inductive instr : Type :=
  | IConst (n : num)
  | ILoad (x : variable)
  | IApp (op : operator).

(* `None` if an operator lacks an operand. *)
Fixpoint execute (code : list instr) (G : env) (stack : list num) : option (list num) :=
  match code, stack with
  | [], _ => Some stack
  | IConst n :: rest, _ => execute rest G (n :: stack)
  | ILoad x :: rest, _ => execute rest G (lookup G x :: stack)
  | IApp op :: rest, n1 :: n2 :: below => execute rest G (apply op n1 n2 :: below)
  | IApp _ :: _, _ => None
  end.

(* The right operand goes first, so that the left one ends on top. *)
Fixpoint compile (e : expr) : list instr :=
  match e with
  | Const _ _ _ n => [IConst n]
  | Var _ _ _ x => [ILoad x]
  | App _ _ _ e1 op e2 => compile e2 ++ compile e1 ++ [IApp op]
  end.

Example right_operand_first n op x :
  compile (App _ _ _ (Const _ _ _ n) op (Var _ _ _ x)) = [ILoad x; IConst n; IApp op].
Proof. reflexivity. Qed.

(** * The append lemma *)

(* It holds of any code, compiled or not: if the first piece lacks an operand, so does the whole. *)
Theorem execute_append first second G stack :
  execute (first ++ second) G stack =
  match execute first G stack with Some between => execute second G between | None => None end.
Proof.
  revert stack; induction first as [|[n|x|op] rest IH]; intros stack; cbn; auto.
  destruct stack as [|n1 [|n2 below]]; auto.
Qed.

(** * Correctness *)

(* The left operand runs on top of the right one's value, so the induction is for any stack. *)
Lemma compile_pushes G e n :
  evaluates G e n -> forall stack, execute (compile e) G stack = Some (n :: stack).
Proof.
  induction 1 as [| |G e1 op e2 n1 n2 _ IH1 _ IH2]; intros stack; try reflexivity.
  cbn [compile]; rewrite execute_append, IH2, execute_append, IH1; reflexivity.
Qed.

Theorem compile_correct G e n stack :
  evaluates G e n <-> execute (compile e) G stack = Some (n :: stack).
Proof.
  split.
  - intros value; apply (compile_pushes _ _ _ value).
  - destruct (evaluation_total G e) as [actual value].
    rewrite (compile_pushes _ _ _ value); intros [= <-]; exact value.
Qed.

End Compiler.
