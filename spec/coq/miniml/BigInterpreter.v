(* The generated interpreters [runs_run] and [executes_run] agree with the rules of the
   big-step SECD machine. The plan is that of Interpreter.v. What is new is that code and
   instructions are defined by each other, so each induction proves two statements at once. *)

From Coq Require Import ZArith List Lia.
From Juicio Require Import generated.MiniML miniml.Fuel.
Import ListNotations.

Scheme runs_mutual := Minimality for runs Sort Prop
  with executes_mutual := Minimality for executes Sort Prop.
Combined Scheme machine_induction from runs_mutual, executes_mutual.

Section BigInterpreter.

Context {domain : Domain}.

(* The rest of the code is a premise, so even straight-line code spends fuel as it goes. *)
Example sum_needs_4 :
  let c := [IConst 1; IConst 2; IOp OpAdd] in
  runs_run 3 [] StackNil c = Timeout /\
  runs_run 4 [] StackNil c = Done ([], StackValue (MConstant (KNum 3)) StackNil).
Proof. split; reflexivity. Qed.

(* Unfolds one level of either interpreter, and names the calls to the other one. *)
Local Ltac unroll :=
  cbn [runs_run executes_run]; fold (@runs_run domain) (@executes_run domain).

(** * Code that ends *)

Lemma machine_sound fuel :
  (forall D s c D' s', runs_run fuel D s c = Done (D', s') -> runs D s c D' s') /\
  (forall D s i D' s', executes_run fuel D s i = Done (D', s') -> executes D s i D' s').
Proof.
  induction fuel as [| fuel [IHcode IHinstr]]; [split; discriminate |].
  split; intros D s c D' s'; unroll; intros answer; which_rule answer; econstructor; eauto.
Qed.

Theorem code_interpreter_sound : runs_run_sound.
Proof. intros fuel; apply machine_sound. Qed.

Theorem instruction_interpreter_sound : executes_run_sound.
Proof. intros fuel; apply machine_sound. Qed.

Lemma machine_eventually :
  (forall D s c D' s', runs D s c D' s' ->
     eventually (fun fuel => runs_run fuel D s c = Done (D', s'))) /\
  (forall D s i D' s', executes D s i D' s' ->
     eventually (fun fuel => executes_run fuel D s i = Done (D', s'))).
Proof.
  apply machine_induction; intros; apply eventually_next; enough_fuel; unroll.
  all: by_cases; reflexivity.
Qed.

Theorem code_interpreter_complete : runs_run_complete.
Proof. intros D s c D' s' run; now apply eventually_once, machine_eventually. Qed.

Theorem instruction_interpreter_complete : executes_run_complete.
Proof. intros D s i D' s' run; now apply eventually_once, machine_eventually. Qed.

Theorem code_result_unique : runs_deterministic.
Proof.
  intros D s c D1 s1 D2 s2 first second; apply pair_equal_spec.
  apply (one_answer (fun fuel => runs_run fuel D s c)); now apply machine_eventually.
Qed.

Theorem instruction_result_unique : executes_deterministic.
Proof.
  intros D s i D1 s1 D2 s2 first second; apply pair_equal_spec.
  apply (one_answer (fun fuel => executes_run fuel D s i)); now apply machine_eventually.
Qed.

(** * Code that runs forever *)

Lemma machine_monotone less : forall more, less <= more ->
  (forall D s c, refines (runs_run less D s c) (runs_run more D s c)) /\
  (forall D s i, refines (executes_run less D s i) (executes_run more D s i)).
Proof.
  induction less as [| less IH]; [split; now left |].
  intros [| more] enough; [lia |]. destruct (IH more) as [IHcode IHinstr]; [lia |].
  split; intros; unroll; same_rules; auto.
Qed.

Lemma code_monotone D s c : monotone (fun fuel => runs_run fuel D s c).
Proof. intros less more enough; now apply machine_monotone. Qed.

Lemma instruction_monotone D s i : monotone (fun fuel => executes_run fuel D s i).
Proof. intros less more enough; now apply machine_monotone. Qed.

