(* A simulation is evidence that two programs behave alike from every state.

   It is a relation between their configurations. From any two that are related, the programs move
   on until both are over in the same way, or until they are related again. That alone would let
   one program wait at its end while the other goes round for ever. So each related pair has a rank,
   which must fall unless both programs have moved. This chapter justifies the rules of
   `equivalence.rules` for any two deterministic systems, and needs no excluded middle. *)

From Coq Require Import ZArith List Lia.
From Juicio Require Import common.Sequences.

(** * What is to be shown *)

(* What a program does from one state. *)
Record behaviour := { ends_in : list Z -> Prop; is_stuck : Prop; diverges : Prop }.

(* `~`: both end, in states that meet `post`, or both get stuck, or both diverge. *)
Definition alike (post : list Z -> list Z -> Prop) (a b : behaviour) : Prop :=
  (forall s, ends_in a s -> exists t, ends_in b t /\ post s t) /\
  (forall t, ends_in b t -> exists s, ends_in a s /\ post s t) /\
  (is_stuck a <-> is_stuck b) /\
  (diverges a <-> diverges b).

(* `~>`: the second does what the first does, but may do anything if the first gets stuck. *)
Definition alike_unless_stuck (post : list Z -> list Z -> Prop) (a b : behaviour) : Prop :=
  (forall s, ends_in a s -> exists t, ends_in b t /\ post s t) /\
  (diverges a -> diverges b) /\
  (~ is_stuck a -> alike post a b).

Inductive promise := Exact | UnlessStuck.

Definition promised (p : promise) :=
  match p with Exact => alike | UnlessStuck => alike_unless_stuck end.

(** * Ranks *)

(* Among the first `width` entries, one falls from a number that is not negative, and none before
   it rises. An entry that is left out is 0. *)
Fixpoint lower (width : nat) (after before : list Z) : Prop :=
  match width with
  | O => False
  | S width =>
    (hd 0 after < hd 0 before /\ 0 <= hd 0 before \/
     hd 0 after <= hd 0 before /\ lower width (tl after) (tl before))%Z
  end.

Example later_entries_may_rise : lower 2 (0 :: 99 :: nil)%Z (1 :: nil)%Z.
Proof. cbn; lia. Qed.

