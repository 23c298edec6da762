//! Waits for the terminal's next reports.
//!
//! On Unix the bytes are read here. Both of crossterm's readers spin after a hang-up, and its parser
//! knows only UTF-8, and drops xterm's extended keys and a key's place on the keyboard.

#[cfg(unix)]
pub use unix::Reader;
#[cfg(not(unix))]
pub use windows::Reader;

#[cfg(unix)]
mod unix {
    use std::io;
    use std::os::fd::AsFd;

    use nix::errno::Errno;
    use nix::poll::{PollFd, PollFlags, PollTimeout, poll};

    use crate::tui::terminal::Report;
    use crate::tui::terminal::charset::Charset;
    use crate::tui::terminal::decoder::Decoder;
    use crate::tui::terminal::quirks::Quirks;

    pub struct Reader(Decoder);

    impl Reader {
        pub(in crate::tui::terminal) fn new(charset: Charset, quirks: Quirks) -> Self {
            Self(Decoder::new(charset, quirks))
        }

        /// All that has arrived, or `None` if the terminal has hung up.
        pub fn read(&mut self) -> io::Result<Option<Vec<Report>>> {
            let mut bytes = [0; 4096];
            loop {
                let reports = match read_within(self.0.patience().into(), &mut bytes) {
                    Ok(None) => self.0.stop_waiting(),
                    Ok(Some(0)) | Err(Errno::EIO | Errno::ENXIO) => return Ok(None),
                    Ok(Some(length)) => self.0.feed(&bytes[..length]),
                    Err(Errno::EINTR | Errno::EAGAIN) => continue,
                    Err(error) => return Err(error.into()),
                };
                if !reports.is_empty() {
                    return Ok(Some(reports));
                }
            }
        }
    }

    /// `None` if nothing came in time.
    fn read_within(timeout: PollTimeout, bytes: &mut [u8]) -> nix::Result<Option<usize>> {
        let input = io::stdin();
        match poll(&mut [PollFd::new(input.as_fd(), PollFlags::POLLIN)], timeout)? {
            0 => Ok(None),
            _ => nix::unistd::read(&input, bytes).map(Some),
        }
    }
}

#[cfg(not(unix))]
mod windows {
    use std::io;
    use std::time::Duration;

    use crossterm::event::{self, Event};

    use crate::tui::terminal::charset::Charset;
    use crate::tui::terminal::quirks::Quirks;
    use crate::tui::terminal::{Report, burst};

    /// The keys of a paste come closer together than this.
    const PASTE_GAP: Duration = Duration::from_millis(5);

    pub struct Reader;

    impl Reader {
        pub(in crate::tui::terminal) fn new(_: Charset, _: Quirks) -> Self {
            Self
        }

        pub fn read(&mut self) -> io::Result<Option<Vec<Report>>> {
            let mut events = vec![event::read()?];
            let gap = |last: Option<&Event>| match last {
                Some(Event::Key(_)) => PASTE_GAP,
                _ => Duration::ZERO,
            };
            while event::poll(gap(events.last()))? {
                events.push(event::read()?);
            }
            Ok(Some(burst::as_pasted(events).into_iter().map(Report::Event).collect()))
        }
    }
}
