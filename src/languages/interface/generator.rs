//! The settings of a language's generator.

use super::Role;
use crate::base::{Construct, Numbers, Scoping};

/// Which programs to generate.
///
/// ```
/// use juicio::{Numbers, oracle::Generator};
/// let over_the_integers_with_division = Generator::core().numbers(Numbers::Int).extensions(true);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Generator {
    pub(crate) domain: Domain,
    pub(crate) extensions: bool,
    pub(crate) unconstrained: bool,
    /// Whether each construct is used, unless `extensions` decides for all.
    pub(crate) constructs: Option<[bool; Construct::ALL.len()]>,
    /// `None` is all three.
    pub(crate) scoping: Option<Scoping>,
    /// A translation is run from many states, which can reach every part of a longer program.
    pub(crate) is_for_translator: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Domain {
    OfTheLanguage,
    Both,
    Only(Numbers),
}

impl Generator {
    /// The language as the textbooks have it, in its usual domain: for other implementations.
    pub const fn core() -> Generator {
        Generator {
            domain: Domain::OfTheLanguage,
            extensions: false,
            unconstrained: false,
            constructs: None,
            scoping: Some(Scoping::Static),
            is_for_translator: false,
        }
    }

    /// Every extension, in both domains: for juicio's own laws.
    pub const fn full() -> Generator {
        Generator { domain: Domain::Both, extensions: true, scoping: None, ..Generator::core() }
    }

    /// Only this domain.
    pub const fn numbers(mut self, numbers: Numbers) -> Generator {
        self.domain = Domain::Only(numbers);
        self
    }

    /// Whether to use `/`, `%`, negative literals and the language's other extensions.
    pub const fn extensions(mut self, extensions: bool) -> Generator {
        self.extensions = extensions;
        self
    }

    /// Whether to draw syntax trees blindly, with no care that loops end or do work.
    pub const fn unconstrained(mut self, unconstrained: bool) -> Generator {
        self.unconstrained = unconstrained;
        self
    }

    /// For WHILE, exactly these constructs, whatever [`Generator::extensions`] says.
    pub fn constructs(mut self, constructs: &[Construct]) -> Generator {
        self.constructs = Some(Construct::ALL.map(|construct| constructs.contains(&construct)));
        self
    }

    /// For WHILE, only this scope. The core's is static.
    pub const fn scoping(mut self, scoping: Scoping) -> Generator {
        self.scoping = Some(scoping);
        self
    }

    /// The programs that an implementation in this role owes. A compiler owes only the core.
    pub(crate) fn for_role(mut self, role: Option<Role>) -> Generator {
        self.is_for_translator = role.is_some_and(Role::translates);
        if role == Some(Role::Compiler) { self.constructs(&[]) } else { self }
    }

    pub(crate) fn allows(&self, construct: Construct) -> bool {
        self.constructs.map_or(self.extensions, |constructs| constructs[construct as usize])
    }

    pub(crate) fn scopings(&self) -> &[Scoping] {
        if self.scoping.is_some() { self.scoping.as_slice() } else { &Scoping::ALL }
    }

    /// The domains allowed, for a language whose usual one is `usual`.
    pub(crate) fn domains(&self, usual: Numbers) -> &'static [Numbers] {
        match (self.domain, usual) {
            (Domain::Both, _) => &[Numbers::Nat, Numbers::Int],
            (Domain::Only(Numbers::Nat), _) | (Domain::OfTheLanguage, Numbers::Nat) => {
                &[Numbers::Nat]
            }
            _ => &[Numbers::Int],
        }
    }
}
