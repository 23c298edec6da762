//! A program in a real pseudo-terminal, with an emulator that keeps its screen.

use std::io::{Read, Write};
use std::sync::{Arc, Mutex};

use portable_pty::{Child, CommandBuilder, ExitStatus, MasterPty, PtySize};

use crate::harness::{Home, eventually};

pub const UP: &str = "\x1b[A";

struct Received {
    emulator: vt100::Parser,
    bytes: Vec<u8>,
}

pub struct Pty {
    master: Box<dyn MasterPty + Send>,
    keyboard: Box<dyn Write + Send>,
    child: Box<dyn Child + Send + Sync>,
    received: Arc<Mutex<Received>>,
}

/// `program` with nothing of the real user's around it.
pub fn command(program: &str, home: &Home) -> CommandBuilder {
    let mut command = CommandBuilder::new(program);
    command.env_clear();
    command.env("PATH", std::env::var_os("PATH").unwrap());
    command.env("HOME", home.path(""));
    command.env("TERM", "xterm-256color");
    command.cwd(home.path(""));
    command
}

pub fn bcnb(home: &Home) -> CommandBuilder {
    command(env!("CARGO_BIN_EXE_bcnb"), home)
}

impl Pty {
    pub fn spawn(command: CommandBuilder) -> Self {
        Self::reporting(80, 24, command)
    }

    /// The terminal reports this size, and has at least 80×24.
    pub fn reporting(cols: u16, rows: u16, command: CommandBuilder) -> Self {
        let pair = portable_pty::native_pty_system()
            .openpty(PtySize { rows, cols, ..PtySize::default() })
            .unwrap();
        let child = pair.slave.spawn_command(command).unwrap();
        let received = Arc::new(Mutex::new(Received {
            emulator: vt100::Parser::new(rows.max(24), cols.max(80), 0),
            bytes: Vec::new(),
        }));
        let (mut reader, receiving) =
            (pair.master.try_clone_reader().unwrap(), Arc::clone(&received));
        std::thread::spawn(move || {
            let mut chunk = [0; 8192];
            while let Ok(length @ 1..) = reader.read(&mut chunk) {
                let mut received = receiving.lock().unwrap();
                received.emulator.process(&chunk[..length]);
                received.bytes.extend(&chunk[..length]);
            }
        });
        Self { keyboard: pair.master.take_writer().unwrap(), master: pair.master, child, received }
    }

    /// Returns once the notebook is on the screen.
    pub fn notebook(command: CommandBuilder) -> Self {
        let mut pty = Self::spawn(command);
        pty.wait_for("F1 help");
        pty
    }

    pub fn send(&mut self, keys: &str) -> &mut Self {
        self.send_bytes(keys.as_bytes())
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) -> &mut Self {
        self.keyboard.write_all(bytes).unwrap();
        self
    }

    pub fn resize(&mut self, cols: u16, rows: u16) -> &mut Self {
        self.received.lock().unwrap().emulator.set_size(rows, cols);
        self.master.resize(PtySize { rows, cols, ..PtySize::default() }).unwrap();
        self
    }

    pub fn process_id(&self) -> u32 {
        self.child.process_id().unwrap()
    }

    pub fn signal(&mut self, name: &str) -> &mut Self {
        let kill = format!("kill -s {name} {}", self.process_id());
        assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        self
    }

    pub fn screen(&self) -> vt100::Screen {
        self.received.lock().unwrap().emulator.screen().clone()
    }

    pub fn text(&self) -> String {
        let screen = self.screen();
        screen.rows(0, screen.size().1).map(|row| row + "\n").collect()
    }

    /// All that the program wrote.
    pub fn raw(&self) -> String {
        String::from_utf8_lossy(&self.bytes()).into_owned()
    }

    pub fn bytes(&self) -> Vec<u8> {
        self.received.lock().unwrap().bytes.clone()
    }

    #[track_caller]
    pub fn wait_until(&mut self, mut condition: impl FnMut(&mut Self) -> bool) -> &mut Self {
        assert!(eventually(|| condition(self)), "gave up waiting:\n{}", self.text());
        self
    }

    #[track_caller]
    pub fn wait_for(&mut self, text: &str) -> &mut Self {
        self.wait_until(|pty| pty.text().contains(text))
    }

    #[track_caller]
    pub fn wait_for_exit(&mut self) -> ExitStatus {
        self.wait_until(|pty| pty.child.try_wait().unwrap().is_some()).child.wait().unwrap()
    }

    /// Waits until a shell could use the terminal again.
    #[track_caller]
    pub fn wait_until_restored(&mut self) -> &mut Self {
        self.wait_until(|pty| {
            let (screen, flags) =
                (pty.screen(), format!("{:?}", pty.master.get_termios().unwrap().local_flags));
            let is_plain =
                !screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste();
            is_plain
                && screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None
                && flags.contains("ICANON")
        })
    }
}

impl Drop for Pty {
    fn drop(&mut self) {
        if matches!(self.child.try_wait(), Ok(None)) {
            let _ = self.child.kill();
            let _ = self.child.wait();
        }
    }
}
