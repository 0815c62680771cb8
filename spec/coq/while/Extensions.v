(* Where the two semantics part: `abort`, `or` and `par`.

   The textbook's natural semantics is `ns` alone, so all that it sees of a statement is its final
   states. The structural one also sees the sequences that get stuck and those that never end. *)

From Coq Require Import ZArith List Bool.
From Juicio Require Import generated.While while.Expressions while.Fragments while.Sequences.
From Juicio Require Import while.Determinism while.Divergence.

Section Extensions.

Context {domain : Domain}.

Local Hint Constructors ns sos sos_steps : core.

Lemma endless_sequence s : sosinf (Running endless s).
Proof. apply natural_to_structural_diverging, endless_diverges. Qed.

Lemma endless_has_no_tree s s' : ~ ns endless s s'.
Proof.
  remember endless as S eqn:shape; induction 1; inversion shape; subst; [auto|discriminate].
Qed.

(** * `or` *)

Theorem or_hides_loop S s s' : ns (Or endless S) s s' <-> ns S s s'.
Proof.
  split; [|auto]; inversion 1; subst; [exfalso; eapply endless_has_no_tree|]; eassumption.
Qed.

(* The structural semantics gains an infinite sequence, and its finite ones end where they did. *)
Theorem or_shows_loop S s :
  sosinf (Running (Or endless S) s) /\
  forall g, halted g -> sos_steps (Running (Or endless S) s) g <-> sos_steps (Running S s) g.
Proof.
  split; [exact (sosinf_infseq_step _ _ (or_1_sos _ _ _) (endless_sequence s))|].
  intros g ends; split; [|eauto].
  inversion 1 as [|? ? ? choice rest]; subst; [destruct (ends _ (or_1_sos _ _ _))|].
  inversion choice; subst; [|assumption].
  destruct (halting_excludes_diverging (Running endless s) g eq_refl rest ends).
  apply endless_sequence.
Qed.

(** * `par` *)

