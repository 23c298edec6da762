//! Compiles function definitions.

use std::sync::Arc;

use super::{CompileError, Compiler, Target, Within};
use crate::bytecode::{Binding, Code, Function, Instruction, Meaning, Origin, Register};
use crate::syntax::tree::{Definition, Local, LocalKind, Tree};
use crate::syntax::{AutoPlace, Source};

impl Target<'_> {
    /// Replaces the function. After an error it is undefined.
    pub(super) fn define(
        &mut self,
        definition: &Definition,
        tree: &Tree,
        source: &Source,
    ) -> Result<(), Box<CompileError>> {
        let &Definition { name, is_void, span, .. } = definition;
        let slot = self.functions.declare(source.slice(name), is_void, self.rules, self.symbols);
        let Some(body) = definition.body else {
            return Ok(());
        };

        let mut bind = |local: &Local| {
            let name = source.slice(local.name);
            match local.kind {
                LocalKind::Variable => Binding::Variable(self.symbols.variable(name)),
                LocalKind::Array => Binding::Array(self.symbols.array(name)),
                LocalKind::ArrayReference => Binding::Reference(self.symbols.array(name)),
            }
        };
        let parameters: Vec<Binding> = definition.parameters.iter().map(&mut bind).collect();
        let auto_variables: Vec<Binding> = definition.auto_variables.iter().map(bind).collect();
        let local_variables: Vec<Register> =
            parameters.iter().chain(&auto_variables).filter_map(|local| local.register()).collect();
        let mut sorted = local_variables.clone();
        sorted.sort_unstable();

        let origin = self.functions.origin(&source.word(name), source.slice(span), self.rules);
        let target = &mut Target {
            rules: self.rules,
            symbols: self.symbols,
            functions: self.functions,
            hints: self.hints.filter(|_| origin == Origin::Program),
        };
        let mut code = Code::new(target.symbols.allocate());
        let mut compiler = Compiler::new(target, tree, source, &mut code);
        compiler.within = if is_void { Within::VoidFunction } else { Within::Function };
        (compiler.function_name, compiler.locals) = (source.slice(name), &sorted);
        compiler.statements(body);
        compiler.watch_function_end(definition);
        compiler.emit(Instruction::Return { source: Register::ZERO }, name);
        if let Some(error) = compiler.error {
            self.symbols.release(&code);
            return Err(error);
        }
        let binds_arrays = local_variables.len() < parameters.len() + auto_variables.len();
        let has_twin = matches!(origin, Origin::TwinOf(_));
        let function = Function {
            name: source.word(name),
            parameter_names: definition.parameters.iter().map(|it| it.as_written(source)).collect(),
            auto_names: definition.auto_variables.iter().map(|it| it.as_written(source)).collect(),
            auto_place: AutoPlace::of(definition, source),
            is_void,
            origin,
            binds_arrays,
            is_plain: !(binds_arrays || is_void || has_twin || self.rules.evaluation.global_stacks),
            local_variables,
            parameters,
            auto_variables,
            code,
            source: source.extract(span),
            span,
        };
        self.functions.define(slot, Meaning::Program(Arc::new(function)));
        Ok(())
    }
}
