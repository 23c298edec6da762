//! The terminals that need treatment of their own, as the environment names them.

#[derive(Clone, Copy, Default)]
pub struct Quirks {
    /// tmux sends the keypad's Enter as Ctrl+J, unless the keypad is in application mode. Elsewhere
    /// that mode is left off, as PuTTY would then send `/`, `*` and `-` as function keys.
    pub needs_application_keypad: bool,
    /// While GNU screen reports the mouse, it holds Esc back until the next key.
    pub has_unusable_mouse: bool,
    /// rxvt sends Alt+Up as Esc and then Up.
    #[cfg_attr(not(unix), allow(dead_code))]
    pub sends_alt_arrows_after_escape: bool,
}

impl Quirks {
    pub fn of_environment(variable: impl Fn(&str) -> Option<String>) -> Self {
        let is_set = |name| variable(name).is_some_and(|value| !value.is_empty());
        // Over ssh, only this variable comes along.
        let terminal = variable("TERM").unwrap_or_default();
        Self {
            needs_application_keypad: is_set("TMUX") || terminal.starts_with("tmux"),
            has_unusable_mouse: is_set("STY") || terminal.starts_with("screen."),
            sends_alt_arrows_after_escape: terminal.starts_with("rxvt"),
        }
    }
}
