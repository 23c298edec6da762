//! Themes, which give a style to each role on the screen. They are TOML files, built in or the user's.

use std::path::Path;

use ratatui::style::Style;

use super::colors::{self, ColorDepth, Palette};
use super::toml_file::{self, TomlFile};

pub const DEFAULT: &str = "terminal";
const COLORLESS: &str = "mono";
/// This limit stops themes that inherit from each other in a cycle.
const DEEPEST_INHERITANCE: usize = 8;

const BUILT_IN: [(&str, &str); 6] = [
    (DEFAULT, include_str!("../../../themes/terminal.toml")),
    ("dark", include_str!("../../../themes/dark.toml")),
    ("light", include_str!("../../../themes/light.toml")),
    ("high-contrast", include_str!("../../../themes/high-contrast.toml")),
    ("amber", include_str!("../../../themes/amber.toml")),
    (COLORLESS, include_str!("../../../themes/mono.toml")),
];

/// Declares each role once, as a field of `Theme` and a key of `[styles]`.
macro_rules! roles {
    ($($role:ident)*) => {
        #[derive(Clone, Debug, Default, PartialEq)]
        pub struct Theme { $(pub $role: Style,)* }

        impl Theme {
            fn roles(&mut self) -> impl Iterator<Item = (&'static str, &mut Style)> {
                [$((stringify!($role), &mut self.$role),)*].into_iter()
            }
        }
    };
}

roles! {
    page muted accent heading border popup status key
    selection chosen found bracket
    keyword function number string comment operator
    result preview doubt stale running changed chart
    error error_span warning hint
    code link
}

impl Theme {
    pub fn load(
        name: &str,
        folder: Option<&Path>,
        depth: ColorDepth,
        problems: &mut Vec<String>,
    ) -> Self {
        let built_in =
            |name: &str| ThemeFiles::new(name, None, &mut Vec::new()).theme(&mut Vec::new());
        let mut theme = ThemeFiles::new(name, folder, problems).theme(problems);
        let adapted = theme
            .roles()
            .all(|(_, style)| depth.adapt(*style).map(|adapted| *style = adapted).is_some());
        match depth {
            _ if adapted => theme,
            ColorDepth::None => built_in(COLORLESS),
            // Replace the whole theme: a mix of two themes' colours could be unreadable.
            _ => built_in(DEFAULT),
        }
    }
}

/// The built-in themes, then the user's.
pub fn names(folder: Option<&Path>) -> Vec<String> {
    let mut names: Vec<String> = BUILT_IN.iter().map(|&(name, _)| name.to_owned()).collect();
    let files = folder
        .and_then(|folder| folder.join("themes").read_dir().ok())
        .into_iter()
        .flatten()
        .flatten();
    let mut own: Vec<String> = files
        .filter_map(|file| Some(file.file_name().to_str()?.strip_suffix(".toml")?.to_owned()))
        .filter(|name| !names.contains(name))
        .collect();
    own.sort();
    names.append(&mut own);
    names
}

/// A theme's file and those that it inherits from, with parents before children.
struct ThemeFiles(Vec<TomlFile>);

impl ThemeFiles {
    fn new(name: &str, folder: Option<&Path>, problems: &mut Vec<String>) -> Self {
        let mut files: Vec<TomlFile> = Vec::new();
        let mut next = find(name, folder, problems).map(|file| (name.to_owned(), file));
        while let Some((name, file)) = next.take() {
            let entries = file.entries(&mut Vec::new());
            let inherits =
                entries.iter().find(|(key, _)| key == "inherits").map(|(_, value)| value);
            if let Some((value, parent)) =
                inherits.and_then(|value| Some((value, value.get_ref().as_str()?)))
            {
                // A user's `dark` may inherit the built-in `dark`.
                let found = find(parent, folder.filter(|_| parent != name), problems);
                next = found
                    .filter(|_| files.len() < DEEPEST_INHERITANCE)
                    .map(|file| (parent.to_owned(), file));
                if next.is_none() {
                    problems.push(
                        file.problem(value.span(), format!("cannot inherit from `{parent}`")),
                    );
                }
            }
            drop(entries);
            files.push(file);
        }
        files.extend(find(DEFAULT, None, problems));
        files.reverse();
        Self(files)
    }

