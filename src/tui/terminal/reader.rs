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

    pub struct Reader(Decoder);

    impl Reader {
        pub(in crate::tui::terminal) fn new(charset: Charset) -> Self {
            Self(Decoder::new(charset))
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

    use crossterm::event;

    use crate::tui::terminal::Report;
    use crate::tui::terminal::charset::Charset;

    /// At most this many waiting events are handled before a frame is drawn.
    const BATCH: usize = 512;

    pub struct Reader;

    impl Reader {
        pub(in crate::tui::terminal) fn new(_: Charset) -> Self {
            Self
        }

        pub fn read(&mut self) -> io::Result<Option<Vec<Report>>> {
            let mut reports = vec![Report::Event(event::read()?)];
            while reports.len() < BATCH && event::poll(Duration::ZERO)? {
                reports.push(Report::Event(event::read()?));
            }
            Ok(Some(reports))
        }
    }
}
