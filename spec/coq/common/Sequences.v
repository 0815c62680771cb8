(* Sequences of steps, for any relation that says what a step is.

   A run is endless if it keeps coming back to some set. That is how both recurrent sets and
   simulations show that a program diverges. *)

Section Sequences.

Context {A : Type} (step : A -> A -> Prop).

(* One step or more. *)
Inductive several : A -> A -> Prop :=
  | just a b : step a b -> several a b
  | more a b c : step a b -> several b c -> several a c.

Lemma several_trans a b c : several a b -> several b c -> several a c.
Proof. induction 1; eauto using more. Qed.

CoInductive endless : A -> Prop := endless_step a b : step a b -> endless b -> endless a.

Lemma endless_after a b : several a b -> endless b -> endless a.
Proof. induction 1; eauto using endless_step. Qed.

Theorem returning_is_endless (P : A -> Prop) :
  (forall a, P a -> exists b, several a b /\ P b) -> forall a, P a -> endless a.
Proof.
  intros returns; assert (on_the_way : forall a b, several a b -> P b -> endless a).
  { cofix again; intros a b [? ? first|? ? ? first rest] member.
    - destruct (returns _ member) as (c & rest & back); eapply endless_step; eauto.
    - eapply endless_step; eauto. }
  intros a (b & ? & ?)%returns; eauto.
Qed.

End Sequences.
