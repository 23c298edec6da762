//! Reads the one setting of readline's that the line editor follows: `editing-mode`.

use std::env;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use rustyline::EditMode;

/// The name by which `$if` knows GNU bc.
const APPLICATION: &str = "bc";
/// The release of readline that `$if version` is compared with.
const VERSION: (u32, u32) = (8, 2);
/// These limits guard against a file that includes itself, and one that never ends.
const MOST_FILES: usize = 64;
const MOST_BYTES: u64 = 1 << 20;

/// Looks where readline does: in `$INPUTRC`, or else `~/.inputrc`, or else `/etc/inputrc`.
pub fn editing_mode() -> EditMode {
    let mut reader = Reader::new(env::var("TERM").unwrap_or_default());
    match env::var_os("INPUTRC").filter(|path| !path.is_empty()) {
        Some(path) => reader.include(path.as_ref()),
        None => reader.include("~/.inputrc".as_ref()) || reader.include("/etc/inputrc".as_ref()),
    };
    reader.mode
}

struct Reader {
    mode: EditMode,
    terminal: String,
    files_read: usize,
}

impl Reader {
    fn new(terminal: String) -> Self {
        Self { mode: EditMode::Emacs, terminal, files_read: 0 }
    }

    /// Returns whether the file could be read.
    fn include(&mut self, path: &Path) -> bool {
        let mut bytes = Vec::new();
        self.files_read += 1;
        let is_read = self.files_read <= MOST_FILES
            && File::open(with_home(path))
                .and_then(|file| file.take(MOST_BYTES).read_to_end(&mut bytes))
                .is_ok();
        self.read(&String::from_utf8_lossy(&bytes));
        is_read
    }

    fn read(&mut self, text: &str) {
        // For each open `$if`, whether the present branch is the one taken.
        let mut branches: Vec<bool> = Vec::new();
        for line in text.lines().map(str::trim) {
            let (word, rest) = line.split_once([' ', '\t']).unwrap_or((line, ""));
            let rest = rest.trim_start();
            match word.to_ascii_lowercase().as_str() {
                "$if" => branches.push(self.holds(&rest.to_ascii_lowercase())),
                "$else" => branches.last_mut().into_iter().for_each(|taken| *taken = !*taken),
                "$endif" => drop(branches.pop()),
                _ if branches.contains(&false) => {}
                "$include" => drop(self.include(rest.as_ref())),
                "set" => self.set(&rest.to_ascii_lowercase()),
                _ => {}
            }
        }
    }

    fn set(&mut self, assignment: &str) {
        let words = assignment.split_whitespace().map(|word| word.trim_matches('"'));
        match words.collect::<Vec<&str>>()[..] {
            ["editing-mode", "vi", ..] => self.mode = EditMode::Vi,
            ["editing-mode", "emacs", ..] => self.mode = EditMode::Emacs,
            _ => {}
        }
    }

    /// A test of any other of readline's variables counts as false.
    fn holds(&self, condition: &str) -> bool {
        let is_operator = |character: char| "=!<>".contains(character);
        let Some(split) = condition.find(is_operator) else {
            return condition.split_whitespace().next() == Some(APPLICATION);
        };
        let (subject, rest) = condition.split_at(split);
        let (operator, value) =
            rest.split_at(rest.len() - rest.trim_start_matches(is_operator).len());
        let value = value.split_whitespace().next().unwrap_or_default();
        let is_equal = match subject.trim() {
            "mode" | "editing-mode" => {
                value == if self.mode == EditMode::Vi { "vi" } else { "emacs" }
            }
            "term" => value == self.terminal || Some(value) == self.terminal.split('-').next(),
            "version" => {
                let mut numbers = value.split('.').map(|number| number.parse().unwrap_or(0));
                let wanted = (numbers.next().unwrap_or(0), numbers.next().unwrap_or(0));
                match operator {
                    "<" => return VERSION < wanted,
                    "<=" => return VERSION <= wanted,
                    ">" => return VERSION > wanted,
                    ">=" => return VERSION >= wanted,
                    _ => VERSION == wanted,
                }
            }
            _ => return false,
        };
        is_equal != (operator == "!=")
    }
}

fn with_home(path: &Path) -> PathBuf {
    match (path.strip_prefix("~"), env::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => path.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_vi(text: &str) -> bool {
        let mut reader = Reader::new("xterm-256color".to_owned());
        reader.read(&text.replace("VI", "set editing-mode vi"));
        reader.mode == EditMode::Vi
    }

    #[test]
    fn the_last_setting_in_a_branch_that_is_taken_counts() {
        for text in [
            "VI",
            "\tSET  Editing-Mode\tVi # why\r\n",
            "$if Bc\nVI\n$endif",
            "$if Bash\n$else\nVI\n$endif",
            "$if Bash\n$endif\nVI",
            "$if term=xterm\n$if mode=emacs\nVI\n$endif\n$endif",
            "$if version >= 7.0\nVI\n$endif",
            "$if editing-mode != vi\nVI\n$endif",
            "$else\n$endif\nVI",
        ] {
            assert!(is_vi(text), "{text}");
        }
        for text in [
            "",
            "# VI",
            "VI\nset editing-mode emacs",
            "set keymap vi",
            "$if Bash\nVI\n$endif",
            "$if Bash\n$if mode=vi\n$else\nVI\n$endif\n$endif",
            "$if term=rxvt\nVI\n$endif",
            "$if version < 6\nVI\n$endif",
        ] {
            assert!(!is_vi(text), "{text}");
        }
    }

    #[test]
    fn a_file_that_includes_itself_ends() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let include = format!("$include {}\n", file.path().display());
        std::fs::write(&file, format!("{include}{include}set editing-mode vi")).unwrap();
        assert!(is_vi(&include));
    }
}
