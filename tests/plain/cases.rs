//! Runs the cases in `tests/cases/*.toml`, so that adding one takes no Rust.

use std::collections::BTreeMap;

use regex::RegexBuilder;
use serde::Deserialize;

use crate::support::{clean, has_oracle, plain, run};

#[derive(Deserialize)]
struct Cases {
    case: Vec<Case>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Case {
    name: String,
    /// After `--plain`.
    #[serde(default)]
    args: Vec<String>,
    #[serde(default)]
    env: BTreeMap<String, String>,
    /// Made in an empty folder, which is the working one.
    #[serde(default)]
    files: BTreeMap<String, String>,
    /// Of standard input and the files: `utf-16`, or else UTF-8.
    encoding: Option<String>,
    stdin: String,
    /// A command that standard output is piped through before it is compared.
    through: Option<Vec<String>>,
    stdout: String,
    /// A regular expression, with case ignored. Without one, standard error must be empty.
    stderr: Option<String>,
    #[serde(default)]
    status: i32,
}

impl Case {
    fn encode(&self, text: &str) -> Vec<u8> {
        match self.encoding.as_deref() {
            Some("utf-16") => {
                format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
            }
            _ => text.into(),
        }
    }

    /// What is wrong with the answer of `command`, if anything.
    fn fault(&self, command: &mut std::process::Command, checks_stderr: bool) -> Option<String> {
        let folder = tempfile::tempdir().unwrap();
        for (name, text) in &self.files {
            std::fs::write(folder.path().join(name), self.encode(text)).unwrap();
        }
        let mut ran = run(
            command.args(&self.args).envs(&self.env).current_dir(&folder),
            self.encode(&self.stdin),
        );
        if let Some(through) = &self.through {
            has_oracle(&through[0], "GNU").then_some(())?;
            ran.stdout = run(clean(&through[0]).args(&through[1..]), &ran.stdout).stdout;
        }
        let pattern = self.stderr.as_deref().unwrap_or(r"\A\z");
        let pattern = RegexBuilder::new(pattern)
            .case_insensitive(true)
            .dot_matches_new_line(true)
            .build()
            .unwrap();
        let is_right = ran.stdout == self.stdout
            && ran.status == Some(self.status)
            && (!checks_stderr || pattern.is_match(&ran.stderr));
        (!is_right).then(|| {
            format!("{}: got {ran:?}, wanted {:?} and /{pattern}/", self.name, self.stdout)
        })
    }
}

fn check_with(file: &str, fault: impl Fn(&Case) -> Option<String>) {
    let text =
        std::fs::read_to_string(format!("{}/tests/cases/{file}.toml", env!("CARGO_MANIFEST_DIR")))
            .unwrap();
    let cases = toml::from_str::<Cases>(&text).unwrap().case;
    let faults: Vec<String> = cases.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

fn check(file: &str) {
    check_with(file, |case| case.fault(&mut plain(&[]), true));
}

#[test]
fn the_default_dialect_is_gnu_bc() {
    check("gnu");
    check("gnu-quirks");
}

#[test]
fn the_recorded_gnu_cases_are_what_gnu_bc_prints() {
    if has_oracle("bc", "bc 1.07.1") {
        check_with("gnu", |case| case.fault(&mut clean("bc"), false));
        check_with("gnu-quirks", |case| case.fault(&mut clean("bc"), false));
    }
}

#[test]
fn the_howard_dialect_is_howards_bc() {
    check("howard");
}

#[test]
fn the_older_dialects_and_the_dc_back_end_follow_their_manuals() {
    check("heritage");
}

#[test]
fn each_dialect_keeps_its_own_rules() {
    check("dialects");
}

#[test]
fn input_as_people_produce_it_is_read_as_meant() {
    check("as-typed");
}

#[test]
fn a_slip_never_gives_a_wrong_number_in_silence() {
    check("misreads");
}

#[test]
fn a_mistake_is_named_with_its_cure() {
    check("messages");
}

#[test]
fn a_limit_refuses_quickly_and_the_next_line_runs() {
    check("limits");
}
