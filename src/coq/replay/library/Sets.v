(** * Recurrent sets

   A set is closed if the run from each of its members takes a step, and is in the set again when
   it next comes to a cut: a point of the program that the set speaks of. Such a run never ends. *)

Section Sets.

Context {domain : Domain} {C : Type} (step : C -> tree C) (is_cut : C -> bool) (set : C -> Prop).

Inductive arrives : C -> Prop :=
  | arrives_now c : set c -> arrives c
  | arrives_later c c' : is_cut c = false -> outcome (step c) = Some c' -> arrives c' -> arrives c.

Definition closed : Prop :=
  forall c, set c -> exists c', outcome (step c) = Some c' /\ arrives c'.

Lemma arrives_goes_on c :
  closed -> arrives c -> exists c', outcome (step c) = Some c' /\ arrives c'.
Proof. intros returns []; eauto. Qed.

Lemma leap_sound fuel : forall t c,
  outcome (leap step is_cut fuel t) = Some c -> arrives c ->
    exists c', outcome t = Some c' /\ arrives c'.
Proof.
  induction fuel as [|fuel IH]; induction t as [here| | |]; intros c; cbn; eauto.
  destruct (is_cut here) eqn:cut; [eauto|]; intros later arrival.
  destruct (IH _ _ later arrival) as (c' & ? & ?); eauto using arrives_later.
Qed.

Lemma sets_out c :
  every (leap step is_cut 200 (step c)) arrives ->
  exists c', outcome (step c) = Some c' /\ arrives c'.
Proof. intros (c' & ? & ?)%every_sound; eauto using leap_sound. Qed.

Lemma passes c :
  is_cut c = false -> every (leap step is_cut 200 (step c)) arrives -> arrives c.
Proof. intros cut (c' & ? & ?)%sets_out; eauto using arrives_later. Qed.

End Sets.

(* Tries each region, and only then the slower prover. It leaves a premise that has a `forall`. *)
Ltac is_member :=
  let by_prover prover :=
    (constructor; lazymatch goal with |- forall _, _ => idtac | |- _ => condition prover end) in
  once first [ by_prover quickly | has_products; exfalso; timeout 1 nia
             | by_prover thoroughly | exfalso; thoroughly
             | fail 1 "A path may arrive outside the set" ].

(* Follows each path to a cut, through at most `fuel` leaps. *)
Ltac follow fuel :=
  explore ltac:(fun _ =>
    lazymatch goal with
    | |- arrives ?step ?is_cut ?set ?c =>
      lazymatch eval lazy in (is_cut c) with
      | true => apply arrives_now; is_member
      | false =>
        lazymatch fuel with
        | S ?fuel => refine (passes step is_cut set c eq_refl _); follow fuel
        | O => fail "A path is too long"
        end
      end
    | _ => exfalso; is_impossible (* The path pops more than its region promises. *)
    end).

(* Proves something of every member of a set, region by region, or fails within two minutes. *)
Ltac each_region prove :=
  let member := fresh in timeout 120 (intros ? member; case member; clear; assume; prove ()).

Ltac is_closed := each_region ltac:(fun _ => apply sets_out; follow 500).

(* The numbers that a run starts with are known, so this is a computation. *)
Ltac holds_the_start :=
  first [ constructor;
          lazymatch goal with
          | |- congruent ?n ?r ?m => exists ((n - r) / m)%Z; vm_compute; reflexivity
          | |- _ => vm_compute; first [ reflexivity | discriminate ]
          end
        | fail 1 "The set does not hold the configuration" ].
