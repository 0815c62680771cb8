(* What it is for a command to get stuck: it is not `skip`, and it has no step.

   `X := 1 / 0` is such a command. The chapter `Stuck` says which runs come to one. *)

From Coq Require Import ZArith List.
From Juicio Require Import generated.Imp.

Section Blocked.

Context {domain : Domain}.

Definition blocked (c : com) (s : list Z) : Prop :=
  c <> CSkip /\ forall c' s', ~ cstep c s c' s'.

(* The run from `s` can go no further once its state is `final`. *)
Definition stuck_in (c : com) (s final : list Z) : Prop :=
  exists last, csteps c s last final /\ blocked last final.

Definition gets_stuck (c : com) (s : list Z) : Prop := exists final, stuck_in c s final.

End Blocked.
