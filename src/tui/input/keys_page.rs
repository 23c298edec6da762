//! Writes docs/keys.md from the table of actions.

use super::commands::GROUPS;
use super::keymap::Keymap;

const INTRODUCTION: &str = "\
<!-- Made from src/tui/input/commands.rs by `UPDATE_DOCS=1 cargo test --test screen keys_page`. -->
# Keys

Keys under *Anywhere* work while typing too. Keys under *Cell mode* work after Esc and in the panels, where letters
are commands. An action with no key is in the palette (Ctrl+P). *Name* is what `[keys]` in
[config.toml](configuration.md) calls the action.

Shift+Enter and Ctrl+Enter need a terminal that tells them from Enter: see [terminals.md](terminals.md).
";

pub fn keys_page() -> String {
    let keymap = Keymap::default();
    let listed = |keys: Vec<String>| {
        keys.iter().map(|key| format!("`{key}`")).collect::<Vec<String>>().join(", ")
    };
    let mut page = INTRODUCTION.to_owned();
    for group in GROUPS {
        page += &format!(
            "\n## {}\n\n| Action | Anywhere | Cell mode | Name |\n|---|---|---|---|\n",
            group.title
        );
        for command in group.commands {
            let (anywhere, cell_mode) = keymap.describe(command.action);
            let (anywhere, cell_mode) = (listed(anywhere), listed(cell_mode));
            page += &format!(
                "| {} | {anywhere} | {cell_mode} | `{}` |\n",
                command.summary, command.name
            );
        }
    }
    page
}