Theorem ranks_cannot_fall_for_ever width : well_founded (lower width).
Proof.
  induction width as [|width shorter]; [constructor; contradiction|].
  assert (bounded : forall (bound : nat) rest r,
    (hd 0 r < Z.of_nat bound)%Z -> tl r = rest -> Acc (lower (S width)) r).
  { induction bound as [bound smaller] using lt_wf_ind; intros rest.
    induction (shorter rest) as [rest _ later]; intros r below <-.
    constructor; intros r' [falls|[level falls]].
    - apply (smaller (bound - 1)) with (tl r'); trivial; lia.
    - apply (later _ falls); trivial; lia. }
  intros r; apply (bounded (S (Z.to_nat (hd 0%Z r))) (tl r)); trivial; lia.
Qed.

(** * Deterministic systems *)

Inductive ending := Ends (final : list Z) | Sticks.

(* To end and to get stuck are steps too, so a program that is running can always move. *)
Inductive phase (C : Type) := Running (now : C) | Over (how : ending).
Arguments Running {C}.
Arguments Over {C}.

Record system := {
  place : Type;
  advances : phase place -> phase place -> Prop;
  one_way : forall p q q', advances p q -> advances p q' -> q = q';
  rests_when_over : forall how q, ~ advances (Over how) q
}.

Section Runs.

Variable S : system.

Inductive stops : phase (place S) -> ending -> Prop :=
  | stops_now how : stops (Over how) how
  | stops_later p q how : advances S p q -> stops q how -> stops p how.

(* A move takes one step or more. *)
Definition move (has_moved : bool) (p q : phase (place S)) : Prop :=
  if has_moved then several (advances S) p q else p = q.

Definition describes (p : phase (place S)) (b : behaviour) : Prop :=
  (forall s, ends_in b s <-> stops p (Ends s)) /\
  (is_stuck b <-> stops p Sticks) /\
  (diverges b <-> endless (advances S) p).

Lemma move_trans m m' p q r : move m p q -> move m' q r -> move (m || m') p r.
Proof. destruct m, m'; cbn; intros; subst; eauto using several_trans. Qed.

Lemma stops_after m p q how : move m p q -> stops q how -> stops p how.
Proof. destruct m; [induction 1; eauto using stops_later|now intros ->]. Qed.

Lemma one_ending p how how' : stops p how -> stops p how' -> how = how'.
Proof.
  induction 1 as [|p q how step _ IH]; inversion 1 as [|? q' ? other]; subst; trivial;
    try (edestruct rests_when_over; eassumption).
  destruct (one_way _ _ _ _ step other); auto.
Qed.

Lemma stops_is_not_endless p how : stops p how -> ~ endless (advances S) p.
Proof.
  induction 1 as [|p q how step _ IH]; inversion 1 as [? q' other]; subst.
  - eapply rests_when_over, other.
  - destruct (one_way _ _ _ _ step other); auto.
Qed.

(* A run that stops has room for only so many moves, which allows induction on them. *)
Lemma stops_bounds_moves p how : stops p how -> Acc (fun q p => several (advances S) p q) p.
Proof.
  induction 1 as [|p q how step _ IH]; constructor; intros r steps;
    inversion steps as [? ? first|? ? ? first rest]; subst;
    try (edestruct rests_when_over; eassumption); destruct (one_way _ _ _ _ step first).
  - exact IH.
  - exact (Acc_inv IH rest).
Qed.

End Runs.

(** * The rule *)

Section Rule.

Variables (A B : system) (owed : promise) (post : list Z -> list Z -> Prop) (width : nat).
Variable related : list Z -> phase (place A) -> phase (place B) -> Prop.

(* Nothing more is owed. *)
Inductive settled : phase (place A) -> phase (place B) -> Prop :=
  | both_end s t : post s t -> settled (Over (Ends s)) (Over (Ends t))
  | both_stick : settled (Over Sticks) (Over Sticks)
  | first_sticks q : owed = UnlessStuck -> settled (Over Sticks) q.

(* The side condition `kept` of the rule `links_kept`. *)
Definition kept : Prop :=
  forall rank p q, related rank p q ->
  exists a_moved b_moved p' q', move A a_moved p p' /\ move B b_moved q q' /\
    (settled p' q' \/
     exists rank', related rank' p' q' /\
       ((a_moved && b_moved)%bool = true \/ lower width rank' rank)).

Definition settles p q : Prop :=
  exists m n p' q', move A m p p' /\ move B n q q' /\ settled p' q'.

Lemma settles_after m n p q p' q' : move A m p p' -> move B n q q' -> settles p' q' -> settles p q.
Proof.
  intros ? ? (m' & n' & p'' & q'' & ? & ? & ?); exists (m || m')%bool, (n || n')%bool, p'', q''.
  eauto using move_trans.
Qed.

Lemma how_it_settles p q : settles p q ->
  (exists s t, stops A p (Ends s) /\ stops B q (Ends t) /\ post s t) \/
  stops A p Sticks /\ (stops B q Sticks \/ owed = UnlessStuck).
Proof.
  intros (m & n & p' & q' & a & b & over); destruct over; [left|right..];
    eauto 8 using stops_after, stops_now.
Qed.

Hypothesis is_kept : kept.

(* This is what the rank is for: neither program waits for ever. *)
Lemma both_move rank : forall p q, related rank p q ->
  settles p q \/ exists rank' p' q', move A true p p' /\ move B true q q' /\ related rank' p' q'.
Proof.
  induction (ranks_cannot_fall_for_ever width rank) as [rank _ IH].
  intros p q (m & n & p' & q' & a & b & [over|(rank' & again & [both|falls])])%is_kept.
  - left; red; eauto 8.
  - apply andb_prop in both as [-> ->]; eauto 8.
  - destruct (IH _ falls _ _ again) as [|(rank'' & p'' & q'' & a' & b' & ?)];
      [eauto using settles_after|right; exists rank'', p'', q''].
    apply (move_trans _ _ _ _ _ _ a) in a'; apply (move_trans _ _ _ _ _ _ b) in b'.
    rewrite Bool.orb_true_r in a', b'; auto.
Qed.

Lemma one_stops rank p q how : related rank p q -> stops A p how \/ stops B q how -> settles p q.
Proof.
  intros linked [bound%stops_bounds_moves|bound%stops_bounds_moves];
    [revert rank q linked|revert rank p linked]; induction bound as [here _ IH];
    intros rank other [|(? & ? & ? & a & b & ?)]%both_move; trivial;
    apply (settles_after _ _ _ _ _ _ a b); eauto.
Qed.

Lemma neither_stops rank p q :
  related rank p q -> ~ settles p q -> endless (advances A) p /\ endless (advances B) q.
Proof.
  pose (open p q := (exists rank, related rank p q) /\ ~ settles p q).
  assert (stays : forall p q, open p q ->
    exists p' q', move A true p p' /\ move B true q q' /\ open p' q').
  { intros p0 q0 [[r [|(r' & p' & q' & a & b & ?)]%both_move] never]; [contradiction|].
    exists p', q'; unfold open; eauto 8 using settles_after. }
  intros linked never; assert (open p q) by (split; eauto); split.
  - apply returning_is_endless with (P := fun p => exists q, open p q); [|eauto].
    intros ? [? (? & ? & ? & ? & ?)%stays]; eauto.
  - apply returning_is_endless with (P := fun q => exists p, open p q); [|eauto].
    intros ? [? (? & ? & ? & ? & ?)%stays]; eauto.
Qed.

Variables (rank : list Z) (p : phase (place A)) (q : phase (place B)) (a b : behaviour).
Hypotheses (linked : related rank p q) (first : describes A p a) (second : describes B q b).

(* A run stops in one way at most, and then does not diverge. *)
Local Ltac exclusive :=
  match goal with
  | one : stops ?S ?p (Ends _), other : stops ?S ?p Sticks |- _ =>
    discriminate (one_ending _ _ _ _ one other)
  | one : stops ?S ?p _, other : endless _ ?p |- _ =>
    destruct (stops_is_not_endless _ _ _ one other)
  end.

Lemma keeps_termination s : ends_in a s -> exists t, ends_in b t /\ post s t.
Proof.
  intros ends%first; destruct (how_it_settles p q) as [(s' & t & ends' & ? & ?)|[? _]];
    [eauto using one_stops| |exclusive].
  injection (one_ending _ _ _ _ ends ends') as ->; exists t; split; [now apply second|trivial].
Qed.

Lemma keeps_divergence : diverges a -> diverges b.
Proof.
  intros runs%first; apply second, (neither_stops _ _ _ linked).
  intros [(? & ? & ? & _)|[? _]]%how_it_settles; exclusive.
Qed.

Lemma alike_if_owed : owed = Exact \/ ~ is_stuck a -> alike post a b.
Proof.
  intros is_owed; pose proof first as (a_ends & a_sticks & a_runs).
  pose proof second as (b_ends & b_sticks & b_runs).
  assert (together : settles p q ->
    (exists s t, stops A p (Ends s) /\ stops B q (Ends t) /\ post s t)
    \/ stops A p Sticks /\ stops B q Sticks).
  { intros [|[stuck%a_sticks [|]]]%how_it_settles; [tauto..|].
    destruct is_owed; [congruence|contradiction]. }
  repeat split; [apply keeps_termination| | | |apply keeps_divergence|].
  - intros t ends%b_ends; destruct together as [(s & t' & ?%a_ends & ends' & ?)|[_ ?]];
      [eauto using one_stops| |exclusive].
    injection (one_ending _ _ _ _ ends ends') as ->; eauto.
  - intros ?%a_sticks; destruct together as [(? & ? & ? & _)|];
      [eauto using one_stops|exclusive|tauto].
  - intros ?%b_sticks; destruct together as [(? & ? & _ & ? & _)|];
      [eauto using one_stops|exclusive|tauto].
  - intros ?%b_runs; apply a_runs, (neither_stops _ _ _ linked).
    intros [(? & ? & _ & ? & _)|[_ ?]]%together; exclusive.
Qed.

Theorem simulation_sound : promised owed post a b.
Proof.
  pose proof alike_if_owed; pose proof keeps_termination; pose proof keeps_divergence.
  destruct owed; cbn; unfold alike_unless_stuck; auto.
Qed.

End Rule.
