//! All that the text above a cell decides about how the cell is read.

use std::sync::Arc;

use malachite_q::Rational;
use rpds::{HashTrieMapSync, ListSync};

use super::calendar::Date;
use super::kind::Kind;
use crate::analysis::Name;
use crate::dialect::Rules;
use crate::options::Options;
use crate::runtime::Settings;
use crate::syntax::Precedence;

/// What the comma in `1,250` is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comma {
    /// It is 1250.
    Thousands,
    /// It is 1.25.
    Decimal,
}

/// The names that earlier text set, their kinds, and the amounts that a total would add. It is
/// worked out from text alone, and copies share their contents.
#[derive(Clone, Debug)]
pub struct Scope {
    pub(super) rules: Arc<Rules>,
    pub(super) names: Names,
    /// Since the last total or note, the latest first.
    pub(super) amounts: ListSync<Amount>,
    /// `None` if it is not known.
    pub(super) input_base: Option<u8>,
    pub(super) output_base: Option<u32>,
    pub(super) is_scale_automatic: bool,
    pub(super) follows_result: bool,
    pub(super) comma: Option<Comma>,
    pub(super) marks_seen: MarksSeen,
    pub(super) today: fn() -> Option<Date>,
}

/// `last` and the other settings are among them, as variables.
pub(super) type Names = HashTrieMapSync<Name, Arc<Binding>>;

/// The separators of the numerals so far that had only one reading.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct MarksSeen {
    pub thousands_comma: bool,
    pub decimal_comma: bool,
    pub decimal_point: bool,
}

/// What a name holds from one assignment to the next.
#[derive(Clone, Debug, Default)]
pub(super) struct Binding {
    /// For a function, that of its result.
    pub kind: Kind,
    pub origin: Origin,
    /// As it was spelt, if that has capitals.
    pub capitalised: Option<Box<str>>,
    pub constant: Option<Rational>,
    /// How to work its value out again, if that can be done.
    pub formula: Option<Arc<Formula>>,
    pub function: Option<Arc<Function>>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Origin {
    #[default]
    Assignment,
    Label,
    Total,
    Solution,
}

/// An expression in bc that has no side effects.
#[derive(Debug)]
pub(super) struct Formula {
    pub bc: String,
    pub reads: Vec<Read>,
    /// The length of its text and of all the formulas behind it.
    pub size: usize,
}

/// A name that an expression depends on, and what it held then.
#[derive(Clone, Debug)]
pub(super) struct Read {
    pub name: Name,
    pub binding: Option<Arc<Binding>>,
    pub manner: Manner,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Manner {
    /// Its name is in the expression.
    Named,
    /// As `Named`, where it is added or subtracted, which would mean another thing of a percentage.
    Added,
    /// A function that the expression calls reads it, or it is a setting.
    Hidden,
    /// It was not set, and so was taken for the constant or the function of that name.
    AsBuiltIn,
}

/// A printed value that a total would add.
#[derive(Clone, Debug)]
pub(super) struct Amount {
    /// `None` if it cannot be worked out again.
    pub formula: Option<Arc<Formula>>,
    pub precedence: Precedence,
    pub kind: Kind,
    /// Its text, for a message.
    pub quoted: String,
}

/// What a call of one of the person's functions does.
#[derive(Debug)]
pub(super) struct Function {
    pub is_void: bool,
    /// The names other than its locals, as they were when it was defined.
    pub reads: Vec<Read>,
    pub writes: Vec<(Name, Kind)>,
    /// Whether it prints, reads input or draws random numbers.
    pub has_effects: bool,
}

impl Scope {
    /// The scope of the first text in a session with these options.
    pub fn new(options: &Options) -> Self {
        let rules = options.rules();
        Self::of_settings(rules, Settings::initial(options, &rules.ranges))
    }

    pub(crate) fn of_settings(rules: Rules, settings: Settings) -> Self {
        Self {
            rules: Arc::new(rules),
            names: Names::default(),
            amounts: ListSync::default(),
            input_base: Some(settings.input_base),
            output_base: Some(settings.output_base),
            is_scale_automatic: false,
            follows_result: false,
            comma: None,
            marks_seen: MarksSeen::default(),
            today: || None,
        }
    }

    /// With the person's answer to what `1,250` means.
    pub fn with_comma(self, comma: Option<Comma>) -> Self {
        Self { comma, ..self }
    }

    /// Where the person chose no `scale`, nothing may depend on it. That ends when they assign one.
    pub fn with_automatic_scale(self, is_scale_automatic: bool) -> Self {
        Self { is_scale_automatic, ..self }
    }

    /// Whether the person has chosen no `scale` so far.
    pub fn has_automatic_scale(&self) -> bool {
        self.is_scale_automatic
    }

    /// With a way to find the date that `today` stands for.
    pub fn with_today(self, today: fn() -> Option<Date>) -> Self {
        Self { today, ..self }
    }

    /// Below a note, a total starts afresh.
    pub fn after_note(&self) -> Self {
        Self { amounts: ListSync::default(), ..self.clone() }
    }

    /// The kind of a variable, or of `last`.
    pub fn kind_of(&self, variable: &str) -> Kind {
        self.names.get(&Name::variable(variable)).map(|it| it.kind.clone()).unwrap_or_default()
    }
}
