(** * The small-step SECD machine on unknown numbers

   A pattern that never returns is in the set over any stack. One that returns a number is in it
   over a frame from which the run arrives in the set again, whatever that number is. *)

Definition machine_step (now : registers) : tree registers :=
  let '(code, D, s) := now in
  match code with
  | [] => Blocked
  | ISel yes no :: c =>
    match s with
    | StackValue (MConstant (KBool t)) below =>
      Leaf (if t then yes else no, D, StackFrame c [] below)
    | _ => Blocked
    end
  | IApp :: c =>
    match s with
    | StackValue u (StackValue f below) =>
      match f with
      | MClos body D1 => Leaf (body, u :: D1, StackFrame c D below)
      | MClosRec body D1 => Leaf (body, u :: f :: D1, StackFrame c D below)
      | MConstant _ => Blocked
      end
    | _ => Blocked
    end
  | IJoin :: _ =>
    match s with StackValue u (StackFrame c [] below) =>
      Leaf (c, D, StackValue u below) | _ => Blocked end
  | IRet :: _ =>
    match s with StackValue u (StackFrame c D1 below) =>
      Leaf (c, D1, StackValue u below) | _ => Blocked end
  | i :: c => after <- execute i D s ;; Leaf (c, fst after, snd after)
  end.

(* Whether a call fits is for a tactic to say, so a run may pass any point. *)
Definition nowhere (_ : registers) : bool := false.

Section Machine.

Context {domain : Domain}.

Lemma machine_step_sound c D s c' D' s' :
  outcome (machine_step (c, D, s)) = Some (c', D', s') -> transition c D s c' D' s'.
Proof.
  destruct c as [|[] c]; cbn [machine_step execute]; intros step; outcomes; try destruct b;
    constructor; auto using apply_operator_sound.
Qed.

Theorem machine_runs_for_ever set c D s :
  closed machine_step nowhere set -> set (c, D, s) -> transitionsinf c D s.
Proof.
  intros returns arrival%(arrives_now machine_step nowhere).
  revert c D s arrival; cofix again; intros c D s arrival.
  destruct (arrives_goes_on _ _ _ _ returns arrival) as ([[c' D'] s'] & step & later).
  econstructor; [apply machine_step_sound, step|apply again, later].
Qed.

Lemma one_step set now :
  every (machine_step now) (arrives machine_step nowhere set) ->
    arrives machine_step nowhere set now.
Proof. intros (after & ? & ?)%every_sound; now apply (arrives_later _ _ _ _ after). Qed.

End Machine.

(* Proves `every (machine_step now) (arrives …)`, in at most `fuel` steps. *)
Ltac run_machine fuel :=
  let fuel := lazymatch fuel with S ?less => less | O => fail "A path is too long" end in
  let go_on _ := (apply one_step; run_machine fuel) in
  lazymatch goal with
  | |- every (machine_step ?now) _ =>
    let is_a_call := eval lazy in (match fst (fst now) with IApp :: _ => true | _ => false end) in
    explore ltac:(fun _ =>
      lazymatch goal with
      | returns : forall n, _ -> arrives _ _ _ (?c, _, _) |- arrives _ _ _ (?c, _, _) =>
        first [ apply returns; is_in_domain | exfalso; is_impossible ]
      | |- arrives _ _ _ _ =>
        tryif (constr_eq is_a_call true; assert_succeeds (apply arrives_now; constructor))
        then (apply arrives_now; is_member; intros; go_on ())
        else go_on ()
      | _ => exfalso; is_impossible
      end)
  end.

Ltac machine_is_closed := each_region ltac:(fun _ => apply every_sound; run_machine 2000).
