//! The notebook on a terminal: state (`app`), actions that update it (`input`), and a view of it (`view`).

mod app;
mod code;
mod dialog;
mod event_loop;
mod external_editor;
mod input;
mod settings;
mod signals;
mod terminal;
mod text;
mod view;

use std::path::Path;
use std::process::ExitCode;
use std::sync::{Arc, mpsc};

use bcnb_engine::Options;

pub use app::{App, Effect, Surroundings};
pub use input::key::Key;
pub use input::manual::keys_page;
pub use settings::{ColorDepth, Preferences};
pub use terminal::Terminal;

use crate::notebook::Storage;
use event_loop::{Ending, Input};

/// Opens the notebook, on `file` if there is one, and returns when the user leaves.
pub fn run(file: Option<&Path>, options: &Options) -> ExitCode {
    let (sender, inputs) = mpsc::channel();
    let waking = sender.clone();
    let surroundings = Surroundings {
        options: options.clone(),
        storage: Storage::for_user(),
        config_folder: Preferences::folder_for_user(),
        working_folder: std::env::current_dir().unwrap_or_default(),
        color_depth: ColorDepth::detect(|name| std::env::var(name).ok()),
        wake: Arc::new(move || drop(waking.send(Input::Wake))),
    };
    let ending = App::new(file, surroundings).map_err(|error| error.to_string()).and_then(|app| {
        event_loop::run(app, &sender, &inputs)
            .map_err(|error| format!("the terminal failed: {error}"))
    });
    match ending {
        Ok(Ending::Quit) => ExitCode::SUCCESS,
        Ok(Ending::Signal(signal)) => signals::die_of(signal),
        Err(cause) => {
            crate::report::complain(format!("bcnb: {}", text::glyph::printable(&cause)));
            ExitCode::FAILURE
        }
    }
}
