(* Runs of the stack machine, and the ways in which they stop.

   The rules carry the code on both sides of a transition, although it never changes. Proofs
   read better with the code named once, and the rest gathered into a configuration. *)

From Coq Require Import ZArith List.
From Juicio Require Import generated.Imp.

(* The program counter, the stack and the state. *)
Definition configuration : Type := nat * list Z * list Z.

Section Machine.

Context {domain : Domain}.

Definition moves (C : list instr) (from to : configuration) : Prop :=
  let '(pc, stk, s) := from in let '(pc', stk', s') := to in transition C pc stk s C pc' stk' s'.

Definition runs (C : list instr) (from to : configuration) : Prop :=
  let '(pc, stk, s) := from in let '(pc', stk', s') := to in transitions C pc stk s C pc' stk' s'.

Lemma runs_refl C here : runs C here here.
Proof. destruct here as [[pc stk] s]; apply transitions_star_refl. Qed.

Lemma runs_step C from middle to : moves C from middle -> runs C middle to -> runs C from to.
Proof. destruct from as [[]], middle as [[]], to as [[]]; apply transitions_star_step. Qed.

Lemma runs_one C from to : moves C from to -> runs C from to.
Proof. eauto using runs_step, runs_refl. Qed.

Lemma code_is_constant C pc stk s C' pc' stk' s' : transition C pc stk s C' pc' stk' s' -> C' = C.
Proof. destruct 1; reflexivity. Qed.

(* Induction on a run, in terms of configurations. *)
Lemma runs_backwards C (P : configuration -> Prop) from to :
  (forall here there, moves C here there -> P there -> P here) ->
  runs C from to -> P to -> P from.
Proof.
  destruct from as [[pc stk] s], to as [[pc' stk'] s']; intros inherited run; cbn in run.
  remember C as same in run at 2; clear Heqsame.
  induction run as [|? ? ? ? ? ? ? ? ? ? ? ? step _ IH]; [trivial|].
  destruct (code_is_constant _ _ _ _ _ _ _ _ step); intros last.
  eapply inherited; [|exact (IH inherited last)]; exact step.
Qed.

Lemma runs_trans C from middle to : runs C from middle -> runs C middle to -> runs C from to.
Proof.
  apply (runs_backwards C (fun here => runs C here to)); intros here there; apply runs_step.
Qed.

(* The machine has terminated only at `halt`, and only with nothing left on the stack. *)
Definition machine_terminates (C : list instr) (s s' : list Z) : Prop :=
  exists pc, transitions C 0 nil s C pc nil s' /\ nth_error C pc = Some Ihalt.

(* Every other configuration without a transition is stuck. *)
Definition jammed (C : list instr) (here : configuration) : Prop :=
  let '(pc, stk, s) := here in
  ~ (nth_error C pc = Some Ihalt /\ stk = nil) /\
  forall C' pc' stk' s', ~ transition C pc stk s C' pc' stk' s'.

(* The run from `from` comes to such a configuration, and its state is then `final`. *)
Definition jams (C : list instr) (from : configuration) (final : list Z) : Prop :=
  exists pc stk, runs C from (pc, stk, final) /\ jammed C (pc, stk, final).

Example adding_nothing_jams s : jams (Iadd :: nil) (0, nil, s) s.
Proof.
  do 2 eexists; split; [apply runs_refl|split].
  - intros [halt _]; discriminate.
  - intros C' pc' stk' s' step; inversion step; discriminate.
Qed.

Lemma jams_later C from middle s : runs C from middle -> jams C middle s -> jams C from s.
Proof. intros run (pc & stk & more & stop); exists pc, stk; eauto using runs_trans. Qed.

End Machine.
