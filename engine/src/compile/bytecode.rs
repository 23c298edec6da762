//! The instructions of the virtual machine.
//!
//! It is a register machine with one flat file of registers. A variable has one register for life:
//! a call saves its old value and puts it back, which is bc's dynamic scope. Constants and
//! temporaries have registers too, so every operand is a plain index.

use crate::syntax::Span;
use crate::syntax::tree::{Operator, Relation, Setting, Text, UnaryOperator};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Register(pub u32);

impl Register {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(1);
    /// Holds a function's result while its locals are unbound.
    pub const RESULT: Self = Self(2);
    /// How many registers have such a fixed use.
    pub const FIXED: usize = 3;

    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The name of an array. Which array it stands for depends on the calls under way.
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

#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub(crate) enum Instruction {
    Move {
        target: Register,
        source: Register,
    },
    // The common operators have instructions of their own, to save a second dispatch.
    Add(Operands),
    Subtract(Operands),
    Multiply(Operands),
    Divide(Operands),
    Remainder(Operands),
    Binary(Operator, Operands),
    Unary {
        operator: UnaryOperator,
        target: Register,
        source: Register,
    },
    LoadElement {
        target: Register,
        array: ArraySlot,
        index: Register,
    },
    StoreElement {
        array: ArraySlot,
        index: Register,
        source: Register,
    },
    LoadSetting {
        target: Register,
        setting: Setting,
    },
    StoreSetting {
        setting: Setting,
        source: Register,
    },
    /// `++` or `--`, which GNU bc bounds more tightly than an assignment.
    StepSetting {
        setting: Setting,
        operator: Operator,
    },
    Jump {
        to: Address,
    },
    JumpIf {
        relation: Relation,
        left: Register,
        right: Register,
        to: Address,
    },
    /// Jumps if whether `source` is other than zero is `truth`.
    JumpOn {
        truth: bool,
        source: Register,
        to: Address,
    },
    Call {
        site: u32,
    },
    Return {
        source: Register,
    },
    /// `read()`, while the first `live` temporaries are in use.
    Read {
        target: Register,
        live: u32,
    },
    Print {
        source: Register,
        style: PrintStyle,
    },
    /// Reports `trap` if it springs with these values.
    Watch {
        trap: Trap,
        left: Register,
        right: Register,
    },
    /// Adds this point to the fingerprint of the path taken.
    Trace,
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

    /// The register that it gives a value to. A call's is in its site.
    pub fn target_mut(&mut self) -> Option<&mut Register> {
        match self {
            Self::Add(operands)
            | Self::Subtract(operands)
            | Self::Multiply(operands)
            | Self::Divide(operands)
            | Self::Remainder(operands)
            | Self::Binary(_, operands) => Some(&mut operands.target),
            Self::Move { target, .. }
            | Self::Unary { target, .. }
            | Self::LoadElement { target, .. }
            | Self::LoadSetting { target, .. }
            | Self::Read { target, .. } => Some(target),
            // A watch may cut a value, but only the target of the instruction before it.
            Self::Watch { .. }
            | Self::StoreElement { .. }
            | Self::StoreSetting { .. }
            | Self::StepSetting { .. }
            | Self::Jump { .. }
            | Self::JumpIf { .. }
            | Self::JumpOn { .. }
            | Self::Call { .. }
            | Self::Return { .. }
            | Self::Print { .. }
            | Self::Trace
            | Self::Halt
            | Self::End => None,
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

/// A place where bc may do what it is defined to and not what was meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Trap {
    /// `2.5E+3`. The only one that is watched on a pipe too, as a warning.
    CapitalExponent,
    WholeDivision,
    ScaledRemainder,
    OutputBaseInInputBase,
    UnsetVariable,
    /// Holds the numeral's largest digit.
    LargeDigit(u8),
    NegatedPower,
    AssignedComparison,
    AssignmentInCondition,
    /// No trap, but the result of `x / 1`, which is how bc rounds: it gets no guard digits.
    DeliberateCut,
}

#[derive(Debug)]
pub(crate) struct CallSite {
    pub function: FunctionSlot,
    pub arguments: Vec<Argument>,
    pub passes_arrays: bool,
    pub usage: Usage,
    /// The first this many temporaries are in use, and the callee must not spoil them.
    pub live: u32,
    pub name: Span,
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

/// What becomes of a call's result.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Usage {
    Store(Register),
    Print(PrintStyle),
    Discard,
}

/// A numeral or a string. A numeral's value depends on the input base, so its register is filled
/// when the code runs, and again only when the base differs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Constant {
    pub register: Register,
    pub span: Span,
    pub text: Option<Text>,
}

/// The code of an execution block or a function.
#[derive(Debug)]
pub(crate) struct Code {
    pub instructions: Vec<Instruction>,
    /// The source of each instruction.
    pub spans: Vec<Span>,
    pub constants: Vec<Constant>,
    pub calls: Vec<CallSite>,
    /// Holds the base that the constants' registers were filled in. See `Storage::mark_constants`.
    pub constants_base: Register,
}

impl Code {
    pub fn new(constants_base: Register) -> Self {
        Self {
            instructions: Vec::new(),
            spans: Vec::new(),
            constants: Vec::new(),
            calls: Vec::new(),
            constants_base,
        }
    }

    /// About the memory that it takes, with its constants' registers and its calls' arguments.
    #[inline]
    pub fn bytes(&self) -> usize {
        self.instructions.len() * (size_of::<Instruction>() + size_of::<Span>())
            + self.constants.len() * 4 * size_of::<Constant>()
            + self.calls.len() * 3 * size_of::<CallSite>() / 2
    }

    #[inline(always)]
    pub fn push(&mut self, instruction: Instruction, span: Span) {
        if self.instructions.len() == self.instructions.capacity() {
            self.grow();
        }
        self.instructions.push(instruction);
        self.spans.push(span);
    }

    /// Keeps `site`, and gives the instruction that calls it.
    pub fn add_call(&mut self, site: CallSite) -> Instruction {
        self.calls.push(site);
        Instruction::Call { site: self.calls.len() as u32 - 1 }
    }

    /// By a quarter: doubling long code could ask for gigabytes that are never used.
    #[cold]
    fn grow(&mut self) {
        let more = (self.instructions.len() / 4).max(8);
        self.instructions.reserve_exact(more);
        self.spans.reserve_exact(more);
    }
}
