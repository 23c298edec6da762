//! The steps of a run as a tree: a call holds its steps, a loop its turns, and a turn its steps.

use bcnb_engine::unstable::{Event, Step};
use bcnb_engine::{Location, Value};

/// An assignment is entered in the tables of at most this many of the calls and loops around it.
const MOST_LEVELS: usize = 100;

/// The nodes in the order in which they began, so a node's descendants directly follow it.
#[derive(Default)]
pub struct Steps {
    nodes: Vec<Node>,
    /// The calls, loops and turns that are under way, the innermost last.
    open: Vec<usize>,
}

pub struct Node {
    pub location: Location,
    pub what: What,
    pub parent: Option<usize>,
    /// How many calls and turns it is in.
    pub depth: usize,
    /// The index after its last descendant, once it has ended.
    end: Option<usize>,
}

pub enum What {
    Assign(Assigned),
    /// `locals` are the `parameters`, and then the auto variables. An array has no value.
    Call {
        function: String,
        locals: Vec<(String, Option<Value>)>,
        parameters: usize,
        result: Option<Value>,
    },
    Return(Option<Value>),
    /// `ahead` are the assignments that its head has made for the next turn, such as `i++`.
    Loop {
        columns: Vec<String>,
        turns: usize,
        ahead: Vec<usize>,
    },
    /// `values` has, for each of the loop's columns, the turn's last assignment to it.
    Turn {
        number: usize,
        values: Vec<Option<usize>>,
    },
}

pub struct Assigned {
    /// `x`, or `a[3]`.
    pub name: String,
    pub value: Value,
    /// How many significant digits are proved. `None` if the value is exact.
    pub proved: Option<u32>,
}

impl Assigned {
    /// `x`, or `a[]` for any of that array's elements.
    fn owner(&self) -> String {
        self.name
            .split_once('[')
            .map_or_else(|| self.name.clone(), |(array, _)| format!("{array}[]"))
    }
}

/// The variables of one call, or the globals that the run has assigned. An array is listed as the
/// element that was last assigned.
#[derive(Default)]
pub struct Frame<'a> {
    pub function: Option<&'a str>,
    pub variables: Vec<Variable<'a>>,
}

pub struct Variable<'a> {
    pub name: &'a str,
    pub value: Option<&'a Value>,
    owner: String,
}

impl Steps {
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The index after the node's last descendant.
    pub fn end(&self, index: usize) -> usize {
        self.nodes[index].end.unwrap_or(self.nodes.len())
    }

