//! Splits the bytes from a terminal into characters, pastes and escape sequences.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};

use super::charset::Charset;
use super::quirks::Quirks;
use super::{Report, sequences};

const ESCAPE: u8 = 0x1b;
const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";
const LONGEST_SEQUENCE: usize = 64;

/// How long to wait for the rest of something that has begun, in milliseconds. Esc is also a key of
/// its own, so it waits less than a person would notice.
const PATIENCE: u16 = 200;
const PATIENCE_AFTER_ESCAPE: u16 = 20;

pub struct Decoder {
    charset: Charset,
    quirks: Quirks,
    /// Bytes that begin something, or all of a paste so far.
    pending: Vec<u8>,
    /// In a paste, how many of the pending bytes are known not to start its end.
    searched: Option<usize>,
}

/// Whether the rest of an unfinished sequence or character may still come.
#[derive(Clone, Copy, PartialEq, Eq)]
enum More {
    MayCome,
    WillNotCome,
}

impl Decoder {
    pub fn new(charset: Charset, quirks: Quirks) -> Self {
        Self { charset, quirks, pending: Vec::new(), searched: None }
    }

    pub fn feed(&mut self, bytes: &[u8]) -> Vec<Report> {
        // A terminal sends Alt+X in one piece, so a key that follows a waiting Esc is another key.
        let is_after_escape = self.searched.is_none() && self.pending == [ESCAPE];
        let mut reports = match bytes {
            [b'[' | b'O', ..] => Vec::new(),
            _ if is_after_escape => self.stop_waiting(),
            _ => Vec::new(),
        };
        self.pending.extend_from_slice(bytes);
        reports.extend(self.decode(More::MayCome));
        reports
    }

    /// After how many milliseconds without input to call [`stop_waiting`](Self::stop_waiting).
    pub fn patience(&self) -> Option<u16> {
        match (self.searched, self.pending.as_slice()) {
            (Some(_), _) | (_, []) => None,
            (_, [ESCAPE]) => Some(PATIENCE_AFTER_ESCAPE),
            _ => Some(PATIENCE),
        }
    }

    /// Takes the pending bytes as they are.
    pub fn stop_waiting(&mut self) -> Vec<Report> {
        self.decode(More::WillNotCome)
    }

    fn decode(&mut self, more: More) -> Vec<Report> {
        let (mut reports, mut start) = (Vec::new(), 0);
        loop {
            let rest = &self.pending[start..];
            if let Some(searched) = self.searched {
                let Some(found) = memchr::memmem::find(&rest[searched..], PASTE_END) else {
                    self.searched = Some(rest.len().saturating_sub(PASTE_END.len()));
                    break;
                };
                reports.push(Report::Event(Event::Paste(self.text(&rest[..searched + found]))));
                (start, self.searched) = (start + searched + found + PASTE_END.len(), None);
            } else if rest.starts_with(PASTE_START) {
                (start, self.searched) = (start + PASTE_START.len(), Some(0));
            } else if let Some((report, length)) = self.first(rest, more) {
                reports.extend(report);
                start += length;
            } else {
                break;
            }
        }
        self.pending.drain(..start);
        reports
    }

    /// What `bytes` start with, if it means anything, and its length. `None` if it is unfinished.
    fn first(&self, bytes: &[u8], more: More) -> Option<(Option<Report>, usize)> {
        let pressed = |key: KeyEvent, length| Some((Some(Report::Event(Event::Key(key))), length));
        let may_come = more == More::MayCome;
        match *bytes {
            [] => None,
            [ESCAPE] | [ESCAPE, b'[' | b'O'] if may_come => None,
            [ESCAPE, ESCAPE, b'[' | b'O', ..] if !bytes[1..].starts_with(PASTE_START) => {
                match self.first(&bytes[1..], more)? {
                    (Some(Report::Event(Event::Key(key))), length) if self.is_with_alt(key) => {
                        pressed(with_alt(key), length + 1)
                    }
                    _ => pressed(KeyCode::Esc.into(), 1),
                }
            }
            [ESCAPE] | [ESCAPE, ESCAPE, ..] => pressed(KeyCode::Esc.into(), 1),
            [ESCAPE, b'[', b'M', button, column, row, ..] => {
                Some((sequences::classic_mouse([button, column, row]), 6))
            }
            [ESCAPE, b'[', b'M', ..] | [ESCAPE, b'[', b'['] => {
                (!may_come).then_some((None, bytes.len()))
            }
            // The Linux console's first function keys.
            [ESCAPE, b'[', b'[', letter @ b'A'..=b'E', ..] => {
                pressed(KeyCode::F(letter - b'A' + 1).into(), 4)
            }
            [ESCAPE, b'[', _, ..] => {
                let (body, limit) = (&bytes[2..], LONGEST_SEQUENCE);
                let length =
                    body.iter().take(limit).take_while(|byte| matches!(byte, b'0'..=b'?')).count();
                match body.get(length) {
                    Some(&last @ b'!'..=b'~') => {
                        Some((sequences::control_sequence(&body[..length], last), length + 3))
                    }
                    None if may_come => None,
                    _ => Some((None, length + 2)),
                }
            }
            [ESCAPE, b'O', last, ..] if sequences::single_shift(last).is_some() => {
                pressed(sequences::single_shift(last)?, 3)
            }
            [ESCAPE, ..] => {
                let (key, length) = self.key(&bytes[1..], more)?;
                pressed(with_alt(key), length + 1)
            }
            _ => self.key(bytes, more).and_then(|(key, length)| pressed(key, length)),
        }
    }

