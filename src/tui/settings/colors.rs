//! Detects how many colours the terminal has, and parses styles such as `bold red on #202020`.

use std::collections::HashMap;

use ratatui::style::{Color, Modifier, Style};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColorDepth {
    /// NO_COLOR: bold, dim, underline and reverse only.
    None,
    Sixteen,
    Indexed,
    True,
}

impl ColorDepth {
    pub fn detect(variable: impl Fn(&str) -> Option<String>) -> Self {
        let value = |name: &str| variable(name).unwrap_or_default();
        let term = value("TERM");
        if !value("NO_COLOR").is_empty() {
            Self::None
        } else if matches!(value("COLORTERM").as_str(), "truecolor" | "24bit")
            || term.ends_with("direct")
            || cfg!(windows)
        {
            Self::True
        } else if ["256", "kitty", "alacritty", "ghostty", "foot", "wezterm"]
            .iter()
            .any(|sign| term.contains(sign))
        {
            Self::Indexed
        } else {
            Self::Sixteen
        }
    }

    /// Converts `style` to this terminal's colours. `None` if the terminal has no close match.
    pub fn adapt(self, style: Style) -> Option<Style> {
        let adapt = |color: Option<Color>| match (self, color) {
            (Self::Sixteen, Some(Color::Rgb(..) | Color::Indexed(16..)))
            | (Self::None, Some(_)) => None,
            (Self::Indexed, Some(Color::Rgb(red, green, blue))) => {
                Some(Some(nearest_indexed([red, green, blue])))
            }
            _ => Some(color),
        };
        Some(Style { fg: adapt(style.fg)?, bg: adapt(style.bg)?, ..style })
    }
}

/// The nearest of xterm's 6×6×6 cube and its 24 greys.
fn nearest_indexed(wanted: [u8; 3]) -> Color {
    let channels = |index: u8| match index.checked_sub(232) {
        Some(grey) => [8 + grey * 10; 3],
        None => [36, 6, 1]
            .map(|weight| (index - 16) / weight % 6)
            .map(|step| if step == 0 { 0 } else { 55 + step * 40 }),
    };
    let distance = |index: &u8| -> u32 {
        channels(*index)
            .iter()
            .zip(wanted)
            .map(|(have, want)| u32::from(have.abs_diff(want)).pow(2))
            .sum()
    };
    Color::Indexed((16..=255).min_by_key(distance).unwrap_or(16))
}

const MODIFIERS: [(&str, Modifier); 6] = [
    ("bold", Modifier::BOLD),
    ("dim", Modifier::DIM),
    ("italic", Modifier::ITALIC),
    ("underlined", Modifier::UNDERLINED),
    ("reversed", Modifier::REVERSED),
    ("struck", Modifier::CROSSED_OUT),
];

const ANSI_NAMES: [&str; 8] =
    ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"];

pub type Palette = HashMap<String, Color>;

pub fn parse_style(text: &str, palette: &Palette) -> Result<Style, String> {
    let color = |word: &str| palette.get(word).copied().map_or_else(|| parse_color(word), Ok);
    let mut style = Style::new();
    let mut words = text.split_whitespace();
    while let Some(word) = words.next() {
        style = match MODIFIERS.iter().find(|(name, _)| *name == word) {
            Some(&(_, modifier)) => style.add_modifier(modifier),
            None if word == "on" => {
                style.bg(color(words.next().ok_or("`on` needs a colour after it")?)?)
            }
            None => style.fg(color(word)?),
        };
    }
    Ok(style)
}

pub fn parse_color(word: &str) -> Result<Color, String> {
    let (name, first) = word.strip_prefix("bright-").map_or((word, 0), |name| (name, 8));
    let named = (first..)
        .zip(ANSI_NAMES)
        .find(|(_, ansi)| *ansi == name)
        .map(|(index, _)| Color::Indexed(index));
    let hex = || {
        word.strip_prefix('#')
            .filter(|hex| hex.len() == 6)
            .and_then(|hex| u32::from_str_radix(hex, 16).ok())
    };
    named
        .or_else(|| (word == "default").then_some(Color::Reset))
        .or_else(|| hex().map(Color::from_u32))
        .or_else(|| word.parse().ok().map(Color::Indexed))
        .ok_or_else(|| format!("`{word}` is not a colour; write a name such as red or bright-blue, #rrggbb, or 0 to 255"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_environment_gives_the_depth() {
        let detect = |variables: &[(&str, &str)]| {
            ColorDepth::detect(|name| {
                variables.iter().find(|(key, _)| *key == name).map(|(_, value)| value.to_string())
            })
        };
        assert_eq!(detect(&[("NO_COLOR", "1"), ("COLORTERM", "truecolor")]), ColorDepth::None);
        assert_eq!(detect(&[("NO_COLOR", ""), ("COLORTERM", "truecolor")]), ColorDepth::True);
        if cfg!(unix) {
            assert_eq!(detect(&[("TERM", "tmux-256color")]), ColorDepth::Indexed);
            assert_eq!(detect(&[("TERM", "linux")]), ColorDepth::Sixteen);
        }
    }

    #[test]
    fn true_colours_find_their_place_among_256() {
        assert_eq!(nearest_indexed([255, 0, 0]), Color::Indexed(196));
        assert_eq!(nearest_indexed([0x1c, 0x1d, 0x1c]), Color::Indexed(234));
    }

    #[test]
    fn a_style_is_modifiers_a_colour_and_a_background() {
        let palette = Palette::from([("paper".to_owned(), Color::Rgb(1, 2, 3))]);
        let expected =
            Style::new().fg(Color::Indexed(9)).bg(Color::Rgb(1, 2, 3)).add_modifier(Modifier::BOLD);
        assert_eq!(parse_style("bold bright-red on paper", &palette), Ok(expected));
        assert!(parse_style("red on", &palette).is_err());
    }
}
