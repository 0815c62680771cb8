(* The compiler from the core of WHILE to AM, and what the code of an expression does.

   The right operand is compiled first, so that the left one is on top of the stack. That order
   would be wrong for `x <> 0 && 1 / x = 1`, whose right side must not run if `x` is 0. So where the
   right side of `&&` divides, the code tests the left side and then branches. *)

From Coq Require Import ZArith List.
From Juicio Require Import generated.While while.Expressions while.Fragments while.Machine.
Import ListNotations.

Fixpoint arithmetic_code (a : aexp) : list instr :=
  match a with
  | ANum n => [PushInstr n]
  | AId x => [FetchInstr x]
  | APlus a1 a2 => arithmetic_code a2 ++ arithmetic_code a1 ++ [AddInstr]
  | AMinus a1 a2 => arithmetic_code a2 ++ arithmetic_code a1 ++ [SubInstr]
  | AMult a1 a2 => arithmetic_code a2 ++ arithmetic_code a1 ++ [MultInstr]
  | ADiv a1 a2 => arithmetic_code a2 ++ arithmetic_code a1 ++ [DivInstr]
  | AMod a1 a2 => arithmetic_code a2 ++ arithmetic_code a1 ++ [ModInstr]
  end.

Fixpoint test_code (b : bexp) : list instr :=
  match b with
  | BTrue => [PushTrueInstr]
  | BFalse => [PushFalseInstr]
  | BEq a1 a2 => arithmetic_code a2 ++ arithmetic_code a1 ++ [EqInstr]
  | BLe a1 a2 => arithmetic_code a2 ++ arithmetic_code a1 ++ [LeInstr]
  | BNot b1 => test_code b1 ++ [NegInstr]
  | BAnd b1 b2 =>
    if bdivides b2 then test_code b1 ++ [BranchInstr (test_code b2) [PushFalseInstr]]
    else test_code b2 ++ test_code b1 ++ [AndInstr]
  end.

Fixpoint statement_code (S : stm) : list instr :=
  match S with
  | Assign x a => arithmetic_code a ++ [StoreInstr x]
  | Skip => [NoopInstr]
  | Comp S1 S2 => statement_code S1 ++ statement_code S2
  | If b S1 S2 => test_code b ++ [BranchInstr (statement_code S1) (statement_code S2)]
  | While b S1 => [LoopInstr (test_code b) (statement_code S1)]
  | Abort | Or _ _ | Par _ _ => [] (* `compile` refuses these. *)
  end.

Definition compile (S : stm) : option (list instr) :=
  if core S then Some (statement_code S) else None.

Example decrement_code :
  compile (Assign 0 (AMinus (AId 0) (ANum 1))) =
  Some [PushInstr 1; FetchInstr 0; SubInstr; StoreInstr 0].
Proof. reflexivity. Qed.

Section Expressions.

Context {domain : Domain}.

Local Hint Constructors am am_steps : core.

(* From `M` the machine comes to the code `c` with the value on top of `e`, where `push` is
   `StackNumber` or `StackTruth`. If there is no value, it gets stuck. *)
Definition delivers {A} (push : A -> stack -> stack) (value : option A) M c e s : Prop :=
  match value with
  | Some v => am_steps M (Machine c (push v e) s)
  | None => am_gets_stuck M
  end.

(* The code does so before any other code, and on any stack. *)
Definition computes {A} (push : A -> stack -> stack) (value : option A) code s : Prop :=
  forall c e, delivers push value (Machine (code ++ c) e s) c e s.

Lemma delivers_later {A} push (value : option A) M M' c e s :
  am_steps M M' -> delivers push value M' c e s -> delivers push value M c e s.
Proof. destruct value; cbn; eauto using am_steps_trans, stuck_later. Qed.

(* Code that starts with an operand: either that is stuck, or the rest goes on with its value. *)
Lemma operand_first {A B} push (operand : option A) code push' (value : option B) rest c e e' s :
  computes push operand code s ->
  match operand with
  | Some v => delivers push' value (Machine (rest ++ c) (push v e') s) c e s
  | None => value = None
  end ->
  delivers push' value (Machine ((code ++ rest) ++ c) e' s) c e s.
Proof.
  intros first second; rewrite <- app_assoc; specialize (first (rest ++ c) e').
  destruct operand; [exact (delivers_later _ _ _ _ _ _ _ first second)|subst; exact first].
Qed.

Lemma operation_computes {A} push (operate : Z -> Z -> option A) i v1 v2 code1 code2 s :
  computes StackNumber v1 code1 s -> computes StackNumber v2 code2 s ->
  (forall n1 n2 c e,
    delivers push (operate n1 n2) (Machine (i :: c) (StackNumber n1 (StackNumber n2 e)) s) c e s) ->
  computes push (match v1, v2 with Some n1, Some n2 => operate n1 n2 | _, _ => None end)
    (code2 ++ code1 ++ [i]) s.
Proof.
  intros first second operator c e.
  eapply operand_first; [exact second|]; destruct v2; [|destruct v1; reflexivity].
  eapply operand_first; [exact first|]; destruct v1; [apply operator|reflexivity].
Qed.

Theorem arithmetic_code_correct a s : computes StackNumber (aeval s a) (arithmetic_code a) s.
Proof.
  induction a; cbn [aeval arithmetic_code].
  1, 2: intros c e; cbn; eauto.
  all: apply operation_computes; trivial; intros n1 n2 c e.
  1-3: cbn; eauto.
  all: destruct (nonzero n2) eqn:divisor; cbn; [eauto|apply stuck_here; inversion 1; congruence].
Qed.

Theorem test_code_correct b s : computes StackTruth (beval s b) (test_code b) s.
Proof.
  induction b as [| |a1 a2|a1 a2|b IH|b1 IH1 b2 IH2]; cbn [beval test_code].
  1, 2: intros c e; cbn; eauto.
  1, 2: apply operation_computes; try apply arithmetic_code_correct; cbn; eauto.
  - intros c e; eapply operand_first; [exact IH|]; destruct (beval s b); cbn; eauto.
  - intros c e; destruct (bdivides b2) eqn:division.
    + eapply operand_first; [exact IH1|]; destruct (beval s b1) as [[|]|]; [..|reflexivity].
      * eapply delivers_later; [|apply IH2]; cbn; eauto.
      * eapply am_steps_star_step; [apply branch_ff_am|cbn; eauto].
    + (* The right side runs even if the left is false, but it has a value, so no harm is done. *)
      destruct (truth_without_division b2 s division) as [t value]; rewrite value in *.
      eapply operand_first; [exact IH2|]; cbn beta iota.
      eapply operand_first; [exact IH1|]; destruct (beval s b1) as [[|]|]; [..|reflexivity];
        apply advances_steps, advances_once, and_am.
Qed.

End Expressions.
