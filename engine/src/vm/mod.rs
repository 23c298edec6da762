//! The virtual machine: its state, and the running of bytecode on it.

mod array;
mod call;
mod changes;
mod fast;
mod fault;
mod frozen;
mod functions;
mod instant;
mod meter;
mod mismatch;
mod names;
mod operators;
mod paged;
mod printer;
mod random;
mod read;
mod run;
mod scope;
mod settings;
mod sharable;
mod slot;
mod storage;
mod watch;

pub(crate) use array::Array;
pub(crate) use fault::{Fallible, not_a_number};
pub(crate) use frozen::Frozen;
pub(crate) use functions::{Binding, Function, Functions, Meaning};
pub(crate) use meter::Meter;
pub(crate) use printer::unescape;
pub(crate) use random::Generator;
pub(crate) use run::{Ending, Run};
pub(crate) use slot::Slot;
pub(crate) use storage::Storage;

use crate::diagnostic::Message;
use crate::dialect::Rules;
use crate::number::Arithmetic;
use crate::{Limits, Number, Options};
use random::CLibraryRandom;
use settings::Settings;
use storage::Instance;

/// What a session has besides variables, arrays and functions. A snapshot copies it whole.
#[derive(Clone)]
pub(crate) struct State {
    pub rules: Rules,
    pub exact: bool,
    pub watches: bool,
    guard_digits: u32,
    pub settings: Settings,
    /// Follows `settings.scale`.
    pub arithmetic: Arithmetic,
    scale_was_set: bool,
    pub last: Number,
    history: i32,
    pub generator: Generator,
    pub c_random: CLibraryRandom,
    /// The characters printed since the last newline.
    column: usize,
    /// The fingerprint of the branches taken.
    pub path: u64,
}

pub(crate) struct Machine {
    pub state: State,
    pub storage: Storage,
    pub meter: Meter,
    /// What the calls under way have displaced from registers, and from the names of arrays.
    saved: scope::SavedValues,
    saved_arrays: Vec<Instance>,
    /// With global stacks: each caller's settings, and its generator if the callee has reseeded.
    saved_settings: Vec<(Settings, Option<Generator>)>,
    /// Raised by the instruction being run, and still to be given its place.
    warnings: Vec<Message>,
    watcher: watch::Watcher,
    unread: read::Unread,
    /// `None` until there is a snapshot to compare with.
    changes: Option<changes::Changes>,
    /// Reused for the text of numbers.
    scratch: Vec<u8>,
}

impl State {
    pub fn new(options: &Options) -> Self {
        let rules = Rules::new(options);
        let mut state = Self {
            rules,
            exact: options.exact,
            watches: options.watch,
            guard_digits: 0,
            settings: Settings::initial(options, &rules.ranges),
            arithmetic: Arithmetic {
                scale: 0,
                digit_limit: options.limits.effective_digits(),
                quirks: rules.arithmetic,
            },
            scale_was_set: options.math_library || options.scale.is_some(),
            last: Number::ZERO,
            history: -1,
            generator: options
                .seed
                .as_ref()
                .map_or_else(Generator::from_system, Generator::from_seed),
            c_random: CLibraryRandom::default(),
            column: 0,
            path: 0,
        };
        state.follow_scale();
        state
    }

    /// Adds to the fingerprint of the path.
    #[inline(always)]
    pub fn trace(&mut self, point: u64) {
        self.path =
            (self.path.rotate_left(23) ^ point).wrapping_mul(0x9E37_79B9_7F4A_7C15).wrapping_add(1);
    }
}

impl Machine {
    pub fn new(state: State, storage: Storage, limits: Limits) -> Self {
        let mut machine = Self {
            state,
            storage,
            meter: Meter::new(limits),
            saved: scope::SavedValues::default(),
            saved_arrays: Vec::new(),
            saved_settings: Vec::new(),
            warnings: Vec::new(),
            watcher: watch::Watcher::default(),
            unread: read::Unread::default(),
            changes: None,
            scratch: Vec::new(),
        };
        machine.set_limits(limits);
        machine
    }

    pub fn set_limits(&mut self, limits: Limits) {
        self.meter.limits = limits;
        self.meter.reset_allowance();
        self.state.arithmetic.digit_limit = limits.effective_digits();
    }

    pub fn begin_run(&mut self) {
        self.meter.steps_left = self.meter.limits.steps;
    }

    /// Reports the hints that had to wait, and lets go of what only the run needed.
    pub fn end_run(&mut self, host: &mut dyn crate::Host) {
        self.report_unset_variables(host);
        self.watcher = watch::Watcher::default();
        self.unread = read::Unread::default();
        self.scratch = Vec::new();
        self.storage.clear_temporaries();
    }
}
