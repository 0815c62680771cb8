(* A run ends, gets stuck or goes on forever, and does only one of the three.

   This is what turns a theorem about a translation into its converse: if each outcome of the
   source gives the same outcome of the target, the target's outcome rules out the other two of the
   source. To say that a run has one of the three would take excluded middle. But a run that does
   not stop can be continued step by step, and that takes none. *)

From Coq Require Import ZArith List.
From Juicio Require Import generated.Imp imp.Determinism imp.Interpreter imp.Equivalence.
From Juicio Require Import imp.Stuck imp.Divergence imp.Machine.

Section Outcomes.

Context {domain : Domain}.

(** * Commands *)

(* Whether there is a next step is decided by computing it. *)
Lemma next_step c s : c = CSkip \/ blocked c s \/ exists c' s', cstep c s c' s'.
Proof.
  assert (c = CSkip \/ c <> CSkip) as [finished|unfinished] by (destruct c; auto; now right); auto.
  right; destruct (cstep_run c s) as [[c' s']| |] eqn:ran.
  1: right; exists c', s'; apply small_step_sound, ran.
  all: left; split; [exact unfinished|]; intros c' s' step%small_step_complete; congruence.
Qed.

Theorem never_stopping_diverges : forall c s,
  (forall s', ~ ceval c s s') -> ~ gets_stuck c s -> cstepsinf c s.
Proof.
  cofix again; intros c s never_ends never_stuck.
  destruct (next_step c s) as [->|[stop|(c' & s' & step)]].
  - destruct (never_ends s); apply E_Skip.
  - destruct never_stuck; exists s, c; auto using csteps_star_refl.
  - apply (cstepsinf_infseq_step _ _ _ _ step), again.
    + intros final ends; exact (never_ends _ (undo_step _ _ _ _ _ step ends)).
    + intros [final stuck]; apply never_stuck; exists final.
      apply (stuck_later _ _ c' s'); eauto using @csteps.
Qed.

(* So fuel that always runs out means an endless run, with no need to say which part is to blame. *)
Corollary exhausting_diverges c s : exhausts c s -> cstepsinf c s.
Proof.
  intros forever; apply never_stopping_diverges.
  - intros s' [fuel ran]%big_step_complete; rewrite forever in ran; discriminate.
  - intros [s' [fuel ran]%fails_iff_gets_stuck%stuck_complete].
    rewrite forever in ran; discriminate.
Qed.

(** * The machine *)

(* There is no next transition, because the machine has terminated or because it is jammed. *)
Definition at_rest (C : list instr) (here : configuration) : Prop :=
  forall there, ~ moves C here there.

Lemma halt_at_rest C pc stk s : nth_error C pc = Some Ihalt -> at_rest C (pc, stk, s).
Proof. intros halt [[pc' stk'] s'] step; inversion step; congruence. Qed.

Lemma jammed_at_rest C here : jammed C here -> at_rest C here.
Proof. destruct here as [[pc stk] s]; intros [_ no_step] [[pc' stk'] s']; apply no_step. Qed.

Lemma one_move C here there other : moves C here there -> moves C here other -> there = other.
Proof.
  destruct here as [[]], there as [[]], other as [[]]; intros first second.
  destruct (machine_deterministic _ _ _ _ _ _ _ _ _ _ _ _ first second) as (_ & -> & -> & ->).
  reflexivity.
Qed.

Lemma first_move C from to :
  runs C from to -> from = to \/ exists middle, moves C from middle /\ runs C middle to.
Proof.
  destruct from as [[pc stk] s], to as [[pc' stk'] s']; intros run.
  inversion run as [|? ? ? ? ? ? ? ? C1 pc1 stk1 s1 step rest]; subst; [auto|].
  pose proof (code_is_constant _ _ _ _ _ _ _ _ step) as ->; right; exists (pc1, stk1, s1); auto.
Qed.

(* So the machine does not both terminate and jam, nor do either in two states. *)
Theorem one_resting_place C from last other :
  runs C from last -> at_rest C last -> runs C from other -> at_rest C other -> last = other.
Proof.
  intros run stop second other_stop; revert second.
  apply (runs_backwards C (fun here => runs C here other -> last = other) from last); [|exact run|].
  - intros here there step IH [->|(middle & same & rest)]%first_move.
    + destruct (other_stop _ step).
    + apply IH; rewrite (one_move _ _ _ _ step same); exact rest.
  - intros [same|(middle & step & _)]%first_move; [exact same|destruct (stop _ step)].
Qed.

(** * Counting transitions *)

(* The machine makes `n` transitions at least. *)
Fixpoint lasts (C : list instr) (n : nat) (here : configuration) : Prop :=
  match n with
  | O => True
  | S n => exists there, moves C here there /\ lasts C n there
  end.

Example one_push_then_halt s :
  let C := Iconst 7 :: Ihalt :: nil in lasts C 1 (0, nil, s) /\ at_rest C (1, 7%Z :: nil, s).
Proof.
  split; [|apply halt_at_rest; reflexivity].
  exists (1, 7%Z :: nil, s); split; [apply (trans_const _ 0); reflexivity|exact I].
Qed.

Lemma lasts_less C n : forall here, lasts C (S n) here -> lasts C n here.
Proof.
  induction n as [|n IH]; intros here (there & step & rest); [exact I|exists there; auto].
Qed.

Lemma lasts_later C n from middle : runs C from middle -> lasts C n middle -> lasts C n from.
Proof.
  apply runs_backwards; intros here there step rest; apply lasts_less; exists there; auto.
Qed.

Lemma resting_run_is_bounded C from last :
  runs C from last -> at_rest C last -> exists n, ~ lasts C n from.
Proof.
  intros run stop; apply (runs_backwards C (fun here => exists n, ~ lasts C n here) from last).
  - intros here there step [n bound]; exists (S n); intros (other & same & rest).
    apply bound; rewrite (one_move _ _ _ _ step same); exact rest.
  - exact run.
  - exists 1; intros (there & step & _); exact (stop _ step).
Qed.

Theorem diverging_iff_lasting C pc stk s :
  transitionsinf C pc stk s <-> forall n, lasts C n (pc, stk, s).
Proof.
  split.
  - intros diverges n; revert pc stk s diverges.
    induction n as [|n IH]; intros pc stk s diverges; [exact I|].
    destruct diverges as [C pc stk s C' pc' stk' s' step rest].
    pose proof (code_is_constant _ _ _ _ _ _ _ _ step) as ->; exists (pc', stk', s'); auto.
  - (* Each count speaks of a run of its own, but there is only one first transition. *)
    revert pc stk s; cofix again; intros pc stk s always.
    destruct (always 1) as ([[pc' stk'] s'] & step & _).
    apply (transitionsinf_infseq_step _ _ _ _ _ _ _ _ step), again.
    intros n; destruct (always (S n)) as (other & same & rest).
    rewrite (one_move _ _ _ _ step same); exact rest.
Qed.

Corollary resting_excludes_diverging C pc stk s last :
  runs C (pc, stk, s) last -> at_rest C last -> ~ transitionsinf C pc stk s.
Proof.
  intros run stop diverges; destruct (resting_run_is_bounded _ _ _ run stop) as [n bound].
  apply bound, diverging_iff_lasting, diverges.
Qed.

End Outcomes.
