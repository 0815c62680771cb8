(** * Links

   A simulation is written as a list of links, as the kernel has it. If it holds the start, and each
   link's moves lead to links again, then `simulation_sound` applies. The plans only guide the
   tactics: any way of moving will do. *)

Inductive position := Point (point depth : nat) | TheEnd | GotStuck.

Inductive movers := OnlyA | OnlyB | Both.

Inductive plan := Move (who : movers) (next : list (position * position * plan)).

Record link := Link {
  a_at : position;
  b_at : position;
  plan_of : plan;
  rank_of : spot -> spot -> list Z;
  conditions : spot -> spot -> Prop
}.

Definition position_of (p : spot) : position :=
  match p with
  | At point stack _ => Point point (length stack)
  | Ended _ => TheEnd
  | Jammed _ => GotStuck
  end.

Definition values_of (p : spot) : list Z := match p with At _ _ v | Ended v | Jammed v => v end.

Definition stack_of (p : spot) : list Z := match p with At _ stack _ => stack | _ => [] end.

(* `var a var_X` is `a.X`, and `cell a 0` is `a.stack[0]`. *)
Definition var (p : spot) (x : nat) : Z := lookup (values_of p) x.
Definition cell (p : spot) (below_top : nat) : Z := lookup (stack_of p) below_top.

Definition is_at (wanted : position) (p : spot) : bool :=
  match wanted, position_of p with
  | Point point depth, Point point' depth' => (point =? point') && (depth =? depth')
  | TheEnd, TheEnd | GotStuck, GotStuck => true
  | _, _ => false
  end.

Section Unknowns.

Context {domain : Domain}.

(* The list begins with `n` numbers of the domain. *)
Fixpoint has (n : nat) (v : list Z) : Prop :=
  match n, v with O, _ => True | S n, x :: v => in_domain x /\ has n v | S _, [] => False end.

(* `P` holds of every such list. *)
Fixpoint for_all (n : nat) (P : list Z -> Prop) : Prop :=
  match n with
  | O => forall more, P more
  | S n => forall x, in_domain x -> for_all n (fun v => P (x :: v))
  end.

Lemma for_all_sound n : forall P v, for_all n P -> has n v -> P v.
Proof.
  induction n as [|n IH]; intros P v all; [auto|]; destruct v as [|x v]; [contradiction|].
  intros [? ?]; apply (IH (fun v => P (x :: v))); auto.
Qed.

Lemma spread_out n : forall s, is_state s -> exists v, has n v /\ state_of v = s.
Proof.
  assert (tails : forall x s, is_state (x :: s) ->
    in_domain x /\ is_state s /\ state_cons x s = x :: s).
  { unfold is_state, in_domain; intros x s [trimmed signs]; repeat split.
    - destruct domain; trivial; exact (Forall_inv (signs eq_refl)).
    - now destruct s.
    - eauto using Forall_inv_tail.
    - now destruct x, s. }
  induction n as [|n IH]; intros s state.
  - exists s; split; [exact I|]; induction s as [|x s IH]; trivial.
    apply tails in state as (_ & rest%IH & whole).
    exact (eq_trans (f_equal (state_cons x) rest) whole).
  - destruct s as [|x s].
    + destruct (IH _ state) as (v & ? & empty); exists (0%Z :: v); repeat split; trivial.
      * unfold in_domain; now destruct domain.
      * change (state_cons 0 (state_of v) = []); now rewrite empty.
    + apply tails in state as (? & (v & ? & <-)%IH & ?); now exists (x :: v).
Qed.

End Unknowns.

(* Two programs, and all that is offered for them. *)
Record evidence {domain : Domain} := {
  program_a : stepper;
  program_b : stepper;
  owed : promise;
  post : list Z -> list Z -> Prop;
  variables : nat;
  rank_width : nat;
  cuts_a : list nat;
  cuts_b : list nat;
  links : list link
}.

Section Links.

Context {domain : Domain} (E : evidence).

Definition in_range (p : spot) : Prop :=
  has (variables E) (values_of p) /\ has (length (stack_of p)) (stack_of p).

Definition for_all_at (wanted : position) (P : spot -> Prop) : Prop :=
  for_all (variables E) (fun v =>
    match wanted with
    | Point point depth => for_all depth (fun stack => P (At point (firstn depth stack) v))
    | TheEnd => P (Ended v)
    | GotStuck => P (Jammed v)
    end).

Lemma for_all_at_sound wanted P p :
  for_all_at wanted P -> is_at wanted p = true -> in_range p -> P p.
Proof.
  intros all there [values stack]; apply (for_all_sound _ _ _) with (2 := values) in all.
  destruct wanted, p; try discriminate; trivial.
  apply andb_prop in there as [->%Nat.eqb_eq ->%Nat.eqb_eq].
  apply (for_all_sound _ _ _) with (2 := stack) in all; cbn in all; now rewrite firstn_all in all.
Qed.

Definition links_at (p q : spot) : list link :=
  filter (fun l => is_at (a_at l) p && is_at (b_at l) q)%bool (links E).

Fixpoint one_of (P : link -> Prop) (ls : list link) : Prop :=
  match ls with [] => False | l :: ls => P l \/ one_of P ls end.

Lemma one_of_sound P ls : one_of P ls -> exists l, In l ls /\ P l.
Proof. induction ls; cbn; [easy|intros [|(? & ? & ?)%IHls]; eauto]. Qed.

(* The two are within a link, and unless both have moved, its rank is lower than `before`. *)
Definition within (before : list Z) (both_moved : bool) (p q : spot) : Prop :=
  one_of (fun l => conditions l p q /\
    if both_moved then True else lower (rank_width E) (rank_of l p q) before) (links_at p q).

