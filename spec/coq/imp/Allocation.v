(* Register allocation: variables may share a register if they are not needed at the same time.

   Finding a good allocation takes heuristics, and checking one does not. So no allocator is
   defined here, only the program that an allocation gives and a validator for allocations.
   AllocationSoundness.v proves that whatever the validator accepts is right. *)

From Coq Require Import ZArith Bool List.
From Juicio Require Import generated.Imp imp.VariableSets imp.Liveness.
Import ListNotations.

(** * Renaming *)

(* Pairs of a variable and its register. A register is just another variable. *)
Definition mapping : Type := list (nat * nat).

(* A variable that is left out keeps its name, and the last pair for a variable wins. *)
Definition register (m : mapping) (x : nat) : nat :=
  fold_left (fun found '(y, r) => if x =? y then r else found) m x.

Fixpoint rename_aexp (m : mapping) (a : aexp) : aexp :=
  match a with
  | ANum n => ANum n
  | AId x => AId (register m x)
  | APlus a1 a2 => APlus (rename_aexp m a1) (rename_aexp m a2)
  | AMinus a1 a2 => AMinus (rename_aexp m a1) (rename_aexp m a2)
  | AMult a1 a2 => AMult (rename_aexp m a1) (rename_aexp m a2)
  | ADiv a1 a2 => ADiv (rename_aexp m a1) (rename_aexp m a2)
  | AMod a1 a2 => AMod (rename_aexp m a1) (rename_aexp m a2)
  end.

Fixpoint rename_bexp (m : mapping) (b : bexp) : bexp :=
  match b with
  | BTrue => BTrue
  | BFalse => BFalse
  | BEq a1 a2 => BEq (rename_aexp m a1) (rename_aexp m a2)
  | BLe a1 a2 => BLe (rename_aexp m a1) (rename_aexp m a2)
  | BNot b => BNot (rename_bexp m b)
  | BAnd b1 b2 => BAnd (rename_bexp m b1) (rename_bexp m b2)
  end.

Definition is_variable (a : aexp) (x : nat) : bool :=
  match a with AId y => y =? x | _ => false end.

(* A copy from a register to itself does nothing, which is the reward for sharing it. *)
Definition assign (r : nat) (a : aexp) : com := if is_variable a r then CSkip else CAsgn r a.

(* [L] is live after [c]. A dead assignment has to go, since its register may be in use. *)
Fixpoint rename (c : com) (L : list nat) (m : mapping) : com :=
  match c with
  | CSkip => CSkip
  | CAsgn x a => if member x L then assign (register m x) (rename_aexp m a) else CSkip
  | CSeq c1 c2 => CSeq (rename c1 (live c2 L) m) (rename c2 L m)
  | CIf b c1 c2 => CIf (rename_bexp m b) (rename c1 L m) (rename c2 L m)
  | CWhile b body => CWhile (rename_bexp m b) (rename body (live (CWhile b body) L) m)
  end.

(** * The validator

   The invariant is that the value of every live variable is in its register. *)

(* No variable of [L] but [x] has the register of [x]. *)
Definition alone (m : mapping) (x : nat) (L : list nat) : bool :=
  let r := register m x in forallb (fun z => negb (register m z =? r)) (without x L).

(* The invariant can be set up if the variables that are live on entry have a register each. *)
Definition distinct_registers (m : mapping) (L : list nat) : bool :=
  forallb (fun x => alone m x L) L.

(* An assignment keeps it unless it overwrites the register of another live variable. A copy
   [x := y] may overwrite that of [y], with the value that is there already. *)
Definition safe_write (m : mapping) (x : nat) (a : aexp) (L : list nat) : bool :=
  alone m x (filter (fun z => negb (is_variable a z)) L).

Fixpoint safe_writes (c : com) (L : list nat) (m : mapping) : bool :=
  match c with
  | CSkip => true
  | CAsgn x a => if member x L then safe_write m x a L else true
  | CSeq c1 c2 => safe_writes c1 (live c2 L) m && safe_writes c2 L m
  | CIf _ c1 c2 => safe_writes c1 L m && safe_writes c2 L m
  | CWhile b body => safe_writes body (live (CWhile b body) L) m
  end.

Definition validate_allocation (c : com) (L : list nat) (m : mapping) : bool :=
  distinct_registers m (live_in c L) && safe_writes c L m.

(** * Examples *)

Module AllocationExamples.

Definition X := 0.
Definition Y := 1.
Definition T := 2.
Definition R0 := 3.
Definition R1 := 4.

(* T := X + 1; Y := T * X *)
Definition product : com :=
  CSeq (CAsgn T (APlus (AId X) (ANum 1))) (CAsgn Y (AMult (AId T) (AId X))).

(* X is read for the last time as Y is written, so Y can take its register. *)
Example accepted : validate_allocation product [Y] [(X, R0); (T, R1); (Y, R0)] = true.
Proof. reflexivity. Qed.

Example in_two_registers :
  rename product [Y] [(X, R0); (T, R1); (Y, R0)] =
  CSeq (CAsgn R1 (APlus (AId R0) (ANum 1))) (CAsgn R0 (AMult (AId R1) (AId R0))).
Proof. reflexivity. Qed.

(* T cannot: X is still needed when T is written. *)
Example refused : validate_allocation product [Y] [(T, X)] = false.
Proof. reflexivity. Qed.

(* Rightly so. From X = 2 the program gives Y = 6, and the renamed one gives Y = 9. *)
Example refused_for_a_reason :
  @ceval_run Integers 2 product [2%Z] = Done [2; 6; 3]%Z /\
  @ceval_run Integers 2 (rename product [Y] [(T, X)]) [2%Z] = Done [3; 9]%Z.
Proof. split; reflexivity. Qed.

(* After a copy both variables are live, and they may still share. *)
Example a_copy_disappears :
  validate_allocation (CAsgn Y (AId X)) [X; Y] [(Y, X)] = true /\
  rename (CAsgn Y (AId X)) [X; Y] [(Y, X)] = CSkip.
Proof. split; reflexivity. Qed.

(* The validator reasons about names, not values, so it refuses some allocations that work. *)
Example refused_though_harmless :
  validate_allocation (CAsgn Y (APlus (AId X) (ANum 0))) [X; Y] [(Y, X)] = false.
Proof. reflexivity. Qed.

(* Nothing is written here, but one register cannot start with two values. *)
Example refused_on_entry : validate_allocation CSkip [X; Y] [(Y, X)] = false.
Proof. reflexivity. Qed.

End AllocationExamples.
