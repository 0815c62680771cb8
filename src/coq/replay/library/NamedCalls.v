(** * Mini-ML's natural semantics as plans *)

Definition named_plan (task : env * exp) : plan (env * exp) value :=
  let (G, e) := task in
  let number e rest :=
    Ask false (G, e) (fun v => match v with Constant (KNum n) => rest n | _ => Wrong end) in
  match e with
  | Num n => Give (Constant (KNum n))
  | Bool t => Give (Constant (KBool t))
  | Var x => match bound G x with Some v => Give v | None => Wrong end
  | Op e1 op e2 => number e1
    (fun a => number e2 (fun b => Work (apply_operator op a b) (fun k => Give (Constant k))))
  | If e1 e2 e3 => Ask false (G, e1) (fun v =>
    match v with
    | Constant (KBool true) => Ask false (G, e2) Give
    | Constant (KBool false) => Ask false (G, e3) Give
    | _ => Wrong
    end)
  | Let x e1 e2 => Ask false (G, e1) (fun v => Ask false (EnvCons x v G, e2) Give)
  | Fun x body => Give (Clos x body G)
  | Mu f x body => Give (ClosRec f x body G)
  | App e1 e2 => Ask false (G, e1) (fun closure =>
    match closure with
    | Clos x body G1 => Ask false (G, e2) (fun v => Ask true (EnvCons x v G1, body) Give)
    | ClosRec f x body G1 =>
      Ask false (G, e2) (fun v => Ask true (EnvCons x v (EnvCons f closure G1), body) Give)
    | Constant _ => Wrong
    end)
  end.

Section Named.

Context {domain : Domain}.

Definition named_results (task : env * exp) : value -> Prop := eval (fst task) (snd task).

Lemma named_sound : is_sound named_plan named_results.
Proof.
  intros [G []] v given; cbn [named_plan] in given; read_plan; unfold named_results in *;
    eauto using @eval, apply_operator_sound.
Qed.

Theorem named_diverges set G e :
  never_returns named_plan named_results set -> set (G, e) -> evalinf G e.
Proof.
  intros never run%(waits_for_ever _ _ _ _ never); clear never; revert G e run.
  cofix again; intros G e run; inversion run as [? [G' e'] first rest]; subst.
  destruct e; unfold waits_for, named_plan in first; read_plan; unfold named_results in *;
    cbn [fst snd] in *; solve [ econstructor; first [ exact (again _ _ rest) | eassumption ] ].
Qed.

End Named.
