(* An allocation that the validator accepts keeps the behaviour of the program.

   The proof follows that of DeadCode.v, with one change to the invariant: the value of a live
   variable is now found in its register. The check on entry lets the invariant be set up, and
   the checks on assignments keep it. *)

From Coq Require Import ZArith Bool List.
From Juicio Require Import generated.Imp imp.States imp.VariableSets imp.Liveness imp.Allocation.
Import ListNotations.

(** * The invariant *)

(* The registers [t] hold the values that the variables [L] have in [s]. *)
Definition holds (m : mapping) (L : list nat) (s t : list Z) : Prop :=
  forall x, In x L -> lookup t (register m x) = lookup s x.

Lemma holds_incl m L M s t : incl L M -> holds m M s t -> holds m L s t.
Proof. unfold holds; auto. Qed.

Lemma holds_union m L M s t : holds m (union L M) s t <-> holds m L s t /\ holds m M s t.
Proof. unfold holds; setoid_rewrite in_union; firstorder. Qed.

Lemma holds_live_in m c L s t : holds m (live_in c L) s t -> holds m (live c L) s t.
Proof. apply holds_incl; intro; apply in_live_in. Qed.

Lemma holds_at_loop m b c L s t :
  holds m (live (CWhile b c) L) s t ->
  holds m (bexp_reads b) s t /\ holds m L s t /\ holds m (live c (live (CWhile b c) L)) s t.
Proof.
  intros held; destruct (live_covers_loop b c L) as (test & after & body).
  eauto 6 using holds_incl.
Qed.

(** * What the checks say *)

Lemma is_variable_spec a x : reflect (a = AId x) (is_variable a x).
Proof.
  destruct a as [|y| | | | |]; cbn; try (constructor; discriminate).
  destruct (Nat.eqb_spec y x); constructor; congruence.
Qed.

Lemma alone_spec m x L :
  alone m x L = true <-> forall z, In z L -> register m z = register m x -> x = z.
Proof.
  unfold alone; rewrite forallb_forall.
  setoid_rewrite in_without; setoid_rewrite negb_true_iff; setoid_rewrite Nat.eqb_neq.
  split; intros all z; specialize (all z); destruct (Nat.eq_dec x z); tauto.
Qed.

Lemma distinct_registers_spec m L :
  distinct_registers m L = true <->
  forall x, In x L -> forall z, In z L -> register m z = register m x -> x = z.
Proof. unfold distinct_registers; rewrite forallb_forall; now setoid_rewrite alone_spec. Qed.

Lemma safe_write_shares m x a L z :
  safe_write m x a L = true -> In z L -> register m z = register m x -> x = z \/ a = AId z.
Proof.
  unfold safe_write; rewrite alone_spec; intros safe inside shared.
  specialize (safe z); rewrite filter_In in safe; destruct (is_variable_spec a z); auto.
Qed.

(** * Setting up the invariant *)

Definition load (m : mapping) (L : list nat) (s : list Z) : list Z :=
  fold_right (fun x t => update t (register m x) (lookup s x)) [] L.

Lemma load_holds m L s : distinct_registers m L = true -> holds m L s (load m L s).
Proof.
  rewrite distinct_registers_spec; intros distinct x inside; specialize (distinct x inside).
  induction L as [|y L IH]; [easy|]; cbn [load fold_right]; rewrite lookup_update.
  destruct (Nat.eqb_spec (register m y) (register m x)) as [shared|apart].
  - now rewrite (distinct y (in_eq y L) shared).
  - destruct inside as [->|inside]; [easy|]. apply IH; auto using in_cons.
Qed.

(* The check on entry asks for no more than it must: if two variables share a register, no
   registers hold a state in which they differ. *)
Theorem entry_condition m L :
  distinct_registers m L = true <-> forall s, exists t, holds m L s t.
Proof.
  split; [eauto using load_holds|].
  intros loadable; apply distinct_registers_spec; intros x x_live z z_live shared.
  destruct (loadable (update [] x 1%Z)) as [t held].
  pose proof (held z z_live) as equal.
  rewrite shared, (held x x_live), !lookup_update, Nat.eqb_refl in equal.
  destruct (Nat.eqb_spec x z); [assumption|now destruct z].
Qed.

(* So the theorems below, which start from such registers, apply to every initial state. *)
Theorem allocation_can_start c L m s :
  validate_allocation c L m = true -> exists t, holds m (live_in c L) s t.
Proof. intros [distinct _]%andb_prop; now apply entry_condition. Qed.

Section Soundness.

Context {domain : Domain}.

(** * Expressions and assignments *)

Lemma aeval_renamed m a s t n :
  aevalR a s n -> holds m (aexp_reads a) s t -> aevalR (rename_aexp m a) t n.
Proof.
  induction 1; cbn [aexp_reads rename_aexp]; rewrite ?holds_union; intros held;
    try (constructor; tauto).
  rewrite <- held by now left. constructor.
Qed.

Lemma beval_renamed m b s t v :
  bevalR b s v -> holds m (bexp_reads b) s t -> bevalR (rename_bexp m b) t v.
Proof.
  induction 1; cbn [bexp_reads rename_bexp]; rewrite ?holds_union;
    intuition eauto using @bevalR, aeval_renamed.
Qed.

(* Whether or not it has become [skip], [assign] has the effect of an assignment. *)
Lemma assign_runs r a t n : aevalR a t n ->
  exists t', ceval (assign r a) t t' /\ forall q, lookup t' q = if r =? q then n else lookup t q.
Proof.
  intros value; unfold assign; destruct (is_variable_spec a r) as [->|_].
  - exists t; split; [constructor|].
    intros q; inversion value; destruct (Nat.eqb_spec r q); congruence.
  - exists (update t r n); split; [now constructor|apply lookup_update].
