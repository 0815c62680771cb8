//! A compiler unlike ours: it works with labels, folds constants, and has a peephole pass.

use juicio::imp::{Aexp, Bexp, Code, Com, Instr};
use juicio::{Num, Numbers, Op};

use super::interpreter::{as_float, low_bits};

enum Item {
    Plain(Instr),
    /// A jump to a label, with the instruction that makes it if it goes forward.
    Jump(fn(usize) -> Instr, usize),
    /// Nothing in the end, though a faulty assembler counts it.
    Dropped,
}

struct Compiler {
    items: Vec<Item>,
    /// The position of each label among the items.
    labels: Vec<usize>,
    latest_loop: usize,
    numbers: Numbers,
    fault: &'static str,
}

pub fn compile(program: &Com, numbers: Numbers, fault: &'static str) -> Code {
    let mut compiler =
        Compiler { items: Vec::new(), labels: Vec::new(), latest_loop: 0, numbers, fault };
    compiler.command(program);
    compiler.emit(Instr::Halt);
    compiler.assemble()
}

impl Compiler {
    fn has(&self, fault: &str) -> bool {
        self.fault == fault
    }

    fn emit(&mut self, instruction: Instr) {
        self.items.push(Item::Plain(instruction));
    }

    fn label(&mut self) -> usize {
        self.labels.push(0);
        self.labels.len() - 1
    }

    fn place(&mut self, label: usize) {
        self.labels[label] = self.items.len();
    }

    fn goto(&mut self, label: usize) {
        self.items.push(Item::Jump(Instr::BranchForward, label));
    }

    fn assemble(&self) -> Code {
        let instruction = |(at, item): (usize, &Item)| match item {
            Item::Plain(instruction) => Some(instruction.clone()),
            Item::Dropped => None,
            Item::Jump(forward, label) => Some(match self.labels[*label].checked_sub(at + 1) {
                Some(offset) if self.has("forward-offset-in-seven-bits") => forward(offset % 128),
                Some(128) if self.has("offset-of-exactly-128") => Instr::BranchBackward(128),
                Some(offset) => forward(offset),
                None => Instr::BranchBackward(match (self.fault, at + 1 - self.labels[*label]) {
                    ("back-jump-off-by-one", offset) => offset + 1,
                    ("backward-offset-in-eight-bits", offset) => offset % 256,
                    (_, offset) => offset,
                }),
            }),
        };
        self.items.iter().enumerate().filter_map(instruction).collect()
    }

    fn command(&mut self, command: &Com) {
        for statement in command.statements() {
            match statement {
                Com::Skip => {}
                Com::Seq(..) => self.command(statement),
                Com::Assign(x, Aexp::Var(y)) if x == y && self.has("self-copy-leaves-a-value") => {
                    self.emit(Instr::Var(*y))
                }
                Com::Assign(x, Aexp::Var(y)) if x == y => {}
                Com::Assign(x, a) => {
                    self.expression(a, 0);
                    self.emit(Instr::SetVar(*x));
                }
                Com::If(b, yes, no) => self.conditional(b, yes, no),
                Com::While(_, body) if **body == Com::Skip && self.has("empty-loop-dropped") => {}
                Com::While(b, body) => self.repetition(b, body),
            }
        }
    }

    fn conditional(&mut self, test: &Bexp, yes: &Com, no: &Com) {
        let (otherwise, end) = (self.label(), self.label());
        self.jump_if(false, test, otherwise);
        self.command(yes);
        if *no != Com::Skip && !self.has("then-falls-into-else") {
            self.goto(end);
        } else if self.has("stale-offsets-after-dropping-empty-jumps") {
            self.items.push(Item::Dropped);
        }
        self.place(otherwise);
        self.command(no);
        self.place(end);
    }

    fn repetition(&mut self, test: &Bexp, body: &Com) {
        let (head, round, end) = (self.label(), self.label(), self.label());
        self.latest_loop = head;
        self.place(head);
        self.jump_if(false, test, end);
        self.place(round);
        self.command(body);
        self.goto(match self.fault {
            "back-jump-skips-the-test" => round,
            "inner-loop-steals-the-label" => self.latest_loop,
            _ => head,
        });
        self.place(end);
    }

