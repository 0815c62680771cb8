(** * Following links

   Most links only say that variables are equal. Those equations are substituted, and a result that
   has been computed before keeps its name. So two programs that do the same compute the same terms,
   and a test that the first has decided needs no arithmetic in the second. *)

(* The same as `computed`, but `wake` leaves it alone. *)
Definition named {domain : Domain} := computed.

Section Sharing.

Context {domain : Domain} (o : operation) (a b : Z) (Q : Z -> Prop).

Lemma result_is m : named m o a b -> Q m -> forall n, in_domain n -> computed n o a b -> Q n.
Proof. now intros -> ? n _ ->. Qed.

Lemma same_operands m a' b' : named m o a' b' -> a' = a /\ b' = b -> named m o a b.
Proof. now intros ? [<- <-]. Qed.

Lemma result_is_new : (forall n, in_domain n -> computed n o a b -> named n o a b -> Q n) ->
  forall n, in_domain n -> computed n o a b -> Q n.
Proof. auto. Qed.

End Sharing.

Lemma only_yes (yes no P Q : Prop) : (no -> False) -> (yes -> P) -> (yes -> P) /\ (no -> Q).
Proof. tauto. Qed.

Lemma only_no (yes no P Q : Prop) : (yes -> False) -> (no -> Q) -> (yes -> P) /\ (no -> Q).
Proof. tauto. Qed.

(* In haste a path is dropped only where it would fail, so unrolling a loop needs care. *)
Inductive effort := Haste | Care.

Ltac is_number n := lazymatch n with Z0 => idtac | Zpos _ => idtac | Zneg _ => idtac end.

(* Wakes the numbers that the tests on this path have compared. *)
Ltac wake_tests :=
  let compared n a b := (first [ constr_eq n a | constr_eq n b ]; wake n) in
  repeat match goal with
  | _ : computed ?n _ _ _, _ : @eq Z ?a ?b |- _ => compared n a b
  | _ : computed ?n _ _ _, _ : ?a <> ?b |- _ => compared n a b
  | _ : computed ?n _ _ _, _ : (?a <= ?b)%Z |- _ => compared n a b
  | _ : computed ?n _ _ _, _ : (?a < ?b)%Z |- _ => compared n a b
  end.

(* Gives a result its name: a number, the name that it had before, or a new one. *)
Ltac name_result effort :=
  lazymatch goal with |- forall n, _ -> @computed ?domain n ?o ?a ?b -> @?Q n =>
    let is m proof := refine (@result_is domain o a b Q m proof _) in
    lazymatch goal with
    | earlier : named ?m o a b |- _ => is m earlier
    | _ =>
      first [ is_number a; is_number b;
              let m := eval vm_compute in (@operate domain o a b) in is m (@eq_refl Z m)
            | constr_eq effort Care; first [ constr_eq o Quotient | constr_eq o Remainder ];
              match goal with earlier : named ?m o ?a' ?b' |- _ =>
                refine (@result_is domain o a b Q m (same_operands o a b m a' b' earlier _) _);
                  [wake (a, b, a', b'); quickly|]
              end
            | refine (@result_is_new domain o a b Q _); intros ? ? ? ? ]
    end; cbv beta
  end.

(* Forgets a test that tells nothing new. That a divisor is not 0 is kept for `wake`. *)
Ltac intro_decided :=
  lazymatch goal with
  | _ : ?test |- ?test -> _ => intros _
  | |- _ <> 0%Z -> _ => intro
  | |- _ => intros _
  end.

Ltac on_numbers a b :=
  is_number a; is_number b;
  first [ refine (only_yes _ _ _ _ _ _); [solve [ discriminate | exact (fun no => no eq_refl) ]|]
        | refine (only_no _ _ _ _ _ _);
          [solve [ discriminate | exact (fun yes => yes eq_refl) ]|] ].

(* Leaves only one side of a test whose outcome is plain. *)
Ltac is_decided :=
  lazymatch goal with
  | known : ?a = ?b |- (?a = ?b -> _) /\ _ => refine (only_yes _ _ _ _ (fun no => no known) _)
  | known : ?a <> ?b |- (?a = ?b -> _) /\ _ => refine (only_no _ _ _ _ known _)
  | known : (?a <= ?b)%Z |- ((?a <= ?b)%Z -> _) /\ _ =>
    refine (only_yes _ _ _ _ (Zle_not_lt _ _ known) _)
  | known : (?b < ?a)%Z |- ((?a <= ?b)%Z -> _) /\ _ =>
    refine (only_no _ _ _ _ (Zlt_not_le _ _ known) _)
  | |- (?a = ?a -> _) /\ _ => refine (only_yes _ _ _ _ (fun no => no eq_refl) _)
  | |- ((?a <= ?a)%Z -> _) /\ _ => refine (only_yes _ _ _ _ (Z.lt_irrefl a) _)
  | |- (?a = ?b -> _) /\ _ => on_numbers a b
  | |- ((?a <= ?b)%Z -> _) /\ _ => on_numbers a b
  end;
  intro_decided.

(* As `descend`, but it shares results and decisions. *)
Ltac descend_together effort at_leaf :=
  lazymatch goal with
  | |- in_domain _ /\ _ =>
    refine (conj _ (conj _ _));
      [is_in_domain|is_in_domain|name_result effort; descend_together effort at_leaf]
  | |- (?comparison -> _) /\ _ =>
    tryif is_decided then descend_together effort at_leaf else
    lazymatch effort with
    | Haste => split; intro; descend_together effort at_leaf
    | Care =>
      wake comparison; split; intro;
        tryif (exfalso; quickly) then idtac else descend_together effort at_leaf
    end
  | |- _ => at_leaf ()
  end.