    /// The node itself, and then those that it is in.
    pub fn ancestors(&self, index: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(index), |&index| self.nodes[index].parent)
    }

    pub fn assigned(&self, index: usize) -> Option<&Assigned> {
        if let What::Assign(assigned) = &self.nodes[index].what { Some(assigned) } else { None }
    }

    /// The indexes of a loop's turns.
    pub fn turns(&self, of_loop: usize) -> impl Iterator<Item = usize> {
        let next =
            move |&turn: &usize| Some(self.end(turn)).filter(|&next| next < self.end(of_loop));
        std::iter::successors(Some(of_loop + 1), next)
    }

    /// What a turn left in one column of its loop's table.
    pub fn in_column(&self, turn: usize, column: usize) -> Option<&Assigned> {
        let What::Turn { values, .. } = &self.nodes[turn].what else { return None };
        self.assigned((*values.get(column)?)?)
    }

    pub(super) fn push(&mut self, Step { location, event, .. }: Step) {
        match event {
            Event::Assign { name, value, proved } => {
                let index = self.add(location, What::Assign(Assigned { name, value, proved }));
                self.tabulate(index);
            }
            Event::Call { function, locals, parameters } => {
                self.begin(location, What::Call { function, locals, parameters, result: None });
            }
            Event::Return(value) => {
                self.add(location, What::Return(value.clone()));
                if let Some(What::Call { result, .. }) =
                    self.close(|it| matches!(it, What::Call { .. }))
                {
                    *result = value;
                }
            }
            Event::Turn => self.turn(location),
            Event::LoopEnd if self.is_in_turn_of(&location) => {
                self.close(|what| matches!(what, What::Loop { .. }));
            }
            // The loop took no turn.
            Event::LoopEnd => {}
        }
    }

    fn add(&mut self, location: Location, what: What) -> usize {
        let parent = self.open.last().copied();
        let depth = parent.map_or(0, |parent| {
            self.nodes[parent].depth + usize::from(!matches!(what, What::Turn { .. }))
        });
        let end = Some(self.nodes.len() + 1);
        self.nodes.push(Node { location, what, parent, depth, end });
        self.nodes.len() - 1
    }

    fn begin(&mut self, location: Location, what: What) {
        let index = self.add(location, what);
        self.nodes[index].end = None;
        self.open.push(index);
    }

    /// Ends the innermost node of that kind, and all that is open in it.
    pub(super) fn close(&mut self, is_wanted: impl Fn(&What) -> bool) -> Option<&mut What> {
        loop {
            let index = self.open.pop()?;
            self.nodes[index].end = Some(self.nodes.len());
            if is_wanted(&self.nodes[index].what) {
                return Some(&mut self.nodes[index].what);
            }
        }
    }

    fn is_in_turn_of(&self, head: &Location) -> bool {
        let innermost = self.open.last().map(|&index| &self.nodes[index]);
        innermost
            .is_some_and(|node| matches!(node.what, What::Turn { .. }) && node.location == *head)
    }

    fn turn(&mut self, head: Location) {
        if self.is_in_turn_of(&head) {
            self.close(|_| true);
        } else {
            let is_start = |&last: &usize| self.assigned(last).is_some() && self.is_in(last, &head);
            let ahead = self.nodes.len().checked_sub(1).filter(is_start).into_iter().collect();
            self.begin(head.clone(), What::Loop { columns: Vec::new(), turns: 0, ahead });
        }
        let Some(&of_loop) = self.open.last() else { return };
        let What::Loop { turns, ahead, .. } = &mut self.nodes[of_loop].what else { return };
        *turns += 1;
        let (number, ahead) = (*turns, std::mem::take(ahead));
        self.begin(head, What::Turn { number, values: Vec::new() });
        ahead.into_iter().for_each(|assignment| self.enter(assignment, self.nodes.len() - 1));
    }

    fn is_in(&self, index: usize, text: &Location) -> bool {
        let location = &self.nodes[index].location;
        location.source == text.source && text.span.contains(&location.span.start)
    }

    /// Enters an assignment in each turn that it is in, up to the call whose local it assigns.
    fn tabulate(&mut self, assignment: usize) {
        let Some(owner) = self.assigned(assignment).map(Assigned::owner) else { return };
        for level in (0..self.open.len()).rev().take(MOST_LEVELS) {
            let Node { what, location, parent, .. } = &self.nodes[self.open[level]];
            match (what, *parent) {
                (What::Call { locals, .. }, _) if locals.iter().any(|(name, _)| *name == owner) => {
                    return;
                }
                (What::Turn { .. }, Some(of_loop))
                    if level + 1 == self.open.len() && self.is_in(assignment, location) =>
                {
                    if let What::Loop { ahead, .. } = &mut self.nodes[of_loop].what {
                        ahead.push(assignment);
                    }
                }
                (What::Turn { .. }, _) => self.enter(assignment, self.open[level]),
                _ => {}
            }
        }
    }

    fn enter(&mut self, assignment: usize, turn: usize) {
        let owner = self.assigned(assignment).map(Assigned::owner).unwrap_or_default();
        let of_loop = self.nodes[turn].parent.unwrap_or(turn);
        let What::Loop { columns, .. } = &mut self.nodes[of_loop].what else { return };
        let column = columns.iter().position(|name| *name == owner).unwrap_or_else(|| {
            columns.push(owner);
            columns.len() - 1
        });
        if let What::Turn { values, .. } = &mut self.nodes[turn].what {
            values.resize(values.len().max(column + 1), None);
            values[column] = Some(assignment);
        }
    }

    /// The variables just after a step, the innermost call's first and the globals last. For a turn
    /// they are those of its row.
    pub fn frames(&self, index: usize) -> Vec<Frame<'_>> {
        let last = match &self.nodes[index].what {
            What::Turn { values, .. } => {
                values.iter().flatten().fold(index, |last, &it| last.max(it))
            }
            _ => index,
        };
        let mut frames = vec![Frame::default()];
        for (at, node) in self.nodes[..=last].iter().enumerate() {
            // An error ends calls with no `return`.
            if node.parent.is_none() {
                frames.truncate(1);
            }
            match &node.what {
                What::Call { function, locals, .. } => {
                    let variables = locals.iter().map(|(name, value)| Variable {
                        name,
                        value: value.as_ref(),
                        owner: name.clone(),
                    });
                    frames.push(Frame { function: Some(function), variables: variables.collect() });
                }
                What::Return(_) if at < last && frames.len() > 1 => _ = frames.pop(),
                What::Assign(assigned) => {
                    let (name, owner) = (&*assigned.name, assigned.owner());
                    // A name means the variable of the innermost call that has one.
                    let all = frames.iter_mut().rev().flat_map(|frame| &mut frame.variables);
                    let new = Variable { name, value: Some(&assigned.value), owner };
                    match all.into_iter().find(|old| old.owner == new.owner) {
                        Some(old) => *old = new,
                        None => frames[0].variables.push(new),
                    }
                }
                _ => {}
            }
        }
        frames.reverse();
        frames
    }
}
