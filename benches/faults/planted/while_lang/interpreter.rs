//! An interpreter for blocks and procedures, with a location for every variable under every scope.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use juicio::imp::Aexp;
use juicio::while_lang::{Block, Case, Stm};
use juicio::{Num, Outcome, Scoping, State, Stop, Var};

/// The deepest that statements may nest, so that an endless recursion ends before the stack does.
const MAX_DEPTH: usize = 1_500;

type Variables = BTreeMap<Var, usize>;
type Procedures = BTreeMap<Var, Rc<Closure>>;

struct Closure {
    body: Arc<Stm>,
    variables: Variables,
    procedures: Procedures,
}

struct Interpreter<'a> {
    case: &'a Case,
    fault: &'a str,
    store: Vec<Num>,
    fuel: u64,
    depth: usize,
    /// The location of each declaration, for the fault that reuses it.
    homes: BTreeMap<*const Aexp, usize>,
}

pub fn run(case: &Case, fuel: u64, fault: &str) -> Outcome<State> {
    let globals: Variables = case.program.variables().into_iter().zip(0..).collect();
    let store = globals.keys().map(|var| case.state.get(*var).clone()).collect();
    let mut interpreter =
        Interpreter { case, fault, store, fuel, depth: 0, homes: BTreeMap::new() };
    match interpreter.execute(&case.program, &globals, &mut Procedures::new()) {
        Ok(()) => {
            Outcome::Terminates(globals.iter().fold(case.state.clone(), |state, (var, at)| {
                state.with(*var, interpreter.store[*at].clone())
            }))
        }
        Err(Stop::NoRule | Stop::DivisionByZero) => Outcome::Stuck("no rule applies".to_owned()),
        Err(stop) => Outcome::Unknown(stop.to_string()),
    }
}

impl Interpreter<'_> {
    fn state(&self, variables: &Variables) -> State {
        variables.iter().map(|(var, at)| (*var, self.store[*at].clone())).collect()
    }

    fn execute(
        &mut self,
        program: &Stm,
        variables: &Variables,
        procedures: &mut Procedures,
    ) -> Result<(), Stop> {
        self.depth += 1;
        let numbers = self.case.numbers;
        for statement in program.statements() {
            self.fuel = self
                .fuel
                .checked_sub(1)
                .filter(|_| self.depth < MAX_DEPTH)
                .ok_or(Stop::OutOfFuel)?;
            match statement {
                Stm::Skip => {}
                Stm::Assign(x, a) => {
                    self.store[variables[x]] = a.eval(&self.state(variables), numbers)?
                }
                Stm::Seq(..) => self.execute(statement, variables, procedures)?,
                Stm::If(b, yes, no) => {
                    let branch = if b.eval(&self.state(variables), numbers)? { yes } else { no };
                    self.execute(branch, variables, procedures)?;
                }
                Stm::While(b, body) => {
                    while b.eval(&self.state(variables), numbers)? {
                        self.execute(body, variables, procedures)?;
                    }
                }
                Stm::Block(block) if self.fault == "while-procedures-outlive-their-block" => {
                    self.block(block, variables.clone(), procedures)?;
                }
                Stm::Block(block) => {
                    self.block(block, variables.clone(), &mut procedures.clone())?
                }
                Stm::Call(p) => self.call(*p, variables, procedures)?,
                Stm::Abort | Stm::Or(..) | Stm::Par(..) => return Err(Stop::NoRule),
            }
        }
        self.depth -= 1;
        Ok(())
    }

    fn block(
        &mut self,
        block: &Block,
        mut variables: Variables,
        procedures: &mut Procedures,
    ) -> Result<(), Stop> {
        for declaration in block.variables.iter() {
            let (var, mut state, fresh) =
                (declaration.variable, self.state(&variables), self.store.len());
            self.store.push(Num::ZERO);
            let location = match self.fault {
                "while-block-keeps-its-variables" => variables[&var],
                "while-calls-share-their-variables" => {
                    *self.homes.entry(&declaration.value).or_insert(fresh)
                }
                _ => fresh,
            };
            if self.fault == "while-initialiser-sees-its-own-variable" {
                state.set(var, Num::ZERO);
            }
            self.store[location] = declaration.value.eval(&state, self.case.numbers)?;
            variables.insert(var, location);
        }
        for procedure in &block.procedures {
            let closure = Closure {
                body: procedure.body.clone(),
                variables: variables.clone(),
                procedures: procedures.clone(),
            };
            procedures.insert(procedure.name, Rc::new(closure));
        }
        self.execute(&block.body, &variables, procedures)
    }

    fn call(
        &mut self,
        name: Var,
        variables: &Variables,
        procedures: &Procedures,
    ) -> Result<(), Stop> {
        let closure = procedures.get(&name).ok_or(Stop::NoRule)?;
        let (callers_variables, callers_procedures) = match (self.fault, self.case.scoping) {
            ("while-static-procedures-are-the-callers", _) => (false, true),
            ("while-mixed-variables-are-static", _) => (false, false),
            (
                "while-static-variables-are-the-callers" | "while-dynamic-procedures-are-static",
                _,
            ) => (true, false),
            ("while-mixed-procedures-are-the-callers", _) | (_, Scoping::Dynamic) => (true, true),
            (_, Scoping::Mixed) => (true, false),
            (_, Scoping::Static) => (false, false),
        };
        let mut procedures =
            if callers_procedures { procedures } else { &closure.procedures }.clone();
        if self.fault != "while-procedure-cannot-call-itself" {
            procedures.insert(name, closure.clone());
        }
        self.execute(
            &closure.body,
            if callers_variables { variables } else { &closure.variables },
            &mut procedures,
        )
    }
}
