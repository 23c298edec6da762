//! Works out the shadow of a result from those of its operands, and chooses the step to blame.

use super::Proving;
use crate::bytecode::Register;
use crate::diagnostic::DiagnosticKind;
use crate::number::real::{Enclosed, Obstacle, Precision, Real};
use crate::number::{LOG10_2, Number};
use crate::runtime::{Cause, Fallible, Level, Meter, Reason, Shadow, Slot};

/// How many more digits than bc's numbers an interval has at each level.
const EXTRA_DIGITS: [u64; 6] = [40, 80, 160, 320, 640, 1000];
/// An interval is narrow enough once it has this many sure digits beyond those that may be shown.
const SPARE_DIGITS: u32 = 10;

/// How many digits a run is to prove, and how hard it tries.
#[derive(Clone, Copy, Default)]
pub(crate) struct Aim {
    /// The significant digits wanted of a number, even if bc has fewer.
    pub significant: u32,
    pub level: Level,
}

impl Aim {
    pub const HIGHEST_LEVEL: Level = EXTRA_DIGITS.len() as Level - 1;

    /// Whether `real` gives all of the digits that bc's `number` has, and the significant ones.
    pub fn is_met(self, real: &Real, number: &Number) -> bool {
        let narrow = |width: i32| {
            width <= -bits(number.scale().saturating_add(SPARE_DIGITS))
                && width <= real.magnitude() - bits(self.significant + SPARE_DIGITS)
        };
        real.width().is_none_or(narrow)
    }
}

fn bits(digits: u32) -> i32 {
    (f64::from(digits) / LOG10_2) as i32
}

/// How a step adds to the error of its operands.
#[derive(Clone, Copy)]
pub(super) enum Loss {
    /// Not at all, as in a sum.
    None,
    /// By up to a unit in the last place. It passes on the operands' relative errors.
    Cut,
    /// By a jump, as in `floor`. It is to blame if that is well above the operands' errors.
    Jump(Reason),
    /// The result is a truth value or a subscript, which is right or wrong.
    Decision,
}

/// An instruction or a library call that has just run.
pub(super) struct Step<'s> {
    pub operands: &'s [Slot],
    /// What bc gave; `None` if it failed.
    pub result: Option<&'s Number>,
    pub loss: Loss,
}

impl Proving<'_, '_> {
    /// The shadow of a step's result, whose true value `enclose` gives. `None` if bc's is true.
    pub(super) fn derive(
        &mut self,
        step: Step<'_>,
        enclose: impl FnOnce(Precision, &[Real], &mut Meter) -> Enclosed,
    ) -> Option<Shadow> {
        let shadows = step.operands.iter().filter_map(Slot::shadow);
        if let Some(unknown) = shadows.clone().find(|shadow| shadow.is_unknown()) {
            return Some(unknown.clone());
        }
        let level = shadows.map(|shadow| shadow.level).fold(self.prover.aim.level, Level::min);
        let precision = self.precision(&step);
        let operands: Enclosed<Vec<Real>> = step.operands.iter().map(Slot::real).collect();
        let meter = &mut self.execution.machine.meter;
        let enclosed =
            operands.as_deref().map_err(|it| *it).and_then(|it| enclose(precision, it, meter));
        let operands = operands.unwrap_or_default();
        match enclosed {
            Ok(real) if step.result.is_some_and(|result| real.equals(result)) => None,
            Ok(real) => {
                self.prover.used_intervals |= real.as_exact().is_none();
                Some(self.with_blame(&step, &operands, real, level))
            }
            Err(obstacle) => {
                let are_exact = operands.iter().all(|operand| operand.as_exact().is_some());
                let is_certain = match obstacle {
                    Obstacle::TooClose | Obstacle::TooWide | Obstacle::Pole => false,
                    Obstacle::ZeroDivisor => are_exact,
                    Obstacle::OutsideDomain | Obstacle::TooLong | Obstacle::CutRemainder => true,
                };
                if !is_certain {
                    self.prover.used_intervals = true;
                    self.prover.want_more_than(level);
                }
                Some(self.lose(Reason::Obstacle(obstacle), step.result.is_some()))
            }
        }
    }

