//! Turns the engine's line numbers, which run on from one input to the next, into each input's own.

use bcnb_engine::{Location, SourceId};

#[derive(Default)]
pub struct Origins {
    stretches: Vec<Stretch>,
    run: u64,
    /// The lines that this run has been given.
    lines_given: usize,
    /// The lines that the current input has given, to this run and to earlier ones.
    lines_of_input: usize,
}

/// Lines of one run that come from one input.
struct Stretch {
    run: u64,
    lines_before: usize,
    input: String,
    input_lines_before: usize,
}

impl Origins {
    pub fn begin_run(&mut self) -> SourceId {
        self.run += 1;
        self.lines_given = 0;
        if let Some(input) = self.stretches.last().map(|stretch| stretch.input.clone()) {
            self.mark(input);
        }
        SourceId(self.run)
    }

    pub fn begin_input(&mut self, name: String) {
        self.lines_of_input = 0;
        self.mark(name);
    }

    fn mark(&mut self, input: String) {
        self.stretches.push(Stretch {
            run: self.run,
            lines_before: self.lines_given,
            input,
            input_lines_before: self.lines_of_input,
        });
    }

    #[inline]
    pub fn count_line(&mut self) {
        self.lines_given += 1;
        self.lines_of_input += 1;
    }

    pub fn current_input(&self) -> &str {
        self.stretches.last().map_or("", |stretch| &stretch.input)
    }

    /// The input's name, and the line in it.
    pub fn resolve(&self, location: &Location) -> (&str, usize) {
        let holds = |stretch: &&Stretch| {
            stretch.run == location.source.0 && stretch.lines_before < location.line
        };
        self.stretches.iter().rev().find(holds).map_or(("", location.line), |stretch| {
            (&stretch.input, location.line - stretch.lines_before + stretch.input_lines_before)
        })
    }
}
