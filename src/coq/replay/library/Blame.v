(** * Which loop is to blame

   A big-step derivation says which loop runs for ever, and a closed set does not. Without excluded
   middle, each loop has to be settled in one of four ways.

   - It has no cut in it, so it ends before the run comes to the next one.
   - Its test holds throughout its regions, so it never exits.
   - A round keeps its test true, as in `while N = 3 do K := K + 1 end`: it exits at once or never.
   - A round narrows the gap between two expressions, as in `while I <= N do I := I + 1 end`. *)

Section Blame.

Context {domain : Domain}.

Inductive ends : program -> list Z -> list Z -> Prop :=
  | ends_pass i v : ends (Pass i) v v
  | ends_put i x a v n : outcome (value a v) = Some n -> ends (Put i x a) v (put v x n)
  | ends_then p q v v' v'' : ends p v v' -> ends q v' v'' -> ends (Then p q) v v''
  | ends_branch i b p q v (t : bool) v' :
    outcome (truth b v) = Some t -> ends (if t then p else q) v v' -> ends (Branch i b p q) v v'
  | ends_exit i b p v : outcome (truth b v) = Some false -> ends (Loop i b p) v v
  | ends_round i b p v v' v'' : outcome (truth b v) = Some true ->
    ends p v v' -> ends (Loop i b p) v' v'' -> ends (Loop i b p) v v''.

CoInductive spins : program -> list Z -> Prop :=
  | spins_first p q v : spins p v -> spins (Then p q) v
  | spins_second p q v v' : ends p v v' -> spins q v' -> spins (Then p q) v
  | spins_branch i b p q v (t : bool) :
    outcome (truth b v) = Some t -> spins (if t then p else q) v -> spins (Branch i b p q) v
  | spins_body i b p v : outcome (truth b v) = Some true -> spins p v -> spins (Loop i b p) v
  | spins_round i b p v v' : outcome (truth b v) = Some true ->
    ends p v v' -> spins (Loop i b p) v' -> spins (Loop i b p) v.

Lemma ends_backwards p : forall v rest v' v'', outcome (first_step p v) = Some (rest, v') ->
  match rest with Some p' => ends p' v' v'' | None => v' = v'' end -> ends p v v''.
