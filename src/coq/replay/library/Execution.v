(** * Running on unknown numbers

   A step of a program is a tree, which says what to compute and what to compare, and looks at no
   number itself. So Coq can compute the tree where the numbers are unknown. For `X := X + 1` and
   the values `[x]`, it is `Calculate Plus x 1 (fun n => Leaf [n])`. *)

Inductive test := Equal | AtMost.

Inductive tree (A : Type) : Type :=
  | Leaf (answer : A)
  | Blocked
  | Calculate (o : operation) (a b : Z) (rest : Z -> tree A)
  | Compare (t : test) (a b : Z) (yes no : tree A).
Arguments Leaf {A}.
Arguments Blocked {A}.
Arguments Calculate {A}.
Arguments Compare {A}.

Fixpoint graft {A B} (first : tree A) (second : A -> tree B) : tree B :=
  match first with
  | Leaf answer => second answer
  | Blocked => Blocked
  | Calculate o a b rest => Calculate o a b (fun n => graft (rest n) second)
  | Compare t a b yes no => Compare t a b (graft yes second) (graft no second)
  end.

Notation "x <- first ;; second" := (graft first (fun x => second))
  (at level 61, first at next level, right associativity).

Definition calculate (o : operation) (a b : Z) : tree Z :=
  match o with
  | Quotient | Remainder => Compare Equal b 0 Blocked (Calculate o a b Leaf)
  | _ => Calculate o a b Leaf
  end.

Definition compare (t : test) (a b : Z) : tree bool := Compare t a b (Leaf true) (Leaf false).

Definition among (numbers : list nat) (n : nat) : bool := existsb (Nat.eqb n) numbers.

Section Leaps.

Context {C : Type} (step : C -> tree C) (is_cut : C -> bool).

(* Takes more steps after a tree, as far as a cut or a comparison. *)
Fixpoint leap (fuel : nat) : tree C -> tree C :=
  fix down t :=
    match t, fuel with
    | Leaf c, S fuel => if is_cut c then t else leap fuel (step c)
    | Calculate o a b rest, _ => Calculate o a b (fun n => down (rest n))
    | _, _ => t
    end.

End Leaps.

(* A state drops the zeros at its end, which cannot be done to unknown numbers. So a run keeps a
   plain list of values, which stands for the state `state_of values`. *)
Fixpoint put (v : list Z) (x : nat) (n : Z) : list Z :=
  match x with O => n :: tl v | S x => hd 0%Z v :: put (tl v) x n end.

Definition state_of : list Z -> list Z := fold_right state_cons [].

Lemma hd_state_of v : hd 0%Z (state_of v) = hd 0%Z v.
Proof. destruct v as [|[] v]; cbn; trivial; fold (state_of v); destruct (state_of v); trivial. Qed.

Lemma tl_state_of v : tl (state_of v) = state_of (tl v).
Proof. destruct v as [|[] v]; cbn; trivial; fold (state_of v); destruct (state_of v); trivial. Qed.

Lemma lookup_first v x : lookup v x = match x with O => hd 0%Z v | S x => lookup (tl v) x end.
Proof. destruct v, x as [|[|x]]; reflexivity. Qed.

Lemma lookup_state_of x : forall v, lookup (state_of v) x = lookup v x.
Proof.
  induction x as [|x IH]; intros v; rewrite (lookup_first v), lookup_first.
  - apply hd_state_of.
  - rewrite tl_state_of; apply IH.
Qed.

Lemma update_state_of x n : forall v, update (state_of v) x n = state_of (put v x n).
Proof.
  induction x as [|x IH]; intros v; cbn [update put]; rewrite ?hd_state_of, tl_state_of, ?IH;
    reflexivity.
Qed.

Section Trees.

Context {domain : Domain}.

Definition decide (t : test) : Z -> Z -> bool := match t with Equal => Z.eqb | AtMost => Z.leb end.

(* What a tree gives where the numbers are known. *)
Fixpoint outcome {A} (t : tree A) : option A :=
  match t with
  | Leaf answer => Some answer
  | Blocked => None
  | Calculate o a b rest => outcome (rest (operate o a b))
  | Compare t a b yes no => if decide t a b then outcome yes else outcome no
  end.

