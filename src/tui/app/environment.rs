//! What the app is given at its start. Tests pass their own folders here.

use std::path::PathBuf;
use std::sync::Arc;

use bcnb_engine::Options;

use crate::notebook::{Storage, Waker};
use crate::tui::dialog::inspector::Wake;
use crate::tui::settings::ColorDepth;

/// The user's libraries that are named outside the config. The config's come between the two.
#[derive(Default)]
pub struct NamedLibraries {
    /// The files in `BC_ENV_ARGS`.
    pub in_environment: Vec<PathBuf>,
    /// The files before the notebook on the command line.
    pub in_arguments: Vec<PathBuf>,
    /// Why `BC_ENV_ARGS` cannot be read.
    pub problem: Option<String>,
}

impl NamedLibraries {
    /// All of them, in the order of loading.
    pub(super) fn around(&self, configured: &[PathBuf]) -> Vec<PathBuf> {
        [&self.in_environment, configured, &self.in_arguments].concat()
    }
}

pub struct Environment {
    pub options: Options,
    pub libraries: NamedLibraries,
    pub storage: Storage,
    pub config_folder: Option<PathBuf>,
    /// The folder that typed file names are relative to.
    pub working_folder: PathBuf,
    pub color_depth: ColorDepth,
    /// Background threads call this when `App::tick` has results to collect.
    pub wake: Wake,
}

impl Environment {
    pub(super) fn waker(&self) -> Waker {
        let wake = Arc::clone(&self.wake);
        Waker::new(move || wake())
    }
}
