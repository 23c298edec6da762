//! What the user has chosen: config.toml, the keys and the theme.

pub mod colors;
mod config;
pub mod theme;
mod toml_file;

use std::path::{Path, PathBuf};

pub use colors::ColorDepth;
pub use config::Config;
pub use theme::Theme;

use toml_file::TomlFile;

pub struct Preferences {
    pub config: Config,
    pub theme: Theme,
    /// The name of `theme`, which differs from the configured one while themes are being tried.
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

    /// Never fails: whatever is wrong keeps its default, and is described in the second value.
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

    pub fn theme_names(&self) -> Vec<String> {
        theme::names(self.folder.as_deref())
    }

    /// Draws with that theme from now on, without making it the configured one. Returns its faults.
    pub fn show_theme(&mut self, name: &str) -> Vec<String> {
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
    pub fn remember(&self, key: &str, value: impl Into<toml::Value>) -> Result<(), String> {
        let Some(folder) = &self.folder else {
            return Ok(());
        };
        config::remember(&folder.join(config::FILE_NAME), key, &value.into())
    }
}
