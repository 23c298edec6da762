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

/// Plain mode. `BCNB_UNDER_TEST` names another build to run, such as a release build.
pub fn plain(arguments: &[&str]) -> Command {
    let mut command = clean(&std::env::var("BCNB_UNDER_TEST").unwrap_or(BCNB.into()));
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

/// A field of the process's status, as Linux gives it. Empty if the process is gone.
#[cfg(target_os = "linux")]
pub fn process_status(process: &str, field: &str) -> String {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).unwrap_or_default();
    let value = status.lines().find_map(|line| line.strip_prefix(field)?.strip_prefix(":\t"));
    value.unwrap_or_default().to_owned()
}

/// Whether `signal` is in one of the process's sets, such as those that are pending.
#[cfg(target_os = "linux")]
pub fn has_signal(process: &str, set: &str, signal: nix::sys::signal::Signal) -> bool {
    let bits = u64::from_str_radix(&process_status(process, set), 16).unwrap();
    bits >> (signal as u32 - 1) & 1 == 1
}
