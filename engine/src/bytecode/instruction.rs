//! The instructions of the virtual machine.
//!
//! It is a register machine with one flat file of registers. A variable has one register for life:
//! a call saves its old value and puts it back, which is bc's dynamic scope. Constants and
//! temporaries have registers too, so every operand is a plain index.

use crate::dialect::Setting;
use crate::syntax::{Operator, Relation, Span, UnaryOperator};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Default)]
pub(crate) struct Register(pub u32);

impl Register {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(1);
    /// Holds a function's result while its locals are unbound, and an element while it is updated.
    pub const RESULT: Self = Self(2);
    /// How many registers have such a fixed use.
    pub const FIXED: usize = 3;

    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The name of an array. Which array it stands for depends on the active calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ArraySlot(pub u32);

/// The name of a function. What it stands for depends on the last definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FunctionSlot(pub u32);

/// The index of an instruction.
pub(crate) type Address = u32;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Operands {
    pub target: Register,
    pub left: Register,
    pub right: Register,
}

/// The common operators have instructions of their own, to save a second dispatch.
#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub(crate) enum Instruction {
    /// `target = source`
    Move { target: Register, source: Register },
    /// `target = left + right`
    Add(Operands),
    /// `target = left - right`
    Subtract(Operands),
    /// `target = left * right`
    Multiply(Operands),
    /// `target = left / right`
    Divide(Operands),
    /// `target = left % right`
    Remainder(Operands),
    /// `target = left operator right`
    Binary(Operator, Operands),
    /// `target = operator source`
    Unary { operator: UnaryOperator, target: Register, source: Register },
    /// `target = array[index]`
    LoadElement { target: Register, array: ArraySlot, index: Register },
    /// `array[index] = source`
    StoreElement { array: ArraySlot, index: Register, source: Register },
    /// `array[index] operator= operand`, which can change a long number where it is.
    UpdateElement { operator: Operator, array: ArraySlot, index: Register, operand: Register },
    /// Fails as `array[index]` would. The operand and the `UpdateElement` for that element follow.
    CheckSubscript { array: ArraySlot, index: Register },
    /// `target = setting`
    LoadSetting { target: Register, setting: Setting },
    /// `setting = source`
    StoreSetting { setting: Setting, source: Register },
    /// `++` or `--`, which GNU bc bounds more tightly than an assignment.
    StepSetting { setting: Setting, operator: Operator },
    /// Always jumps.
    Jump { to: Address },
    /// Jumps if `left relation right`.
    JumpIf { relation: Relation, left: Register, right: Register, to: Address },
    /// Jumps if `(source != 0) == truth`.
    JumpOn { truth: bool, source: Register, to: Address },
    /// Makes the call that `Code::calls` has at this index.
    Call { site: u32 },
    /// `return source`
    Return { source: Register },
    /// `target = read()`, while the first `live` temporaries are in use.
    Read { target: Register, live: u32 },
    /// Prints `source`. A number becomes `last`.
    Print { source: Register, style: PrintStyle },
    /// Reports a hint if `pitfall` applies to these values.
    Watch { pitfall: Pitfall, left: Register, right: Register },
    /// Adds this point to the fingerprint of the path taken.
    Trace,
    /// `halt`
    Halt,
    /// The end of an execution block.
    End,
}

impl Instruction {
    pub fn binary(operator: Operator, operands: Operands) -> Self {
        match operator {
            Operator::Add => Self::Add(operands),
            Operator::Subtract => Self::Subtract(operands),
            Operator::Multiply => Self::Multiply(operands),
            Operator::Divide => Self::Divide(operands),
            Operator::Remainder => Self::Remainder(operands),
            _ => Self::Binary(operator, operands),
        }
    }