Qed.

Lemma allocation_assignment m x a L s t n :
  aevalR a s n -> safe_writes (CAsgn x a) L m = true -> holds m (live (CAsgn x a) L) s t ->
  exists t', ceval (rename (CAsgn x a) L m) t t' /\ holds m L (update s x n) t'.
Proof.
  intros value safe held; cbn [safe_writes live rename] in *.
  destruct (member_spec x L) as [wanted|dead].
  - apply holds_union in held as [operands others].
    destruct (assign_runs (register m x) _ _ _ (aeval_renamed _ _ _ _ _ value operands))
      as (t' & run & written).
    exists t'; split; [assumption|]; intros z inside; rewrite written, lookup_update.
    destruct (Nat.eqb_spec x z) as [->|other]; [now rewrite Nat.eqb_refl|].
    destruct (Nat.eqb_spec (register m x) (register m z)) as [shared|_].
    + (* The register of [z] is overwritten, so this is a copy of [z], and [n] is its value. *)
      destruct (safe_write_shares _ _ _ _ z safe) as [| ->]; try easy. now inversion value.
    + now apply others, in_without.
  - exists t; split; [constructor|].
    intros z inside; rewrite lookup_update; destruct (Nat.eqb_spec x z) as [->|]; [easy|auto].
Qed.

(** * A program that ends still ends, with its live variables in their registers *)

Lemma allocation_simulation m c s s' : ceval c s s' ->
  forall L t, safe_writes c L m = true -> holds m (live c L) s t ->
  exists t', ceval (rename c L m) t t' /\ holds m L s' t'.
Proof.
  induction 1 as [| |c1 c2 s s'' s' _ IH1 _ IH2|b c1 c2 s s' test _ IH|b c1 c2 s s' test _ IH
                 |b c s test|b c s s'' s' test _ IHbody _ IHloop]; intros L t safe held.
  - exists t; split; [constructor|assumption].
  - now apply allocation_assignment.
  - apply andb_prop in safe as [safe1 safe2].
    destruct (IH1 _ _ safe1 held) as (t' & first & between).
    destruct (IH2 _ _ safe2 between) as (t'' & second & finally).
    exists t''; split; [econstructor|]; eassumption.
  - apply andb_prop in safe as [safe _].
    apply holds_union in held as [tested [branch _]%holds_union].
    destruct (IH _ _ safe branch) as (t' & run & finally).
    exists t'; split; [apply E_IfTrue|]; eauto using beval_renamed.
  - apply andb_prop in safe as [_ safe].
    apply holds_union in held as [tested [_ branch]%holds_union].
    destruct (IH _ _ safe branch) as (t' & run & finally).
    exists t'; split; [apply E_IfFalse|]; eauto using beval_renamed.
  - apply holds_at_loop in held as (tested & after & _).
    exists t; split; [apply E_WhileFalse|]; eauto using beval_renamed.
  - apply holds_at_loop in held as (tested & _ & entering).
    destruct (IHbody _ _ safe entering) as (t' & turn & between).
    destruct (IHloop _ _ safe between) as (t'' & rest & finally).
    exists t''; split; [eapply E_WhileTrue|]; eauto using beval_renamed.
Qed.

Theorem allocation_preserves_termination c L m s s' t :
  validate_allocation c L m = true -> ceval c s s' -> holds m (live_in c L) s t ->
  exists t', ceval (rename c L m) t t' /\ holds m L s' t'.
Proof. intros [_ safe]%andb_prop; eauto using allocation_simulation, holds_live_in. Qed.

(** * A program that diverges still diverges *)

Lemma allocation_cosimulation m : forall c L s t,
  cevalinf c s -> safe_writes c L m = true -> holds m (live c L) s t -> cevalinf (rename c L m) t.
Proof.
  cofix again; intros c L s t endless safe held.
  destruct endless as [c1 c2 s endless|c1 c2 s s' first endless|b c1 c2 s test endless
                      |b c1 c2 s test endless|b c s test endless|b c s s' test turn endless].
  - apply andb_prop in safe as [safe _].
    apply Einf_Seq_1, (again _ _ _ _ endless safe held).
  - apply andb_prop in safe as [safe1 safe2].
    destruct (allocation_simulation _ _ _ _ first _ _ safe1 held) as (t' & run & between).
    apply (Einf_Seq_2 _ _ _ _ run), (again _ _ _ _ endless safe2 between).
  - apply andb_prop in safe as [safe _].
    apply holds_union in held as [tested [branch _]%holds_union].
    apply Einf_IfTrue; [eauto using beval_renamed|apply (again _ _ _ _ endless safe branch)].
  - apply andb_prop in safe as [_ safe].
    apply holds_union in held as [tested [_ branch]%holds_union].
    apply Einf_IfFalse; [eauto using beval_renamed|apply (again _ _ _ _ endless safe branch)].
  - apply holds_at_loop in held as (tested & _ & entering).
    apply Einf_WhileBody; [eauto using beval_renamed|].
    apply (again _ _ _ _ endless safe entering).
  - apply holds_at_loop in held as (tested & _ & entering).
    destruct (allocation_simulation _ _ _ _ turn _ _ safe entering) as (t' & run & between).
    apply Einf_WhileLoop with t'; [eauto using beval_renamed|exact run|].
    apply (again _ _ _ _ endless safe between).
Qed.

Theorem allocation_preserves_divergence c L m s t :
  validate_allocation c L m = true -> cevalinf c s -> holds m (live_in c L) s t ->
  cevalinf (rename c L m) t.
Proof. intros [_ safe]%andb_prop; eauto using allocation_cosimulation, holds_live_in. Qed.

End Soundness.
