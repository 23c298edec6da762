//! `scale`, `ibase`, `obase` and the other variables of the language, and their ranges.

use std::ops::RangeInclusive;

use super::fault::{Fallible, out_of_range};
use super::random::Generator;
use super::{Machine, State};
use crate::diagnostic::Message;
use crate::dialect::{Ranges, Setting};
use crate::number::Number;
use crate::options::Options;
use crate::syntax::Operator;

pub(crate) const HIGHEST_SCALE: u32 = i32::MAX as u32;
const MATH_LIBRARY_SCALE: u32 = 20;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub scale: u32,
    pub input_base: u8,
    pub output_base: u32,
}

impl Settings {
    pub fn initial(options: &Options, ranges: &Ranges) -> Self {
        let output_base = options.output_base.unwrap_or(10);
        let usual_scale = if options.math_library { MATH_LIBRARY_SCALE } else { 0 };
        Self {
            scale: options.scale.unwrap_or(usual_scale).min(HIGHEST_SCALE),
            input_base: options.input_base.unwrap_or(10).clamp(2, ranges.highest_input_base) as u8,
            output_base: output_base.clamp(ranges.lowest_output_base, ranges.highest_output_base),
        }
    }
}

impl State {
    pub fn refine(&mut self, guard_digits: u32) {
        self.exact = true;
        self.guard_digits = guard_digits.min(1 << 30);
        self.follow_scale();
    }

    pub fn set_scale(&mut self, scale: u32) {
        (self.settings.scale, self.scale_was_set) = (scale, true);
        self.follow_scale();
    }

    pub(super) fn follow_scale(&mut self) {
        let scale = self.settings.scale;
        self.arithmetic.scale = if scale > 0 { scale + self.guard_digits } else { 0 };
    }

    pub fn get(&mut self, setting: Setting) -> Number {
        match setting {
            Setting::Scale => Number::word(self.settings.scale.into()),
            Setting::InputBase => Number::word(self.settings.input_base.into()),
            Setting::OutputBase => Number::word(self.settings.output_base.into()),
            Setting::Last => self.last.clone(),
            Setting::History => Number::word(self.history.into()),
            Setting::Seed => self.generator.seed(),
        }
    }
}

impl Machine {
    pub(crate) fn set(&mut self, setting: Setting, value: Number) -> Fallible {
        let ranges = self.state.rules.ranges;
        match setting {
            Setting::Scale => {
                let scale = self.within("scale", &value, 0..=HIGHEST_SCALE)?;
                self.state.set_scale(scale);
            }
            Setting::InputBase => {
                self.state.settings.input_base =
                    self.within("ibase", &value, 2..=ranges.highest_input_base)? as u8;
            }
            Setting::OutputBase => {
                let range = ranges.lowest_output_base..=ranges.highest_output_base;
                self.state.settings.output_base = self.within("obase", &value, range)?;
            }
            Setting::Last => self.state.last = value,
            Setting::History => {
                let lines = value.to_i64().filter(|&lines| lines > 0 || value.is_zero());
                self.state.history = lines.and_then(|lines| lines.try_into().ok()).unwrap_or(-1);
            }
            Setting::Seed => {
                let replaced =
                    std::mem::replace(&mut self.state.generator, Generator::from_seed(&value));
                if let Some((_, callers)) = self.saved_settings.last_mut() {
                    // In Howard's bc, the very first seed that a program sets also applies to the
                    // callers.
                    callers.get_or_insert_with(|| {
                        if replaced.is_settled { replaced } else { self.state.generator.clone() }
                    });
                }
            }
        }
        Ok(())
    }

    /// The whole part of `value`. Outside `range` it is corrected with a warning, or refused.
    fn within(&mut self, name: &str, value: &Number, range: RangeInclusive<u32>) -> Fallible<u32> {
        let mends = self.state.rules.evaluation.mends_values;
        let (lowest, highest) = (*range.start(), *range.end());
        let (fault, mended) = match value.to_i64() {
            _ if value.is_negative() => (format!("negative {name}"), lowest),
            // GNU bc takes a fraction that it cut to 0 for a number that overflowed.
            Some(0) if mends && !value.is_zero() => (format!("{name} too large"), highest),
            Some(whole) if whole < i64::from(lowest) => (format!("{name} too small"), lowest),
            Some(whole) if whole <= i64::from(highest) => return Ok(whole as u32),
            _ => (format!("{name} too large"), highest),
        };
        if mends {
            self.warnings.push(Message::runtime(format!("{fault}, set to {mended}")));
            return Ok(mended);
        }
        let cause = format!("{fault}: {} is not from {lowest} to {highest}", value.quoted());
        Err(out_of_range(value, cause))
    }

    pub fn step_setting(&mut self, setting: Setting, operator: Operator) -> Fallible {
        let is_up = operator == Operator::Add;
        let old = self.state.get(setting);
        if self.state.rules.evaluation.mends_values {
            // In GNU bc, `++` stops `ibase` at 16 and leaves an unlimited history alone.
            let stop = match (setting, old.as_word()) {
                (Setting::InputBase, Some(16..)) if is_up => Some("ibase too big in ++"),
                (Setting::History, Some(-1)) => Some("history stays unlimited"),
                _ => None,
            };
            if let Some(cause) = stop {
                self.warnings.push(Message::runtime(cause));
                return Ok(());
            }
        }
        let new = self.state.arithmetic.add(&old, &Number::word(if is_up { 1 } else { -1 }))?;
        self.set(setting, new)
    }

    pub fn restore_settings(&mut self) {
        if let Some((settings, generator)) = self.saved_settings.pop() {
            self.state.settings = settings;
            self.state.follow_scale();
            if let Some(generator) = generator {
                self.state.generator = generator;
            }
        }
    }
}
