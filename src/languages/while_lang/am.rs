//! The abstract machine AM, whose code has structure where IMP's stack machine has jumps.
//!
//! ```
//! use juicio::while_lang::{self, am::Code};
//! use juicio::{Budget, Numbers, Outcome, State};
//!
//! let code: Code = "PUSH-1 : FETCH-x : ADD : STORE-x".parse()?;
//! assert_eq!(code, while_lang::compile(&*while_lang::parse("x := x + 1")?)?);
//!
//! let outcome = code.run(&State::new().with("x", 3), Numbers::Int, Budget::default());
//! assert_eq!(outcome, Outcome::Terminates(State::new().with("x", 4)));
//! # Ok::<(), juicio::InputError>(())
//! ```

pub(crate) use super::compile::compile;
pub use super::semantics::am::{Config, TransitionRule};
pub use super::syntax::am::{Code, Instr, Value};
