(* Dead-code elimination: an assignment to a dead variable need not be run.

   The new program does not reach the same state as the old one, since it leaves dead variables
   alone. What it keeps is agreement on the live ones, a set that changes from point to point. *)

From Coq Require Import ZArith List.
From Juicio Require Import generated.Imp imp.States imp.VariableSets imp.Liveness.
Import ListNotations.

(** * The pass *)

(* [L] is live after [c]. No loop is removed, however idle: it might not end. *)
Fixpoint eliminate_dead_code (c : com) (L : list nat) : com :=
  match c with
  | CSkip => CSkip
  | CAsgn x a => if member x L then CAsgn x a else CSkip
  | CSeq c1 c2 => CSeq (eliminate_dead_code c1 (live c2 L)) (eliminate_dead_code c2 L)
  | CIf b c1 c2 => CIf b (eliminate_dead_code c1 L) (eliminate_dead_code c2 L)
  | CWhile b body => CWhile b (eliminate_dead_code body (live (CWhile b body) L))
  end.

Module DeadCodeExamples.

Definition B := 0.
Definition Q := 1.
Definition R := 2.

(* Q := 0; while B <= R do R := R - B; Q := Q + 1 end *)
Definition division : com :=
  CSeq (CAsgn Q (ANum 0))
    (CWhile (BLe (AId B) (AId R))
      (CSeq (CAsgn R (AMinus (AId R) (AId B))) (CAsgn Q (APlus (AId Q) (ANum 1))))).

Example remainder_only :
  eliminate_dead_code division [R] =
  CSeq CSkip (CWhile (BLe (AId B) (AId R)) (CSeq (CAsgn R (AMinus (AId R) (AId B))) CSkip)).
Proof. reflexivity. Qed.

Example quotient_needs_everything : eliminate_dead_code division [Q] = division.
Proof. reflexivity. Qed.

(* A dead division by zero goes too. So a program that was stuck may now end, and the theorems
   below speak only of programs that end or diverge. *)
Example an_error_is_removed : eliminate_dead_code (CAsgn Q (ADiv (AId R) (ANum 0))) [R] = CSkip.
Proof. reflexivity. Qed.

End DeadCodeExamples.

(** * States that agree on a set *)

Definition agree (L : list nat) (s t : list Z) : Prop :=
  forall x, In x L -> lookup t x = lookup s x.

Lemma agree_incl L M s t : incl L M -> agree M s t -> agree L s t.
Proof. unfold agree; auto. Qed.

Lemma agree_union L M s t : agree (union L M) s t <-> agree L s t /\ agree M s t.
Proof. unfold agree; setoid_rewrite in_union; firstorder. Qed.

Lemma agree_live_in c L s t : agree (live_in c L) s t -> agree (live c L) s t.
Proof. apply agree_incl; intro; apply in_live_in. Qed.

(* From the head of a loop, a run goes to the test, past the loop, or into the body. *)
Lemma agree_at_loop b c L s t :
  agree (live (CWhile b c) L) s t ->
  agree (bexp_reads b) s t /\ agree L s t /\ agree (live c (live (CWhile b c) L)) s t.
Proof.
  intros same; destruct (live_covers_loop b c L) as (test & after & body).
  eauto 6 using agree_incl.
Qed.

Section Correctness.

Context {domain : Domain}.

Lemma aeval_agree a s t n : aevalR a s n -> agree (aexp_reads a) s t -> aevalR a t n.
Proof.
  induction 1; cbn [aexp_reads]; rewrite ?agree_union; intros same;
    try (constructor; tauto).
  rewrite <- same by now left. constructor.
Qed.

Lemma beval_agree b s t v : bevalR b s v -> agree (bexp_reads b) s t -> bevalR b t v.
Proof.
  induction 1; cbn [bexp_reads]; rewrite ?agree_union; intuition eauto using @bevalR, aeval_agree.
Qed.

(** * A program that ends still ends, with the same live variables *)

Lemma dead_code_assignment x a L s t n :
  aevalR a s n -> agree (live (CAsgn x a) L) s t ->
  exists t', ceval (eliminate_dead_code (CAsgn x a) L) t t' /\ agree L (update s x n) t'.