Proof.
  induction p; cbn [first_step]; intros v rest v' v'' step later; outcomes; eauto using ends.
  - destruct s as [[p'|] w]; cbn in later; [inversion later; subst|];
      (eapply ends_then; [eapply IHp1; eauto|]); cbn; eauto.
  - destruct b0; [inversion later|]; subst; eauto using ends.
Qed.

(** ** What a round does to some of the variables *)

Section Effect.

Variable watched : list nat.

Fixpoint leaves_alone (p : program) : bool :=
  match p with
  | Pass _ | Jam _ => true
  | Put _ x _ => negb (among watched x)
  | Then p q | Branch _ _ p q => leaves_alone p && leaves_alone q
  | Loop _ _ p => leaves_alone p
  end.

Fixpoint is_watched (a : aexp) : bool :=
  match a with
  | ANum _ => true
  | AId x => among watched x
  | APlus a b | AMinus a b | AMult a b | ADiv a b | AMod a b => is_watched a && is_watched b
  end.

Fixpoint is_watched_test (b : bexp) : bool :=
  match b with
  | BTrue | BFalse => true
  | BEq a1 a2 | BLe a1 a2 => is_watched a1 && is_watched a2
  | BNot b => is_watched_test b
  | BAnd b1 b2 => is_watched_test b1 && is_watched_test b2
  end.

Fixpoint effect (p : program) (v : list Z) : tree (list Z) :=
  if leaves_alone p then Leaf v else
  match p with
  | Put _ x a => if is_watched a then n <- value a v ;; Leaf (put v x n) else Blocked
  | Then p q => v' <- effect p v ;; effect q v'
  | Branch _ b p q =>
    if is_watched_test b then t <- truth b v ;; if t then effect p v else effect q v else Blocked
  | _ => Blocked
  end.

Definition agree (v w : list Z) : Prop :=
  forall x, among watched x = true -> lookup v x = lookup w x.

Lemma lookup_put x n : forall v y, lookup (put v x n) y = if Nat.eqb x y then n else lookup v y.
Proof.
  induction x; intros v [|y]; rewrite (lookup_first (put _ _ _)), (lookup_first v);
    cbn [put hd tl Nat.eqb]; auto.
Qed.

Lemma same_value a v w :
  agree v w -> is_watched a = true -> outcome (value a v) = outcome (value a w).
Proof.
  intros same; induction a; cbn [value is_watched]; trivial;
    try (intros [? ?]%andb_prop; rewrite !outcome_graft, IHa1 by trivial;
         destruct (outcome (value a1 w)); trivial; rewrite !outcome_graft, IHa2; trivial).
  intros ->%same; reflexivity.
Qed.

Lemma same_truth b v w :
  agree v w -> is_watched_test b = true -> outcome (truth b v) = outcome (truth b w).
Proof.
  intros same; induction b as [| |a1 a2|a1 a2| |]; cbn [truth is_watched_test]; trivial.
  1, 2: intros [? ?]%andb_prop; rewrite !outcome_graft, (same_value a1 v w) by trivial;
    destruct (outcome (value a1 w)); trivial; rewrite !outcome_graft, (same_value a2 v w); trivial.
  - intros; rewrite !outcome_graft, IHb; trivial.
  - intros [? ?]%andb_prop; rewrite !outcome_graft, IHb1 by trivial.
    destruct (outcome (truth b1 w)) as [[]|]; auto.
Qed.

Lemma left_alone p v v' w : ends p v v' -> leaves_alone p = true -> agree v w -> agree v' w.
Proof.
  induction 1; cbn; auto; try (intros [? ?]%andb_prop; try destruct t; auto).
  intros other same y watch; rewrite lookup_put; destruct (Nat.eqb_spec x y) as [->|]; auto.
  rewrite watch in other; discriminate.
Qed.

Lemma effect_sound p : forall v v' w w',
  ends p v v' -> agree v w -> outcome (effect p w) = Some w' -> agree v' w'.
Proof.
  induction p; intros v v' w w' run same result; cbn [effect] in result;
    (destruct (leaves_alone _) eqn:alone; outcomes; [eauto using left_alone|..]);
    inversion run; subst; eauto.
  - intros y watch; rewrite !lookup_put; destruct (Nat.eqb x y); auto.
    rewrite <- (same_value a v w) in * by trivial; congruence.
  - rewrite <- (same_truth b v w) in * by trivial; replace t with true in * by congruence; eauto.
  - rewrite <- (same_truth b v w) in * by trivial; replace t with false in * by congruence; eauto.
Qed.

(* The test after a round from `v`, or true if there is no round. *)
Definition test_again (b : bexp) (p : program) (v : list Z) : tree bool :=
  t <- truth b v ;; if t then v' <- effect p v ;; truth b v' else Leaf true.

(* Two expressions' values before and after a round from `v`, if there is one. *)
Definition narrows (low high : aexp) (b : bexp) (p : program) (v : list Z) : tree
  (option (Z * Z * Z * Z)) :=
  t <- truth b v ;;
  if t then
    l <- value low v ;; h <- value high v ;; v' <- effect p v ;;
    l' <- value low v' ;; h' <- value high v' ;; Leaf (Some (l, h, l', h'))
  else Leaf None.

End Effect.

Definition is_narrower (gaps : option (Z * Z * Z * Z)) : Prop :=
  match gaps with Some (l, h, l', h') => (l <= h /\ h' - l' < h - l)%Z | None => True end.

(** ** Settling each loop *)

Variables (cuts : list nat) (set : situation -> Prop).
Hypothesis returns : closed program_step (at_points cuts) set.

(* A part of the program, with all that follows it, innermost first. *)
Definition within (later : list program) (part : option program) : option program :=
  fold_left (fun part q => Some (before part q)) later part.

Let good later part v := arrives program_step (at_points cuts) set (within later part, v).

Lemma step_within later : forall p v, outcome (program_step (within later (Some p), v)) =
  option_map (fun after => (within later (fst after), snd after)) (outcome (first_step p v)).
Proof.
  induction later as [|q later IH]; intros p v; cbn [within fold_left before].
  - cbn; destruct (outcome _) as [[]|]; reflexivity.
  - unfold within in IH; rewrite IH; cbn [first_step]; rewrite outcome_graft.
    destruct (outcome (first_step p v)); reflexivity.
Qed.

Lemma cut_within points later :
  forall p v, at_points points (within later (Some p), v) = among points (first_point p).
Proof. induction later as [|q later IH]; intros p v; [reflexivity|apply (IH (Then p q))]. Qed.

Lemma good_step later p v : good later (Some p) v ->
  exists rest v', outcome (first_step p v) = Some (rest, v') /\ good later rest v'.
Proof.
  intros (after & step & arrival)%arrives_goes_on; trivial; rewrite step_within in step.
  destruct (outcome (first_step p v)) as [[]|]; [injection step as <-; eauto|discriminate].
Qed.

Definition settled (later : list program) (p : program) : Prop :=
  forall v, arrives program_step (at_points cuts) set (within later (Some p), v) ->
    spins p v \/ exists v', ends p v v' /\ good later None v'.

Fixpoint has_no_cut (p : program) : bool :=
  match p with
  | Pass i | Jam i | Put i _ _ => negb (among cuts i)
  | Then p q => has_no_cut p && has_no_cut q
  | Branch i _ p q => negb (among cuts i) && (has_no_cut p && has_no_cut q)
  | Loop i _ p => negb (among cuts i) && has_no_cut p
  end.

Lemma no_cut_first p : has_no_cut p = true -> among cuts (first_point p) = false.
Proof.
  induction p; cbn; try intros [? ?]%andb_prop; auto; intros; now apply Bool.negb_true_iff.
Qed.

Lemma no_cut_later p : forall v p' v',
  outcome (first_step p v) = Some (Some p', v') -> has_no_cut p = true -> has_no_cut p' = true.
Proof.
  induction p; cbn [first_step]; intros v p' v' step none; outcomes; try discriminate;
    pose proof none as (first & second)%andb_prop.
  - destruct s as [[rest|] w]; cbn; trivial; erewrite IHp1; eauto.
  - apply andb_prop in second as []; destruct b0; trivial.
  - destruct b0; outcomes; [|discriminate]; apply andb_true_intro; auto.
Qed.

Definition only_at_cuts : Prop := forall now, set now -> at_points cuts now = true.
Hypothesis at_cuts : only_at_cuts.

Lemma without_cuts later p : has_no_cut p = true -> settled later p.
Proof.
  intros none v arrival; right; remember (within later (Some p), v) as now eqn:is_now.
  revert p v none is_now; induction arrival as [now member|now after _ step arrival IH];
    intros p v none ->.
  - apply at_cuts in member; rewrite cut_within, no_cut_first in member; easy.
  - rewrite step_within in step; destruct (outcome (first_step p v)) as [[rest w]|] eqn:first;
      [injection step as <-|discriminate]; destruct rest as [p'|].
    + destruct (IH p' w) as (v' & ? & ?); eauto using no_cut_later.
      exists v'; split; trivial; now apply (ends_backwards _ _ _ _ _ first).
    + exists w; split; trivial; now apply (ends_backwards _ _ _ _ _ first).
Qed.

Lemma without_loops later p :
  match p with Then _ _ | Branch _ _ _ _ | Loop _ _ _ => False | _ => True end -> settled later p.
Proof.
  intros simple v (rest & v' & step & arrival)%good_step; right.
  destruct p; try easy; cbn [first_step] in step; outcomes; eauto using ends.
Qed.

Lemma settle_then later p q : settled (q :: later) p -> settled later q -> settled later (Then p q).
Proof.
  intros first second v arrival; destruct (first v arrival) as [|(v' & ? & between)];
    [|destruct (second v' between) as [|(v'' & ? & ?)]]; eauto using spins, ends.
Qed.

Lemma settle_branch later i b p q :
  settled later p -> settled later q -> settled later (Branch i b p q).
Proof.
  intros yes no v (rest & v' & step & arrival)%good_step; cbn [first_step] in step; outcomes.
  assert (side : settled later (if b0 then p else q)) by now destruct b0.
  destruct (side _ arrival) as [|(v'' & ? & ?)]; eauto using spins, ends.
Qed.

Section OneLoop.

Variables (later : list program) (i : nat) (b : bexp) (p : program).

Definition at_head (P : list Z -> Prop) : Prop :=
  forall now, set now -> if at_points [i] now then P (snd now) else True.

Hypothesis is_a_cut : among cuts i = true.
Hypothesis body : settled (Loop i b p :: later) p.

Lemma head_in_set P v : at_head P -> good later (Some (Loop i b p)) v -> P v.
Proof.
  intros known arrival; inversion arrival as [? member|? ? cut]; subst.
  - specialize (known _ member); rewrite cut_within in known; cbn in known.
    now rewrite Nat.eqb_refl in known.
  - rewrite cut_within in cut; cbn in cut; congruence.
Qed.

Lemma one_round v : good later (Some (Loop i b p)) v ->
  outcome (truth b v) = Some false /\ good later None v \/
  outcome (truth b v) = Some true /\
    (spins p v \/ exists v', ends p v v' /\ good later (Some (Loop i b p)) v').
Proof.
  intros (rest & v' & step & arrival)%good_step; cbn [first_step] in step; outcomes.
  destruct b0; auto; right; split; trivial; exact (body _ arrival).
Qed.

Lemma never_exits :
  at_head (fun v => every (truth b v) (fun t => t = true)) -> settled later (Loop i b p).
Proof.
  intros holds v arrival; left; revert v arrival; cofix again; intros v arrival.
  destruct (every_sound _ _ (head_in_set _ _ holds arrival)) as (t & test & ->).
  destruct (one_round _ arrival) as [[? _]|[_ [inside|(v' & round & back)]]].
  - congruence.
  - exact (spins_body _ _ _ _ test inside).
  - exact (spins_round _ _ _ _ _ test round (again _ back)).
Qed.

Lemma is_a_trap watched : is_watched_test watched b = true ->
  at_head (fun v => every (test_again watched b p v) (fun t => t = true)) ->
    settled later (Loop i b p).
Proof.
  intros test_watched stays v arrival.
  destruct (one_round _ arrival) as [[]|[test _]]; [eauto using ends|left].
  revert v arrival test; cofix again; intros v arrival test.
  destruct (one_round _ arrival) as [[? _]|[_ [inside|(v' & round & back)]]].
  - congruence.
  - exact (spins_body _ _ _ _ test inside).
  - refine (spins_round _ _ _ _ _ test round (again _ back _)); clear again.
    destruct (every_sound _ _ (head_in_set _ _ stays arrival)) as (t & found & ->).
    unfold test_again in found; rewrite outcome_graft, test in found; outcomes.
    rewrite <- found; apply (same_truth watched); trivial; eapply effect_sound; eauto; easy.
Qed.

Lemma has_a_gap watched low high :
  (is_watched watched low && is_watched watched high)%bool = true ->
  at_head (fun v => every (narrows watched low high b p v) is_narrower) ->
    settled later (Loop i b p).
Proof.
  intros [low_watched high_watched]%andb_prop narrowing.
  pose (gap v := match outcome (value low v), outcome (value high v) with
                 | Some l, Some h => Z.to_nat (h - l + 1) | _, _ => 0 end).
  intros v; induction v as [v IH] using (induction_ltof1 _ gap); intros arrival.
  destruct (one_round _ arrival) as [[]|[test [|(v' & round & back)]]]; eauto using ends, spins.
  destruct (IH v') as [|(v'' & ? & ?)]; eauto using ends, spins.
  destruct (every_sound _ _ (head_in_set _ _ narrowing arrival)) as (gaps & found & smaller).
  unfold narrows in found; rewrite outcome_graft, test in found; outcomes.
  assert (same : agree watched v' l) by (eapply effect_sound; eauto; easy).
  unfold ltof, gap; rewrite !(same_value watched _ v' l) by trivial.
  repeat match goal with H : outcome _ = _ |- _ => rewrite H; clear H end; cbn in smaller; lia.
Qed.

End OneLoop.

Theorem settled_spins p v : settled [] p -> set (Some p, v) -> spins p v.
Proof.
  intros settles member; destruct (settles v (arrives_now _ _ _ _ member)) as [|(v' & _ & over)];
    trivial.
  apply arrives_goes_on in over as (? & ? & _); easy.
Qed.

End Blame.

(* Proves `at_head …`, in which the regions at other points have no part. *)
Ltac from_head at_leaf :=
  each_region ltac:(fun _ =>
    lazymatch goal with
    | |- if ?here then _ else _ =>
      lazymatch eval lazy in here with
      | true => lazymatch goal with |- if _ then ?claim else _ => change claim end; explore at_leaf
      | false => exact I
      end
    end).

(* Settles all but the loops that have cuts, which stay as goals in the order of the text. *)
Ltac settle returns at_cuts :=
  first [ apply (without_cuts _ _ at_cuts); reflexivity
        | apply (without_loops _ _ returns); exact I
        | apply settle_then; settle returns at_cuts
        | apply (settle_branch _ _ returns); settle returns at_cuts
        | idtac ].

Ltac test_holds := from_head ltac:(fun _ => first [ reflexivity | exfalso; thoroughly ]).

Ltac loop_never_exits returns := apply (never_exits _ _ returns); [reflexivity| |test_holds].

Ltac loop_is_a_trap returns watched :=
  refine (is_a_trap _ _ returns _ _ _ _ _ _ watched _ _); [reflexivity| |reflexivity|test_holds].

Ltac loop_has_a_gap returns watched low high :=
  refine (has_a_gap _ _ returns _ _ _ _ _ _ watched low high _ _);
    [reflexivity| |reflexivity
    |from_head ltac:(fun _ => cbv beta iota delta [is_narrower];
      first [ exact I | condition thoroughly ])].