Definition same_outcomes (g1 g2 : config) : Prop :=
  (forall s', sos_steps g1 (Final s') <-> sos_steps g2 (Final s')) /\
  (gets_stuck g1 <-> gets_stuck g2) /\ (sosinf g1 <-> sosinf g2).

(* Two runs that differ in the order of the sides keep in step, and meet when a side ends. *)
Inductive mirrored : config -> config -> Prop :=
  | sides_swapped S1 S2 s : mirrored (Running (Par S1 S2) s) (Running (Par S2 S1) s)
  | runs_met g : mirrored g g.

Local Hint Constructors mirrored : core.

Lemma mirrored_step g1 g2 g1' :
  mirrored g1 g2 -> sos g1 g1' -> exists g2', sos g2 g2' /\ mirrored g1' g2'.
Proof.
  intros [S1 S2 s|g] step; [|eauto].
  inversion step; subst; eexists; (split; [|solve [constructor]]); auto.
Qed.

Lemma mirrored_steps g1 g1' : sos_steps g1 g1' ->
  forall g2, mirrored g1 g2 -> exists g2', sos_steps g2 g2' /\ mirrored g1' g2'.
Proof.
  induction 1 as [|? ? ? step _ IH]; intros g2 alike; [eauto|].
  destruct (mirrored_step _ _ _ alike step) as (next & ? & (last & ? & ?)%IH); eauto.
Qed.

Lemma mirrored_ends g1 g2 s' :
  mirrored g1 g2 -> sos_steps g1 (Final s') -> sos_steps g2 (Final s').
Proof.
  intros alike steps; destruct (mirrored_steps _ _ steps _ alike) as (last & ? & met).
  inversion met; subst; assumption.
Qed.

Lemma mirrored_stuck g1 g2 : mirrored g1 g2 -> gets_stuck g1 -> gets_stuck g2.
Proof.
  intros alike (S & s & steps & ends).
  destruct (mirrored_steps _ _ steps _ alike) as (last & others & still).
  inversion still as [S1 S2|]; subst; do 2 eexists; (split; [exact others|]); [|exact ends].
  intros g step; destruct (mirrored_step _ _ _ (sides_swapped _ _ _) step) as (g' & step' & _).
  exact (ends _ step').
Qed.

Lemma mirrored_diverges : forall g1 g2, mirrored g1 g2 -> sosinf g1 -> sosinf g2.
Proof.
  cofix again; intros g1 g2 alike diverges; destruct diverges as [g1 g1' step rest].
  destruct (mirrored_step _ _ _ alike step) as (g2' & step' & still).
  exact (sosinf_infseq_step _ _ step' (again _ _ still rest)).
Qed.

Theorem par_commutes S1 S2 s : same_outcomes (Running (Par S1 S2) s) (Running (Par S2 S1) s).
Proof.
  split; [|split]; split.
  1, 2: apply mirrored_ends, sides_swapped.
  1, 2: apply mirrored_stuck, sides_swapped.
  1, 2: apply mirrored_diverges, sides_swapped.
Qed.

Lemma par_runs_left_first S1 S2 s s' :
  sos_steps (Running (Comp S1 S2) s) (Final s') -> sos_steps (Running (Par S1 S2) s) (Final s').
Proof.
  intros [k steps]%steps_counted; revert S1 s steps.
  induction k as [|k IH]; intros S1 s steps; inversion steps as [|? ? ? ? first rest]; subst.
  inversion first; subst; eapply sos_steps_star_step.
  - apply par_1_sos; eassumption.
  - auto.
  - apply par_2_sos; eassumption.
  - apply steps_counted; eauto.
Qed.

Theorem par_runs_in_either_order S1 S2 s s' :
  sos_steps (Running (Comp S1 S2) s) (Final s') \/ sos_steps (Running (Comp S2 S1) s) (Final s') ->
  sos_steps (Running (Par S1 S2) s) (Final s').
Proof. intros [steps|steps]; [|apply par_commutes]; apply par_runs_left_first, steps. Qed.

(** * `abort` *)

(* The statement with an endless loop in the place of each `abort`. *)
Fixpoint looping (S : stm) : stm :=
  match S with
  | Abort => endless
  | Assign _ _ | Skip => S
  | Comp S1 S2 => Comp (looping S1) (looping S2)
  | If b S1 S2 => If b (looping S1) (looping S2)
  | While b S1 => While b (looping S1)
  | Or S1 S2 => Or (looping S1) (looping S2)
  | Par S1 S2 => Par (looping S1) (looping S2)
  end.

Theorem abort_looks_like_loop S s s' : ns (looping S) s s' <-> ns S s s'.
Proof.
  split; [|induction 1; cbn in *; eauto].
  remember (looping S) as T eqn:shape; intros tree; revert S shape.
  induction tree; intros [] shape; inversion shape; subst; eauto.
  - (* A turn of a loop that stands for `abort`. *)
    exfalso; eapply endless_has_no_tree; eassumption.
  - discriminate.
Qed.

(* It has neither of the two things that get stuck: `abort` and division. *)
Fixpoint safe (S : stm) : bool :=
  match S with
  | Abort => false
  | Skip => true
  | Assign _ a => negb (adivides a)
  | If b S1 S2 => negb (bdivides b) && safe S1 && safe S2
  | While b S1 => negb (bdivides b) && safe S1
  | Comp S1 S2 | Or S1 S2 | Par S1 S2 => safe S1 && safe S2
  end.

Lemma stays_safe g g' : sos_steps g g' -> within safe g -> within safe g'.
Proof.
  induction 1 as [|g g'' g' step _ IH]; [trivial|]; intros before; apply IH; clear IH.
  revert before; induction step; cbn in *; rewrite ?andb_true_iff; tauto.
Qed.

Lemma safe_has_step S s : safe S = true -> exists g, sos (Running S s) g.
Proof.
  induction S as [x a| |S1 IH S2 _|b S1 _ S2 _| | | |S1 IH S2 _]; cbn;
    rewrite ?andb_true_iff, ?negb_true_iff; intros parts; try discriminate; eauto.
  - destruct (value_without_division a s parts); eauto.
  - destruct IH as [[] ?]; [tauto|eauto..].
  - destruct (truth_without_division b s) as [[|] ?]; [tauto|eauto..].
  - destruct IH as [[] ?]; [tauto|eauto..].
Qed.

Definition looping_config (g : config) : config :=
  match g with Running S1 s => Running (looping S1) s | Final s => Final s end.

Lemma looping_steps g g' : sos_steps g g' -> sos_steps (looping_config g) (looping_config g').
Proof.
  induction 1 as [|g g'' g' step _ IH]; [auto|].
  refine (sos_steps_star_step _ _ _ _ IH); clear IH; induction step; cbn in *; auto.
Qed.

(* For `around`, think of `_; S2` and `_ par S2`. *)
Lemma part_diverges (around : stm -> stm) :
  (forall S s S' s', sos (Running S s) (Running S' s') ->
    sos (Running (around S) s) (Running (around S') s')) ->
  forall S s, sosinf (Running S s) -> sosinf (Running (around S) s).
Proof.
  intros follows; cofix again; intros S s (S' & s' & step & rest)%next_of_infinite.
  exact (sosinf_infseq_step _ _ (follows _ _ _ _ step) (again _ _ rest)).
Qed.

Lemma halted_at_abort S s :
  safe (looping S) = true -> halted (Running S s) -> sosinf (Running (looping S) s).
Proof.
  induction S as [x a| |S1 IH S2 _|b S1 _ S2 _| | | |S1 IH S2 _]; intros plain ends; cbn [looping].
  8: apply (part_diverges (fun part => Par part (looping S2))); [auto|].
  3: apply (part_diverges (fun part => Comp part (looping S2))); [auto|].
  3, 8: cbn in plain; in_parts; apply IH; [assumption|intros [] step; eapply ends; eauto].
  5: apply endless_sequence.
  all: destruct (safe_has_step _ s plain) as [g step]; inversion step; subst; eelim ends; eauto.
Qed.

(* The first hypothesis says that `S` does not divide, so it can only be stuck at an `abort`. *)
Theorem abort_is_no_loop S s :
  safe (looping S) = true -> gets_stuck (Running S s) ->
  sosinf (Running (looping S) s) /\ ~ gets_stuck (Running (looping S) s).
Proof.
  intros plain (S' & s' & steps%looping_steps & ends); split.
  - apply (diverges_later _ _ steps), halted_at_abort; [|exact ends].
    exact (stays_safe _ _ steps plain).
  - intros (T & t & others & stuck).
    destruct (safe_has_step T t (stays_safe _ _ others plain)) as [g step]; exact (stuck _ step).
Qed.

End Extensions.
