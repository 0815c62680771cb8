(** * The big-step SECD machine as plans *)

Definition code_plan (task : registers) : plan registers (list mvalue * stack) :=
  let '(code, D, s) := task in
  match code with
  | [] => Give (D, s)
  | i :: c =>
    let go_on (after : list mvalue * stack) := Ask false (c, fst after, snd after) Give in
    let call body D1 below := Ask true (body, D1, below) (fun after =>
      match snd after with StackValue u rest => go_on (D, StackValue u rest) | _ => Wrong end) in
    match i with
    | ISel yes no =>
      match s with
      | StackValue (MConstant (KBool true)) below => Ask false (yes, D, below) go_on
      | StackValue (MConstant (KBool false)) below => Ask false (no, D, below) go_on
      | _ => Wrong
      end
    | IApp =>
      match s with
      | StackValue u (StackValue (MClos body D1) below) => call body (u :: D1) below
      | StackValue u (StackValue (MClosRec body D1) below) =>
        call body (u :: MClosRec body D1 :: D1) below
      | _ => Wrong
      end
    | _ => Work (execute i D s) go_on
    end
  end.

Section BigMachine.

Context {domain : Domain}.

Definition code_results (task : registers) (after : list mvalue * stack) : Prop :=
  runs (snd (fst task)) (snd task) (fst (fst task)) (fst after) (snd after).

Lemma execute_sound i D s after :
  outcome (execute i D s) = Some after -> executes D s i (fst after) (snd after).
Proof.
  destruct i; cbn [execute]; intros step; outcomes; constructor; auto using apply_operator_sound.
Qed.

Ltac by_the_rules :=
  unfold code_results in *; cbn [fst snd] in *;
  repeat match goal with H : snd _ = _ |- _ => rewrite H in *; clear H end.

Lemma code_sound : is_sound code_plan code_results.
Proof.
  intros [[[|[] c] D] s] v given; cbn [code_plan] in given; read_plan; by_the_rules;
    eauto using @runs, @executes, execute_sound.
Qed.

Theorem code_diverges set c D s :
  never_returns code_plan code_results set -> set (c, D, s) -> runsinf D s c.
Proof.
  intros never run%(waits_for_ever _ _ _ _ never); clear never; revert c D s run.
  cofix again; intros c D s run; inversion run as [? [[c' D'] s'] first rest]; subst.
  destruct c as [|[] c]; unfold waits_for, code_plan in first; read_plan;
    first [ apply Cinf_Head; constructor; exact (again _ _ _ rest)
          | eapply Cinf_Tail; [|exact (again _ _ _ rest)]; clear again; by_the_rules;
            eauto using @executes, execute_sound ].
Qed.

End BigMachine.
