//! What the compiler makes and the machine runs: instructions, code, functions and their names.

mod code;
mod functions;
mod instruction;
mod names;
mod symbols;

pub(crate) use code::{Assigned, Code, Constant, Loop};
pub(crate) use functions::{Binding, Function, Functions, Library, LibraryEntry, Meaning, Origin};
pub(crate) use instruction::{
    Address, Argument, ArraySlot, CallSite, FunctionSlot, Instruction, Operands, Pitfall,
    PrintStyle, Register, Usage,
};
pub(crate) use names::Names;
pub use names::closest;
pub(crate) use symbols::Symbols;
