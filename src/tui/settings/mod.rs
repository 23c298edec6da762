//! What the user has chosen: config.toml, the keys and the theme.

mod colors;
mod config;
mod theme;
mod toml_file;

use std::path::{Path, PathBuf};

pub use colors::ColorDepth;
pub use config::Config;
pub use config::EditorStyle;
pub use theme::Theme;

use super::input::action::{Setting, Switch};
use super::input::keymap::Keymap;
use crate::notebook::{Notebook, NumberStyle, Settings};
use toml_file::TomlFile;

pub struct Preferences {
    config: Config,
    theme: Theme,
    /// The name of `theme`. It differs from the configured name during a preview.
    shown: String,
    depth: ColorDepth,
    folder: Option<PathBuf>,
}

impl Preferences {
    /// The platform's folder for this program's config.
    pub fn folder_for_user() -> Option<PathBuf> {
        directories::ProjectDirs::from("", "", "bcnb")
            .map(|folders| folders.config_dir().to_owned())
    }

    /// A faulty setting keeps its default. The second value describes each such problem.
    pub fn load(folder: Option<&Path>, depth: ColorDepth) -> (Self, Vec<String>) {
        let mut problems = Vec::new();
        let themes = theme::names(folder);
        let file = folder
            .and_then(|folder| TomlFile::read(&folder.join(config::FILE_NAME), &mut problems));
        let config =
            file.map_or_else(Config::default, |file| Config::parse(&file, &themes, &mut problems));
        let theme = Theme::load(&config.theme, folder, depth, &mut problems);
        (
            Self {
                shown: config.theme.clone(),
                config,
                theme,
                depth,
                folder: folder.map(Path::to_owned),
            },
            problems,
        )
    }

    pub fn config(&self) -> &Config {
        &self.config
    }

    pub fn keymap(&self) -> &Keymap {
        &self.config.keymap
    }

    pub fn theme(&self) -> &Theme {
        &self.theme
    }

    /// How the screen shows the numbers of `notebook`.
    pub fn number_style(&self, notebook: &Notebook) -> NumberStyle {
        let mut style = notebook.number_style();
        style.digit_grouping = self.config.digit_grouping;
        style.decimal_comma = self.config.decimal_comma;
        style
    }

    /// Whether `setting` is on, here or in the `notebook`. `None` if it has more than two values.
    pub fn is_on(&self, setting: Setting, notebook: &Settings) -> Option<bool> {
        match setting {
            Setting::Theme | Setting::Dialect | Setting::NumberFormat(_) => None,
            Setting::MathLibrary => Some(notebook.math_library),
            Setting::AutomaticScale => Some(notebook.automatic_scale),
            Setting::Exact => Some(notebook.exact),
            Setting::Preference(switch) => Some(self.config.is_on(switch)),
        }
    }

    /// The change holds for this launch even if config.toml cannot be written.
    pub fn set(&mut self, switch: Switch, on: bool) -> Result<(), String> {
        self.config.set(switch, on);
        self.remember(switch.key(), on)
    }

    /// Like `set`, for the theme. Call `preview_theme(None)` afterwards to show it.
    pub fn set_theme(&mut self, name: String) -> Result<(), String> {
        self.config.theme.clone_from(&name);
        self.remember("theme", name)
    }

    pub fn theme_names(&self) -> Vec<String> {
        theme::names(self.folder.as_deref())
    }

    /// Switches to theme `name` without saving the choice, or back to the configured theme for `None`.
    /// Returns the problems found in the theme's file.
    pub fn preview_theme(&mut self, name: Option<&str>) -> Vec<String> {
        let name = name.unwrap_or(&self.config.theme);
        let mut problems = Vec::new();
        if name != self.shown {
            self.theme = Theme::load(name, self.folder.as_deref(), self.depth, &mut problems);
            self.shown = name.to_owned();
        }
        problems
    }

    pub fn depth(&self) -> ColorDepth {
        self.depth
    }

    /// Writes one setting to config.toml, leaving the rest of the file as it is.
    fn remember(&self, key: &str, value: impl Into<toml::Value>) -> Result<(), String> {
        let Some(folder) = &self.folder else {
            return Ok(());
        };
        config::remember(&folder.join(config::FILE_NAME), key, &value.into())
    }
}
