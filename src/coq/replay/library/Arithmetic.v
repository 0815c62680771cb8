(** * Arithmetic on unknown numbers

   A run on unknown numbers names each result, and keeps how it was computed as a hypothesis that
   `lia` cannot read. The tactic `wake` makes it readable when a test needs the result, so a
   variable that no test depends on costs no reasoning. *)

From Coq Require Import Lia.
Import ListNotations.
#[local] Unset Lia Cache.
#[local] Unset Nia Cache.

Inductive operation := Plus | Minus | Times | Quotient | Remainder.

Section Numbers.

Context {domain : Domain}.
Local Open Scope Z_scope.

Definition operate (o : operation) : Z -> Z -> Z :=
  match o with
  | Plus => Z.add | Minus => minus | Times => Z.mul | Quotient => Z.quot | Remainder => Z.rem
  end.

Definition computed (n : Z) (o : operation) (a b : Z) : Prop := n = operate o a b.

Definition in_domain (n : Z) : Prop := match domain with Naturals => 0 <= n | Integers => True end.

Lemma operate_in_domain o a b : in_domain a -> in_domain b -> in_domain (operate o a b).
Proof.
  unfold in_domain, operate, minus; destruct domain; trivial; intros.
  destruct o; try lia; destruct (Z.eq_dec b 0) as [->|].
  - destruct a; cbn; lia.
  - apply Z.quot_pos; lia.
  - destruct a; cbn; lia.
  - apply Z.rem_nonneg; lia.
Qed.

Definition congruent (n residue modulus : Z) : Prop := exists times, n = modulus * times + residue.

Lemma no_remainder n r m :
  0 < m -> (forall q e, n - r = m * q + e -> 0 < e < m -> False) -> congruent n r m.
Proof.
  intros positive none; exists ((n - r) / m).
  pose proof (Z.div_mod (n - r) m); pose proof (Z.mod_pos_bound (n - r) m).
  specialize (none ((n - r) / m) ((n - r) mod m)); lia.
Qed.

Lemma truncation a b n :
  n = Z.max 0 (a - b) -> a - b <= n /\ (b <= a /\ n = a - b \/ a <= b /\ n = 0).
Proof. lia. Qed.

