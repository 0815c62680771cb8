(** * Programs with numbered points

   IMP's commands and WHILE's statements are both run as a `program`, which has their points'
   numbers in it and their choices made. *)

Inductive program :=
  | Pass (point : nat)
  | Jam (point : nat)
  | Put (point : nat) (x : nat) (a : aexp)
  | Then (p q : program)
  | Branch (point : nat) (b : bexp) (p q : program)
  | Loop (point : nat) (b : bexp) (p : program).

Fixpoint value (a : aexp) (v : list Z) : tree Z :=
  let both o a1 a2 := n1 <- value a1 v ;; n2 <- value a2 v ;; calculate o n1 n2 in
  match a with
  | ANum n => Leaf n
  | AId x => Leaf (lookup v x)
  | APlus a1 a2 => both Plus a1 a2
  | AMinus a1 a2 => both Minus a1 a2
  | AMult a1 a2 => both Times a1 a2
  | ADiv a1 a2 => both Quotient a1 a2
  | AMod a1 a2 => both Remainder a1 a2
  end.

Fixpoint truth (b : bexp) (v : list Z) : tree bool :=
  let both t a1 a2 := n1 <- value a1 v ;; n2 <- value a2 v ;; compare t n1 n2 in
  match b with
  | BTrue => Leaf true
  | BFalse => Leaf false
  | BEq a1 a2 => both Equal a1 a2
  | BLe a1 a2 => both AtMost a1 a2
  | BNot b1 => t <- truth b1 v ;; Leaf (negb t)
  | BAnd b1 b2 => t <- truth b1 v ;; if t then truth b2 v else Leaf false
  end.

(* What is left to run, if anything, and the variables' values. *)
Definition situation : Type := option program * list Z.

Definition before (rest : option program) (q : program) : program :=
  match rest with Some p => Then p q | None => q end.

Fixpoint first_step (p : program) (v : list Z) : tree situation :=
  match p with
  | Pass _ => Leaf (None, v)
  | Jam _ => Blocked
  | Put _ x a => n <- value a v ;; Leaf (None, put v x n)
  | Then p q => after <- first_step p v ;; Leaf (Some (before (fst after) q), snd after)
  | Branch _ b p q => t <- truth b v ;; Leaf (Some (if t then p else q), v)
  | Loop _ b body => t <- truth b v ;; Leaf (if t then Some (Then body p) else None, v)
  end.

Definition program_step (now : situation) : tree situation :=
  match now with (Some p, v) => first_step p v | (None, _) => Blocked end.

Fixpoint first_point (p : program) : nat :=
  match p with
  | Then p _ => first_point p
  | Pass point | Jam point | Put point _ _ | Branch point _ _ _ | Loop point _ _ => point
  end.

Definition at_points (cuts : list nat) (now : situation) : bool :=
  match fst now with Some p => among cuts (first_point p) | None => false end.

(* Proves that a program is a reading of a command, by that language's rules for `reads`. *)
Ltac is_read := solve [ constructor; is_read ].
