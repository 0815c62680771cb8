//! Wrong equations, which the laws of the functor-category semantics must refute.

use super::elements::Sampler;
use super::functor::{code_agrees_with, is_a_functor, is_natural, machine_agrees_with};
use crate::base::Budget;
use crate::languages::interface::{Dice, Finding, Generator, Miss, Testable, Trial};
use crate::peal::engines::functor::{
    Environment, Equations, Expansion, Meaning, Shape, Transition, Typed, equation, expand, then,
    with_variable,
};
use crate::peal::{Case, DataType, Datum, Form, Type, parse};

/// The kind of the first refutation among some generated programs.
fn refutation(law: impl Fn(&Trial<Case>) -> Finding) -> Option<String> {
    (0..300).find_map(|index| {
        let case = Case::generate(&mut Dice::new(5, index), &Generator::full());
        let Err(Miss::Refuted(found)) = law(&Trial::new(case, Budget::fuel(20_000))) else {
            return None;
        };
        Some(found.kind)
    })
}

/// A new integer starts with what the newest one holds, like memory that is not cleared.
fn stale_variable(p: &Typed, shape: &Shape, env: &Environment) -> Meaning {
    let (Form::Newvar(name, DataType::Int), false) = (p.form(), p.is_subsumption()) else {
        return equation(p, shape, env);
    };
    let (inner, env) = with_variable(*name, DataType::Int, shape, env);
    let body = p.part(0).meaning(&inner, &env);
    Meaning::command(move |mut state, fuel| {
        let newest = state.iter().flatten().rfind(|datum| matches!(datum, Datum::Int(_)));
        state.push(Some(newest.cloned().unwrap_or(DataType::Int.initial())));
        let mut ending = body.run(state, fuel)?;
        ending.state.pop();
        Ok(Transition::Ends(ending))
    })
}

/// An integer literal is the size of the shape.
fn counting_literal(p: &Typed, shape: &Shape, env: &Environment) -> Meaning {
    let size = Datum::Int((shape.len() as i64).into());
    match p.form() {
        Form::Constant(Datum::Int(_)) if !p.is_subsumption() => {
            Meaning::expression(move |_, _| Ok(size.clone()))
        }
        _ => equation(p, shape, env),
    }
}

/// The body of a procedure has the environment of its declaration, not expanded to its call.
fn unexpanded_closure(p: &Typed, shape: &Shape, env: &Environment) -> Meaning {
    let (&Form::Lambda(name, _), false) = (p.form(), p.is_subsumption()) else {
        return equation(p, shape, env);
    };
    let (body, env) = (p.part(0), env.clone());
    Meaning::procedure(move |expansion, z| body.meaning(&expansion.to, &env.with(name, z)))
}

/// Natural, and wrong.
fn backward_sequence(p: &Typed, shape: &Shape, env: &Environment) -> Meaning {
    match p.form() {
        Form::Seq if !p.is_subsumption() => {
            then(p.part(1).meaning(shape, env), p.part(0).meaning(shape, env))
        }
        _ => equation(p, shape, env),
    }
}

#[test]
fn an_equation_that_looks_at_the_shape_is_not_natural() {
    let kind = |equations: Equations| refutation(|trial| is_natural(trial, equations, expand));
    for wrong in [stale_variable, counting_literal] {
        assert_eq!(kind(wrong).unwrap(), "the square of naturality does not commute");
    }
    assert_eq!([kind(equation), kind(backward_sequence)], [None, None]);
}

#[test]
fn a_wrong_action_on_expansions_is_no_functor() {
    fn repeating<const ALWAYS: bool>(of: &Type, expansion: &Expansion, z: Meaning) -> Meaning {
        let z = expand(of, expansion, z);
        if *of == Type::Comm && (ALWAYS || expansion.added() > 0) { then(z.clone(), z) } else { z }
    }
    let kind = |action| {
        refutation(|trial| {
            is_a_functor(
                &Type::Comm,
                action,
                &mut Sampler { dice: trial.dice(), budget: trial.budget },
            )
        })
    };
    assert_eq!(kind(repeating::<true>).unwrap(), "a type does not keep the identity");
    assert_eq!(kind(repeating::<false>).unwrap(), "a type does not keep composition");
    assert_eq!(kind(expand), None);
}

#[test]
fn a_wrong_equation_disagrees_with_the_machine_and_with_the_code() {
    let program =
        parse("newvar x int in let p be \\n : intexp. x := n in x := 7; newvar y int in p (y + 5)");
    let trial = Trial::new(Case::new(program.unwrap()), Budget::default());
    for law in [machine_agrees_with, code_agrees_with] {
        assert!(law(&trial, equation).is_ok());
        for wrong in [stale_variable, counting_literal, unexpanded_closure, backward_sequence] {
            assert!(matches!(law(&trial, wrong), Err(Miss::Refuted(_))));
        }
        assert!(refutation(|trial| law(trial, backward_sequence)).is_some());
        assert_eq!(refutation(|trial| law(trial, equation)), None);
    }
}