(* Division rounds towards zero, so the remainder has the dividend's sign. *)
Definition divides (a b q r : Z) : Prop :=
  a = b * q + r /\ (0 <= a /\ 0 <= r <= a \/ a <= 0 /\ a <= r <= 0) /\
  (0 < b /\ - b < r < b \/ b < 0 /\ b < r < - b).

Lemma division a b : b <> 0 -> divides a b (Z.quot a b) (Z.rem a b).
Proof.
  intros divisor; split; [apply Z.quot_rem'|].
  pose proof (Z.rem_bound_abs a b divisor); pose proof (Z.rem_le (Z.abs a) (Z.abs b)) as smaller.
  rewrite Z.rem_abs in smaller by trivial.
  pose proof (Z.rem_nonneg a b divisor); pose proof (Z.rem_nonpos a b divisor); lia.
Qed.

Lemma quotient a b q : q = Z.quot a b -> b <> 0 -> exists r, divides a b q r.
Proof. intros ->; eauto using division. Qed.

Lemma remainder a b r : r = Z.rem a b -> b <> 0 -> exists q, divides a b q r.
Proof. intros ->; eauto using division. Qed.

(* A quotient is no larger than its dividend. *)
Lemma quotient_size a b q r : divides a b q r ->
  0 <= a /\ (0 < b /\ 0 <= q <= a \/ b < 0 /\ - a <= q <= 0) \/
  a <= 0 /\ (0 < b /\ a <= q <= 0 \/ b < 0 /\ 0 <= q <= - a).
Proof.
  intros (sum & [dividend|dividend] & [divisor|divisor]); [left|left|right|right];
    (split; [lia|]); [left|right|left|right]; (split; [lia|]).
  - assert (0 <= q) by nia; nia.
  - assert (q <= 0) by nia; nia.
  - assert (q <= 0) by nia; nia.
  - assert (0 <= q) by nia; nia.
Qed.

(* It marks a goal in which two unknown numbers are multiplied. *)
Inductive nonlinear : Prop := Nonlinear.

End Numbers.

(* Each hypothesis with two cases doubles the work of `lia`, which can often do without them. *)
Ltac without_cases := repeat match goal with cases : _ \/ _ |- _ => clear cases end; timeout 10 lia.

Ltac linear :=
  first [ without_cases | lazymatch goal with _ : _ \/ _ |- _ => timeout 10 lia end ].

Ltac has_products := lazymatch goal with _ : nonlinear |- _ => idtac end.

(* After `subst` a product is a polynomial, whose terms `lia` takes as unknowns. *)
Ltac quickly := first [ linear | has_products; subst; linear ].

Ltac thoroughly := first [ quickly | has_products; first [ timeout 5 nia | subst; timeout 5 nia ] ].

(* Replaces two cases by one, if that one is sure to hold. *)
Ltac choose_case cases :=
  try lazymatch type of cases with
  | ?one /\ ?then_one \/ ?other /\ ?then_other =>
    let chosen := fresh "chosen" in let reason := fresh "reason" in
    first [ assert (reason : one) by without_cases;
      assert (chosen : then_one) by (clear - cases reason; lia)
          | assert (reason : other) by without_cases;
            assert (chosen : then_other) by (clear - cases reason; lia) ];
    clear cases
  end.

(* Gives `use` a proof that something is at least 0: `n - 1`, `n`, `- 1 - n` or `- n`. *)
Ltac with_sign n use :=
  let sign := fresh in
  try (first [ assert (sign : (0 <= n - 1)%Z) by linear | assert (sign : (0 <= n)%Z) by linear
             | assert (sign : (0 <= - 1 - n)%Z) by linear | assert (sign : (0 <= - n)%Z) by linear
               ];
       use sign).

Ltac is_unknown n := lazymatch n with Z0 => fail | Zpos _ => fail | Zneg _ => fail | _ => idtac end.

Ltac learn_product a b :=
  try (is_unknown a; is_unknown b; first [ has_products | pose proof Nonlinear ];
       try (constr_eq a b; pose proof (Z.square_nonneg a));
       with_sign a ltac:(fun left => with_sign b ltac:(fun right =>
         pose proof (Z.mul_nonneg_nonneg _ _ left right)))).

Ltac learn_division facts :=
  lazymatch type of facts with divides ?a ?b ?q _ =>
    let size := fresh "size" in let dividend :=
      fresh "dividend" in let divisor := fresh "divisor" in
    try (is_var b; pose proof (quotient_size _ _ _ _ facts) as size);
    destruct facts as (? & dividend & divisor);
    choose_case dividend; choose_case divisor; try choose_case size; learn_product b q
  end.

(* Makes known what the numbers in a term are. *)
Ltac wake term :=
  lazymatch term with
  | Zpos _ => idtac
  | Zneg _ => idtac
  | ?function ?argument => wake function; wake argument
  | _ => tryif is_var term then wake_number term else idtac
  end
with wake_number n :=
  lazymatch goal with
  | how : @computed ?domain n ?o ?a ?b |- _ =>
    cbv beta iota delta [computed operate minus] in how; wake a; wake b;
    lazymatch constr:((o, domain)) with
    | (Minus, Naturals) => apply truncation in how; destruct how as [? how]; choose_case how
    | (Times, _) => learn_product a b
    | (Quotient, _) =>
      apply quotient in how; [destruct how as [? how]; learn_division how|assumption]
    | (Remainder, _) =>
      apply remainder in how; [destruct how as [? how]; learn_division how|assumption]
    | _ => idtac
    end
  | _ => idtac
  end;
  lazymatch goal with
  | _ : (0 <= n)%Z |- _ => idtac
  | natural : @in_domain Naturals n |- _ => pose proof (natural : (0 <= n)%Z)
  | _ => idtac
  end.

(* Prepares to reason about a condition of a region, which may have products and quotients. *)
Ltac take_in condition :=
  wake condition;
  try match condition with context [(?a * ?b)%Z] =>
    is_unknown a; is_unknown b; learn_product a b end;
  lazymatch condition with
  | context [Z.quot] => Z.quot_rem_to_equations; pose proof Nonlinear
  | context [Z.rem] => Z.quot_rem_to_equations; pose proof Nonlinear
  | _ => idtac
  end.

(* Introduces all that is assumed of the numbers that a run starts with. *)
Ltac assume :=
  repeat lazymatch goal with
  | |- in_domain _ -> _ => intro
  | |- congruent ?n _ _ -> _ => intros [? ?]; wake n
  | |- ?condition -> _ => intro; take_in condition
  | |- forall _, _ => intro
  end.

Ltac is_in_domain :=
  lazymatch goal with
  | |- @in_domain Integers _ => exact I
  | known : in_domain ?n |- in_domain ?n => exact known
  | |- _ => discriminate
  end.

(* Proves a condition on numbers, with `quickly` or `thoroughly` as `prover`. *)
Ltac condition prover :=
  lazymatch goal with
  | |- in_domain _ => is_in_domain
  | |- congruent ?n _ _ => wake n; apply no_remainder; [reflexivity|intros; prover]
  | |- ?claim => take_in claim; prover
  end.
