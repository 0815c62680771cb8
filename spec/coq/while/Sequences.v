(* Derivation sequences, and how those of `S1; S2` are made of those of `S1` and of `S2`.

   A sequence may end in a final state, end in a statement that has no step, or never end. The
   rules only say what the first step of `S1; S2` is, so the proofs are by induction on the length
   of a sequence. *)

From Coq Require Import ZArith List.
From Juicio Require Import generated.While.

Section Sequences.

Context {domain : Domain}.

Local Hint Constructors sos sos_steps : core.

Definition halted (g : config) : Prop := forall g', ~ sos g g'.

Definition gets_stuck (g : config) : Prop :=
  exists S s, sos_steps g (Running S s) /\ halted (Running S s).

Example abort_gets_stuck s : gets_stuck (Running Abort s).
Proof. exists Abort, s; split; [auto|inversion 1]. Qed.

Lemma final_is_halted s : halted (Final s).
Proof. inversion 1. Qed.

Lemma steps_trans g1 g2 g3 : sos_steps g1 g2 -> sos_steps g2 g3 -> sos_steps g1 g3.
Proof. induction 1; eauto. Qed.

(** * Counting steps *)

Inductive steps_in : nat -> config -> config -> Prop :=
  | no_step g : steps_in 0 g g
  | one_more k g g' g'' : sos g g' -> steps_in k g' g'' -> steps_in (S k) g g''.

Local Hint Constructors steps_in : core.

Lemma steps_counted g g' : sos_steps g g' <-> exists k, steps_in k g g'.
Proof.
  split; [induction 1 as [|? ? ? ? _ [k ?]]; eauto|intros [k steps]; induction steps; eauto].
Qed.

(** * Composition *)

Theorem composition_splits k S1 S2 s s'' :
  steps_in k (Running (Comp S1 S2) s) (Final s'') ->
  exists k1 k2 s', k = k1 + k2 /\
    steps_in k1 (Running S1 s) (Final s') /\ steps_in k2 (Running S2 s') (Final s'').
Proof.
  revert S1 s; induction k as [|k IH]; intros S1 s steps;
    inversion steps as [|? ? ? ? first rest]; subst.
  inversion first; subst.
  - destruct (IH _ _ rest) as (k1 & k2 & between & -> & ? & ?).
    exists (S k1), k2, between; eauto.
  - exists 1, k; eauto 6.
Qed.

Theorem composition_joins k1 k2 S1 S2 s s' g :
  steps_in k1 (Running S1 s) (Final s') -> steps_in k2 (Running S2 s') g ->
  steps_in (k1 + k2) (Running (Comp S1 S2) s) g.
Proof.
  revert S1 s; induction k1 as [|k1 IH]; intros S1 s steps second;
    inversion steps as [|? ? [S1' s1|s1] ? first rest]; subst; cbn.
  - eauto.
  - inversion rest as [|? ? ? ? impossible]; subst; [eauto|inversion impossible].
Qed.

Corollary composition S1 S2 s s'' :
  sos_steps (Running (Comp S1 S2) s) (Final s'') <->
  exists s', sos_steps (Running S1 s) (Final s') /\ sos_steps (Running S2 s') (Final s'').
Proof.
  split.
  - intros [k steps]%steps_counted.
    destruct (composition_splits _ _ _ _ _ steps) as (k1 & k2 & s' & _ & ? & ?).
    exists s'; split; apply steps_counted; eauto.
  - intros (s' & [k1 first]%steps_counted & [k2 second]%steps_counted).
    apply steps_counted; eauto using composition_joins.
Qed.

(** * Infinite sequences *)

Lemma diverges_later g g' : sos_steps g g' -> sosinf g' -> sosinf g.
Proof. induction 1; eauto using sosinf_infseq_step. Qed.

Lemma final_does_not_diverge s : ~ sosinf (Final s).
Proof. inversion 1 as [? ? step]; inversion step. Qed.

(* An infinite sequence never passes through a final state. *)
Lemma next_of_infinite g :
  sosinf g -> exists S s, sos g (Running S s) /\ sosinf (Running S s).
Proof.
  intros [? [S s|s] step rest]; [eauto|destruct (final_does_not_diverge _ rest)].
Qed.

End Sequences.