Definition is_excused (p q : spot) : bool :=
  match p, q, owed E with
  | Jammed _, Jammed _, _ | Jammed _, _, UnlessStuck => true
  | _, _, _ => false
  end.

(* From a link of rank `before`, the two have come to `p` and `q`, and can go on to what is owed. *)
Inductive fares (before : list Z) : bool -> bool -> spot -> spot -> Prop :=
  | is_over m n p q : is_excused p q = true -> fares before m n p q
  | ends_well m n v w : post E v w -> fares before m n (Ended v) (Ended w)
  | is_linked m n p q :
    in_range p /\ in_range q -> within before (m && n) p q -> fares before m n p q
  | goes_on m n m' n' p q p' q' :
    moves_to (program_a E) m' p p' -> moves_to (program_b E) n' q q' ->
    fares before (m' || m) (n' || n) p' q' -> fares before m n p q.

Lemma a_moves before m n p q :
  every (stride (program_a E) (cuts_a E) p) (fun p' => fares before true n p' q) ->
    fares before m n p q.
Proof.
  intros (p' & ?%stride_moves & ?)%every_sound; apply (goes_on _ _ _ true false _ _ p' q);
    auto using stays.
Qed.

Lemma b_moves before m n p q :
  every (stride (program_b E) (cuts_b E) q) (fun q' => fares before m true p q') ->
    fares before m n p q.
Proof.
  intros (q' & ?%stride_moves & ?)%every_sound; apply (goes_on _ _ _ false true _ _ p q');
    auto using stays.
Qed.

Definition is_kept (l : link) : Prop :=
  for_all_at (a_at l) (fun p => for_all_at (b_at l) (fun q =>
    conditions l p q -> fares (rank_of l p q) false false p q)).

Definition starts (pre : list Z -> list Z -> Prop) : Prop :=
  for_all (variables E) (fun v => for_all (variables E) (fun w =>
    pre v w -> within [] true (At 0 [] v) (At 0 [] w))).

(* A condition on variables cannot see the zeros at the end of a list. *)
Definition ignores_zeros (P : list Z -> list Z -> Prop) : Prop :=
  forall v w, P (state_of v) (state_of w) <-> P v w.

Definition related rank P Q : Prop :=
  exists l p q, In l (links_at p q) /\ in_range p /\ in_range q /\ conditions l p q /\
    rank = rank_of l p q /\
    stands_for (at_point (program_a E)) p P /\ stands_for (at_point (program_b E)) q Q.

Lemma fares_sound before m n p q : ignores_zeros (post E) -> fares before m n p q ->
  forall P Q, stands_for (at_point (program_a E)) p P -> stands_for (at_point (program_b E)) q Q ->
  exists m' n' P' Q', move _ m' P P' /\ move _ n' Q Q' /\
    (settled _ _ (owed E) (post E) P' Q' \/ exists rank, related rank P' Q' /\
      ((m' || m) && (n' || n) = true \/ lower (rank_width E) rank before)%bool).
Proof.
  intros blind; induction 1 as
    [m n p q excused|m n v w ends|m n p q [] (l & ? & ? & falls)%one_of_sound|
    m n m' n' p q p' q' a_goes b_goes _ IH]; intros P Q a b.
  1-3: exists false, false, P, Q; repeat split.
  - left; unfold is_excused in excused; destruct p; try discriminate; rewrite a.
    destruct q, (owed E); try discriminate; try rewrite b; now constructor.
  - left; rewrite a, b; now apply both_end, blind.
  - right; exists (rank_of l p q); split; [exists l, p, q; tauto|cbn; destruct (m && n)%bool; auto].
  - apply a_goes in a as (P' & ? & a); apply b_goes in b as (Q' & ? & b).
    destruct (IH _ _ a b) as (m'' & n'' & P'' & Q'' & ? & ? & ?).
    exists (m' || m'')%bool, (n' || n'')%bool, P'', Q''; repeat split; [eauto using move_trans..|].
    now rewrite (Bool.orb_comm m'), (Bool.orb_comm n'), <- !Bool.orb_assoc.
Qed.

Lemma links_are_kept : ignores_zeros (post E) -> Forall is_kept (links E) ->
  kept _ _ (owed E) (post E) (rank_width E) related.
Proof.
  intros blind all rank P Q (l & p & q & found & p_fits & q_fits & holds & -> & a & b).
  apply filter_In in found as [listed [p_there q_there]%andb_prop].
  apply (proj1 (Forall_forall _ _) all) in listed.
  pose proof (for_all_at_sound _ _ _ listed p_there p_fits) as from_p.
  pose proof (for_all_at_sound _ _ _ from_p q_there q_fits holds) as run.
  destruct (fares_sound _ _ _ _ _ blind run _ _ a b) as (m & n & P' & Q' & arrival).
  rewrite !Bool.orb_false_r in arrival; eauto.
Qed.

Theorem by_simulation pre :
  ignores_zeros pre -> ignores_zeros (post E) -> starts pre -> Forall is_kept (links E) ->
  equivalent pre (does (program_a E)) (owed E) (does (program_b E)) (post E).
Proof.
  intros blind_before blind_after start all s t
    (v & v_fits & <-)%(spread_out (variables E)) (w & w_fits & <-)%(spread_out (variables E))
    holds%(proj1 (blind_before v w)).
  destruct (one_of_sound _ _ (for_all_sound _ _ _ (for_all_sound _ _ _ start v_fits) w_fits holds))
    as (l & ? & ? & _).
  destruct (starts_right (program_a E) v) as (P & ? & a),
    (starts_right (program_b E) w) as (Q & ? & b).
  eapply (simulation_sound _ _ _ _ _ _ (links_are_kept blind_after all)); [|exact a|exact b].
  exists l, (At 0 [] v), (At 0 [] w); now repeat split.
Qed.

End Links.