Lemma machine_times_out fuel :
  (forall D s c, runsinf D s c -> runs_run fuel D s c = Timeout) /\
  (forall D s i, executesinf D s i -> executes_run fuel D s i = Timeout).
Proof.
  induction fuel as [| fuel [IHcode IHinstr]]; [split; reflexivity |]. split.
  - destruct 1 as [D s i c head%IHinstr | D s i c D1 s1 head tail%IHcode]; unroll.
    + now replay.
    + apply machine_eventually in head.
      destruct (early_answer _ _ fuel (instruction_monotone D s i) head); now replay.
  - destruct 1 as [? ? ? ? body | ? ? ? ? body | ? ? ? ? ? body | ? ? ? ? ? body];
      apply IHcode in body; unroll; by_cases; reflexivity.
Qed.

Theorem code_divergence_times_out : runs_run_complete_diverging.
Proof. intros D s c run fuel; now apply machine_times_out. Qed.

Corollary big_ends_or_diverges_not_both D s c D' s' : runs D s c D' s' -> ~ runsinf D s c.
Proof.
  intros [fuel answer]%code_interpreter_complete forever.
  now rewrite (code_divergence_times_out _ _ _ forever) in answer.
Qed.

(* The code that an instruction runs as its premise, with the state it starts in. *)
Inductive calls : list mvalue -> stack -> instr -> list mvalue -> stack -> list instr -> Prop :=
  | calls_true D s c1 c2 : calls D (StackValue (MConstant (KBool true)) s) (ISel c1 c2) D s c1
  | calls_false D s c1 c2 : calls D (StackValue (MConstant (KBool false)) s) (ISel c1 c2) D s c2
  | calls_closure D u c D1 s :
      calls D (StackValue u (StackValue (MClos c D1) s)) IApp (u :: D1) s c
  | calls_recursive D u c D1 s :
      calls D (StackValue u (StackValue (MClosRec c D1) s)) IApp (u :: MClosRec c D1 :: D1) s c.

(* An instruction has at most one such premise, so no choice has to be made yet. *)
Lemma timeout_calls D s i :
  executes_run 1 D s i = Timeout -> exists D1 s1 c, calls D s i D1 s1 c.
Proof.
  destruct i; unroll; by_cases; try discriminate; intros _; repeat econstructor.
Qed.

Lemma callee_times_out D s i D1 s1 c fuel :
  calls D s i D1 s1 c -> executes_run (S fuel) D s i = Timeout -> runs_run fuel D1 s1 c = Timeout.
Proof.
  intros call; destruct (runs_run fuel D1 s1 c) eqn:body; trivial;
    destruct call; unroll; by_cases; discriminate.
Qed.

(* Excluded middle decides whether it is the first instruction or the rest that diverges. *)
Theorem code_timeouts_diverge : (forall P : Prop, P \/ ~ P) -> runs_run_sound_diverging.
Proof.
  intros classical; unfold runs_run_sound_diverging; cofix again; intros D s c whole.
  destruct c as [| i c]; [discriminate (whole 1) |].
  destruct (every_run_has_a_fate _ classical (instruction_monotone D s i))
    as [head | stuck | [D1 s1] head].
  - apply Cinf_Head. destruct (timeout_calls _ _ _ (head 1)) as (D1 & s1 & c1 & call).
    pose proof (fun fuel => callee_times_out _ _ _ _ _ _ fuel call (head (S fuel))) as body.
    destruct call; constructor; apply again, body.
  - destruct (never_ends_absurd _ whole); enough_fuel; unroll; now replay.
  - destruct (eventually_once _ head) as [? ends%instruction_interpreter_sound].
    apply (Cinf_Tail _ _ _ _ _ _ ends), again.
    destruct (every_run_has_a_fate _ classical (code_monotone D1 s1 c)) as [| | [D2 s2]]; trivial;
      destruct (never_ends_absurd _ whole); enough_fuel; unroll; now replay.
Qed.

End BigInterpreter.
