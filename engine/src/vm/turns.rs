//! Counts the turns of the loops under way. Each turn begins with a jump backwards, to the body.

use super::Execution;
use crate::bytecode::Code;

struct Loop {
    /// How many calls were active around it.
    depth: usize,
    body: usize,
    turn: u64,
}

/// Outermost first. A loop that has ended stays until a loop around it turns, or its call returns.
#[derive(Default)]
pub(super) struct Turns(Vec<Loop>);

impl Turns {
    /// Call it after a jump backwards. It gives the turn that begins, from 1.
    pub fn begin(&mut self, execution: &Execution<'_>) -> u64 {
        let (depth, body) = (execution.calls.depth(), execution.address);
        let mut turn = 1;
        while let Some(inner) = self.0.pop_if(|it| (it.depth, it.body) >= (depth, body)) {
            turn = if (inner.depth, inner.body) == (depth, body) { inner.turn + 1 } else { 1 };
        }
        self.0.push(Loop { depth, body, turn });
        turn
    }

    /// Forgets the loops of the call at this depth.
    pub fn leave(&mut self, depth: usize) {
        while self.0.pop_if(|it| it.depth >= depth).is_some() {}
    }

    /// The turn of the innermost loop around an instruction of the code that runs at `depth`. A
    /// loop's own test belongs to the turn that it decides on.
    pub fn current(&self, depth: usize, code: &Code, address: usize) -> Option<u64> {
        let mut loops = self.0.iter().rev().filter(|it| it.depth == depth);
        let ahead = &code.instructions[address..];
        if let Some(body) = ahead[0].destination().filter(|&body| body <= address) {
            return Some(loops.find(|it| it.body == body).map_or(1, |it| it.turn + 1));
        }
        let ends_ahead = |body: usize| ahead.iter().any(|it| it.destination() == Some(body));
        loops.find(|it| it.body <= address && ends_ahead(it.body)).map(|it| it.turn)
    }
}