    /// Merges all palettes before reading any style, so a theme can recolour the styles that it inherits.
    fn theme(&self, problems: &mut Vec<String>) -> Theme {
        let mut palette = Palette::new();
        let mut styles = Vec::new();
        for file in &self.0 {
            for (key, value) in file.entries(problems) {
                let outcome = match key.as_str() {
                    "inherits" => toml_file::string(&key, &value).map(drop),
                    "styles" => {
                        toml_file::table(&key, &value).map(|table| styles.push((file, table)))
                    }
                    "palette" => toml_file::table(&key, &value).map(|table| {
                        for (name, color) in table {
                            match toml_file::string(&name, &color).and_then(colors::parse_color) {
                                Ok(color) => {
                                    palette.insert(name, color);
                                }
                                Err(cause) => problems.push(file.problem(color.span(), cause)),
                            }
                        }
                    }),
                    _ => Err(format!(
                        "`{key}` is not part of a theme; there are inherits, [palette] and [styles]"
                    )),
                };
                problems.extend(outcome.err().map(|cause| file.problem(value.span(), cause)));
            }
        }
        let mut theme = Theme::default();
        for (file, table) in styles {
            for (role, value) in table {
                let style = toml_file::string(&role, &value)
                    .and_then(|text| colors::parse_style(text, &palette));
                let outcome = match theme.roles().find(|(name, _)| *name == role) {
                    Some((_, place)) => style.map(|style| *place = style),
                    None => Err(format!("`{role}` is not something that a theme styles")),
                };
                problems.extend(outcome.err().map(|cause| file.problem(value.span(), cause)));
            }
        }
        theme
    }
}

fn find(name: &str, folder: Option<&Path>, problems: &mut Vec<String>) -> Option<TomlFile> {
    let own = folder.and_then(|folder| {
        TomlFile::read(&folder.join("themes").join(format!("{name}.toml")), problems)
    });
    own.or_else(|| {
        let (_, text) = BUILT_IN.iter().find(|(built_in, _)| *built_in == name)?;
        Some(TomlFile { name: format!("the {name} theme"), text: (*text).to_owned() })
    })
}

#[cfg(test)]
mod tests {
    use ratatui::style::Color;

    use super::*;

    fn colors_of(name: &str, depth: ColorDepth) -> Vec<Color> {
        let mut problems = Vec::new();
        let mut theme = Theme::load(name, None, depth, &mut problems);
        assert_eq!(problems, Vec::<String>::new());
        theme.roles().flat_map(|(_, style)| [style.fg, style.bg]).flatten().collect()
    }

    #[test]
    fn every_built_in_theme_keeps_within_each_terminals_colours() {
        for (name, _) in BUILT_IN {
            assert_eq!(colors_of(name, ColorDepth::None), []);
            assert!(
                colors_of(name, ColorDepth::Sixteen)
                    .iter()
                    .all(|color| matches!(color, Color::Indexed(0..16) | Color::Reset))
            );
            assert!(
                !colors_of(name, ColorDepth::Indexed)
                    .iter()
                    .any(|color| matches!(color, Color::Rgb(..)))
            );
        }
        assert!(
            colors_of("dark", ColorDepth::True).iter().all(|color| matches!(color, Color::Rgb(..)))
        );
    }

    #[test]
    fn every_built_in_theme_sets_every_role_or_inherits() {
        for (name, text) in BUILT_IN.iter().filter(|(_, text)| !text.contains("inherits")) {
            for (role, _) in Theme::default().roles() {
                assert!(text.contains(&format!("\n{role} = ")), "{name} lacks {role}");
            }
        }
    }
}