Lemma outcome_graft {A B} (first : tree A) (second : A -> tree B) :
  outcome (graft first second) =
  match outcome first with Some answer => outcome (second answer) | None => None end.
Proof. induction first; cbn; auto; destruct (decide _ _ _); auto. Qed.

Lemma outcome_compare t a b : outcome (compare t a b) = Some (decide t a b).
Proof. cbn; destruct (decide t a b); reflexivity. Qed.

Lemma outcome_calculate o a b n : outcome (calculate o a b) = Some n ->
  n = operate o a b /\ match o with Quotient | Remainder => nonzero b = true | _ => True end.
Proof. unfold nonzero; destruct o; cbn; destruct (b =? 0)%Z; intros [= <-]; auto. Qed.

(* What has to be shown of unknown numbers, for every branch of a tree to end well. *)
Fixpoint every {A} (t : tree A) (P : A -> Prop) : Prop :=
  match t with
  | Leaf answer => P answer
  | Blocked => False
  | Calculate o a b rest =>
    in_domain a /\ in_domain b /\ forall n, in_domain n -> computed n o a b -> every (rest n) P
  | Compare Equal a b yes no => (a = b -> every yes P) /\ (a <> b -> every no P)
  | Compare AtMost a b yes no => ((a <= b)%Z -> every yes P) /\ ((b < a)%Z -> every no P)
  end.

Theorem every_sound {A} (t : tree A) P :
  every t P -> exists answer, outcome t = Some answer /\ P answer.
Proof.
  induction t as [| |o a b rest IH|[] a b yes IHyes no IHno]; cbn; [eauto|easy|..].
  - intros (left & right & all); apply IH, all; [apply operate_in_domain; trivial|reflexivity].
  - destruct (Z.eqb_spec a b); tauto.
  - destruct (Z.leb_spec a b); tauto.
Qed.

End Trees.

(* Takes apart a hypothesis that a tree has some outcome. *)
Ltac outcomes :=
  repeat match goal with
  | H : outcome (graft ?first _) = Some _ |- _ =>
    rewrite outcome_graft in H; destruct (outcome first) eqn:?; [|discriminate H]
  | H : outcome (compare _ _ _) = Some _ |- _ => rewrite outcome_compare in H
  | H : outcome (calculate _ _ _) = Some _ |- _ => apply outcome_calculate in H as [? ?]
  | H : outcome (Leaf _) = Some _ |- _ => cbn [outcome] in H
  | H : outcome Blocked = Some _ |- _ => discriminate H
  | H : outcome (match ?x with _ => _ end) = Some _ |- _ => destruct x eqn:?
  | H : Some _ = Some _ |- _ => injection H; clear H; intros
  | _ => progress subst
  end.

Ltac is_impossible := first [ thoroughly | fail 1 "A path may end or get stuck" ].

(* Goes down one side of a comparison, unless that side is impossible. *)
Ltac side go_on :=
  intro;
  lazymatch goal with
  | |- False => is_impossible
  | |- _ => tryif (exfalso; first [ quickly | has_products;
    timeout 1 nia ]) then idtac else go_on ()
  end.

(* Proves what `every` asks for, and calls `at_leaf` at each leaf that may be reached. *)
Ltac descend at_leaf :=
  lazymatch goal with
  | |- in_domain _ /\ _ =>
    refine (conj _ (conj _ _)); [is_in_domain|is_in_domain|intros ? ? ?; descend at_leaf]
  | |- (?comparison -> _) /\ _ => wake comparison; split; side ltac:(fun _ => descend at_leaf)
  | |- False => is_impossible
  | |- _ => at_leaf ()
  end.

(* Proves `every t P`. *)
Ltac explore at_leaf :=
  lazymatch goal with |- @every ?domain ?A ?t ?P =>
    let t := eval lazy in t in
    let conditions := eval cbv beta iota delta [every] in (@every domain A t P) in
    change_no_check conditions; descend at_leaf
  end.
