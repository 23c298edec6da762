//! A notebook as its file holds it: settings and cells, with nothing running.

mod cell;
mod definition;
mod file_style;
mod number_format;
mod plot;
mod stored_diagnostic;
mod stored_results;
mod translating;

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, RandomState};
use std::sync::Arc;

use bcnb_engine::unstable::Comma;
use bcnb_engine::{Dialect, Number, Options};

pub use cell::{Cell, CellId, CellKind, Pin, Translated};
pub use definition::{Definition, Origin};
pub(super) use file_style::{Encoding, FileStyle, LineEnd};
pub use number_format::NumberFormat;
pub use plot::{InvalidPlot, Plot};
pub(super) use stored_diagnostic::describe;
pub(super) use stored_results::OutputSummary;
pub use stored_results::StoredResults;

/// The scales that a notebook chooses among.
pub(super) const SCALES: [u32; 7] = [20, 40, 80, 160, 320, 640, 1000];

/// The settings that the cells run with. The file's header holds all of them except the
/// definitions.
#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    pub math_library: bool,
    pub exact: bool,
    pub dialect: Dialect,
    pub seed: Option<Number>,
    pub format: NumberFormat,
    /// The answer to what `1,250` means, once that has been asked.
    pub comma: Option<Comma>,
    /// Whether the notebook chooses `scale`, until a cell sets it.
    pub automatic_scale: bool,
    /// The definitions that replace the file's, once the user has accepted the libraries' new text.
    pub taken_definitions: Option<Arc<[Definition]>>,
}

impl Settings {
    pub(super) fn from_flags(flags: &Options) -> Self {
        Self {
            math_library: flags.math_library,
            exact: flags.exact,
            dialect: flags.dialect,
            seed: flags.seed.clone(),
            format: NumberFormat::default(),
            comma: None,
            automatic_scale: false,
            taken_definitions: None,
        }
    }

    /// Whether cells give the same results under both.
    pub(super) fn runs_like(&self, other: &Self) -> bool {
        *self == Self { format: self.format, ..other.clone() } && self.digits() == other.digits()
    }

    /// The significant digits that the true values are needed to, however few places bc has.
    pub(super) fn digits(&self) -> Option<u32> {
        self.format.count().filter(|_| self.automatic_scale)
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
    /// What the file's definitions cell holds. That cell is not among `cells`.
    pub definitions: Vec<Definition>,
    pub cells: Vec<Cell>,
    /// The scale that was chosen, if that is automatic. The definitions cell ends by setting it.
    pub(super) scale: u32,
    pub(super) style: FileStyle,
    pub(super) original: Option<Arc<Original>>,
}

/// The file that a document was read from, to be written back as it was if nothing is edited.
#[derive(Debug)]
pub(super) struct Original {
    pub bytes: Vec<u8>,
    pub settings: Settings,
    pub cells: Vec<Cell>,
    /// The line of the file, from 1, at which the bc of each cell and definition starts.
    pub first_lines: HashMap<CellId, usize>,
    /// The cells in which some line is quoted.
    pub quoted: HashSet<CellId>,
}

impl Original {
    /// Adopts the ids of `cells`, which must be the same cells in the same order.
    pub fn take_ids_of(&mut self, cells: &[Cell]) {
        for (own, cell) in self.cells.iter_mut().zip(cells) {
            let old = std::mem::replace(&mut own.id, cell.id);
            if let Some(line) = self.first_lines.remove(&old) {
                self.first_lines.insert(cell.id, line);
            }
            if self.quoted.remove(&old) {
                self.quoted.insert(cell.id);
            }
        }
    }
}

impl Document {
    /// An empty document. The math library is on, the scale is automatic, and the flags give the other settings.
    pub fn new(flags: &Options) -> Self {
        Self {
            settings: Settings {
                math_library: true,
                automatic_scale: true,
                ..Settings::from_flags(flags)
            },
            definitions: Vec::new(),
            cells: Vec::new(),
            scale: SCALES[0],
            style: FileStyle::default(),
            original: None,
        }
    }

    /// The definitions, with the assignment of a scale that was chosen.
    pub(super) fn all_definitions(&self) -> Vec<Definition> {
        let scale = || Definition::new(Origin::Notebook, &format!("scale = {}", self.scale));
        self.definitions.iter().cloned().chain(self.settings.automatic_scale.then(scale)).collect()
    }

    /// The file that the document was read from, if nothing was edited since.
    pub(super) fn unedited_bytes(&self) -> Option<&[u8]> {
        let original = self.original.as_ref()?;
        self.has_content(&original.settings, &original.cells).then_some(&original.bytes[..])
    }

    /// Whether the document has these settings and cells, ignoring ids and stored results.
    pub(super) fn has_content(&self, settings: &Settings, cells: &[Cell]) -> bool {
        let (ours, theirs) = (without_empty_tail(&self.cells), without_empty_tail(cells));
        self.stated_settings(&self.settings) == self.stated_settings(settings)
            && ours.len() == theirs.len()
            && ours.iter().zip(theirs).all(|(ours, theirs)| ours.has_same_content(theirs))
    }

    /// The settings, without the seed if bcnb generated it.
    fn stated_settings(&self, settings: &Settings) -> Settings {
        let seed =
            settings.seed.clone().filter(|seed| Some(seed) != self.style.generated_seed.as_ref());
        Settings { seed, ..settings.clone() }
    }

    /// Fixes the seed, so that every run of a cell draws the same numbers.
    pub(super) fn ensure_seed(&mut self) {
        if self.settings.seed.is_none() {
            let fresh = || Number::from(i64::from(RandomState::new().hash_one(()) as u32));
            self.settings.seed = Some(self.style.generated_seed.get_or_insert_with(fresh).clone());
        }
    }

    /// The engine's options. Flags that a header cannot hold apply only to a file without a header,
    /// so that a notebook gives the same results to everyone who opens it.
    pub(super) fn options(&self, flags: &Options) -> Options {
        let mut options = if self.style.lacks_header { flags.clone() } else { Options::default() };
        options.line_length = None;
        options.limits = flags.limits;
        self.settings.applied_to(options)
    }

    /// Whether the flags ask for something that a header cannot hold.
    pub(super) fn ignores_some_flags(&self, flags: &Options) -> bool {
        self.options(flags) != self.settings.applied_to(flags.clone())
    }

    /// The line of the file at which the text of a cell or a definition starts, if it was read from one.
    pub(super) fn first_line(&self, id: CellId) -> Option<usize> {
        self.original.as_ref()?.first_lines.get(&id).copied()
    }
}

/// The cells without the empty ones at the end, such as the one that the screen keeps there.
pub(super) fn without_empty_tail(cells: &[Cell]) -> &[Cell] {
    let end = cells.iter().rposition(|cell| !cell.is_untouched()).map_or(0, |last| last + 1);
    &cells[..end]
}

/// The cells that have something to run or to plot.
pub(super) fn runnable(cells: &[Cell]) -> impl Iterator<Item = &Cell> {
    cells.iter().filter(|cell| cell.is_runnable())
}
