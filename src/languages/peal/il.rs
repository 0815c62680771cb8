//! The intermediate language: its code, a static check, and a machine with frames.
//!
//! ```
//! use juicio::peal::il::Code;
//! use juicio::Budget;
//!
//! let code: Code = "results x; (0, 0) := lit 6 [1]; (0, 0) := (0, 0) * lit 7 [0]; adjust [-1]; stop".parse()?;
//! code.check()?;
//! assert!(code.derive(Budget::default()).is_ok());
//! assert_eq!(code.run(Budget::default()).to_string(), "terminates with {x = 42}");
//! # Ok::<(), juicio::InputError>(())
//! ```

pub use super::syntax::il::Code;
