(* The big-step SECD machine runs forever on the code of a diverging expression: lemma 5 and
   theorem 6 of the thesis.

   The proof builds a derivation in the sleeping relation of Sleep.v. It sleeps when the first
   subexpression diverges, since the machine then has nothing to run yet. [to_big_height]
   counts how often that can happen in a row, so it is a large enough supply of naps. *)

From Coq Require Import ZArith List.
From Juicio Require Import generated.MiniML miniml.BigMachine miniml.Sleep.
Import ListNotations.

(* Only the left spine counts: the right operand starts after the left one did some work. *)
Example height_leans_left d :
  to_big_height (DOp (DOp (DNum 1) OpAdd d) OpAdd d) = 2.
Proof. reflexivity. Qed.

(* Running the code of an expression is real work, as the perform rule asks. *)
Lemma compiled_code_nonempty d c : bcompiles d c -> c <> [].
Proof.
  destruct 1; rewrite ?app_assoc; apply not_eq_sym; auto using nil_cons, app_cons_not_nil.
Qed.

Local Hint Constructors vbcompiles ebcompiles : core.

Local Ltac sleep := eapply to_big_sleep.
Local Ltac perform :=
  eapply to_big_perform;
    [ eapply compiled_code_nonempty; eassumption
    | match goal with block : yields _ _ _ |- _ => apply block end
    | ].

(* The next instruction is the one that diverges. *)
Local Ltac enter := apply to_big_Cinf_Head with (later := 0); econstructor.

Section BigDivergence.

Context {domain : Domain}.

(** * Lemma 5 *)

Theorem big_machine_diverges_asleep : to_big_diverging_asleep.
Proof.
  unfold to_big_diverging_asleep; cofix again; intros O d c D s run code related.
  destruct run; inversion code; subst; clear code; simpl;
    (* Theorem 3 runs the subexpressions that end. *)
    repeat match goal with
    | finite : deval _ ?d _, code : bcompiles ?d _ |- _ =>
        destruct (compiled_code_yields _ _ _ _ _ finite code related) as (? & ? & ?);
        clear finite
    | shaped : vbcompiles (_ _) _ |- _ => inversion shaped; subst; clear shaped
    end.
  - (* OpL *) sleep. eauto.
  - (* OpR *) perform. sleep. eauto.
  - (* LetL *) sleep. eauto.
  - (* LetR *)
    perform.
    eapply (to_big_perform 0 _ _ _ [ILet]); [discriminate | apply runs_one; constructor |].
    sleep. eauto.
  - (* If *) sleep. eauto.
  - (* IfTrue *) perform. enter. eauto.
  - (* IfFalse *) perform. enter. eauto.
  - (* AppL *) sleep. eauto.
  - (* AppR *) perform. sleep. eauto.
  - (* AppRRec *) perform. sleep. eauto.
  - (* AppF *) perform. perform. enter. eauto.
  - (* AppFRec *) perform. perform. enter. eauto 6.
  (* Where no sleep follows, any count will do. *)
  Unshelve. all: exact 0.
Qed.

(** * Theorem 6 *)

Theorem big_machine_keeps_divergence : to_big_diverging.
Proof.
  intros O d c D s run code related.
  apply sleeping_changes_nothing; exists (to_big_height d).
  exact (big_machine_diverges_asleep O d c D s run code related).
Qed.

End BigDivergence.
