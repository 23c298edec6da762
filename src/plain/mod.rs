//! Plain mode: standard bc, on pipes and at a prompt.

mod completion;
mod console;
mod editor;
mod inputrc;
mod line_numbers;
mod lines;
mod output;

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use bcnb_engine::{Host, Options, Outcome, Session};
use signal_hook::consts::SIGINT;

use crate::report::{self, Status};
use console::Console;
use editor::Editor;

/// The size of the input buffer, which is what a Linux pipe holds.
const BUFFER_BYTES: usize = 64 << 10;

const GREETING: &str = concat!(
    "bcnb ",
    env!("CARGO_PKG_VERSION"),
    ", in plain mode. It is free software, with no warranty: see `warranty`.\n",
    "Ctrl+C stops a calculation, and Ctrl+D or `quit` leaves.\n",
);

/// All that plain mode has been asked to do.
pub struct Job {
    pub task: Task,
    pub inputs: Vec<Input>,
    pub options: Options,
    /// `Some` at a terminal, or with `-i`.
    pub interaction: Option<Interaction>,
    /// The exit status for a missing file, or a failed read or write.
    pub fatal_status: Status,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Task {
    /// As in GNU bc, a statement may begin in one input and end in the next.
    RunAsOneText,
    RunEachInput,
    EmitDc,
}

pub enum Input {
    File(PathBuf),
    Expression(Vec<u8>),
    Standard,
}

pub struct Interaction {
    pub greets: bool,
    pub survives_interrupt: bool,
    pub line_editing: Option<Prompts>,
}

#[derive(Clone, Copy)]
pub struct Prompts {
    pub program: &'static str,
    /// Inside a statement or a definition that is not finished.
    pub continuation: &'static str,
    pub data: &'static str,
}

pub fn run(job: Job) -> Status {
    let Job { task, inputs, options, interaction, fatal_status } = job;
    let interrupt = Arc::new(AtomicBool::new(false));
    let line_editing = interaction.as_ref().and_then(|interaction| interaction.line_editing);
    let editor = line_editing.and_then(|prompts| Editor::new(prompts, &options));
    let mut console =
        Console::new(inputs, task != Task::RunEachInput, editor, Arc::clone(&interrupt));
    let mut session = Session::new(&options);
    let mut outcome = Outcome::Finished;

    if let Some(interaction) = interaction.filter(|_| task != Task::EmitDc) {
        // If this fails, Ctrl+C ends the process, and the calculator still works.
        if interaction.survives_interrupt && catch_interrupts(&interrupt).is_ok() {
            session.set_interrupt(interrupt);
        }
        if interaction.greets
            && let Err(error) = console.write(GREETING.as_bytes())
        {
            outcome = Outcome::Io(error);
        }
    }
    while matches!(outcome, Outcome::Finished | Outcome::Interrupted)
        && let Some(source) = console.begin_run()
    {
        outcome = match task {
            Task::EmitDc => bcnb_engine::emit_dc(&options, source, &mut console),
            _ => session.run_input(source, &mut console),
        };
        if task == Task::EmitDc {
            break;
        }
        if matches!(outcome, Outcome::Interrupted) {
            console.recover_from_interrupt();
        }
    }
    // The process is about to end, and freeing a large array piece by piece would only delay it.
    std::mem::forget(session);
    if let (Err(error), false) = (console.finish(), matches!(outcome, Outcome::Io(_))) {
        outcome = Outcome::Io(error);
    }
    report::status_with(&outcome, fatal_status)
}

/// Makes Ctrl+C set the flag. At a terminal, a second Ctrl+C while it is still set ends the
/// process.
fn catch_interrupts(interrupt: &Arc<AtomicBool>) -> io::Result<()> {
    if io::stdin().is_terminal() {
        signal_hook::flag::register_conditional_default(SIGINT, Arc::clone(interrupt))?;
    }
    signal_hook::flag::register(SIGINT, Arc::clone(interrupt)).map(drop)
}