    /// The shadow of a result that has no known true value. If bc has none either, its error says
    /// all that there is to say.
    pub(super) fn lose(&mut self, reason: Reason, has_result: bool) -> Shadow {
        let doubt = self.doubt(reason);
        if has_result {
            self.prover.note(&doubt);
        }
        Shadow::unknown(doubt)
    }

    fn precision(&self, step: &Step<'_>) -> Precision {
        let aim = self.prover.aim;
        let wanted = aim.significant.max(self.execution.machine.state.arithmetic.scale).into();
        let numbers = step.operands.iter().filter_map(Slot::number).chain(step.result);
        let digits = numbers.map(Number::rough_length).fold(wanted, u64::max);
        Precision::of_digits(digits.min(Real::MOST_DIGITS) + EXTRA_DIGITS[usize::from(aim.level)])
    }

    /// Blames whatever adds most to the result's error: the step itself, or an operand's culprit.
    fn with_blame(
        &mut self,
        step: &Step<'_>,
        operands: &[Real],
        real: Real,
        level: Level,
    ) -> Shadow {
        let passed_on = |(slot, operand): (&Slot, &Real)| {
            let shadow = slot.shadow()?;
            let gain = match step.loss {
                Loss::Cut if !real.may_be_zero() => {
                    real.magnitude() - operand.magnitude().max(shadow.error)
                }
                _ => 0,
            };
            Some((shadow.error.saturating_add(gain), shadow.doubt.clone()))
        };
        let inherited =
            step.operands.iter().zip(operands).filter_map(passed_on).max_by_key(|it| it.0);
        let (own, margin, reason) = match (step.loss, step.result) {
            (Loss::None, _) | (_, None) => (i32::MIN, 0, Reason::Cut),
            (Loss::Cut, Some(result)) => {
                (real.magnitude().min(-bits(result.scale())), 1, Reason::Cut)
            }
            (Loss::Jump(reason), Some(result)) => {
                (Real::Exact(real.distance(result)).magnitude(), 4, reason)
            }
            (Loss::Decision, _) => (0, i32::MIN, Reason::Decided),
        };
        match inherited.filter(|(error, _)| i64::from(*error) + i64::from(margin) >= i64::from(own))
        {
            Some((error, doubt)) => Shadow::new(real, doubt, error, level),
            None => Shadow::new(real, self.doubt(reason), own, level),
        }
    }

    /// Deals with a step that bc could not do. If the true values may allow it, the true run goes
    /// on where bc's stops.
    pub(super) fn check_failure(
        &mut self,
        outcome: &Fallible,
        operands: &[Slot],
        shadow: Option<&Shadow>,
    ) {
        let (Err(fault), Some(shadow)) = (outcome, shadow) else { return };
        if !matches!(&*fault.0, Cause::Error(message) if message.kind != DiagnosticKind::Limit) {
            return;
        }
        self.prover.lacks_places |= !shadow.is_unknown();
        let fails_too = matches!(
            shadow.doubt.reason,
            Reason::Obstacle(Obstacle::ZeroDivisor | Obstacle::Pole | Obstacle::OutsideDomain)
        );
        if !fails_too && operands.iter().any(|operand| operand.shadow().is_some()) {
            let doubt = match shadow.is_unknown() {
                true => shadow.doubt.clone(),
                false => self.doubt(Reason::FalseError),
            };
            self.go_astray(doubt);
        }
    }

    /// Asks for more places if a number that is being put in an array has too wide an interval.
    pub(super) fn check_width(&mut self, source: Register) {
        if let Slot::Shadowed(value) = self.slot(source)
            && let level @ ..Aim::HIGHEST_LEVEL = value.shadow.level
            && value.shadow.real().is_some_and(|real| !self.prover.aim.is_met(&real, &value.number))
        {
            self.prover.want_more_than(level);
        }
    }
}
