//! What the app is given at its start. Tests pass their own folders here.

use std::path::PathBuf;
use std::sync::Arc;

use bcnb_engine::Options;

use crate::notebook::{Storage, Waker};
use crate::tui::dialog::inspector::Wake;
use crate::tui::settings::ColorDepth;

pub struct Environment {
    pub options: Options,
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
