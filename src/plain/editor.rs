//! Lines typed at a terminal, with editing and a history that is kept between launches.

use std::collections::VecDeque;
use std::io;
use std::path::{Path, PathBuf};

use bcnb_engine::{Options, Reading};
use rustyline::config::Configurer;
use rustyline::error::ReadlineError;
use rustyline::history::{FileHistory, History};
use rustyline::{CompletionType, Config};

use super::Prompts;
use super::completion::Completion;
use super::output::Output;
use crate::notebook::{Storage, make_private_folder};
use crate::report;

const HISTORY_FILE: &str = "plain-history";
const LINES_REMEMBERED: usize = 10_000;

pub struct Editor {
    editor: rustyline::Editor<Completion, FileHistory>,
    prompts: Prompts,
    history_file: Option<PathBuf>,
    /// The lines of a paste that are still to be run.
    pasted: VecDeque<String>,
}

impl Editor {
    pub fn new(prompts: Prompts, options: &Options) -> Option<Self> {
        let config = Config::builder().edit_mode(super::inputrc::editing_mode());
        let config = config.completion_type(CompletionType::List);
        let config = config.max_history_size(LINES_REMEMBERED).ok()?.build();
        let mut editor =
            leaving_interrupts_alone(|| rustyline::Editor::with_config(config)).ok()?;
        editor.set_helper(Some(Completion::new(options)));
        let history_file = Storage::for_user().path(HISTORY_FILE);
        if let Some(file) = &history_file {
            // If this fails, the old file stays for the next launch to try.
            let _ = move_old_history(file);
            // The file is missing on the first launch, which is not an error.
            let _ = editor.load_history(file);
        }
        Some(Self { editor, prompts, history_file, pasted: VecDeque::new() })
    }

    /// Applies the program's `history` setting. The file is no longer written, so that a limit for
    /// this launch cannot shorten it.
    pub fn set_history_length(&mut self, lines: Option<usize>) {
        self.history_file = None;
        let _ = self.editor.set_max_history_size(lines.unwrap_or(usize::MAX));
    }

    /// Lets Tab complete the names in a line of the program.
    pub fn learn_names(&mut self, line: &[u8]) {
        if let Some(completion) = self.editor.helper_mut() {
            completion.learn(line);
        }
    }

    pub fn forget_paste(&mut self) {
        self.pasted.clear();
    }

    pub fn read(
        &mut self,
        reading: Reading,
        line: &mut Vec<u8>,
        output: &mut Output,
    ) -> io::Result<()> {
        while self.pasted.is_empty() {
            let prompt = self.prompt(reading, output)?;
            match self.editor.readline(&prompt) {
                Ok(text) => {
                    if reading != Reading::Data {
                        self.remember(&text);
                    }
                    self.pasted.extend(text.split('\n').map(|line| format!("{line}\n")));
                }
                Err(ReadlineError::Eof) => return Ok(()),
                Err(ReadlineError::Interrupted) if reading == Reading::Program => {
                    report::complain("(interrupt) Ctrl+D or `quit` leaves.");
                }
                Err(ReadlineError::Interrupted) => return Err(io::ErrorKind::Interrupted.into()),
                Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                    report::complain("bcnb: that line was not UTF-8");
                }
                Err(error) => {
                    return Err(io::Error::other(format!(
                        "cannot read from the terminal: {error}"
                    )));
                }
            }
        }
        line.extend(self.pasted.pop_front().unwrap_or_default().into_bytes());
        Ok(())
    }

    /// The prompt to show. The editor redraws its whole line, so any text that the program printed
    /// on that line becomes part of the prompt.
    fn prompt(&self, reading: Reading, output: &mut Output) -> io::Result<String> {
        const LONGEST_QUESTION: usize = 70;
        let own = match reading {
            Reading::Data => self.prompts.data,
            Reading::Continuation => self.prompts.continuation,
            _ => self.prompts.program,
        };
        let left = String::from_utf8_lossy(&output.unfinished_line).into_owned();
        let can_redraw = left.len() <= LONGEST_QUESTION && !left.contains(char::is_control);
        if !left.is_empty() {
            output.write(if can_redraw { b"\r" } else { b"\n" })?;
            output.unfinished_line.clear();
        }
        Ok(if can_redraw { left + own } else { own.to_owned() })
    }

    /// Adds a line to the history. It is appended at once, under the file's lock, so that two
    /// running instances cannot mix their lines.
    fn remember(&mut self, text: &str) {
        if let (Ok(true), Some(file)) = (self.editor.add_history_entry(text), &self.history_file) {
            let _ = file.parent().map(make_private_folder);
            let _ = self.editor.append_history(file);
        }
    }
}

/// The line editor installs a handler for SIGINT. It would note a Ctrl+C that stopped a calculation,
/// and act on it at the next resize, so it is taken out again.
fn leaving_interrupts_alone<T>(start_editor: impl FnOnce() -> T) -> T {
    #[cfg(unix)]
    return crate::system::with_default_action(nix::sys::signal::SIGINT, start_editor);
    #[cfg(not(unix))]
    start_editor()
}

/// The first release kept the history in the data folder. Its lines go before those of `file`.
fn move_old_history(file: &Path) -> rustyline::Result<()> {
    let folders = directories::ProjectDirs::from("", "", "bcnb");
    let old = folders.map(|folders| folders.data_dir().join(HISTORY_FILE));
    let Some(old) =
        old.filter(|old| old.exists() && old.canonicalize().ok() != file.canonicalize().ok())
    else {
        return Ok(());
    };
    let mut history = FileHistory::new();
    history.set_max_len(LINES_REMEMBERED)?;
    history.load(&old)?;
    if file.exists() {
        history.load(file)?;
    }
    // Only lines that were added count as unsaved.
    let mut moved = FileHistory::new();
    moved.set_max_len(LINES_REMEMBERED)?;
    history.iter().try_for_each(|line| moved.add(line).map(drop))?;
    file.parent().map_or(Ok(()), make_private_folder)?;
    moved.save(file)?;
    std::fs::remove_file(&old)?;
    // This removes the folder only if it is empty.
    let _ = old.parent().map(std::fs::remove_dir);
    Ok(())
}
