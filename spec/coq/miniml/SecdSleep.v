(* A second definition of divergence for the small-step SECD machine: lemmas 2 and 3 of the
   thesis.

   SecdDivergence.v says why a direct coinduction fails: a derivation can go down a rule while
   the machine stays where it is. The thesis's remedy is a relation with a rule for staying
   there. Endless sleep would prove anything, so the relation counts the naps left: each sleep
   spends one, and a transition resets the count. *)

From Coq Require Import ZArith List.
From Juicio Require Import generated.MiniML miniml.Secd.
Import ListNotations.

Section SecdSleep.

Context {domain : Domain}.

(* The rules of these names in spec/rules/miniml/secd.rules. *)
CoInductive sleeps : nat -> list instr -> list mvalue -> stack -> Prop :=
  | S_Sleep naps c D s : sleeps naps c D s -> sleeps (S naps) c D s
  | S_Perform naps later c D s c1 D1 s1 c2 D2 s2 :
      transition c D s c1 D1 s1 -> transitions c1 D1 s1 c2 D2 s2 -> sleeps later c2 D2 s2 ->
      sleeps naps c D s.

(* The empty code has no transition, and no number of naps hides that. *)
Example empty_code_wakes naps D s : ~ sleeps naps [] D s.
Proof.
  induction naps; intros asleep; inversion asleep; subst; auto;
    match goal with step : transition [] _ _ _ _ _ |- _ => inversion step end.
Qed.

(** * Lemma 2 *)

Lemma fall_asleep : forall naps c D s, transitionsinf c D s -> sleeps naps c D s.
Proof.
  cofix again; intros naps c D s [? ? ? c1 D1 s1 step rest].
  eapply S_Perform; [exact step | apply star_refl | exact (again 0 _ _ _ rest)].
Qed.

(* The count is what this induction is on: the naps run out, and then the machine moves. *)
Lemma naps_run_out naps c D s :
  sleeps naps c D s -> exists later c1 D1 s1, transition c D s c1 D1 s1 /\ sleeps later c1 D1 s1.
Proof.
  induction naps; intros asleep;
    inversion asleep as [| ? later ? ? ? c1 D1 s1 ? ? ? step more rest]; subst; auto;
    exists later, c1, D1, s1; destruct more; eauto using S_Perform.
Qed.

Lemma wake_up : forall naps c D s, sleeps naps c D s -> transitionsinf c D s.
Proof.
  cofix again; intros naps c D s (later & c1 & D1 & s1 & step & rest)%naps_run_out.
  exact (infseq_step _ _ _ _ _ _ step (again _ _ _ _ rest)).
Qed.

Theorem secd_sleeping_changes_nothing naps c D s : transitionsinf c D s <-> sleeps naps c D s.
Proof. split; [apply fall_asleep | apply wake_up]. Qed.

(** * Lemma 3 *)

(* Code that pushes a value does real work, since it leaves another stack than it found. *)
Lemma pushing_moves c D u c' s :
  pushes c D u ->
  exists c1 D1 s1, transition (c ++ c') D s c1 D1 s1 /\ transitions c1 D1 s1 c' D (StackValue u s).
Proof.
  intros code; assert (taller : s <> StackValue u s).
  { clear code; revert u; induction s; intros u same; [discriminate | | discriminate].
    injection same as _ same; exact (IHs _ same). }
  specialize (code c' s); inversion code; [congruence | eauto].
Qed.

Local Hint Constructors vcompiles ecompiles : core.

Local Ltac sleep := apply S_Sleep.
Local Ltac step := eapply S_Perform; [constructor | apply star_refl |].
Local Ltac through :=
  match goal with code : pushes ?c _ _ |- sleeps _ (?c ++ ?c') _ ?s =>
    destruct (pushing_moves _ _ _ c' s code) as (? & ? & ? & ? & ?);
    eapply S_Perform; [eassumption.. |]
  end.

(* The machine sleeps when the first subexpression diverges, and works in every other case. So
   the left height is enough: it depends on the expression alone, and is the [to_big_height] that
   serves the other machine. With lemma 2, this is a second proof of theorem 5. *)
Theorem secd_diverges_asleep : forall O d c D c' s,
  devalinf O d -> compiles d c -> ecompiles O D -> sleeps (to_big_height d) (c ++ c') D s.
Proof.
  cofix again; intros O d c D c' s run code related.
  destruct run; inversion code; subst; clear code; flatten_code;
    (* Theorem 2 runs the subexpressions that end. *)
    repeat match goal with
    | finite : deval _ ?d _, code : compiles ?d _ |- _ =>
        destruct (compiled_code_pushes _ _ _ _ _ finite code related) as (? & ? & ?);
        clear finite
    | shaped : vcompiles (_ _) _ |- _ => inversion shaped; subst; clear shaped
    end.
  - (* OpL *) sleep. eauto.
  - (* OpR *) through. eauto.
  - (* LetL *) sleep. eauto.
  - (* LetR *) through. step. eauto.
  - (* If *) sleep. eauto.
  - (* IfTrue *) through. step. eauto.
  - (* IfFalse *) through. step. eauto.
  - (* AppL *) sleep. eauto.
  - (* AppR *) through. eauto.
  - (* AppRRec *) through. eauto.
  - (* AppF *) through. through. step. eauto.
  - (* AppFRec *) through. through. step. eauto 6.
  (* Where no sleep follows, any count will do. *)
  Unshelve. all: exact 0.
Qed.

End SecdSleep.