    /// Whether an Esc that comes in one piece with this key's sequence stands for Alt.
    fn is_with_alt(&self, key: KeyEvent) -> bool {
        match key.code {
            KeyCode::Char(_) | KeyCode::Enter => false,
            // People do press these just after Esc, and a slow link can join the two.
            KeyCode::Up | KeyCode::Down => self.quirks.sends_alt_arrows_after_escape,
            _ => true,
        }
    }

    /// The key that is sent as a single character, and its length.
    fn key(&self, bytes: &[u8], more: More) -> Option<(KeyEvent, usize)> {
        let control = |byte: u8| KeyEvent::new(KeyCode::Char(byte.into()), KeyModifiers::CONTROL);
        let key = match *bytes.first()? {
            b'\r' => KeyCode::Enter.into(),
            b'\t' => KeyCode::Tab.into(),
            0x7f => KeyCode::Backspace.into(),
            0 => control(b' '),
            byte @ 0x01..=0x1a => control(byte - 0x01 + b'a'),
            byte @ 0x1c..=0x1f => control(byte - 0x1c + b'4'),
            _ => {
                let (character, length) = self.character(bytes, more)?;
                return Some((KeyCode::Char(character).into(), length));
            }
        };
        Some((key, 1))
    }

    /// A byte that is not text in the terminal's character set is taken as Latin-1.
    fn character(&self, bytes: &[u8], more: More) -> Option<(char, usize)> {
        let may_go_on = more == More::MayCome && bytes.len() < 4 && !bytes.iter().any(u8::is_ascii);
        let latin = bytes.first().filter(|_| !may_go_on).map(|&byte| (byte.into(), 1));
        self.charset.first_character(bytes).or(latin)
    }

    fn text(&self, mut bytes: &[u8]) -> String {
        if let Some(text) = self.charset.decode(bytes) {
            return text.into_owned();
        }
        let characters = std::iter::from_fn(|| {
            let (character, length) = self.character(bytes, More::WillNotCome)?;
            bytes = &bytes[length..];
            Some(character)
        });
        characters.collect()
    }
}

