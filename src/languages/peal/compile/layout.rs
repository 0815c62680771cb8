//! From the graph of sequences to a listing. A sequence that has several users gets a label.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::meaning::{Made, Node, Sequence, Translator};
use crate::peal::syntax::il::{Instruction, Operation};

/// Generates a sequence's first instruction if that is still to do, and gives the node that has it.
fn resolve(t: &mut Translator<'_>, start: Sequence) -> Made<Sequence> {
    let (mut passed, mut here) = (Vec::new(), start);
    loop {
        let next = match std::mem::replace(&mut t.nodes[here.0], Node::Open) {
            Node::ToDo(job) => job(t)?,
            Node::Same(other) => other,
            // It is itself, as in `loop skip`.
            Node::Open => {
                t.nodes[here.0] = Node::Instruction(Operation::Jump, vec![here]);
                break;
            }
            instruction => {
                t.nodes[here.0] = instruction;
                break;
            }
        };
        passed.push(std::mem::replace(&mut here, next));
    }
    for node in passed.into_iter().filter(|node| *node != here) {
        t.nodes[node.0] = Node::Same(here);
    }
    Ok(here)
}

/// The instructions that can be reached, each with how many others refer to it.
fn generate(
    t: &mut Translator<'_>,
    main: Sequence,
) -> Made<FxHashMap<usize, (Instruction, usize)>> {
    let (mut graph, mut pending) = (FxHashMap::default(), vec![main]);
    while let Some(sequence) = pending.pop() {
        if let Some((_, users)) = graph.get_mut(&sequence.0) {
            *users += 1;
            continue;
        }
        let Node::Instruction(operation, successors) = &t.nodes[sequence.0] else {
            unreachable!("it is resolved")
        };
        let (operation, mut successors) = (operation.clone(), successors.clone());
        for successor in &mut successors {
            *successor = resolve(t, *successor)?;
        }
        // What a `jmp` leads to needs a label, as if it had two users.
        pending.extend(
            successors.iter().chain(successors.first().filter(|_| operation == Operation::Jump)),
        );
        let successors = successors.into_iter().map(|successor| successor.0).collect();
        graph.insert(sequence.0, (Instruction { operation, successors }, 1));
    }
    Ok(graph)
}

pub(super) fn lay_out(t: &mut Translator<'_>, main: Sequence) -> Made<Vec<Instruction>> {
    let main = resolve(t, main)?;
    let graph = generate(t, main)?;
    let mut code: Vec<Instruction> = Vec::new();
    // Where each labelled node has been put, once it has.
    let (mut labelled, mut to_label) = (FxHashMap::default(), VecDeque::new());
    let mut next = Some((main.0, false));
    while let Some((start, has_label)) = next {
        if has_label {
            labelled.insert(start, code.len());
        }
        let mut pending = vec![(start, None::<usize>)];
        while let Some((node, parent)) = pending.pop() {
            let ((instruction, users), position) = (&graph[&node], code.len());
            parent.into_iter().for_each(|parent| code[parent].successors.push(position));
            let target = match instruction.operation {
                _ if *users > 1 && (parent.is_some() || !has_label) => node,
                Operation::Jump => instruction.successors[0],
                _ => {
                    let operation = instruction.operation.clone();
                    code.push(Instruction { operation, successors: Vec::new() });
                    let successors = instruction.successors.iter().rev();
                    pending.extend(successors.map(|successor| (*successor, Some(position))));
                    continue;
                }
            };
            code.push(Instruction { operation: Operation::Jump, successors: vec![target] });
            labelled.entry(target).or_insert_with(|| {
                to_label.push_back(target);
                0
            });
        }
        next = to_label.pop_front().map(|node| (node, true));
    }
    let jumps = code.iter_mut().filter(|instruction| instruction.operation == Operation::Jump);
    jumps.for_each(|jump| jump.successors[0] = labelled[&jump.successors[0]]);
    Ok(code)
}