Proof.
  intros value same; cbn in *; destruct (member_spec x L) as [wanted|dead].
  - apply agree_union in same as [operands others].
    exists (update t x n); split; [eauto using @ceval, aeval_agree|].
    intros z inside; rewrite !lookup_update; destruct (Nat.eqb_spec x z); [reflexivity|].
    now apply others, in_without.
  - exists t; split; [constructor|].
    intros z inside; rewrite lookup_update; destruct (Nat.eqb_spec x z) as [->|]; [easy|auto].
Qed.

Lemma dead_code_simulation c s s' : ceval c s s' ->
  forall L t, agree (live c L) s t ->
  exists t', ceval (eliminate_dead_code c L) t t' /\ agree L s' t'.
Proof.
  induction 1 as [| |c1 c2 s s'' s' _ IH1 _ IH2|b c1 c2 s s' test _ IH|b c1 c2 s s' test _ IH
                 |b c s test|b c s s'' s' test _ IHbody _ IHloop]; intros L t same.
  - exists t; split; [constructor|assumption].
  - now apply dead_code_assignment.
  - destruct (IH1 _ _ same) as (t' & first & between).
    destruct (IH2 _ _ between) as (t'' & second & finally).
    exists t''; split; [econstructor|]; eassumption.
  - apply agree_union in same as [tested [branch _]%agree_union].
    destruct (IH _ _ branch) as (t' & run & finally).
    exists t'; split; [apply E_IfTrue|]; eauto using beval_agree.
  - apply agree_union in same as [tested [_ branch]%agree_union].
    destruct (IH _ _ branch) as (t' & run & finally).
    exists t'; split; [apply E_IfFalse|]; eauto using beval_agree.
  - apply agree_at_loop in same as (tested & after & _).
    exists t; split; [apply E_WhileFalse|]; eauto using beval_agree.
  - (* The body ends at the head of the loop, where the same set is live again. *)
    apply agree_at_loop in same as (tested & _ & entering).
    destruct (IHbody _ _ entering) as (t' & turn & between).
    destruct (IHloop _ _ between) as (t'' & rest & finally).
    exists t''; split; [eapply E_WhileTrue|]; eauto using beval_agree.
Qed.

Theorem dead_code_preserves_termination c L s s' t :
  ceval c s s' -> agree (live_in c L) s t ->
  exists t', ceval (eliminate_dead_code c L) t t' /\ agree L s' t'.
Proof. eauto using dead_code_simulation, agree_live_in. Qed.

(** * A program that diverges still diverges *)

(* Each rule of the endless derivation is matched by the same rule. Its finite premises are
   carried over by the simulation above. *)
Lemma dead_code_cosimulation : forall c L s t,
  cevalinf c s -> agree (live c L) s t -> cevalinf (eliminate_dead_code c L) t.
Proof.
  cofix again; intros c L s t endless same.
  destruct endless as [c1 c2 s endless|c1 c2 s s' first endless|b c1 c2 s test endless
                      |b c1 c2 s test endless|b c s test endless|b c s s' test turn endless].
  - apply Einf_Seq_1, (again _ _ _ _ endless same).
  - destruct (dead_code_simulation _ _ _ first _ _ same) as (t' & run & between).
    apply (Einf_Seq_2 _ _ _ _ run), (again _ _ _ _ endless between).
  - apply agree_union in same as [tested [branch _]%agree_union].
    apply Einf_IfTrue; [eauto using beval_agree|apply (again _ _ _ _ endless branch)].
  - apply agree_union in same as [tested [_ branch]%agree_union].
    apply Einf_IfFalse; [eauto using beval_agree|apply (again _ _ _ _ endless branch)].
  - apply agree_at_loop in same as (tested & _ & entering).
    apply Einf_WhileBody; [eauto using beval_agree|apply (again _ _ _ _ endless entering)].
  - apply agree_at_loop in same as (tested & _ & entering).
    destruct (dead_code_simulation _ _ _ turn _ _ entering) as (t' & run & between).
    apply Einf_WhileLoop with t'; [eauto using beval_agree|exact run|].
    apply (again _ _ _ _ endless between).
Qed.

Theorem dead_code_preserves_divergence c L s t :
  cevalinf c s -> agree (live_in c L) s t -> cevalinf (eliminate_dead_code c L) t.
Proof. eauto using dead_code_cosimulation, agree_live_in. Qed.

End Correctness.
