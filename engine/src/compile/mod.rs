//! From the syntax tree to bytecode, or to a program for dc.

pub(crate) mod bytecode;
mod condition;
pub(crate) mod dc;
mod expression;
mod formula;
mod statement;
mod traps;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use bytecode::{Address, Code, Constant, Instruction, Register, Usage};

use crate::diagnostic::Message;
use crate::dialect::Rules;
use crate::syntax::tree::{Definition, Expression, Local, LocalKind, Statement, Text};
use crate::syntax::{Source, Span};
use crate::vm::{Binding, Function, Functions, Machine, Storage};

/// The most memory for the code of one block or function.
const LARGEST_CODE: usize = 1_350_000_000;

/// What only shows once names have meanings: a misplaced `break`, a void value.
pub(crate) type CompileError = (Span, Message);

/// What code is compiled for, and where its names are kept.
pub(crate) struct Target<'a> {
    pub rules: &'a Rules,
    pub watches: bool,
    pub storage: &'a mut Storage,
    pub functions: &'a mut Functions,
    pub source: &'a Source,
}

impl<'a> Target<'a> {
    #[inline]
    pub fn of(machine: &'a mut Machine, functions: &'a mut Functions, source: &'a Source) -> Self {
        let Machine { state, storage, .. } = machine;
        Self { rules: &state.rules, watches: state.watches, storage, functions, source }
    }

    /// Adds a top-level statement to a block's code.
    pub fn statement(self, statement: &Statement, code: &'a mut Code) -> Result<(), CompileError> {
        let mut compiler = Compiler::new(self, code, Within::Block);
        compiler.statement(statement);
        compiler.error.map_or(Ok(()), Err)
    }

    /// Makes `code` leave the value of `expression` in `result`.
    pub fn expression(
        self,
        expression: &Expression,
        result: Register,
        code: &'a mut Code,
    ) -> Result<(), CompileError> {
        let mut compiler = Compiler::new(self, code, Within::Block);
        compiler.value_into(expression, result);
        compiler.emit(Instruction::End, expression.span);
        compiler.error.map_or(Ok(()), Err)
    }

    /// Replaces the function. After an error it is undefined.
    pub fn define(self, definition: &Definition) -> Result<(), CompileError> {
        let Self { rules, watches, storage, functions, source } = self;
        let (slot, replaced) =
            functions.undefine(source.slice(definition.name), definition.is_void, rules);
        if let Some(replaced) = replaced {
            storage.release_code(&replaced.code);
        }
        let Some(body) = &definition.body else {
            return Ok(());
        };

        let mut bind = |local: &Local| match local.kind {
            LocalKind::Variable => Binding::Variable(storage.variable(source.slice(local.name))),
            LocalKind::Array => Binding::Array(storage.arrays.slot(source.slice(local.name))),
            LocalKind::ArrayReference => {
                Binding::Reference(storage.arrays.slot(source.slice(local.name)))
            }
        };
        let parameters: Vec<Binding> = definition.parameters.iter().map(&mut bind).collect();
        let auto_variables: Vec<Binding> =
            definition.auto_variables.iter().map(&mut bind).collect();

        let local_variables: Vec<Register> =
            parameters.iter().chain(&auto_variables).filter_map(|local| local.register()).collect();

        let mut code = Code::new(storage.allocate());
        let within = if definition.is_void { Within::VoidFunction } else { Within::Function };
        let target = Target { rules, watches, storage, functions, source };
        let mut compiler = Compiler::new(target, &mut code, within);
        compiler.locals = &local_variables;
        body.iter().for_each(|statement| compiler.statement(statement));
        compiler.emit(Instruction::Return { source: Register::ZERO }, definition.name);
        if let Some(error) = compiler.error {
            storage.release_code(&code);
            return Err(error);
        }
        let function = Function {
            name: source.word(definition.name),
            parameter_names: definition
                .parameters
                .iter()
                .map(|local| local.as_written(source))
                .collect(),
            is_void: definition.is_void,
            binds_arrays: local_variables.len() < parameters.len() + auto_variables.len(),
            local_variables,
            parameters,
            auto_variables,
            code,
            source: source.extract(definition.span),
            span: definition.span,
        };
        functions.define(slot, Arc::new(function));
        Ok(())
    }
}

