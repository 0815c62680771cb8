(* The small-step SECD machine runs forever on the code of a diverging expression: theorem 5
   of the thesis.

   A direct coinduction fails. When [d1 + d2] diverges because [d1] does, the derivation goes
   down one rule while the machine stays where it is, and Coq wants a transition before each
   use of the hypothesis. But an expression is finite: going down into subexpressions must
   end in a function call, and a call is a transition. So induction finds the next call, and
   coinduction goes from one call to the next. The thesis counts the descents with a measure
   instead; SecdSleep.v shows that method. *)

From Coq Require Import ZArith List.
From Juicio Require Import generated.MiniML miniml.Secd.
Import ListNotations.

Section SecdDivergence.

Context {domain : Domain}.

(** * Coming back forever *)

Definition configurations := list instr -> list mvalue -> stack -> Prop.

(* The machine gets into [P] after one transition or more. *)
Inductive enters (P : configurations) : configurations :=
  | enters_now c D s c' D' s' : transition c D s c' D' s' -> P c' D' s' -> enters P c D s
  | enters_later c D s c' D' s' :
      transition c D s c' D' s' -> enters P c' D' s' -> enters P c D s.

Lemma enters_after P c D s c' D' s' :
  transitions c D s c' D' s' -> enters P c' D' s' -> enters P c D s.
Proof. induction 1; eauto using enters_later. Qed.

(* A machine that comes back to [P] from everywhere in [P] never stops. *)
Lemma reentering_diverges (P : configurations) :
  (forall c D s, P c D s -> enters P c D s) ->
  forall c D s, enters P c D s -> transitionsinf c D s.
Proof.
  intros back; cofix again; intros c D s [? ? ? ? ? ? step inside | ? ? ? ? ? ? step later].
  - exact (infseq_step _ _ _ _ _ _ step (again _ _ _ (back _ _ _ inside))).
  - exact (infseq_step _ _ _ _ _ _ step (again _ _ _ later)).
Qed.

(* The body of [mu f. fun x. f x] is back at its start in three transitions. The stack has
   grown by a frame, which is why [P] is a set and not one configuration. *)
Example self_call_diverges u s :
  let body := [IAcc 1; IAcc 0; IApp; IRet] in
  transitionsinf body [u; MClosRec body []] s.
Proof.
  intros body; set (P := fun c D (_ : stack) => c = body /\ D = [u; MClosRec body []]).
  assert (back : forall s, enters P body [u; MClosRec body []] s).
  { intros s'. do 2 (eapply enters_later; [now constructor |]).
    eapply enters_now; now constructor. }
  apply (reentering_diverges P); [intros c D s' [-> ->] |]; apply back.
Qed.

(** * Theorem 5 *)

(* The machine is about to run the code of a diverging expression. *)
Inductive doomed : configurations :=
  | doomed_code O d c c' D s :
      devalinf O d -> compiles d c -> ecompiles O D -> doomed (c ++ c') D s.

Local Hint Constructors doomed vcompiles ecompiles : core.

Local Ltac through := eapply enters_after; [match goal with H : pushes _ _ _ |- _ => apply H end |].
Local Ltac step := eapply enters_later; [constructor |].

Lemma diverging_code_calls d c :
  compiles d c ->
  forall O D c' s, devalinf O d -> ecompiles O D -> enters doomed (c ++ c') D s.
Proof.
  induction 1; intros O D c' s run related; inversion run; subst; clear run; flatten_code;
    (* Theorem 2 runs the subexpressions that end. *)
    repeat match goal with
    | finite : deval _ ?d _, code : compiles ?d _ |- _ =>
        destruct (compiled_code_pushes _ _ _ _ _ finite code related) as (? & ? & ?);
        clear finite
    | shaped : vcompiles (_ _) _ |- _ => inversion shaped; subst; clear shaped
    end.
  - (* OpL *) eauto.
  - (* OpR *) through. eauto.
  - (* LetL *) eauto.
  - (* LetR *) through. step. eauto.
  - (* If *) eauto.
  - (* IfTrue *) through. step. eauto.
  - (* IfFalse *) through. step. eauto.
  - (* AppL *) eauto.
  - (* AppR *) through. eauto.
  - (* AppRRec *) through. eauto.
  - (* AppF: the body is no subexpression, so here the induction stops. *)
    through. through. eapply enters_now; [constructor | eauto].
  - (* AppFRec *)
    through. through. eapply enters_now; [constructor | eauto 6].
Qed.

Theorem secd_keeps_divergence : to_secd_diverging.
Proof.
  intros O d c D c' s run code related.
  apply (reentering_diverges doomed); [destruct 1 |]; eauto using diverging_code_calls.
Qed.

End SecdDivergence.