(* Computes all but the arithmetic. *)
Ltac read_conditions := lazy - [Z.add Z.sub Z.mul Z.quot Z.rem Z.max Z.le Z.lt not in_domain].

Ltac plainly :=
  lazymatch goal with
  | |- _ /\ _ => split; plainly
  | |- _ \/ _ => first [ left; plainly | right; plainly ]
  | |- True => exact I
  | |- in_domain _ => is_in_domain
  | |- ?a = ?a => reflexivity
  end.

(* Each condition is proved by itself, so that it wakes only the numbers that it speaks of. *)
Ltac in_parts prover :=
  first [ plainly
        | lazymatch goal with
          | |- _ /\ _ => split; in_parts prover
          | |- ?one \/ False => left; in_parts prover
          | |- _ \/ _ => first [ left; in_parts prover | right; in_parts prover | condition prover ]
          | |- _ => condition prover
          end ].

Ltac is_true effort :=
  read_conditions;
  first [ plainly
        | lazymatch effort with
          | Haste => wake_tests; first [ exfalso; without_cases | in_parts quickly ]
          | Care => first [ in_parts quickly | exfalso; has_products; timeout 1 nia
                          | in_parts thoroughly | exfalso; thoroughly ]
          end ].

Ltac arrive effort :=
  lazymatch goal with
  | |- fares _ _ _ _ (Ended _) (Ended _) =>
    first [ refine (ends_well _ _ _ _ _ _ _); is_true effort
          | fail 1 "The postcondition may fail at the end of a path" ]
  | |- _ =>
    first [ refine (is_linked _ _ _ _ _ _ _ _); [read_conditions; plainly|is_true effort]
          | fail 1 "A path may arrive outside the links, or not lower the rank" ]
  end.

Ltac unless_excused go_on :=
  lazymatch goal with |- fares ?E ?before ?m ?n ?p ?q =>
    lazymatch eval lazy in (is_excused E p q) with
    | true => exact (is_over E before m n p q eq_refl)
    | false => go_on ()
    end
  end.

(* Moves `who`, which is `OnlyA` or `OnlyB`, to its next cut point in at most `fuel` strides. *)
Ltac advance effort who fuel go_on :=
  lazymatch goal with |- @fares ?domain ?E ?before ?m ?n ?p ?q =>
    let fuel := lazymatch fuel with S ?less => less | O => fail "A path is too long" end in
    let run rule cuts here :=
      lazymatch here with
      | At _ _ _ =>
        refine (rule domain E before m n p q _);
        lazymatch goal with |- every ?t ?P =>
          let t := eval lazy in t in
          let conditions := eval cbv beta iota delta [every] in (@every domain spot t P) in
          change_no_check conditions
        end;
        descend_together effort ltac:(fun _ =>
          lazymatch goal with |- fares _ _ _ _ ?p ?q =>
            let there := lazymatch who with OnlyA => p | OnlyB => q end in
            lazymatch eval lazy in (stops_at cuts there) with
            | true => unless_excused go_on
            | false => advance effort who fuel go_on
            end
          end)
      | _ => go_on ()
      end in
    lazymatch who with
    | OnlyA => run (@a_moves) (cuts_a E) p
    | OnlyB => run (@b_moves) (cuts_b E) q
    end
  end.

Definition plan_at (next : list (position * position * plan)) (p q : spot) : option plan :=
  option_map snd (find (fun '(a, b, _) => is_at a p && is_at b q)%bool next).

Ltac follow_plan effort plan :=
  lazymatch plan with Move ?who ?next =>
    let go_on _ :=
      lazymatch goal with |- fares _ _ _ _ ?p ?q =>
        lazymatch eval lazy in (plan_at next p q) with
        | Some ?rest => follow_plan effort rest
        | None => arrive effort
        end
      end in
    lazymatch who with
    | Both => advance effort OnlyA 500 ltac:(fun _ => advance effort OnlyB 500 go_on)
    | _ => advance effort who 500 go_on
    end
  end.

(* Introduces the unknown numbers and their conditions. An equation between two of them, or with
   a constant, is substituted. *)
Ltac assume_conditions :=
  let is_plain n := first [ is_var n | is_number n ] in
  repeat lazymatch goal with
  | |- _ /\ _ -> ?G => refine (@and_ind _ _ G _)
  | |- in_domain _ -> _ => intro
  | |- ?a = ?b -> _ =>
    first [ constr_eq a b; intros _
          | is_var a; is_plain b; intros ->
          | is_var b; is_plain a; intros <-
          | intro; take_in (a = b) ]
  | |- list Z -> _ => intro
  | |- ?condition -> _ => intro; take_in condition
  | |- forall _, _ => intro
  end.

(* Each lemma is proved or fails within two minutes. *)
Ltac keeps_the_simulation :=
  lazymatch goal with |- is_kept ?E ?l =>
    let plan := eval lazy in (plan_of l) in
    unfold is_kept, for_all_at;
    let n := eval lazy in (variables E) in change (variables E) with n;
    lazy - [Z.add Z.sub Z.mul Z.quot Z.rem Z.max Z.le Z.lt not in_domain E];
    timeout 120 (assume_conditions; unless_excused ltac:(fun _ =>
      tryif (timeout 10 (follow_plan Haste plan)) then idtac else follow_plan Care plan))
  end.

Ltac starts_in_a_link :=
  first [ timeout 120 (read_conditions; assume_conditions; is_true Care)
        | fail 1 "The precondition may not imply the simulation" ].

(* Proves `ignores_zeros P`. *)
Ltac reads_only P :=
  change (ignores_zeros P); intros ? ?; unfold P; rewrite ?lookup_state_of; exact (iff_refl _).
