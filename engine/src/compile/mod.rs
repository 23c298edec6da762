//! From the syntax tree to bytecode. The compiler sees names and signatures, and never a value.

mod condition;
mod definition;
mod expression;
mod hints;
mod program;
mod statement;

use rustc_hash::FxHashMap;

pub(crate) use program::{Formula, Program, Unit};

use crate::bytecode::{Address, Code, Constant, Functions, Instruction, Register, Symbols, Usage};
use crate::diagnostic::Message;
use crate::dialect::Rules;
use crate::syntax::tree::{Expression, ExpressionId, Text, Tree};
use crate::syntax::{Operator, Source, Span};

/// The most memory for the code of one block or function.
const LARGEST_CODE: usize = 1_350_000_000;

/// An error that the parser cannot find, such as a misplaced `break` or the use of a void value.
type CompileError = (Span, Message);

/// The dialect that code is compiled for, and the tables of names that it uses.
pub(crate) struct Target<'a> {
    pub rules: &'a Rules,
    pub symbols: &'a mut Symbols,
    pub functions: &'a mut Functions,
    /// `Some` if hints are wanted. The function says whether a variable is already set, and so
    /// needs no `Watch`.
    pub hints: Option<&'a dyn Fn(Register) -> bool>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Within {
    Block,
    Function,
    VoidFunction,
}

/// A backpatch list: jumps whose destination is not known yet. This holds the address of the last
/// one. Each jump's destination field holds the address of the one before, and the first holds its
/// own.
#[derive(Default)]
struct Jumps(Option<Address>);

#[derive(Default)]
struct LoopExits {
    breaks: Jumps,
    continues: Jumps,
}

/// A binary operation. Its left operand has been compiled, and its right one has not.
struct Link<'a> {
    left: Register,
    /// The left operand, unless that is the result of the operators before this one.
    left_node: Option<&'a Expression>,
    operator: Operator,
    right: &'a Expression,
    span: Span,
    /// The temporaries that were in use before the chain.
    live: u32,
}

struct Compiler<'a, 't> {
    target: &'a mut Target<'t>,
    tree: &'a Tree,
    source: &'a Source,
    code: &'a mut Code,
    within: Within,
    /// Empty outside a function.
    function_name: &'a [u8],
    /// The registers of the function's parameters and auto variables, sorted.
    locals: &'a [Register],
    /// Temporaries are a stack, of which this many are in use.
    live: u32,
    loops: Vec<LoopExits>,
    /// The register of each constant, by its text.
    constants: FxHashMap<&'a [u8], Register>,
    error: Option<Box<CompileError>>,
}

impl<'a, 't> Compiler<'a, 't> {
    /// A compiler that adds to the code of an execution block.
    fn new(
        target: &'a mut Target<'t>,
        tree: &'a Tree,
        source: &'a Source,
        code: &'a mut Code,
    ) -> Self {
        let (loops, constants) = Default::default();
        Self {
            target,
            tree,
            source,
            code,
            within: Within::Block,
            function_name: b"",
            locals: &[],
            live: 0,
            loops,
            constants,
            error: None,
        }
    }

    #[inline(always)]
    fn node(&self, id: ExpressionId) -> &'a Expression {
        &self.tree.expressions[id]
    }

    #[inline(always)]
    fn emit(&mut self, instruction: Instruction, span: Span) {
        if self.here() % 1024 != 1023 || self.has_room(span) {
            self.code.push(instruction, span);
        }
    }

    #[cold]
    fn has_room(&mut self, span: Span) -> bool {
        let has_room = self.code.bytes() < LARGEST_CODE;
        if !has_room {
            let cause = "the block is too large: the limit is about 50 million operations";
            self.error.get_or_insert_with(|| Box::new((span, Message::limit(cause))));
        }
        has_room
    }

    fn fail(&mut self, span: Span, cause: impl Into<String>) {
        self.error.get_or_insert_with(|| Box::new((span, Message::syntax(cause))));
    }

    fn text(&self, span: Span) -> &'a [u8] {
        self.source.slice(span)
    }

    fn here(&self) -> Address {
        self.code.instructions.len() as Address
    }

    /// Emits a jump and adds it to `jumps`. `patch` fills in its destination later.
    fn emit_jump(
        &mut self,
        jump: impl FnOnce(Address) -> Instruction,
        span: Span,
        jumps: &mut Jumps,
    ) {
        let before = jumps.0.replace(self.here());
        self.emit(jump(before.unwrap_or(self.here())), span);
    }

    fn jump(&mut self, span: Span) -> Jumps {
        let mut jumps = Jumps::default();
        self.emit_jump(|to| Instruction::Jump { to }, span, &mut jumps);
        jumps
    }

    fn patch(&mut self, jumps: Jumps) {
        self.patch_to(jumps, self.here());
    }

    fn patch_to(&mut self, Jumps(mut next): Jumps, destination: Address) {
        use Instruction::{Jump, JumpIf, JumpOn};
        while let Some(address) = next
            && let Some(Jump { to } | JumpIf { to, .. } | JumpOn { to, .. }) =
                self.code.instructions.get_mut(address as usize)
        {
            next = Some(std::mem::replace(to, destination)).filter(|&before| before != address);
        }
    }

    /// The first temporary that is not in use. It stays free until `live` is raised.
    fn free_temporary(&mut self) -> Register {
        self.target.symbols.temporary(self.live)
    }

    fn take_temporary(&mut self) -> Register {
        let temporary = self.free_temporary();
        self.live += 1;
        temporary
    }

    /// Frees the temporaries that `compile` takes.
    fn scoped<T>(&mut self, compile: impl FnOnce(&mut Self) -> T) -> T {
        let live = self.live;
        let result = compile(self);
        self.live = live;
        result
    }

    #[inline(always)]
    fn constant(&mut self, span: Span, text: Option<Text>) -> Register {
        /// The first few constants are not shared, so that a short line needs no map.
        const UNSHARED: usize = 8;
        match self.text(span) {
            b"0" => Register::ZERO,
            b"1" => Register::ONE,
            _ if self.code.constants.len() >= UNSHARED => self.shared_constant(span, text),
            _ => self.new_constant(span, text),
        }
    }

    #[inline(always)]
    fn new_constant(&mut self, span: Span, text: Option<Text>) -> Register {
        let register = self.target.symbols.allocate();
        self.code.constants.push(Constant { register, span, text });
        register
    }

    #[inline(never)]
    fn shared_constant(&mut self, span: Span, text: Option<Text>) -> Register {
        let literal = self.text(span);
        self.constants.get(literal).copied().unwrap_or_else(|| {
            let register = self.new_constant(span, text);
            self.constants.insert(literal, register);
            register
        })
    }

    /// Stores, prints or drops the value in `source`.
    fn deliver(&mut self, source: Register, usage: Usage, span: Span) {
        match usage {
            Usage::Store(target) if target != source => {
                self.emit(Instruction::Move { target, source }, span)
            }
            Usage::Print(style) => self.emit(Instruction::Print { source, style }, span),
            Usage::Store(_) | Usage::Discard => {}
        }
    }
}