fn with_alt(key: KeyEvent) -> KeyEvent {
    KeyEvent::new(key.code, key.modifiers | KeyModifiers::ALT)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::tui::input::key::Key;

    fn decode(pieces: impl IntoIterator<Item = impl AsRef<[u8]>>) -> String {
        decode_from("xterm", pieces)
    }

    fn decode_from(terminal: &str, pieces: impl IntoIterator<Item = impl AsRef<[u8]>>) -> String {
        let quirks = Quirks::of_environment(|name| (name == "TERM").then(|| terminal.into()));
        let mut decoder = Decoder::new(Charset::Utf8, quirks);
        let mut reports: Vec<Report> =
            pieces.into_iter().flat_map(|piece| decoder.feed(piece.as_ref())).collect();
        reports.extend(decoder.stop_waiting());
        let shown = reports.into_iter().map(|report| match report {
            Report::Event(Event::Key(key)) | Report::Chord(key) => Key::from(key).to_string(),
            Report::Event(Event::Mouse(mouse)) => {
                format!("{:?}@{},{}", mouse.kind, mouse.column, mouse.row)
            }
            Report::Event(event) => format!("{event:?}"),
        });
        shown.collect::<Vec<String>>().join(" ")
    }

    #[test]
    fn each_terminals_reports_are_understood_whole_or_a_byte_at_a_time() {
        let cases: [(&[u8], &str); 19] = [
            (b"a\r\n\t\x7f\x03\0", "a Enter Ctrl+J Tab Backspace Ctrl+C Ctrl+Space"),
            ("é円".as_bytes(), "é 円"),
            (b"\xe9x\xe9\xe9\r\xe9", "é x é é Enter é"),
            (b"\x1b[A\x1bOA\x1b[1;5D\x1b[Z", "Up Up Ctrl+Left Shift+Tab"),
            (b"\x1bOP\x1b[[B\x1b[13~\x1b[1;2R\x1b[24~", "F1 F2 F3 Shift+F3 F12"),
            (b"\x1b[3;3~\x1b[7$\x1b[8^\x1b[c", "Alt+Delete Shift+Home Ctrl+End Shift+Right"),
            (b"\x1b[13;5u\x1b[27;5;13~\x1b[27;2;9~", "Ctrl+Enter Ctrl+Enter Shift+Tab"),
            (b"\x1b[27u\x1b[57414u\x1b[57400;129u\x1b[57441u", "Esc Enter 1"),
            (b"\x1b[1089;5u\x1b[1081::113;5u\x1b[968::99;69u", "Ctrl+C Ctrl+Q Ctrl+C"),
            (b"\x1b[44;4u\x1b[60:62;4u\x1b[1073:1041:44;4u", "Alt+< Alt+> Alt+<"),
            (b"\x1b[97::113;5u\x1b[233::50;3u", "Ctrl+A Alt+é"),
            (b"\x1b[<0;3;4M\x1b[<0;3;4m", "Down(Left)@2,3 Up(Left)@2,3"),
            (b"\x1b[M@\xff!\x1b[97;1;0M", "Drag(Left)@222,0 ScrollDown@0,0"),
            (b"\x1b[I\x1b[?62;4cx\x1b[1;\x03", "FocusGained x Ctrl+C"),
            (b"\x1b[200~\x1b[A\xe9\r\x1b[201~x", r#"Paste("\u{1b}[Aé\r") x"#),
            (b"\x1b\x1b\x1b[B\x1b", "Esc Esc Down Esc"),
            (b"\x1bOa\x1bOd\x1b[7@", "Ctrl+Up Ctrl+Left Ctrl+Shift+Home"),
            (b"\x1bOq\x1bOn\x1bOy\x1bOj\x1bOo\x1bOM", "1 . 9 * / Enter"),
            (b"\x1bOz\x1b[", "Alt+Shift+O z Alt+["),
        ];
        for (bytes, keys) in cases {
            assert_eq!(decode([bytes]), keys);
            assert_eq!(decode(bytes.chunks(1)), keys);
        }
    }

    #[test]
    fn escape_is_alt_only_when_it_comes_with_the_key() {
        assert_eq!(decode(["\x1bb\x1b\r\x1bц"]), "Alt+B Alt+Enter Alt+W");
        assert_eq!(decode(["\x1b", "b"]), "Esc b");
        assert_eq!(
            decode(["\x1b\x1b[D\x1b\x1b[3~\x1b\x1bOd"]),
            "Alt+Left Alt+Delete Ctrl+Alt+Left"
        );
        assert_eq!(decode(["\x1b", "\x1b[D"]), "Esc Left");
        assert_eq!(decode(["\x1b\x1b[A"]), "Esc Up");
        assert_eq!(decode_from("rxvt-unicode", ["\x1b\x1b[A"]), "Alt+Up");
        assert_eq!(
            decode(["\x1b\x1b[200~1\x1b[201~\x1b\x1b[I"]),
            r#"Esc Paste("1") Esc FocusGained"#
        );
    }

    proptest! {
        #[test]
        fn after_any_noise_the_next_key_is_read(
            noise in proptest::collection::vec(
                prop_oneof![any::<u8>(), proptest::sample::select(&b"\x1b\x1b[[O<;:0139Mu~"[..])],
                0..80,
            )
        ) {
            let mut decoder = Decoder::new(Charset::Utf8, Quirks::default());
            decoder.feed(&noise);
            decoder.feed(PASTE_END);
            decoder.stop_waiting();
            assert_eq!(decoder.feed(b"x"), [Report::Event(Event::Key(KeyCode::Char('x').into()))]);
        }
    }
}
