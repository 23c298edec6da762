//! Finds the markers that a merge leaves in a file. Such a file holds two programs at once, so it is
//! not read as a notebook until a side has been chosen for each conflict.

use std::ops::Range;

use bcnb_engine::unstable::analysis::strings_and_comments;

/// The usual length of a marker. Git can be told to write longer ones.
const MARKER_LENGTH: usize = 7;

/// What to keep of a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keep {
    First,
    Second,
    Both,
}

/// The first conflict in a file. The ranges are of the file's bytes.
#[derive(Clone, Debug)]
pub struct Conflict {
    /// The line of its first marker, from 1.
    pub line: usize,
    pub(in crate::notebook) whole: Range<usize>,
    /// `None` for a marker that is left over from a conflict that was partly mended.
    pub(in crate::notebook) sides: Option<[Range<usize>; 2]>,
}

/// A line that looks like a marker.
struct Marker {
    sign: u8,
    line: usize,
    span: Range<usize>,
}

impl Conflict {
    pub(in crate::notebook) fn find(bytes: &[u8]) -> Option<Self> {
        let markers = markers(bytes);
        let mut quoted = strings_and_comments(bytes).peekable();
        let mut rest = &markers[..];
        while let [marker, after @ ..] = rest {
            while quoted.next_if(|span| span.end <= marker.span.start).is_some() {}
            let around = quoted.peek().filter(|span| span.start < marker.span.start);
            // A program may print markers, and a comment may be underlined with `=======`.
            match (Self::opened_by(marker, after), around) {
                (Some(conflict), Some(span))
                    if bytes[span.start] == b'"' && conflict.whole.end <= span.end => {}
                (Some(conflict), _) => return Some(conflict),
                (None, Some(_)) => {}
                (None, None) => {
                    return Some(Self {
                        line: marker.line,
                        whole: marker.span.clone(),
                        sides: None,
                    });
                }
            }
            rest = after;
        }
        None
    }

    /// The conflict that `open` starts, if all of its markers follow.
    fn opened_by(open: &Marker, after: &[Marker]) -> Option<Self> {
        let close = after.iter().position(|marker| matches!(marker.sign, b'<' | b'>'))?;
        let (inner, close) = (&after[..close], &after[close]);
        let middle = inner.iter().rfind(|marker| marker.sign == b'=')?;
        // In the diff3 style, the text that both sides started from follows `|||||||`.
        let base = inner.iter().find(|base| base.sign == b'|' && base.line < middle.line);
        let first = open.span.end..base.unwrap_or(middle).span.start;
        (open.sign == b'<' && close.sign == b'>').then_some(Self {
            line: open.line,
            whole: open.span.start..close.span.end,
            sides: Some([first, middle.span.end..close.span.start]),
        })
    }

    /// The file with what is kept in place of the conflict.
    pub(in crate::notebook) fn resolved(&self, bytes: &[u8], keep: Keep) -> Vec<u8> {
        let [first, second] = self.sides.clone().unwrap_or_default();
        let first = if keep == Keep::Second { &[] } else { &bytes[first] };
        let second = if keep == Keep::First { &[] } else { &bytes[second] };
        [&bytes[..self.whole.start], first, second, &bytes[self.whole.end..]].concat()
    }
}

fn markers(bytes: &[u8]) -> Vec<Marker> {
    let mut end = 0;
    let lines = (1..).zip(bytes.split_inclusive(|&byte| byte == b'\n'));
    let marker = |(line, text): (usize, &[u8])| {
        end += text.len();
        let sign = *text.first().filter(|sign| b"<|=>".contains(sign))?;
        let length = text.iter().take_while(|&&byte| byte == sign).count();
        let label = text[length..].trim_ascii_end();
        (length >= MARKER_LENGTH && (label.is_empty() || sign != b'=' && label[0] == b' '))
            .then(|| Marker { sign, line, span: end - text.len()..end })
    };
    lines.filter_map(marker).collect()
}
