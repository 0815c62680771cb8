(* The compiler from IMP to the stack machine.

   Expressions become postfix code and tests become jumps, so no boolean is ever pushed. The code
   is that of src/languages/imp/compile, instruction for instruction. That one patches a jump once
   its target is known. This one measures the code to be jumped over, which is slower but gives
   equations to reason with. Neither depends on the domain of numbers. *)

From Coq Require Import ZArith List Lia.
From Juicio Require Import generated.Imp.
Import ListNotations.

(* Pushes the value of an expression. *)
Fixpoint expression_code (a : aexp) : list instr :=
  match a with
  | ANum n => [Iconst n]
  | AId x => [Ivar x]
  | APlus a1 a2 => expression_code a1 ++ expression_code a2 ++ [Iadd]
  | AMinus a1 a2 => expression_code a1 ++ expression_code a2 ++ [Isub]
  | AMult a1 a2 => expression_code a1 ++ expression_code a2 ++ [Imul]
  | ADiv a1 a2 => expression_code a1 ++ expression_code a2 ++ [Idiv]
  | AMod a1 a2 => expression_code a1 ++ expression_code a2 ++ [Imod]
  end.

(* Jumps `offset` past its own end if the test is `jump_if`, and otherwise falls through. *)
Fixpoint test_code (b : bexp) (jump_if : bool) (offset : nat) : list instr :=
  match b with
  | BTrue => if jump_if then [Ibranch_forward offset] else []
  | BFalse => if jump_if then [] else [Ibranch_forward offset]
  | BEq a1 a2 =>
      expression_code a1 ++ expression_code a2 ++ [if jump_if then Ibeq offset else Ibne offset]
  | BLe a1 a2 =>
      expression_code a1 ++ expression_code a2 ++ [if jump_if then Ible offset else Ibgt offset]
  | BNot inner => test_code inner (negb jump_if) offset
  | BAnd b1 b2 =>
      (* A false left side settles the matter, so it goes where a false right side would. *)
      let second := test_code b2 jump_if offset in
      test_code b1 false (length second + if jump_if then 0 else offset) ++ second
  end.

(* Runs a command and falls off its own end, with the stack as it was. *)
Fixpoint command_code (c : com) : list instr :=
  match c with
  | CSkip => []
  | CAsgn x a => expression_code a ++ [Isetvar x]
  | CSeq c1 c2 => command_code c1 ++ command_code c2
  | CIf b c1 c2 =>
      let if_true := command_code c1 in
      let if_false := command_code c2 in
      test_code b false (length if_true + 1)
        ++ if_true ++ [Ibranch_forward (length if_false)] ++ if_false
  | CWhile b c =>
      let body := command_code c in
      let test := test_code b false (length body + 1) in
      test ++ body ++ [Ibranch_backward (length test + length body + 1)]
  end.

Definition compile (c : com) : list instr := command_code c ++ [Ihalt].

(* `while 1 <= X do X := X - 1 end`. Offsets count from the instruction after the jump. *)
Example counting_down :
  compile (CWhile (BLe (ANum 1) (AId 0)) (CAsgn 0 (AMinus (AId 0) (ANum 1)))) =
  [Iconst 1; Ivar 0; Ibgt 5; Ivar 0; Iconst 1; Isub; Isetvar 0; Ibranch_backward 8; Ihalt].
Proof. reflexivity. Qed.

(** * Where a piece of code is *)

(* The code of a part runs inside the code of the whole, so the proofs about this compiler speak
   of any `C` that holds the piece, from position `pc` on. *)
Fixpoint placed (C : list instr) (pc : nat) (piece : list instr) : Prop :=
  match piece with
  | [] => True
  | first :: rest => nth_error C pc = Some first /\ placed C (pc + 1) rest
  end.

Lemma placed_app C pc front back :
  placed C pc (front ++ back) -> placed C pc front /\ placed C (pc + length front) back.
Proof.
  revert pc; induction front as [|first front IH]; intros pc; cbn.
  - rewrite Nat.add_0_r; auto.
  - replace (pc + S (length front)) with (pc + 1 + length front) by lia.
    intros [fetched rest]; destruct (IH _ rest); auto.
Qed.

Lemma placed_after before piece : placed (before ++ piece) (length before) piece.
Proof.
  revert before; induction piece as [|first rest IH]; intros before; split.
  - rewrite nth_error_app2, Nat.sub_diag by lia; reflexivity.
  - specialize (IH (before ++ [first])); rewrite <- app_assoc, app_length in IH; exact IH.
Qed.

Lemma placed_program c :
  placed (compile c) 0 (command_code c) /\
  nth_error (compile c) (length (command_code c)) = Some Ihalt.
Proof. destruct (placed_app _ _ _ _ (placed_after [] (compile c))) as [code [halt _]]; auto. Qed.

(* Turns the place of a piece into the places of its parts. *)
Ltac locate_parts :=
  repeat match goal with
  | whole : placed _ _ (_ ++ _) |- _ => apply placed_app in whole as [? ?]
  | whole : placed _ _ (_ :: _) |- _ => destruct whole as [? ?]
  end.
