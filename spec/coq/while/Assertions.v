(* The rules of `spec/rules/hoare.rules`, whose assertions are boolean expressions, are sound.

   Two things set them apart from those of `Hoare.v`. An assertion does not hold where it divides by
   zero, so the rule for assignment guards its substitution. And one assertion entails another if it
   does so in the states of the domain: over the naturals, `true` entails `0 <= x`. *)

From Coq Require Import ZArith List Lia.
From Juicio Require Import generated.While while.Expressions while.Hoare.

Section Assertions.

Context {domain : Domain}.

Definition holds (b : bexp) (s : state) : Prop := beval s b = Some true.

Lemma holds_and b1 b2 s : holds (BAnd b1 b2) s <-> holds b1 s /\ holds b2 s.
Proof. unfold holds; cbn; destruct (beval s b1) as [[|]|]; intuition discriminate. Qed.

Lemma holds_not b s : holds (BNot b) s <-> beval s b = Some false.
Proof. unfold holds; cbn; destruct (beval s b) as [[|]|]; cbn; intuition discriminate. Qed.

(** * The precondition of an assignment *)

(* No divisor is 0. The inner ones are tested first, so this test never divides by zero itself. The
   kernel leaves out the conjuncts that are plainly true. *)
Fixpoint has_value (a : aexp) : bexp :=
  match a with
  | ANum _ | AId _ => BTrue
  | APlus a1 a2 | AMinus a1 a2 | AMult a1 a2 => BAnd (has_value a1) (has_value a2)
  | ADiv a1 a2 | AMod a1 a2 => BAnd (BAnd (has_value a1) (has_value a2)) (BNot (BEq a2 (ANum 0)))
  end.

(* `has_value a -> b` *)
Definition provided (a : aexp) (b : bexp) : bexp := BNot (BAnd (has_value a) (BNot b)).

Lemma has_value_decides a s : beval s (has_value a) = Some (if aeval s a then true else false).
Proof.
  induction a; cbn; trivial; rewrite IHa1, IHa2;
    destruct (aeval s a1), (aeval s a2) as [n2|]; trivial;
    unfold nonzero; destruct (Z.eqb n2 0); reflexivity.
Qed.

Theorem provided_is_exact x a b s :
  holds (provided a (bsubst b x a)) s <-> before_assignment x a (holds b) s.
Proof.
  unfold holds, before_assignment; cbn; rewrite has_value_decides.
  destruct (aeval s a) as [n|] eqn:value; [|split; [discriminate|reflexivity]].
  rewrite (truth_of_substitution _ _ _ _ _ value); split.
  - intros found ? [= <-]; destruct (beval (update s x n) b) as [[|]|]; trivial.
  - intros after; rewrite (after n eq_refl); reflexivity.
Qed.

(** * The domain *)

Definition is_number (n : Z) : Prop :=
  match domain with Naturals => (0 <= n)%Z | Integers => True end.

Definition in_domain (s : state) : Prop := forall x, is_number (lookup s x).

Fixpoint literals_in_domain (a : aexp) : Prop :=
  match a with
  | ANum n => is_number n
  | AId _ => True
  | APlus a1 a2 | AMinus a1 a2 | AMult a1 a2 | ADiv a1 a2 | AMod a1 a2 =>
    literals_in_domain a1 /\ literals_in_domain a2
  end.

Lemma operators_stay_in_domain n1 n2 : is_number n1 -> is_number n2 ->
  is_number (n1 + n2) /\ is_number (minus n1 n2) /\ is_number (n1 * n2) /\
  (nonzero n2 = true -> is_number (Z.quot n1 n2) /\ is_number (Z.rem n1 n2)).
Proof.
  unfold is_number, minus, nonzero; destruct domain; [|tauto].
  destruct (Z.eqb_spec n2 0); repeat split; try discriminate;
    first [apply Z.quot_pos|apply Z.rem_nonneg|idtac]; lia.
Qed.

Lemma value_in_domain a s : in_domain s -> literals_in_domain a ->
  forall n, aeval s a = Some n -> is_number n.
Proof.
  intros variables; induction a; cbn; intros literals result value.
  1, 2: injection value as <-; auto.
  all: destruct literals, (aeval s a1) as [n1|], (aeval s a2) as [n2|]; try discriminate;
    destruct (operators_stay_in_domain n1 n2) as (? & ? & ? & ?); auto;
    destruct (nonzero n2); inversion value; tauto.
Qed.

(** * The rules *)

Definition implies (b1 b2 : bexp) : Prop := forall s, in_domain s -> holds b1 s -> holds b2 s.

Inductive provable : bexp -> stm -> bexp -> Prop :=
  | by_ass x a b : literals_in_domain a -> provable (provided a (bsubst b x a)) (Assign x a) b
  | by_skip b : provable b Skip b
  | by_comp b1 b2 b3 S1 S2 : provable b1 S1 b2 -> provable b2 S2 b3 -> provable b1 (Comp S1 S2) b3
  | by_if b1 b2 b S1 S2 :
    provable (BAnd b1 b) S1 b2 -> provable (BAnd b1 (BNot b)) S2 b2 -> provable b1 (If b S1 S2) b2
  | by_while b1 b S : provable (BAnd b1 b) S b1 -> provable b1 (While b S) (BAnd b1 (BNot b))
  | by_cons b1 b1' b2 b2' S :
    implies b1 b1' -> provable b1' S b2' -> implies b2' b2 -> provable b1 S b2.

Definition asserted (b : bexp) : assertion := fun s => in_domain s /\ holds b s.

Lemma asserted_true b1 b s : asserted (BAnd b1 b) s <-> tested (asserted b1) b true s.
Proof. unfold tested, asserted; rewrite holds_and; unfold holds; tauto. Qed.

Lemma asserted_false b1 b s : asserted (BAnd b1 (BNot b)) s <-> tested (asserted b1) b false s.
Proof. unfold tested, asserted; rewrite holds_and, holds_not; tauto. Qed.

(* Each rule is the rule of `Hoare.v` with the same name, up to a use of consequence. *)
Lemma provable_semantically b1 S b2 : provable b1 S b2 -> hoare (asserted b1) S (asserted b2).
Proof.
  induction 1 as [x a b literals| | | | |b1 b1' b2 b2' S stronger _ IH weaker].
  - eapply strengthen; [apply ass_p|]; intros s [variables before%provided_is_exact] n value.
    split; [intros y; rewrite lookup_update|auto].
    destruct (Nat.eqb x y); eauto using value_in_domain.
  - apply skip_p.
  - eapply comp_p; eassumption.
  - apply if_p; (eapply strengthen; [eassumption|intros s]);
      [apply asserted_true|apply asserted_false].
  - eapply cons_p; [intros s before; exact before|apply while_p|intros s; apply asserted_false].
    eapply strengthen; [eassumption|intros s; apply asserted_true].
  - refine (cons_p _ _ _ _ _ _ IH _); intros s []; split; auto.
Qed.

Theorem provable_holds_on_runs b1 S b2 s s' :
  provable b1 S b2 -> in_domain s -> holds b1 s -> ns S s s' -> holds b2 s'.
Proof.
  intros proof%provable_semantically variables before run.
  apply (hoare_sound _ _ _ proof s s' (conj variables before) run).
Qed.

End Assertions.