    /// The registers that it reads. Those of a call are in its [`CallSite`].
    pub fn sources(self) -> [Option<Register>; 2] {
        match self {
            Self::Add(operands)
            | Self::Subtract(operands)
            | Self::Multiply(operands)
            | Self::Divide(operands)
            | Self::Remainder(operands)
            | Self::Binary(_, operands) => [Some(operands.left), Some(operands.right)],
            Self::JumpIf { left, right, .. }
            | Self::StoreElement { index: left, source: right, .. }
            | Self::UpdateElement { index: left, operand: right, .. } => [Some(left), Some(right)],
            Self::Move { source, .. }
            | Self::Unary { source, .. }
            | Self::LoadElement { index: source, .. }
            | Self::StoreSetting { source, .. }
            | Self::JumpOn { source, .. }
            | Self::Return { source }
            | Self::Print { source, .. } => [Some(source), None],
            _ => [None; 2],
        }
    }

    /// The register that it writes. That of a call is in its [`CallSite`].
    pub fn target(self) -> Option<Register> {
        match self {
            Self::Add(operands)
            | Self::Subtract(operands)
            | Self::Multiply(operands)
            | Self::Divide(operands)
            | Self::Remainder(operands)
            | Self::Binary(_, operands) => Some(operands.target),
            Self::Move { target, .. }
            | Self::Unary { target, .. }
            | Self::LoadElement { target, .. }
            | Self::LoadSetting { target, .. }
            | Self::Read { target, .. } => Some(target),
            // A watch may truncate a value, but only the target of the instruction before it.
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PrintStyle {
    /// An expression by itself: the value and a newline.
    Result,
    /// An item of `print`: no newline, and escapes in a string are read.
    Item,
    /// A string as it is; a number with a newline.
    Literal,
    /// A string as it is; a number as bytes.
    Stream,
    /// Nothing, but `last` is set.
    Silent,
}

/// A case where bc's defined behaviour often surprises users.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Pitfall {
    /// `2.5E+3`. The only one that is watched on a pipe too, as a warning.
    CapitalExponent,
    WholeDivision,
    ScaledRemainder,
    BaseInInputBase(Setting),
    UnsetVariable,
    /// Holds the numeral's largest digit.
    LargeDigit(u8),
    NegatedPower,
    AssignedComparison,
    AssignmentInCondition,
    /// The end of a function that has no `return`. The span is its last expression, or else its name.
    NoReturn {
        has_last_expression: bool,
    },
    /// Not a hint. It marks the result of `x / 1`, bc's idiom for rounding, so that it gets no
    /// guard digits.
    DeliberateCut,
}

#[derive(Debug)]
pub(crate) struct CallSite {
    pub function: FunctionSlot,
    pub arguments: Vec<Argument>,
    /// The registers of the arguments that are not arrays. They are bound in turn, so none may be
    /// the register of an earlier parameter.
    pub values: Vec<Register>,
    pub usage: Usage,
    /// How many temporaries are in use. The call saves and restores them.
    pub live: u32,
    pub name: Span,
}

impl CallSite {
    pub fn new(
        function: FunctionSlot,
        name: Span,
        arguments: Vec<Argument>,
        usage: Usage,
        live: u32,
    ) -> Self {
        let value = |argument: &Argument| match *argument {
            Argument::Value(register) => Some(register),
            Argument::Array(_) => None,
        };
        let values = arguments.iter().filter_map(value).collect();
        Self { function, arguments, values, usage, live, name }
    }

    /// Whether its arguments are this many values, and no arrays.
    #[inline(always)]
    pub fn passes_values(&self, count: usize) -> bool {
        self.values.len() == count && self.arguments.len() == count
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Argument {
    Value(Register),
    Array(ArraySlot),
}

impl Argument {
    pub fn array(&self) -> Option<ArraySlot> {
        match self {
            Self::Array(slot) => Some(*slot),
            Self::Value(_) => None,
        }
    }
}

/// What to do with a call's result.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Usage {
    Store(Register),
    Print(PrintStyle),
    Discard,
}
