//! The compiler from IMP to the stack machine.
//!
//! Expressions become postfix code, and tests become jumps, so no boolean is ever
//! pushed. A forward jump is emitted with no offset and patched when its target is
//! reached, which keeps compilation linear.

use smallvec::{SmallVec, smallvec};

use crate::imp::{Aexp, Bexp, Code, Com, Instr};

/// Compiles a whole program: its code, followed by `halt`.
///
/// ```
/// use juicio::imp::{compile, parse};
/// let code = compile(&*parse("X := X - 1")?);
/// assert_eq!(code.to_string(), "var X\nconst 1\nsub\nsetvar X\nhalt");
/// # Ok::<(), juicio::InputError>(())
/// ```
pub fn compile(program: &Com) -> Code {
    let mut code = command_code(program);
    code.push(Instr::Halt);
    code.into()
}

/// Code that runs a command and falls off its own end, with the stack as it was.
pub(crate) fn command_code(command: &Com) -> Vec<Instr> {
    let mut out = Emitter::new();
    out.command(command);
    out.code
}

/// Code that pushes the value of an expression.
pub(crate) fn expression_code(expression: &Aexp) -> Vec<Instr> {
    let mut out = Emitter::new();
    out.expression(expression);
    out.code
}

/// Code that jumps `offset` past its own end if the test is `jump_if`, and otherwise falls through.
pub(crate) fn test_code(test: &Bexp, jump_if: bool, offset: usize) -> Vec<Instr> {
    let mut out = Emitter::new();
    let jumps = out.test(test, jump_if);
    out.patch(jumps, out.code.len() + offset);
    out.code
}

struct Emitter {
    code: Vec<Instr>,
}

/// A forward jump that waits for its target: its position, and how to make it from an offset.
type Jump = (usize, fn(usize) -> Instr);
type Jumps = SmallVec<[Jump; 2]>;

impl Emitter {
    fn new() -> Emitter {
        Emitter { code: Vec::with_capacity(128) }
    }

    fn command(&mut self, command: &Com) {
        for statement in command.statements() {
            match statement {
                Com::Skip => {}
                Com::Assign(var, value) => {
                    self.expression(value);
                    self.code.push(Instr::SetVar(*var));
                }
                Com::Seq(..) => self.command(statement),
                Com::If(test, if_true, if_false) => {
                    let to_else = self.test(test, false);
                    self.command(if_true);
                    let to_end = self.jump(Instr::BranchForward);
                    self.land(to_else);
                    self.command(if_false);
                    self.land(to_end);
                }
                Com::While(test, body) => {
                    let head = self.code.len();
                    let to_end = self.test(test, false);
                    self.command(body);
                    self.code.push(Instr::BranchBackward(self.code.len() + 1 - head));
                    self.land(to_end);
                }
            }
        }
    }

    fn expression(&mut self, expression: &Aexp) {
        match expression {
            Aexp::Num(n) => self.code.push(Instr::Const(n.clone())),
            Aexp::Var(var) => self.code.push(Instr::Var(*var)),
            Aexp::Op(op, left, right) => {
                self.expression(left);
                self.expression(right);
                self.code.push(Instr::Op(*op));
            }
        }
    }

    /// Emits a test, and gives the jumps that are taken when it is `jump_if`.
    fn test(&mut self, test: &Bexp, jump_if: bool) -> Jumps {
        match test {
            Bexp::Bool(truth) if *truth == jump_if => self.jump(Instr::BranchForward),
            Bexp::Bool(_) => Jumps::new(),
            Bexp::Eq(left, right) => {
                self.compare(left, right, if jump_if { Instr::Beq } else { Instr::Bne })
            }
            Bexp::Le(left, right) => {
                self.compare(left, right, if jump_if { Instr::Ble } else { Instr::Bgt })
            }
            Bexp::Not(inner) => self.test(inner, !jump_if),
            Bexp::And(left, right) => {
                let mut left_is_false = self.test(left, false);
                let mut jumps = self.test(right, jump_if);
                if jump_if {
                    self.land(left_is_false);
                    return jumps;
                }
                left_is_false.append(&mut jumps);
                left_is_false
            }
        }
    }

    fn compare(&mut self, left: &Aexp, right: &Aexp, branch: fn(usize) -> Instr) -> Jumps {
        self.expression(left);
        self.expression(right);
        self.jump(branch)
    }

    fn jump(&mut self, branch: fn(usize) -> Instr) -> Jumps {
        self.code.push(branch(0));
        smallvec![(self.code.len() - 1, branch)]
    }

    /// Makes these jumps land on the next instruction to be emitted.
    fn land(&mut self, jumps: Jumps) {
        self.patch(jumps, self.code.len());
    }

    fn patch(&mut self, jumps: Jumps, target: usize) {
        for (position, branch) in jumps {
            self.code[position] = branch(target - (position + 1));
        }
    }
}
