//! Everything that a running program has: values, variables, arrays, settings and limits.

mod array;
mod copy_on_write;
mod fault;
mod limits;
mod operators;
mod print;
mod random;
mod saved;
mod settings;
mod shadow;
mod slot;
mod snapshot;
mod storage;

pub(crate) use array::{Array, HIGHEST_INDEX};
pub(crate) use fault::{Cause, Fallible, Fault, not_a_number};
pub(crate) use limits::Meter;
pub(crate) use saved::{Displacement, SavedValues};
pub(crate) use settings::{HIGHEST_SCALE, Settings};
pub use shadow::Doubt;
pub(crate) use shadow::{Level, Reason, Shadow};
pub(crate) use slot::{Slot, seldom};
pub use snapshot::Footprint;
pub(crate) use snapshot::{Contents, Elements};
pub(crate) use storage::{Arrays, Element, Instance, Storage};

pub(crate) use crate::value::Registered;
pub use crate::value::Value;

use rpds::VectorSync;

use crate::bytecode::Register;
use crate::diagnostic::Message;
use crate::dialect::Rules;
use crate::number::{Arithmetic, Number};
use crate::options::{Limits, Options};
use random::{CLibraryRandom, Generator};

/// A session's state, apart from its variables, arrays and functions. A snapshot copies it whole.
#[derive(Clone)]
pub(crate) struct State {
    pub rules: Rules,
    pub exact: bool,
    pub watches: bool,
    pub is_traced: bool,
    /// The extra places that `Session::refine` asked for.
    guard_digits: u32,
    pub settings: Settings,
    /// Its scale is `settings.scale`, plus any guard digits.
    pub arithmetic: Arithmetic,
    pub scale_was_set: bool,
    pub last: Number,
    pub history: i32,
    pub generator: Generator,
    pub c_random: CLibraryRandom,
    /// The characters printed since the last newline.
    pub column: usize,
    /// The fingerprint of the branches taken.
    pub path: u64,
    pub registered: VectorSync<Registered>,
}

pub(crate) struct Machine {
    pub state: State,
    pub storage: Storage,
    pub meter: Meter,
    pub saved: SavedValues,
    /// The arrays that the active calls have shadowed with local arrays.
    pub saved_arrays: Vec<Instance>,
    /// With global stacks: each caller's settings, and its generator if the callee has reseeded.
    pub saved_settings: Vec<(Settings, Option<Generator>)>,
    /// The warnings of the current instruction, which have no location yet.
    pub warnings: Vec<Message>,
    /// `None` until there is a snapshot to compare with.
    pub changes: Option<snapshot::Changes>,
    /// Reused for the text of numbers.
    scratch: Vec<u8>,
}

impl State {
    pub fn new(options: &Options) -> Self {
        let (rules, digit_limit) = (options.rules(), options.limits.effective_digits());
        let mut state = Self {
            rules,
            exact: options.exact,
            watches: options.watch,
            is_traced: options.trace,
            guard_digits: 0,
            settings: Settings::initial(options, &rules.ranges),
            arithmetic: Arithmetic { scale: 0, digit_limit, quirks: rules.arithmetic },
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
            registered: VectorSync::new_sync(),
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
            saved: SavedValues::default(),
            saved_arrays: Vec::new(),
            saved_settings: Vec::new(),
            warnings: Vec::new(),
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

    /// Frees what only the run needed.
    pub fn end_run(&mut self) {
        self.scratch = Vec::new();
        self.storage.catch_up();
        let Storage { symbols, registers, .. } = &mut self.storage;
        symbols.temporaries.iter().for_each(|register| registers[register.index()] = Slot::Unset);
    }

    pub fn number(&self, register: Register) -> Fallible<&Number> {
        self.storage[register].number().ok_or_else(not_a_number)
    }
}
