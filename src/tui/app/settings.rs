//! Changing a setting. The notebook's own go into its file; the user's go into config.toml.

use bcnb_engine::Dialect;

use super::App;
use crate::notebook::Settings;
use crate::tui::dialog::palette;
use crate::tui::input::action::Setting;

impl App {
    /// `None` for a setting that is not a switch.
    pub(in crate::tui) fn is_on(&self, setting: Setting) -> Option<bool> {
        let (notebook, config) = (self.notebook().settings(), &self.preferences.config);
        match setting {
            Setting::Theme | Setting::Dialect => None,
            Setting::MathLibrary => Some(notebook.math_library),
            Setting::Exact => Some(notebook.exact),
            Setting::DigitCheck => Some(config.digit_check),
            Setting::DigitGrouping => Some(config.digit_grouping),
            Setting::Autosave => Some(config.autosave),
        }
    }

    pub(super) fn change(&mut self, setting: Setting) {
        let on = self.is_on(setting) == Some(false);
        let (settings, config) = (self.notebook().settings().clone(), &mut self.preferences.config);
        let (name, config_key) = match setting {
            Setting::Theme => return self.dialog = Some(palette::themes(&self.preferences).into()),
            Setting::Dialect => {
                return self.dialog = Some(palette::dialects(settings.dialect).into());
            }
            Setting::MathLibrary => {
                self.sheet.notebook.set_settings(Settings { math_library: on, ..settings });
                ("The math library", None)
            }
            Setting::Exact => {
                self.sheet.notebook.set_settings(Settings { exact: on, ..settings });
                ("The exact library", None)
            }
            Setting::DigitCheck => {
                config.digit_check = on;
                self.sheet.notebook.set_digit_check(on);
                ("The digit check", Some("digit_check"))
            }
            Setting::DigitGrouping => {
                config.digit_grouping = on;
                ("Digit grouping", Some("digit_grouping"))
            }
            Setting::Autosave => {
                config.autosave = on;
                ("Autosave", Some("autosave"))
            }
        };
        self.say(format!("{name} is {}", if on { "on" } else { "off" }));
        if let Some(Err(problem)) = config_key.map(|key| self.preferences.remember(key, on)) {
            self.complain(problem);
        }
    }

    pub(super) fn set_theme(&mut self, name: String) {
        if let Err(problem) = self.preferences.remember("theme", name.as_str()) {
            self.complain(problem);
        }
        self.preferences.config.theme = name;
    }

    pub(super) fn set_dialect(&mut self, dialect: Dialect) {
        let settings = Settings { dialect, ..self.notebook().settings().clone() };
        self.sheet.notebook.set_settings(settings);
    }
}
