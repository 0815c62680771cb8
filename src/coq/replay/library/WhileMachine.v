(** * AM on unknown numbers *)

(* An instruction with the number of its point. Those that a `LOOP` makes have none. *)
Inductive numbered :=
  | Do (point : option nat) (i : instr)
  | Choose (point : option nat) (yes no : list numbered)
  | Repeat (point : option nat) (test body : list numbered).

Fixpoint plain (i : numbered) : instr :=
  match i with
  | Do _ i => i
  | Choose _ yes no => BranchInstr (map plain yes) (map plain no)
  | Repeat _ test body => LoopInstr (map plain test) (map plain body)
  end.

(* The code that is left, the stack, and the variables' values. *)
Definition registers : Type := list numbered * stack * list Z.

Definition execute (i : instr) (c : list numbered) (e : stack) (v : list Z) : tree registers :=
  let with_two (use : Z -> Z -> stack -> tree registers) :=
    match e with StackNumber n1 (StackNumber n2 below) => use n1 n2 below | _ => Blocked end in
  let arithmetic o :=
    with_two (fun n1 n2 below => n <- calculate o n1 n2 ;; Leaf (c, StackNumber n below, v)) in
  let comparison t := with_two (fun n1 n2 below => holds <- compare t n1 n2 ;;
    Leaf (c, StackTruth holds below, v)) in
  match i with
  | PushInstr n => Leaf (c, StackNumber n e, v)
  | PushTrueInstr => Leaf (c, StackTruth true e, v)
  | PushFalseInstr => Leaf (c, StackTruth false e, v)
  | AddInstr => arithmetic Plus
  | SubInstr => arithmetic Minus
  | MultInstr => arithmetic Times
  | DivInstr => arithmetic Quotient
  | ModInstr => arithmetic Remainder
  | EqInstr => comparison Equal
  | LeInstr => comparison AtMost
  | AndInstr =>
    match e with StackTruth t1 (StackTruth t2 below) =>
      Leaf (c, StackTruth (t1 && t2) below, v) | _ => Blocked end
  | NegInstr =>
    match e with StackTruth t below => Leaf (c, StackTruth (negb t) below, v) | _ => Blocked end
  | FetchInstr x => Leaf (c, StackNumber (lookup v x) e, v)
  | StoreInstr x =>
    match e with StackNumber n below => Leaf (c, below, put v x n) | _ => Blocked end
  | NoopInstr => Leaf (c, e, v)
  | BranchInstr _ _ | LoopInstr _ _ => Blocked
  end.

Definition machine_step (now : registers) : tree registers :=
  let '(code, e, v) := now in
  match code with
  | [] => Blocked
  | Do _ i :: c => execute i c e v
  | Choose _ yes no :: c =>
    match e with StackTruth t below =>
      Leaf ((if t then yes else no) ++ c, below, v) | _ => Blocked end
  | Repeat point test body :: c =>
    Leaf (test ++ Choose None (body ++ [Repeat point test body]) [Do None NoopInstr] :: c, e, v)
  end.

Definition at_instructions (cuts : list nat) (now : registers) : bool :=
  match fst (fst now) with
  | (Do (Some point) _ | Choose (Some point) _ _ | Repeat (Some point) _ _) :: _ => among cuts point
  | _ => false
  end.

Section Machine.

Context {domain : Domain}.

Lemma machine_step_sound c e v c' e' v' : outcome (machine_step (c, e, v)) = Some (c', e', v') ->
  am (Machine (map plain c) e (state_of v)) (Machine (map plain c') e' (state_of v')).
Proof.
  unfold machine_step, execute; intros step; outcomes; try destruct b;
    repeat (rewrite map_app; cbn [map plain]);
    cbn [map plain operate decide]; rewrite <- ?update_state_of, <- 1?lookup_state_of;
      now constructor.
Qed.

Theorem machine_runs_for_ever cuts set c e v : closed machine_step (at_instructions cuts) set ->
  set (c, e, v) -> aminf (Machine (map plain c) e (state_of v)).
Proof.
  intros returns arrival%(arrives_now machine_step (at_instructions cuts)).
  revert c e v arrival; cofix again; intros c e v arrival.
  destruct (arrives_goes_on _ _ _ _ returns arrival) as ([[c' e'] v'] & step & later).
  econstructor; [apply machine_step_sound, step|apply again, later].
Qed.

End Machine.
