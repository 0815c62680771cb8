(* Finite sets of variables, for the analyses.

   A set is a list, and the proofs look only at its members, through [In] and [incl]. Insertion
   keeps a sorted list sorted, so that sets stay short and answers can be compared with [=]. *)

From Coq Require Import Arith Bool Lia List Sorted.
Import ListNotations.

(** * Operations *)

Definition member (x : nat) (A : list nat) : bool := existsb (Nat.eqb x) A.

Definition subset (A B : list nat) : bool := forallb (fun x => member x B) A.

Fixpoint insert (x : nat) (A : list nat) : list nat :=
  match A with
  | [] => [x]
  | y :: rest =>
    match x ?= y with Lt => x :: A | Eq => A | Gt => y :: insert x rest end
  end.

Definition union (A B : list nat) : list nat := fold_right insert B A.

Definition without (x : nat) (A : list nat) : list nat := filter (fun y => negb (x =? y)) A.

Definition set_of (A : list nat) : list nat := union A [].

Example set_of_sorts : set_of [3; 0; 3; 1] = [0; 1; 3].
Proof. reflexivity. Qed.

(** * Their members *)

Lemma member_spec x A : reflect (In x A) (member x A).
Proof.
  apply iff_reflect; induction A as [|y A IH]; cbn; [easy|].
  rewrite orb_true_iff, Nat.eqb_eq, IH; intuition.
Qed.

Lemma subset_spec A B : reflect (incl A B) (subset A B).
Proof.
  apply iff_reflect; unfold subset; rewrite forallb_forall.
  split; intros all x inside; specialize (all x inside); now destruct (member_spec x B).
Qed.

Lemma in_insert z x A : In z (insert x A) <-> x = z \/ In z A.
Proof.
  induction A as [|y A IH]; cbn; [tauto|].
  destruct (Nat.compare_spec x y) as [->| |]; cbn; tauto.
Qed.

Lemma in_union z A B : In z (union A B) <-> In z A \/ In z B.
Proof. induction A as [|x A IH]; cbn; [|rewrite in_insert]; tauto. Qed.

Lemma in_without z x A : In z (without x A) <-> In z A /\ x <> z.
Proof. unfold without; now rewrite filter_In, negb_true_iff, Nat.eqb_neq. Qed.

Lemma in_set_of z A : In z (set_of A) <-> In z A.
Proof. unfold set_of; rewrite in_union; cbn; tauto. Qed.

Lemma incl_union A B C : incl (union A B) C <-> incl A C /\ incl B C.
Proof. unfold incl; setoid_rewrite in_union; firstorder. Qed.

(** * Their order *)

Lemma insert_sorted x A : StronglySorted lt A -> StronglySorted lt (insert x A).
Proof.
  induction 1 as [|y A sorted IH above]; cbn; [repeat constructor|].
  destruct (Nat.compare_spec x y); repeat constructor; try assumption.
  - revert above; apply Forall_impl; lia.
  - rewrite Forall_forall in *; intros z [<-|inside]%in_insert; auto.
Qed.

(* The order is strict, so there are no duplicates either. *)
Lemma set_of_sorted A : StronglySorted lt (set_of A).
Proof. induction A; [constructor|now apply insert_sorted]. Qed.

(** * Growing a set until a function adds nothing to it *)

(* Coq accepts only functions that end, so the rounds are counted. [saturate_closed] says how
   many are enough. *)
Fixpoint saturate (f : list nat -> list nat) (rounds : nat) (A : list nat) : list nat :=
  match rounds with
  | O => A
  | S rounds => let B := f A in if subset B A then A else saturate f rounds (union B A)
  end.

Lemma saturate_grows f rounds A : incl A (saturate f rounds A).
Proof.
  revert A; induction rounds as [|rounds IH]; intros A; cbn; [apply incl_refl|].
  destruct (subset (f A) A); [apply incl_refl|].
  intros x inside; apply IH, in_union; auto.
Qed.

(* The iteration never leaves a set that [f] cannot leave. *)
Lemma saturate_within f rounds A C :
  (forall B, incl B C -> incl (f B) C) -> incl A C -> incl (saturate f rounds A) C.
Proof.
  intros stays; revert A; induction rounds as [|rounds IH]; intros A start; cbn; [assumption|].
  destruct (subset (f A) A); [assumption|]. apply IH, incl_union; auto.
Qed.

(* Suppose that all that [f] can still add is in a list. Each round but the last takes
   something from that list, so its length bounds the rounds. *)
Theorem saturate_closed f rounds A missing :
  (forall B, incl A B -> incl (f B) (missing ++ B)) ->
  length missing <= rounds ->
  incl (f (saturate f rounds A)) (saturate f rounds A).
Proof.
  revert A missing; induction rounds as [|rounds IH]; intros A missing adds enough; cbn.
  - destruct missing; [apply adds, incl_refl|inversion enough].
  - destruct (subset_spec (f A) A) as [closed|open]; [assumption|].
    assert (exists x, In x (f A) /\ ~ In x A) as (x & added & new).
    { apply Exists_exists, neg_Forall_Exists_neg; [intro; apply (in_dec Nat.eq_dec)|].
      now rewrite Forall_forall. }
    assert (In x missing) as taken.
    { apply (adds A (incl_refl A)), in_app_iff in added; tauto. }
    apply IH with (missing := remove Nat.eq_dec x missing).
    + intros B [has_added has_old]%incl_union z [wanted|old]%(adds B has_old)%in_app_iff;
        apply in_app_iff; [|auto].
      destruct (Nat.eq_dec z x) as [->|other]; auto using in_in_remove.
    + pose proof (remove_length_lt Nat.eq_dec missing x taken); lia.
Qed.
