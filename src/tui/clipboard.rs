//! Sets the system's clipboard, through the program that each desktop has for it.

use std::io::{self, Write};
use std::process::{Child, Command, Stdio};
use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

/// A program that cannot reach its display may hang.
const PATIENCE: Duration = Duration::from_secs(1);

/// Copies in the background, in order.
pub struct Clipboard {
    report: Arc<dyn Fn(Result<(), String>) + Send + Sync>,
    copying: Option<JoinHandle<()>>,
}

impl Clipboard {
    /// `report` is called after each copy, with the text if it failed.
    pub fn new(report: impl Fn(Result<(), String>) + Send + Sync + 'static) -> Self {
        Self { report: Arc::new(report), copying: None }
    }

    pub fn copy(&mut self, text: String) {
        let (earlier, report, copied) = (self.copying.take(), self.report.clone(), text.clone());
        let spawned = thread::Builder::new().name("clipboard".to_owned()).spawn(move || {
            drop(earlier.map(JoinHandle::join));
            report(if set(&copied) { Ok(()) } else { Err(copied) });
        });
        self.copying = spawned.map_err(|_| (self.report)(Err(text))).ok();
    }

    /// Waits for the copies that are under way.
    pub fn finish(&mut self) {
        drop(self.copying.take().map(JoinHandle::join));
    }
}

/// Whether the text is now on the clipboard.
fn set(text: &str) -> bool {
    let is_set = |name: &str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    // Over ssh, only a forwarded display leads to the clipboard that the user is sitting at.
    let is_local = !is_set("SSH_CONNECTION") && !is_set("SSH_TTY");
    let has_windows = cfg!(windows) || is_set("WSL_DISTRO_NAME");
    let has_display = std::env::var("DISPLAY")
        .is_ok_and(|name| name.starts_with(|first| is_local || first != ':'));
    // clip.exe keeps a byte-order mark as text, so it must be left to guess at UTF-16. It goes by
    // the zero bytes of ASCII characters.
    let suits_windows = text.contains(|character: char| character.is_ascii());
    let for_windows = || match text.is_ascii() {
        true => text.into(),
        false => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    };
    let copies = |command: &[&str], bytes: Vec<u8>| run(command, bytes).unwrap_or(false);

    is_local && cfg!(target_os = "macos") && copies(&["pbcopy"], text.into())
        || is_local && has_windows && suits_windows && copies(&["clip.exe"], for_windows())
        || is_local && is_set("WAYLAND_DISPLAY") && copies(&["wl-copy"], text.into())
        || has_display && copies(&["xclip", "-selection", "clipboard"], text.into())
        || has_display && copies(&["xsel", "--clipboard", "--input"], text.into())
}

/// Gives the bytes to the command, and says whether it succeeded.
fn run(words: &[&str], bytes: Vec<u8>) -> io::Result<bool> {
    let mut command = Command::new(words[0]);
    command.args(&words[1..]).stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
    // It leaves a process behind to hold the text, which must outlive the terminal.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    let mut child = command.spawn()?;
    let succeeded = feed(&mut child, bytes);
    let _ = child.kill();
    let _ = child.wait();
    succeeded
}

fn feed(child: &mut Child, bytes: Vec<u8>) -> io::Result<bool> {
    let mut input = child.stdin.take().ok_or(io::ErrorKind::BrokenPipe)?;
    thread::Builder::new().name("clipboard".to_owned()).spawn(move || input.write_all(&bytes))?;
    let start = Instant::now();
    while start.elapsed() < PATIENCE {
        if let Some(status) = child.try_wait()? {
            return Ok(status.success());
        }
        thread::sleep(Duration::from_millis(1));
    }
    Ok(false)
}
