//! A first-fit register allocator.

use std::collections::{BTreeMap, BTreeSet};

use juicio::Var;
use juicio::imp::{Aexp, Com, Mapping};

use super::super::trees::Set;
use super::dead_code::backwards;

pub fn allocate(program: &Com, live_out: &Set, fault: &str) -> Mapping {
    let (mut edges, mut copies, mut live) = (BTreeSet::new(), Vec::new(), live_out.clone());
    backwards(program, &mut live, fault, &mut |x, a, live| {
        let source = if let Aexp::Var(y) = a { Some(*y) } else { None };
        if live.contains(&x) {
            edges.extend(live.iter().filter(|z| Some(**z) != source).map(|z| (x, *z)));
            copies.extend(source.map(|y| (x, y)));
        }
        Com::Skip
    });
    if fault != "inputs-do-not-interfere" {
        edges.extend(live.iter().flat_map(|x| live.iter().map(|z| (*x, *z))));
    }

    let mut colours: BTreeMap<Var, usize> = BTreeMap::new();
    for x in &program.variables() | live_out {
        let joins = |pair: (Var, Var), z: Var| pair == (x, z) || pair == (z, x);
        let interferes = |z: Var| edges.contains(&(x, z)) || edges.contains(&(z, x));
        let is_free =
            |colour: &usize| !colours.iter().any(|(z, taken)| taken == colour && interferes(*z));
        let partner = colours.iter().find(|(z, _)| copies.iter().any(|copy| joins(*copy, **z)));
        let preferred = partner
            .map(|(_, colour)| *colour)
            .filter(|colour| fault == "copies-always-coalesced" || is_free(colour));
        colours.insert(x, preferred.or_else(|| (0..).find(is_free)).unwrap());
    }
    let registers = if fault == "ninth-register-is-the-first" { 8 } else { usize::MAX };
    colours
        .into_iter()
        .map(|(x, colour)| (x, Var::new(&format!("r{}", colour % registers))))
        .collect()
}
