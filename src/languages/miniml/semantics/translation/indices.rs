//! The translation to de Bruijn indices, as a judgment.

use std::sync::Arc;

use crate::base::{List, Numbers, Var, notation};
use crate::kernel::Place::Conclusion;
use crate::kernel::{Fault, Judgment, Place, Premise, Premises, rules, wrong_form};
use crate::miniml::syntax::{Expr, Nameless};

/// `context |- expression ~> result`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Indexes {
    /// The variables in scope, innermost first.
    pub context: List<Var>,
    /// The expression with names.
    pub expression: Arc<Expr>,
    /// The expression with indices.
    pub result: Arc<Expr<Nameless>>,
}
notation!(Indexes { "" context " |- " expression " ~> " result });

rules! {
    /// The rules of [`Indexes`].
    pub enum IndexesRule { D_Num, D_Bool, D_Here, D_There, D_Op, D_Let, D_If, D_Fun, D_Mu, D_App }
}

impl Judgment for Indexes {
    const NAME: &'static str = "indexes";
    type Rule = IndexesRule;

    fn check(&self, rule: IndexesRule, premises: Premises<'_>, _: Numbers) -> Result<(), Fault> {
        use IndexesRule::*;
        let Indexes { context, expression, result } = self;
        let (one, two) = (|| premises.one::<Indexes>(), || premises.two::<Indexes, Indexes>());
        let expected = match (rule, &**expression, context.split()) {
            (D_Num, Expr::Num(n), _) => premises.none().map(|()| Expr::Num(n.clone()))?,
            (D_Bool, Expr::Bool(truth), _) => premises.none().map(|()| Expr::Bool(*truth))?,
            (D_Here, Expr::Var(x), Some((y, _))) if x == y => {
                premises.none().map(|()| Expr::Var(0))?
            }
            (D_There, Expr::Var(x), Some((y, outer))) if x != y => {
                match &*one()?.of(outer, expression)? {
                    Expr::Var(index) => Expr::Var(index.saturating_add(1)),
                    other => return Err(Place::Premise(1).fault("an index", other)),
                }
            }
            (D_Here | D_There, Expr::Var(x), _) => {
                let front = if rule == D_Here { "" } else { "a variable other than " };
                return Err(Place::SideCondition
                    .fault(format_args!("{front}{x} at the front of the context"), context));
            }
            (D_Op, Expr::Op(operator, e1, e2), _) => {
                let (left, right) = two()?;
                Expr::Op(*operator, left.of(context, e1)?, right.of(context, e2)?)
            }
            (D_Let, Expr::Let(x, e1, e2), _) => {
                let (definition, body) = two()?;
                Expr::Let((), definition.of(context, e1)?, body.of(&context.pushed(*x), e2)?)
            }
            (D_If, Expr::If(e1, e2, e3), _) => {
                let (test, yes, no) = premises.three::<Indexes, Indexes, Indexes>()?;
                Expr::If(test.of(context, e1)?, yes.of(context, e2)?, no.of(context, e3)?)
            }
            (D_Fun, Expr::Fun(x, body), _) => Expr::Fun((), one()?.of(&context.pushed(*x), body)?),
            (D_Mu, Expr::Mu(f, x, body), _) => {
                Expr::Mu((), (), one()?.of(&context.pushed(*f).pushed(*x), body)?)
            }
            (D_App, Expr::App(e1, e2), _) => {
                let (function, argument) = two()?;
                Expr::App(function.of(context, e1)?, argument.of(context, e2)?)
            }
            _ => return Err(wrong_form("the rule's own form of expression", expression)),
        };
        Conclusion.expects("the translation", &**result, &expected)
    }
}

impl Premise<'_, Indexes> {
    /// Requires that this premise translates `expression` in `context`, and gives the result.
    pub(crate) fn of(
        &self,
        context: &List<Var>,
        expression: &Arc<Expr>,
    ) -> Result<Arc<Expr<Nameless>>, Fault> {
        self.expects("the expression", &self.expression, expression)?;
        self.expects("the context", &self.context, context)?;
        Ok(self.result.clone())
    }
}
