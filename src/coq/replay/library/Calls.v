(** * Mini-ML's operators, and its patterns of calls

   A pattern is a constructor of the set, in which each wildcard and the end of each environment is
   a variable. So a call fits a pattern if that constructor applies to it. *)

Definition apply_operator (op : operator) (a b : Z) : tree constant :=
  let number o := n <- calculate o a b ;; Leaf (KNum n) in
  match op with
  | OpAdd => number Plus
  | OpSub => number Minus
  | OpMul => number Times
  | OpDiv => number Quotient
  | OpMod => number Remainder
  | OpEq => t <- compare Equal a b ;; Leaf (KBool t)
  | OpLe => t <- compare AtMost a b ;; Leaf (KBool t)
  | OpLt => t <- compare AtMost b a ;; Leaf (KBool (negb t))
  end.

Lemma apply_operator_sound {domain : Domain} op a b k :
  outcome (apply_operator op a b) = Some k -> operates op a b = Some k.
Proof.
  destruct op; cbn [apply_operator operates]; intros found; outcomes; trivial;
    try now replace (nonzero b) with true.
  now rewrite Z.ltb_antisym.
Qed.

(* What both machines do for an instruction that runs no other code. *)
Definition execute (i : instr) (D : list mvalue) (s : stack) : tree (list mvalue * stack) :=
  match i with
  | IConst n => Leaf (D, StackValue (MConstant (KNum n)) s)
  | IConstb t => Leaf (D, StackValue (MConstant (KBool t)) s)
  | IOp op =>
    match s with
    | StackValue (MConstant (KNum b)) (StackValue (MConstant (KNum a)) below) =>
      k <- apply_operator op a b ;; Leaf (D, StackValue (MConstant k) below)
    | _ => Blocked
    end
  | IAcc index =>
    match nth_error D index with Some u => Leaf (D, StackValue u s) | None => Blocked end
  | ILet => match s with StackValue u below => Leaf (u :: D, below) | _ => Blocked end
  | IEndLet => match D with _ :: outer => Leaf (outer, s) | [] => Blocked end
  | IClos c => Leaf (D, StackValue (MClos c D) s)
  | IClosRec c => Leaf (D, StackValue (MClosRec c D) s)
  | _ => Blocked
  end.

(* The code, the environment and the stack. *)
Definition registers : Type := list instr * list mvalue * stack.
