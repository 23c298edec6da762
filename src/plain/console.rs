//! The engine's host in plain mode. It reads the inputs in turn, and writes to standard output and
//! standard error.

use std::fs::File;
use std::io::{self, BufReader};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use bcnb_engine::unstable::Step;
use bcnb_engine::{Diagnostic, Host, Reading, SourceId};

use super::editor::Editor;
use super::line_numbers::LineNumbers;
use super::lines::Lines;
use super::output::Output;
use super::{BUFFER_BYTES, Input};
use crate::report;

pub struct Console {
    output: Output,
    waiting: std::vec::IntoIter<Input>,
    current: Option<OpenInput>,
    /// Whether a run goes on from the end of one input into the next.
    joins_inputs: bool,
    standard_input: StandardInput,
    line_numbers: LineNumbers,
    interrupt: Arc<AtomicBool>,
}

enum OpenInput {
    FileOrExpression(Lines),
    Standard,
}

/// The program and `read()` share standard input, and each takes the next unread line.
enum StandardInput {
    Stream(Lines),
    Editor(Box<Editor>),
}

impl StandardInput {
    fn new(editor: Option<Editor>) -> Self {
        match editor {
            Some(editor) => Self::Editor(editor.into()),
            None => Self::Stream(Lines::of_standard_input()),
        }
    }

    #[inline]
    fn read(
        &mut self,
        reading: Reading,
        line: &mut Vec<u8>,
        output: &mut Output,
    ) -> io::Result<()> {
        match self {
            Self::Stream(lines) => read_flushing(lines, line, output, || report::STANDARD_INPUT),
            Self::Editor(editor) => editor.read(reading, line, output),
        }
    }
}

/// Flushes before any read that could block, so that a co-process has its answer.
#[inline]
fn read_flushing<'a>(
    lines: &mut Lines,
    line: &mut Vec<u8>,
    output: &mut Output,
    name: impl FnOnce() -> &'a str,
) -> io::Result<()> {
    let mut write_failed = false;
    let result = lines.read(line, || output.flush().inspect_err(|_| write_failed = true));
    result.map_err(|error| if write_failed { error } else { unavailable(name(), &error) })
}

fn unavailable(name: &str, error: &io::Error) -> io::Error {
    io::Error::other(format!("File {name} is unavailable: {error}"))
}

impl Console {
    pub fn new(
        inputs: Vec<Input>,
        joins_inputs: bool,
        editor: Option<Editor>,
        interrupt: Arc<AtomicBool>,
    ) -> Self {
        Self {
            output: Output::new(),
            waiting: inputs.into_iter(),
            current: None,
            joins_inputs,
            standard_input: StandardInput::new(editor),
            line_numbers: LineNumbers::default(),
            interrupt,
        }
    }

    /// The source id for the next run, or `None` when every input has been read.
    pub fn begin_run(&mut self) -> Option<SourceId> {
        (self.current.is_some() || self.waiting.len() > 0).then(|| self.line_numbers.begin_run())
    }

    /// Drops the rest of the interrupted file, and any pasted lines that have not run.
    pub fn recover_from_interrupt(&mut self) {
        self.interrupt.store(false, Ordering::Relaxed);
        self.current.take_if(|current| matches!(current, OpenInput::FileOrExpression(_)));
        if let StandardInput::Editor(editor) = &mut self.standard_input {
            editor.forget_paste();
        }
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.output.flush()
    }

    /// A file is opened only when its turn comes, as GNU bc does it.
    fn open(&mut self, input: Input) -> io::Result<OpenInput> {
        let (name, current) = match input {
            Input::Standard => (report::STANDARD_INPUT.to_owned(), OpenInput::Standard),
            Input::Expression(text) => {
                ("(expression)".to_owned(), OpenInput::FileOrExpression(Lines::of_expression(text)))
            }
            Input::File(path) => {
                let name = path.to_string_lossy().replace(char::is_control, "?");
                let file = File::open(&path).map_err(|error| unavailable(&name, &error))?;
                (
                    name,
                    OpenInput::FileOrExpression(Lines::of_stream(BufReader::with_capacity(
                        BUFFER_BYTES,
                        file,
                    ))),
                )
            }
        };
        self.line_numbers.begin_input(name);
        Ok(current)
    }

    fn read_program(&mut self, reading: Reading, line: &mut Vec<u8>) -> io::Result<()> {
        let before = line.len();
        loop {
            match &mut self.current {
                Some(OpenInput::FileOrExpression(lines)) => {
                    read_flushing(lines, line, &mut self.output, || {
                        self.line_numbers.current_input()
                    })?
                }
                Some(OpenInput::Standard) => {
                    self.standard_input.read(reading, line, &mut self.output)?;
                    // An interrupt that arrived while waiting must not stop the new line.
                    self.interrupt.store(false, Ordering::Relaxed);
                }
                None => {
                    let Some(input) = self.waiting.next() else {
                        return Ok(());
                    };
                    self.current = Some(self.open(input)?);
                    self.interrupt.store(false, Ordering::Relaxed);
                    continue;
                }
            }
            if line.len() > before {
                self.line_numbers.count_line();
                if let StandardInput::Editor(editor) = &mut self.standard_input {
                    editor.learn_names(&line[before..]);
                }
                return Ok(());
            }
            self.current = None;
            if !self.joins_inputs {
                return Ok(());
            }
        }
    }
}

impl Host for Console {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.output.write(bytes)
    }

    fn report(&mut self, diagnostic: &Diagnostic) {
        // If this fails, the output stays buffered and a later flush reports the error.
        let _ = self.output.flush();
        let mut diagnostic = diagnostic.clone();
        let (input, line) = self.line_numbers.resolve(&diagnostic.location);
        diagnostic.location.line = line;
        report::complain(report::line(&diagnostic, input));
        self.output.unfinished_line.clear();
    }

    fn step(&mut self, step: Step) -> io::Result<()> {
        self.output.flush()?;
        report::step(&step, self.line_numbers.resolve(&step.location).1);
        Ok(())
    }

    fn read_line(&mut self, reading: Reading, line: &mut Vec<u8>) -> io::Result<()> {
        match reading {
            Reading::Data => self.standard_input.read(reading, line, &mut self.output),
            _ => self.read_program(reading, line),
        }
    }

    fn set_history_length(&mut self, lines: Option<usize>) {
        if let StandardInput::Editor(editor) = &mut self.standard_input {
            editor.set_history_length(lines);
        }
    }
}
