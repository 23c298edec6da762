//! Running bcnb and its oracles as processes.

use std::io::{Read, Write};
use std::process::{Command, Stdio};
use std::thread;

pub const BCNB: &str = env!("CARGO_BIN_EXE_bcnb");

#[derive(Debug, PartialEq, Eq)]
pub struct Ran {
    pub stdout: String,
    pub stderr: String,
    /// `None` if a signal ended it.
    pub status: Option<i32>,
}

/// A command that no variable of the developer's shell can affect.
pub fn clean(program: &str) -> Command {
    let mut command = Command::new(program);
    command.env_clear().env("PATH", std::env::var_os("PATH").unwrap_or_default());
    command
}

pub fn plain(arguments: &[&str]) -> Command {
    let mut command = clean(BCNB);
    command.arg("--plain").args(arguments);
    command
}

pub fn run(command: &mut Command, input: impl AsRef<[u8]>) -> Ran {
    let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = piped.spawn().unwrap();
    let (mut stdin, stdout, stderr) =
        (child.stdin.take().unwrap(), child.stdout.take().unwrap(), child.stderr.take().unwrap());
    let input = input.as_ref();
    thread::scope(|scope| {
        // A program may leave before it has read everything.
        scope.spawn(move || drop(stdin.write_all(input)));
        let stderr = scope.spawn(move || text(stderr));
        Ran {
            stdout: text(stdout),
            stderr: stderr.join().unwrap(),
            status: child.wait().unwrap().code(),
        }
    })
}

/// Bytes that are not UTF-8 are escaped, so that two outputs are equal only if their bytes are.
fn text(mut stream: impl Read) -> String {
    let mut bytes = Vec::new();
    stream.read_to_end(&mut bytes).unwrap();
    bytes
        .utf8_chunks()
        .map(|chunk| format!("{}{}", chunk.valid(), chunk.invalid().escape_ascii()))
        .collect()
}

/// Whether `program` is there and says `identity` of itself. If not, the test is skipped aloud, or
/// fails in CI.
pub fn has_oracle(program: &str, identity: &str) -> bool {
    let version = clean(program).arg("--version").stdin(Stdio::null()).output();
    let is_there =
        version.is_ok_and(|version| String::from_utf8_lossy(&version.stdout).contains(identity));
    if !is_there {
        let test = thread::current().name().unwrap_or("a test").to_owned();
        assert!(std::env::var_os("CI").is_none(), "{test} needs `{program}` ({identity})");
        // Written past the test harness, which would hide it.
        let notice = format!("SKIPPED {test}: it needs `{program}` ({identity})\n");
        std::io::stderr().write_all(notice.as_bytes()).unwrap();
    }
    is_there
}
