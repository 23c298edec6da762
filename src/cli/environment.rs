//! Reads environment variables, and arguments that arrive through `BC_ENV_ARGS` or a `#!` line.

use std::env;
use std::ffi::OsString;
use std::fs::File;
use std::io::Read;
use std::path::Path;

pub fn is_set(name: &str) -> bool {
    env::var_os(name).is_some()
}

pub fn text(name: &str) -> Option<String> {
    env::var_os(name).map(|value| value.to_string_lossy().into_owned())
}

/// Reads an on/off variable. Any whole number other than 0 means on.
pub fn switch(name: &str) -> Option<bool> {
    text(name).map(|value| value.trim().parse::<i64>().is_ok_and(|number| number != 0))
}

/// Reads `BC_LINE_LENGTH` as GNU bc does: only the leading digits count. A negative number, or a
/// value with no digits, means 0.
pub fn lenient_line_length(value: &str) -> Option<usize> {
    let unsigned = value.trim_start().trim_start_matches('+');
    let digits = unsigned.bytes().take_while(u8::is_ascii_digit).count();
    Some(unsigned[..digits].parse().unwrap_or(0))
}

/// `BC_LINE_LENGTH` as Howard's bc reads it: a number in range, or else the default.
pub fn strict_line_length(value: &str) -> Option<usize> {
    if value.is_empty() { Some(0) } else { value.parse::<u16>().ok().map(usize::from) }
}

/// Splits at blanks, except inside quotes of either kind. There are no escapes.
pub fn split_words(line: &str) -> Result<Vec<String>, String> {
    let mut words = Vec::new();
    let mut rest = line.trim_start();
    while !rest.is_empty() {
        let (word, after) = match rest.chars().next() {
            Some(quote @ ('"' | '\'')) => {
                rest[1..].split_once(quote).ok_or(format!("a {quote} is never closed"))?
            }
            _ => rest.split_once(char::is_whitespace).unwrap_or((rest, "")),
        };
        words.push(word.to_owned());
        rest = after.trim_start();
    }
    Ok(words)
}

/// The kernel passes all that follows the interpreter in a `#!` line as one argument, before the
/// script's name. This takes it apart again.
pub fn split_interpreter_argument(arguments: &mut Vec<OsString>) {
    let [_, flags, script, ..] = arguments.as_slice() else {
        return;
    };
    let Some(flags) = flags.to_str().filter(|flags| flags.starts_with('-') && flags.contains(' '))
    else {
        return;
    };
    if has_interpreter_line(script.as_ref(), flags)
        && let Ok(words) = split_words(flags)
    {
        arguments.splice(1..2, words.into_iter().map(OsString::from));
    }
}

fn has_interpreter_line(script: &Path, flags: &str) -> bool {
    /// The most of a `#!` line that Linux reads.
    const LONGEST_LINE: u64 = 256;
    let mut head = Vec::new();
    script.is_file()
        && File::open(script)
            .and_then(|file| file.take(LONGEST_LINE).read_to_end(&mut head))
            .is_ok()
        && head.starts_with(b"#!")
        && String::from_utf8_lossy(&head).contains(flags)
}

/// Whether `script` itself was run, with bcnb in its `#!` line. Linux then names the process after
/// the script; the arguments look the same as those of `bcnb script`.
pub fn was_run_as(script: &Path) -> bool {
    let name = std::fs::read("/proc/self/comm").unwrap_or_default();
    let name = name.trim_ascii_end();
    // The kernel keeps 15 bytes of the name.
    let is_named = |file: &std::ffi::OsStr| file.as_encoded_bytes().iter().take(15).eq(name);
    script.file_name().is_some_and(is_named) && has_interpreter_line(script, "bc")
}