    fn jump_if(&mut self, wanted: bool, test: &Bexp, label: usize) {
        match test {
            Bexp::Bool(truth) if *truth == wanted => self.goto(label),
            Bexp::Bool(_) => {}
            Bexp::Not(b)
                if matches!(**b, Bexp::Not(_)) && self.has("double-negation-negates-once") =>
            {
                self.jump_if(wanted, b, label)
            }
            Bexp::Not(b) => self.jump_if(!wanted, b, label),
            Bexp::And(a, b) if !wanted || self.has("negated-and-jumps-on-either") => {
                self.jump_if(wanted, a, label);
                self.jump_if(wanted, b, label);
            }
            Bexp::And(a, b) => {
                let fails = self.label();
                self.jump_if(false, a, fails);
                self.jump_if(true, b, label);
                self.place(fails);
            }
            Bexp::Eq(Aexp::Num(a), Aexp::Num(b)) if self.has("comparison-folded-in-floats") => {
                self.jump_if(wanted, &Bexp::Bool(as_float(a) == as_float(b)), label);
            }
            Bexp::Eq(a, b) => {
                self.compare(a, b, if wanted { Instr::Beq } else { Instr::Bne }, label)
            }
            Bexp::Le(a, b) if self.has("le-compiled-as-lt") => {
                self.compare(b, a, if wanted { Instr::Bgt } else { Instr::Ble }, label)
            }
            Bexp::Le(a, b) => {
                let (a, b) = if self.has("comparison-operands-reversed") { (b, a) } else { (a, b) };
                self.compare(a, b, if wanted { Instr::Ble } else { Instr::Bgt }, label);
            }
        }
    }

    fn compare(&mut self, left: &Aexp, right: &Aexp, branch: fn(usize) -> Instr, label: usize) {
        self.expression(left, 0);
        self.expression(right, 1);
        self.items.push(Item::Jump(branch, label));
    }

    fn constant(&mut self, n: &Num) {
        self.emit(Instr::Const(match (self.fault, n.to_i64()) {
            ("constant-in-32-bits", _) => low_bits(n, 32),
            ("byte-constant-sign-extended", Some(128..=255)) => Num::ZERO,
            _ => n.clone(),
        }));
    }

    /// `depth` values are on the stack already.
    fn expression(&mut self, expression: &Aexp, depth: usize) {
        let (op, left, right) = match expression {
            _ if depth == 8 && self.has("operand-stack-of-eight") => {
                return self.emit(Instr::Const(Num::ZERO));
            }
            Aexp::Num(n) => return self.constant(n),
            Aexp::Var(x) => return self.emit(Instr::Var(*x)),
            Aexp::Op(op, left, right) => (*op, &**left, &**right),
        };
        match (op, left, right) {
            (Op::Add | Op::Sub | Op::Mul, Aexp::Num(a), Aexp::Num(b)) => {
                let folded = self.numbers.apply(op, a, b).unwrap();
                self.constant(&if self.has("folding-wraps-at-64-bits") {
                    low_bits(&folded, 64)
                } else {
                    folded
                });
            }
            (Op::Mul, Aexp::Num(zero), _) | (Op::Mul, _, Aexp::Num(zero))
                if zero.is_zero() && self.has("product-with-zero-hides-a-division") =>
            {
                self.constant(zero)
            }
            (Op::Add, _, Aexp::Num(zero)) if zero.is_zero() => {
                self.expression(left, depth);
                if self.has("stale-offsets-after-dropping-plus-zero") {
                    self.items.extend([Item::Dropped, Item::Dropped]);
                }
            }
            (Op::Add, Aexp::Op(Op::Sub, a, b), _)
                if **b == *right && self.has("difference-plus-subtrahend-cancelled") =>
            {
                self.expression(a, depth);
            }
            _ => {
                let reversed = self.has(&format!("{}-operands-reversed", op.name()));
                self.expression(if reversed { right } else { left }, depth);
                self.expression(if reversed { left } else { right }, depth + 1);
                self.emit(Instr::Op(op));
            }
        }
    }
}
