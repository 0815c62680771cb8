(** * Mini-ML's natural semantics with de Bruijn indices as plans *)

Definition nameless_plan (task : list dvalue * dexp) : plan (list dvalue * dexp) dvalue :=
  let (G, e) := task in
  let number e rest :=
    Ask false (G, e) (fun v => match v with DConstant (KNum n) => rest n | _ => Wrong end) in
  match e with
  | DNum n => Give (DConstant (KNum n))
  | DBool t => Give (DConstant (KBool t))
  | DVar x => match nth_error G x with Some v => Give v | None => Wrong end
  | DOp e1 op e2 => number e1
    (fun a => number e2 (fun b => Work (apply_operator op a b) (fun k => Give (DConstant k))))
  | DIf e1 e2 e3 => Ask false (G, e1) (fun v =>
    match v with
    | DConstant (KBool true) => Ask false (G, e2) Give
    | DConstant (KBool false) => Ask false (G, e3) Give
    | _ => Wrong
    end)
  | DLet e1 e2 => Ask false (G, e1) (fun v => Ask false (v :: G, e2) Give)
  | DFun body => Give (DClos body G)
  | DMu body => Give (DClosRec body G)
  | DApp e1 e2 => Ask false (G, e1) (fun closure =>
    match closure with
    | DClos body G1 => Ask false (G, e2) (fun v => Ask true (v :: G1, body) Give)
    | DClosRec body G1 => Ask false (G, e2) (fun v => Ask true (v :: closure :: G1, body) Give)
    | DConstant _ => Wrong
    end)
  end.

Section Nameless.

Context {domain : Domain}.

Definition nameless_results (task : list dvalue * dexp) : dvalue -> Prop :=
  deval (fst task) (snd task).

Lemma nameless_sound : is_sound nameless_plan nameless_results.
Proof.
  intros [G []] v given; cbn [nameless_plan] in given; read_plan; unfold nameless_results in *;
    eauto using @deval, apply_operator_sound.
Qed.

Theorem nameless_diverges set G e :
  never_returns nameless_plan nameless_results set -> set (G, e) -> devalinf G e.
Proof.
  intros never run%(waits_for_ever _ _ _ _ never); clear never; revert G e run.
  cofix again; intros G e run; inversion run as [? [G' e'] first rest]; subst.
  destruct e; unfold waits_for, nameless_plan in first; read_plan; unfold nameless_results in *;
    cbn [fst snd] in *; solve [ econstructor; first [ exact (again _ _ rest) | eassumption ] ].
Qed.

End Nameless.
