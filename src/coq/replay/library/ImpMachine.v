(** * IMP's machine on unknown numbers *)

(* The position, the stack, and the variables' values. *)
Definition registers : Type := nat * list Z * list Z.

Definition machine_step (C : list instr) (now : registers) : tree registers :=
  let '(pc, stack, v) := now in
  let with_two (use : Z -> Z -> list Z -> tree registers) :=
    match stack with n2 :: n1 :: below => use n1 n2 below | _ => Blocked end in
  let arithmetic o :=
    with_two (fun n1 n2 below => n <- calculate o n1 n2 ;; Leaf (next pc, n :: below, v)) in
  let jump t yes no := with_two (fun n1 n2 below => holds <- compare t n1 n2 ;;
    Leaf (choose holds yes no, below, v)) in
  match nth_error C pc with
  | Some (Iconst n) => Leaf (next pc, n :: stack, v)
  | Some (Ivar x) => Leaf (next pc, lookup v x :: stack, v)
  | Some (Isetvar x) =>
    match stack with n :: below => Leaf (next pc, below, put v x n) | [] => Blocked end
  | Some Iadd => arithmetic Plus
  | Some Isub => arithmetic Minus
  | Some Imul => arithmetic Times
  | Some Idiv => arithmetic Quotient
  | Some Imod => arithmetic Remainder
  | Some (Ibranch_forward k) => Leaf (ahead pc k, stack, v)
  | Some (Ibranch_backward k) => if reaches_back k pc then Leaf (behind pc k, stack, v) else Blocked
  | Some (Ibeq k) => jump Equal (ahead pc k) (next pc)
  | Some (Ibne k) => jump Equal (next pc) (ahead pc k)
  | Some (Ible k) => jump AtMost (ahead pc k) (next pc)
  | Some (Ibgt k) => jump AtMost (next pc) (ahead pc k)
  | Some Ihalt | None => Blocked
  end.

Section Machine.

Context {domain : Domain}.

Lemma machine_step_sound C pc stack v pc' stack' v' :
  outcome (machine_step C (pc, stack, v)) = Some (pc', stack', v') ->
  transition C pc stack (state_of v) C pc' stack' (state_of v').
Proof.
  unfold machine_step; intros step; outcomes; cbn [operate decide];
    rewrite <- ?update_state_of, <- 1?lookup_state_of; eauto using @transition.
Qed.

End Machine.
