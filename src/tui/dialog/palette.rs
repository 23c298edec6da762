//! The command palette, and the lists of themes and dialects that it leads to.

use bcnb_engine::Dialect;

use super::picker::{Entry, Picker, Wording};
use super::reply::Choice;
use crate::notebook::Settings;
use crate::tui::input::action::Action;
use crate::tui::input::commands::GROUPS;
use crate::tui::input::ex::ExCommand;
use crate::tui::input::keymap::Mode;
use crate::tui::settings::Preferences;

const CHOOSE: &[(&str, &str)] = &[("Enter", "choose"), ("Esc", "close")];

pub fn commands(preferences: &Preferences, settings: &Settings, mode: Mode) -> Picker {
    let wording = Wording { title: "Commands", keys: CHOOSE, empty: "" };
    Picker::new(wording, entries(preferences, settings, mode))
}

/// The palette as `:` opens it. A vi command runs as typed, and anything else is a search.
pub fn command_line(preferences: &Preferences, settings: &Settings, mode: Mode) -> Picker {
    let wording = Wording { title: "Commands, or vi's w, q, wq and q!", keys: CHOOSE, empty: "" };
    let commands = entries(preferences, settings, mode);
    Picker::listing(
        wording,
        Box::new(move |typed| match ExCommand::parse(typed) {
            Some(command) => (vec![Entry::new(command.summary(), Choice::Ex(command))], ""),
            None => (commands.clone(), typed),
        }),
    )
}

/// Each command is listed with its key in `mode`, and each switch with its present state.
fn entries(preferences: &Preferences, settings: &Settings, mode: Mode) -> Vec<Entry> {
    let keymap = preferences.keymap();
    let commands = GROUPS.iter().filter(|group| group.in_palette).flat_map(|group| group.commands);
    let entries = commands.map(|command| {
        let in_cell_mode =
            || keymap.label(command.action, Mode::Command).map(|keys| format!("Esc {keys}"));
        let keys = keymap.label(command.action, mode).or_else(in_cell_mode).unwrap_or_default();
        let is_on = match command.action {
            Action::Set(setting) => preferences.is_on(setting, settings),
            _ => None,
        };
        Entry::new(command.summary, Choice::Act(command.action))
            .tag(keys)
            .detail(is_on.map_or("", |on| if on { "now on" } else { "now off" }))
    });
    entries.collect()
}

pub fn themes(preferences: &Preferences) -> Picker {
    let names = preferences.theme_names();
    let current = names.iter().position(|name| *name == preferences.config().theme).unwrap_or(0);
    let entries = names.into_iter().map(|name| Entry::new(name.clone(), Choice::Theme(name)));
    Picker::new(Wording { title: "Theme", keys: CHOOSE, empty: "" }, entries.collect())
        .starting_at(current)
}

pub fn dialects(current: Dialect) -> Picker {
    let entries = Dialect::ALL.iter().map(|&dialect| {
        Entry::new(dialect.name(), Choice::Dialect(dialect)).detail(match dialect {
            Dialect::Gnu => "GNU bc, as on Linux",
            Dialect::Posix => "the standard, with every extension refused",
            Dialect::Howard => "Gavin Howard's bc, as on macOS and FreeBSD",
            Dialect::Sbase => "the bc of suckless sbase",
            Dialect::Sco => "SCO's bc, where x=-1 subtracts",
            _ => "",
        })
    });
    let current = Dialect::ALL.iter().position(|&dialect| dialect == current).unwrap_or(0);
    Picker::new(
        Wording { title: "Dialect of this notebook", keys: CHOOSE, empty: "" },
        entries.collect(),
    )
    .starting_at(current)
}
