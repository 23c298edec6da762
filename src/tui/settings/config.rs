//! Reads config.toml, and changes one setting in it.

use std::io;
use std::path::{Path, PathBuf};

use toml::de::DeTable;

use super::toml_file::{self, TomlFile, Value};
use crate::notebook::{Privacy, write_atomically};
use crate::tui::input::action::Switch;
use crate::tui::input::commands;
use crate::tui::input::keymap::{KeySequence, Keymap};
use crate::tui::text::path;

pub const FILE_NAME: &str = "config.toml";

pub struct Config {
    pub theme: String,
    pub digit_grouping: bool,
    pub decimal_comma: bool,
    pub digit_check: bool,
    pub autosave: bool,
    pub rewrite: bool,
    pub show_bc: bool,
    pub mouse: bool,
    pub editor: EditorStyle,
    pub libraries: Vec<PathBuf>,
    pub keymap: Keymap,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum EditorStyle {
    Standard,
    Vi,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            theme: super::theme::DEFAULT.to_owned(),
            digit_grouping: true,
            decimal_comma: false,
            digit_check: true,
            autosave: false,
            rewrite: true,
            show_bc: false,
            mouse: true,
            editor: EditorStyle::Standard,
            libraries: Vec::new(),
            keymap: Keymap::default(),
        }
    }
}

impl Config {
    pub(super) fn parse(file: &TomlFile, themes: &[String], problems: &mut Vec<String>) -> Self {
        let mut config = Self::default();
        for (key, value) in file.entries(problems) {
            let outcome = match key.as_str() {
                "theme" => known_theme(&value, themes).map(|name| config.theme = name),

                "editor" => editor_style(&value).map(|style| config.editor = style),
                "mouse" => toml_file::boolean(&key, &value).map(|on| config.mouse = on),
                "libraries" => libraries(&value, file).map(|paths| config.libraries = paths),
                "keys" => toml_file::table(&key, &value).map(|bindings| {
                    for (name, keys) in bindings {
                        problems.extend(
                            config
                                .bind(&name, &keys)
                                .err()
                                .map(|cause| file.problem(keys.span(), cause)),
                        );
                    }
                }),
                _ => match Switch::ALL.into_iter().find(|switch| switch.key() == key) {
                    Some(switch) => {
                        toml_file::boolean(&key, &value).map(|on| config.set(switch, on))
                    }
                    None => Err(format!(
                        "`{key}` is not a setting; there are theme, digit_grouping, decimal_comma, digit_check, autosave, rewrite, show_bc, editor, mouse, libraries and [keys]"
                    )),
                },
            };
            problems.extend(outcome.err().map(|cause| file.problem(value.span(), cause)));
        }
        config
    }

    pub fn is_on(&self, switch: Switch) -> bool {
        match switch {
            Switch::DigitCheck => self.digit_check,
            Switch::DigitGrouping => self.digit_grouping,
            Switch::DecimalComma => self.decimal_comma,
            Switch::Autosave => self.autosave,
            Switch::Rewrite => self.rewrite,
            Switch::ShowBc => self.show_bc,
        }
    }

    pub fn set(&mut self, switch: Switch, on: bool) {
        match switch {
            Switch::DigitCheck => self.digit_check = on,
            Switch::DigitGrouping => self.digit_grouping = on,
            Switch::DecimalComma => self.decimal_comma = on,
            Switch::Autosave => self.autosave = on,
            Switch::Rewrite => self.rewrite = on,
            Switch::ShowBc => self.show_bc = on,
        }
    }

    fn bind(&mut self, name: &str, keys: &Value<'_>) -> Result<(), String> {
        let command = commands::all()
            .find(|command| command.name == name)
            .ok_or_else(|| format!("`{name}` is not an action; the help lists their names"))?;
        let keys = keys.get_ref().as_array().map_or(std::slice::from_ref(keys), |array| array);
        let sequence = |key: &Value<'_>| {
            toml_file::string(name, key)?.parse::<KeySequence>().map_err(|error| error.to_string())
        };
        let sequences: Vec<KeySequence> =
            keys.iter().map(sequence).collect::<Result<_, String>>()?;
        self.keymap.bind(command.action, &sequences);
        Ok(())
    }
}

fn editor_style(value: &Value<'_>) -> Result<EditorStyle, String> {
    match toml_file::string("editor", value)? {
        "standard" => Ok(EditorStyle::Standard),
        "vi" | "vim" => Ok(EditorStyle::Vi),
        other => Err(format!("there is no editor `{other}`; choose from standard, vi")),
    }
}

/// A path that is not absolute starts at the config's own folder.
fn libraries(value: &Value<'_>, file: &TomlFile) -> Result<Vec<PathBuf>, String> {
    let folder = Path::new(&file.name).parent().unwrap_or(Path::new(""));
    let names = value.get_ref().as_array().map_or(std::slice::from_ref(value), |array| array);
    names
        .iter()
        .map(|name| Ok(path::resolve(toml_file::string("libraries", name)?, folder)))
        .collect()
}

fn known_theme(value: &Value<'_>, themes: &[String]) -> Result<String, String> {
    let name = toml_file::string("theme", value)?;
    let known = themes.iter().find(|theme| *theme == name).cloned();
    known.ok_or_else(|| format!("there is no theme `{name}`; choose from {}", themes.join(", ")))
}

/// Sets a top-level key. A file that cannot be understood is left alone.
pub fn remember(path: &Path, key: &str, value: &toml::Value) -> Result<(), String> {
    let failed = |cause: &dyn std::fmt::Display| {
        format!("Not kept for next time: {}: {cause}", path.display())
    };
    let mut text = match std::fs::read_to_string(path) {
        Ok(text) => text,
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            format!("version = {}\n", toml_file::VERSION)
        }
        Err(error) => return Err(failed(&error)),
    };
    let table = DeTable::parse(&text).map_err(|error| failed(&error.message()))?.into_inner();
    let span_of = |key: &str| table.get(key).map(Value::span);
    let (place, replacement) = match span_of(key) {
        Some(span) => (span, value.to_string()),
        None => {
            let after_version = span_of("version")
                .and_then(|span| Some(span.end + text[span.end..].find('\n')? + 1));
            let start =
                after_version.unwrap_or(text.len() - text.trim_start_matches('\u{feff}').len());
            let line_end = if text.contains("\r\n") { "\r\n" } else { "\n" };
            (start..start, format!("{key} = {value}{line_end}"))
        }
    };
    text.replace_range(place, &replacement);
    (path.parent().map_or(Ok(()), std::fs::create_dir_all))
        .and_then(|()| write_atomically(path, text.as_bytes(), Privacy::Usual))
        .map_err(|error| failed(&error))
}
