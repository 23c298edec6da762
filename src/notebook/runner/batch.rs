//! Requests that one background thread answers in order, each within a time budget.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use super::cell_run::State;
use super::route::Route;
use crate::notebook::task::{Signal, Task, TaskContext};

pub const OUT_OF_TIME: &str = "out of time";

/// Two requests are equal if they would get the same answer.
pub trait Request: Clone + PartialEq + Send + 'static {
    type Answer: Send + 'static;
    /// The name of the thread.
    const NAME: &str;
    const BUDGET: Duration;

    /// The way to the state that it asks about. Following that is no part of the budget.
    fn route(&self) -> &Route;

    fn answer(&self, state: &State, context: &TaskContext<Self::Answer>) -> Self::Answer;
}

pub struct Batch<R: Request> {
    task: Option<Task<R::Answer>>,
    waiting: VecDeque<R>,
    has_answered: bool,
}

impl<R: Request> Default for Batch<R> {
    fn default() -> Self {
        Self { task: None, waiting: VecDeque::new(), has_answered: false }
    }
}

impl<R: Request> Batch<R> {
    /// Goes on if the request under way is still the first one, and else starts on `requests`. The
    /// thread ends after one that runs out of time, so the next call starts on the rest.
    pub fn follow(&mut self, signal: &Arc<Signal>, requests: impl Iterator<Item = R>) {
        let mut requests = requests.peekable();
        if self.waiting.front() == requests.peek() {
            return;
        }
        let waiting: VecDeque<R> = requests.collect();
        let work = waiting.clone();
        let answer_all = move |context: &TaskContext<R::Answer>| {
            let mut reached = None;
            for request in work.into_iter().take_while(|_| !context.is_interrupted()) {
                reached = request.route().follow(context, reached.as_ref());
                let Some(state) = &reached else { return };
                context.send(context.within(R::BUDGET, || request.answer(state, context)));
            }
        };
        let task = (!waiting.is_empty()).then(|| Task::spawn(R::NAME, signal, answer_all));
        *self = Self { task, waiting, has_answered: false };
    }

    /// The requests that were answered since the last call. An error says why there is no answer.
    pub fn poll(&mut self) -> Vec<(R, Result<R::Answer, String>)> {
        let Some(task) = &mut self.task else { return Vec::new() };
        let mut answers: Vec<_> = task.take().into_iter().map(Ok).collect();
        self.has_answered |= !answers.is_empty();
        match task.failure() {
            Some(failure) => answers.push(Err(format!("internal error: {failure}"))),
            None if task.has_ended() && !self.has_answered => answers.push(Err(OUT_OF_TIME.into())),
            None => {}
        }
        let count = answers.len().min(self.waiting.len());
        let answered = self.waiting.drain(..count).zip(answers).collect();
        if task.has_ended() || self.waiting.is_empty() {
            *self = Self::default();
        }
        answered
    }

    pub fn is_working(&self) -> bool {
        self.task.is_some()
    }
}
