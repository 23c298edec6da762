//! A notebook as its file holds it: settings and cells, with nothing running.

use std::hash::{BuildHasher, RandomState};
use std::sync::Arc;

use bcnb_engine::{Dialect, Number, Options};

use super::format::{self, Form, FormatError, Unencodable};
use super::{Cell, CellId};

/// What a replay needs besides the cells.
#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    pub math_library: bool,
    pub exact: bool,
    pub dialect: Dialect,
    pub seed: Option<Number>,
}

impl Settings {
    pub(super) fn from_flags(flags: &Options) -> Self {
        Self {
            math_library: flags.math_library,
            exact: flags.exact,
            dialect: flags.dialect,
            seed: flags.seed.clone(),
        }
    }

    pub(super) fn applied_to(&self, mut options: Options) -> Options {
        options.math_library = self.math_library;
        options.exact = self.exact;
        options.dialect = self.dialect;
        options.seed = self.seed.clone();
        options
    }
}

#[derive(Clone, Debug)]
pub struct Document {
    pub settings: Settings,
    pub cells: Vec<Cell>,
    pub(super) form: Form,
    pub(super) original: Option<Arc<Original>>,
}

/// The file that a document was read from, to be written back as it was if nothing is edited.
#[derive(Debug)]
pub(super) struct Original {
    pub bytes: Vec<u8>,
    pub settings: Settings,
    pub cells: Vec<Cell>,
    /// The line of the file, from 1, at which each cell's text starts.
    pub first_lines: Vec<usize>,
}

impl Document {
    /// No cells, the math library on, and the rest as the flags say.
    pub fn new(flags: &Options) -> Self {
        Self {
            settings: Settings { math_library: true, ..Settings::from_flags(flags) },
            cells: Vec::new(),
            form: Form::default(),
            original: None,
        }
    }

    /// The flags give the settings of a file that has no header.
    pub fn parse(bytes: &[u8], flags: &Options) -> Result<Self, FormatError> {
        format::read(bytes, flags)
    }

    /// The file: the very bytes that were parsed if nothing was edited since, else format version 1.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Unencodable> {
        match self.unedited_bytes() {
            Some(bytes) => Ok(bytes.to_vec()),
            None => self.form.encode(&format::write(self)),
        }
    }

    pub(super) fn unedited_bytes(&self) -> Option<&[u8]> {
        let original = self.original.as_ref()?;
        self.has_content(&original.settings, &original.cells).then_some(&original.bytes[..])
    }

    /// Whether a person wrote the same here. Results play no part.
    pub(super) fn has_content(&self, settings: &Settings, cells: &[Cell]) -> bool {
        let (ours, theirs) = (written(&self.cells), written(cells));
        self.stated_settings(&self.settings) == self.stated_settings(settings)
            && ours.len() == theirs.len()
            && ours.iter().zip(theirs).all(|(ours, theirs)| ours.has_same_content(theirs))
    }

    /// The settings, less a seed that nobody chose.
    fn stated_settings(&self, settings: &Settings) -> Settings {
        let seed = settings.seed.clone().filter(|seed| Some(seed) != self.form.spare_seed.as_ref());
        Settings { seed, ..settings.clone() }
    }

    /// Fixes the seed, so that every run of a cell draws the same numbers.
    pub(super) fn ensure_seed(&mut self) {
        if self.settings.seed.is_none() {
            let fresh = || Number::from(i64::from(RandomState::new().hash_one(()) as u32));
            self.settings.seed = Some(self.form.spare_seed.get_or_insert_with(fresh).clone());
        }
    }

    /// The engine's options. Flags that a header cannot hold count only in a file that has none,
    /// so that a notebook gives the same results to whoever opens it.
    pub(super) fn options(&self, flags: &Options) -> Options {
        let mut options = if self.form.lacks_header { flags.clone() } else { Options::default() };
        options.line_length = None;
        options.limits = flags.limits;
        self.settings.applied_to(options)
    }

    /// Whether the flags ask for something that a header cannot hold.
    pub(super) fn ignores_some(&self, flags: &Options) -> bool {
        self.options(flags) != self.settings.applied_to(flags.clone())
    }

    /// Each cell that was read from a file, with the line at which its text starts.
    pub(super) fn first_lines(&self) -> impl Iterator<Item = (CellId, usize)> {
        self.original.iter().flat_map(|original| {
            original.cells.iter().map(|cell| cell.id).zip(original.first_lines.iter().copied())
        })
    }
}

/// The cells up to the last in which something was written: the screen keeps an empty one below.
pub(super) fn written(cells: &[Cell]) -> &[Cell] {
    let end = cells.iter().rposition(|cell| !cell.is_untouched()).map_or(0, |last| last + 1);
    &cells[..end]
}

/// The guided tour.
pub fn tour() -> Document {
    Document::parse(include_bytes!("../../assets/tour.bc"), &Options::default())
        .expect("the tour is a valid notebook")
}
