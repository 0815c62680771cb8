(* A second definition of divergence for the big-step machine, and why it is the same one:
   lemma 4 of the thesis.

   [runsinf] takes code one instruction at a time, while a compiler joins whole blocks. A
   coinductive proof may use its hypothesis only under rules, never under a lemma about [++].
   So [to_big_runsinf] turns the two lemmas we want into rules:

   - perform: run a nonempty block to its end, then diverge in what follows;
   - sleep: diverge in the first block, whatever follows.

   Sleeping runs nothing, and endless sleep would prove that any code diverges. The relation
   therefore counts the naps left: each sleep spends one, and real work resets the count. *)

From Coq Require Import ZArith List.
From Juicio Require Import generated.MiniML.
Import ListNotations.

Section Sleep.

Context {domain : Domain}.

(* Without the count, [[] = [] ++ []] would let the empty code sleep forever. *)
Example empty_code_wakes naps D s : ~ to_big_runsinf naps D s [].
Proof.
  induction naps as [| naps IH]; intros asleep; inversion asleep;
    match goal with empty : _ ++ _ = [] |- _ => destruct (app_eq_nil _ _ empty) end;
    subst; auto.
Qed.

(** * From the plain relation to the sleeping one *)

(* Perform one instruction at a time, and never sleep. *)
Lemma fall_asleep : forall D s c, runsinf D s c -> to_big_runsinf 0 D s c.
Proof.
  cofix again; intros D s c [? ? i rest head | ? ? i rest D1 s1 head tail].
  - apply to_big_Cinf_Head with (later := 0).
    destruct head; econstructor; apply again; assumption.
  - apply (to_big_perform 0 0 _ _ [i] rest D1 s1); [discriminate | | apply again, tail].
    exact (C_Cons _ _ _ _ _ _ _ _ head (C_Nil _ _)).
Qed.

(** * And back *)

(* What [runsinf] needs to know: whether the first instruction diverges or ends. *)
Inductive awake (D : list mvalue) (s : stack) : list instr -> Prop :=
  | awake_head naps i c : to_big_executesinf naps D s i -> awake D s (i :: c)
  | awake_tail naps i c D1 s1 :
      executes D s i D1 s1 -> to_big_runsinf naps D1 s1 c -> awake D s (i :: c).

Lemma awake_app D s c c' : awake D s c -> awake D s (c ++ c').
Proof. destruct 1; simpl; eauto using awake, to_big_sleep. Qed.

Lemma awake_perform naps D s c D1 s1 c' :
  runs D s c D1 s1 -> c <> [] -> to_big_runsinf naps D1 s1 c' -> awake D s (c ++ c').
Proof.
  destruct 1 as [| D s i rest D2 s2 D1 s1 head tail]; intros nonempty next; [contradiction |].
  apply (awake_tail D s naps i (rest ++ c') D1 s1 head).
  destruct tail; [exact next |].
  eapply to_big_perform; [discriminate | eapply C_Cons; eassumption | exact next].
Qed.

(* The count is what this induction is on: the naps run out, and then something runs. *)
Lemma naps_run_out naps : forall D s c, to_big_runsinf naps D s c -> awake D s c.
Proof.
  induction naps; intros D s c asleep; inversion asleep; subst;
    eauto using awake_head, awake_app, awake_perform.
Qed.

Lemma wake_up : forall naps D s c, to_big_runsinf naps D s c -> runsinf D s c.
Proof.
  cofix again; intros naps D s c asleep.
  destruct (naps_run_out _ _ _ _ asleep) as [? i rest head | ? i rest D1 s1 head tail].
  - apply Cinf_Head. destruct head; constructor; eapply again; eassumption.
  - eapply Cinf_Tail; [exact head | eapply again, tail].
Qed.

Theorem sleeping_changes_nothing : to_big_asleep_equivalent.
Proof.
  intros D s c; split.
  - intros [naps asleep]; exact (wake_up _ _ _ _ asleep).
  - exists 0; now apply fall_asleep.
Qed.

End Sleep.