impl Local {
    fn as_written(&self, source: &Source) -> String {
        let name = source.word(self.name);
        match self.kind {
            LocalKind::Variable => name,
            LocalKind::Array => format!("{name}[]"),
            LocalKind::ArrayReference => format!("*{name}[]"),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Within {
    Block,
    Function,
    VoidFunction,
}

/// Jumps whose destination is not known yet.
#[derive(Default)]
struct Jumps(Vec<Address>);

#[derive(Default)]
struct LoopExits {
    breaks: Jumps,
    continues: Jumps,
}

struct Compiler<'a> {
    target: Target<'a>,
    code: &'a mut Code,
    within: Within,
    /// The registers of the function's parameters and auto variables.
    locals: &'a [Register],
    /// Temporaries are a stack, of which this many are in use.
    live: u32,
    loops: Vec<LoopExits>,
    /// The constants, once there are too many to search.
    constants: FxHashMap<&'a [u8], Register>,
    error: Option<CompileError>,
}

impl<'a> Compiler<'a> {
    fn new(target: Target<'a>, code: &'a mut Code, within: Within) -> Self {
        Self {
            target,
            code,
            within,
            locals: &[],
            live: 0,
            loops: Vec::new(),
            constants: FxHashMap::default(),
            error: None,
        }
    }

    #[inline]
    fn emit(&mut self, instruction: Instruction, span: Span) {
        if self.code.bytes() < LARGEST_CODE {
            return self.code.push(instruction, span);
        }
        let cause = "the block is too large: the limit is about 50 million operations";
        self.error.get_or_insert_with(|| (span, Message::limit(cause)));
    }

    fn fail(&mut self, span: Span, cause: impl Into<String>) {
        self.error.get_or_insert_with(|| (span, Message::syntax(cause)));
    }

    fn text(&self, span: Span) -> &'a [u8] {
        self.target.source.slice(span)
    }

    fn here(&self) -> Address {
        self.code.instructions.len() as Address
    }

    /// Emits a jump, whose destination `land` or `land_at` fills in.
    fn emit_jump(&mut self, jump: Instruction, span: Span, jumps: &mut Jumps) {
        jumps.0.push(self.here());
        self.emit(jump, span);
    }

    fn jump(&mut self, span: Span) -> Jumps {
        let mut jumps = Jumps::default();
        self.emit_jump(Instruction::Jump { to: 0 }, span, &mut jumps);
        jumps
    }

    fn land(&mut self, jumps: Jumps) {
        self.land_at(jumps, self.here());
    }

    fn land_at(&mut self, jumps: Jumps, destination: Address) {
        for address in jumps.0 {
            if let Some(
                Instruction::Jump { to }
                | Instruction::JumpIf { to, .. }
                | Instruction::JumpOn { to, .. },
            ) = self.code.instructions.get_mut(address as usize)
            {
                *to = destination;
            }
        }
    }

    /// The first temporary that is not in use. It stays free until `live` is raised.
    #[inline]
    fn free_temporary(&mut self) -> Register {
        self.target.storage.temporary(self.live)
    }

    fn take_temporary(&mut self) -> Register {
        let temporary = self.free_temporary();
        self.live += 1;
        temporary
    }

    /// Frees the temporaries that `compile` takes.
    #[inline]
    fn scoped<T>(&mut self, compile: impl FnOnce(&mut Self) -> T) -> T {
        let live = self.live;
        let result = compile(self);
        self.live = live;
        result
    }

    fn constant(&mut self, span: Span, text: Option<Text>) -> Register {
        /// Searching this many is quicker than making a map, which a short line never needs.
        const SEARCHED: usize = 8;
        let literal = self.text(span);
        match literal {
            b"0" => return Register::ZERO,
            b"1" => return Register::ONE,
            _ => {}
        }
        let mut first_few = self.code.constants.iter().take(SEARCHED);
        if let Some(same) = first_few.find(|constant| {
            constant.span.len() == span.len() && self.text(constant.span) == literal
        }) {
            return same.register;
        }
        if let Some(same) = self.constants.get(literal) {
            return *same;
        }
        let register = self.target.storage.allocate();
        if self.code.constants.len() >= SEARCHED {
            self.constants.insert(literal, register);
        }
        self.code.constants.push(Constant { register, span, text });
        register
    }

    /// Does with a value what `usage` says.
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
