//! What the cells start from: the state that the definitions leave, its proof, and the scale.

use std::sync::Arc;

use bcnb_engine::unstable::Proof;
use bcnb_engine::{Dialect, Session, SourceId};

use super::cell_run::{State, StateId};
use super::prelude::Prelude;
use crate::notebook::{Document, NumberFormat, NumberStyle, Settings};

#[derive(Clone)]
pub struct Origin {
    /// After the definitions, and before the scale is set.
    pub state: State,
    pub proof: Proof,
    /// The scale, if the notebook chooses it.
    pub scale: Option<u32>,
    pub format: NumberFormat,
}

impl Origin {
    pub fn new(state: State, prelude: &Prelude, document: &Document) -> Self {
        let Settings { automatic_scale, format, .. } = document.settings;
        Self {
            state,
            proof: prelude.proof.clone(),
            scale: automatic_scale.then_some(document.scale),
            format,
        }
    }

    /// Moves on to the state that the definitions have reached.
    pub fn follow(&mut self, prelude: &Prelude) {
        let state = &mut self.state;
        state.has_own_scale |= state.snapshot.scale() != prelude.snapshot.scale();
        (state.id, state.snapshot) = (StateId::of(state.id), prelude.snapshot.clone());
        self.proof = prelude.proof.clone();
    }

    pub fn dialect(&self) -> Dialect {
        self.state.options.dialect
    }

    pub fn style(&self, has_own_scale: bool) -> NumberStyle {
        let is_scale_automatic = self.scale.is_some() && !has_own_scale;
        NumberStyle { format: self.format, is_scale_automatic, ..NumberStyle::default() }
    }

    /// The state before the first cell.
    pub fn first_state(&self) -> State {
        let Some(scale) = self.scale else { return self.state.clone() };
        let mut session = Session::resume(&self.state.snapshot);
        session.set_scale(scale);
        let (id, options) = (StateId::of((self.state.id, scale)), self.state.options.clone());
        State { id, snapshot: session.snapshot(), options, has_own_scale: false }
    }

    pub fn first_proof(&self) -> Proof {
        let set = |scale: u32| {
            self.proof
                .then(SourceId::default(), &format!("scale = {scale}"), &[], &Arc::default())
                .ok()
        };
        self.scale.and_then(set).unwrap_or_else(|| self.proof.clone())
    }
}
