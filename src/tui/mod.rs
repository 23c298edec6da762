//! The notebook on a terminal. Each module imports only those listed before it:
//!
//! - `text` measures, wraps and paints text; `input` turns keys into actions; `settings` holds the
//!   user's preferences; `code` asks the engine about a cell's text.
//! - `state` has the owners of what is being edited; `surface` is a frame being drawn; `layout` turns
//!   cells into rows; `dialog` has all that opens over the notebook.
//! - `app` routes actions to the state, and `view` draws it.
//! - `terminal`, `signals`, `clipboard` and `external_editor` deal with the system, and `event_loop`
//!   joins it all.

mod app;
mod clipboard;
mod code;
mod dialog;
mod event_loop;
mod external_editor;
mod input;
mod layout;
mod settings;
mod signals;
mod state;
mod surface;
mod terminal;
mod text;
mod view;

use std::path::Path;
use std::sync::{Arc, mpsc};

use bcnb_engine::Options;

pub use app::{App, Environment, NamedLibraries};
pub use event_loop::draw;
pub use input::key::Key;
pub use input::keys_page::keys_page;
pub use settings::{ColorDepth, Preferences};
pub use state::Effect;
pub use terminal::Terminal;

use crate::notebook::Storage;
use crate::report::Status;
use crate::system;
use event_loop::{Exit, Input};

/// Opens the notebook, on `file` if there is one, and returns when the user leaves.
pub fn run(file: Option<&Path>, libraries: NamedLibraries, options: &Options) -> Status {
    let (sender, inputs) = mpsc::channel();
    let waking = sender.clone();
    let environment = Environment {
        options: options.clone(),
        libraries,
        storage: Storage::for_user(),
        config_folder: Preferences::folder_for_user(),
        working_folder: std::env::current_dir().unwrap_or_default(),
        color_depth: ColorDepth::detect(|name| std::env::var(name).ok()),
        wake: Arc::new(move || drop(waking.send(Input::Wake))),
    };
    let exit = App::new(file, environment).map_err(|error| error.to_string()).and_then(|app| {
        event_loop::run(app, &sender, &inputs)
            .map_err(|error| format!("the terminal failed: {error}"))
    });
    match exit {
        Ok(Exit::Quit) => Status::SUCCESS,
        Ok(Exit::Signal(signal)) => signals::die_of(signal),
        Ok(Exit::OutOfMemory) => system::end_out_of_memory(),
        Err(cause) => {
            crate::report::complain(format!("bcnb: {}", text::glyph::printable(&cause)));
            Status::FAILURE
        }
    }
}
