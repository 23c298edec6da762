//! Maps the engine's line numbers, which continue from one input into the next, to an input's name
//! and a line in it.

use bcnb_engine::{Location, SourceId};

#[derive(Default)]
pub struct LineNumbers {
    segments: Vec<Segment>,
    run: u64,
    /// How many lines this run has read.
    lines_given: usize,
    /// How many lines have been read from the current input, in this run and earlier ones.
    lines_of_input: usize,
}

/// Lines of one run that come from one input.
struct Segment {
    run: u64,
    lines_before: usize,
    input: String,
    input_lines_before: usize,
}

impl LineNumbers {
    pub fn begin_run(&mut self) -> SourceId {
        self.run += 1;
        self.lines_given = 0;
        if let Some(input) = self.segments.last().map(|segment| segment.input.clone()) {
            self.begin_segment(input);
        }
        SourceId(self.run)
    }

    pub fn begin_input(&mut self, name: String) {
        self.lines_of_input = 0;
        self.begin_segment(name);
    }

    fn begin_segment(&mut self, input: String) {
        self.segments.push(Segment {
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
        self.segments.last().map_or("", |segment| &segment.input)
    }

    /// The input's name, and the line in it.
    pub fn resolve(&self, location: &Location) -> (&str, usize) {
        let holds = |segment: &&Segment| {
            segment.run == location.source.0 && segment.lines_before < location.line
        };
        self.segments.iter().rev().find(holds).map_or(("", location.line), |segment| {
            (&segment.input, location.line - segment.lines_before + segment.input_lines_before)
        })
    }
}
