//! Changing a setting. A notebook's settings are saved in its file, and a change to one can be
//! undone. The user's preferences are saved in config.toml.

use super::next::Next;
use crate::notebook::NumberFormat;
use crate::tui::dialog::palette;
use crate::tui::dialog::prompt::Prompt;
use crate::tui::input::action::{Setting, Switch};
use crate::tui::settings::Preferences;
use crate::tui::state::{Editor, Outbox};

/// Flips a setting that is on or off. For any other, opens the list of its values.
pub fn update(
    setting: Setting,
    editor: &mut Editor,
    preferences: &mut Preferences,
    outbox: &mut Outbox,
) -> Next {
    let on = preferences.is_on(setting, editor.notebook().settings()) == Some(false);
    let mut announce = |name| outbox.say(format!("{name} is {}", if on { "on" } else { "off" }));
    match setting {
        Setting::Theme => return Next::open(palette::themes(preferences)),
        Setting::Dialect => return Next::open(palette::dialects(editor.dialect())),
        Setting::NumberFormat(format @ NumberFormat::EveryDigit) => {
            editor.change_settings(|settings| settings.format = format)
        }
        Setting::NumberFormat(format) => return Next::open(Prompt::for_format(format)),
        Setting::MathLibrary => {
            editor.change_settings(|settings| settings.math_library = on);
            announce("The math library");
        }
        Setting::Exact => {
            editor.change_settings(|settings| settings.exact = on);
            announce("The exact library");
        }
        Setting::AutomaticScale => {
            editor.change_settings(|settings| settings.automatic_scale = on);
            announce("Automatic scale");
        }
        Setting::Preference(switch) => {
            announce(switch.subject());
            if let Err(problem) = preferences.set(switch, on) {
                outbox.complain(problem);
            }
            match switch {
                Switch::DigitCheck => editor.set_digit_check(on),
                Switch::Rewrite => editor.set_translating(on),
                _ => {}
            }
        }
    }
    Next::Nothing
}
