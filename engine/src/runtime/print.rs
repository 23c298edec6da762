//! Printing: numbers and strings, split into lines as the dialect does it.

use std::{io, mem};

use malachite_base::num::conversion::traits::PowerOf2Digits;

use super::Machine;
use super::fault::Fallible;
use super::slot::Slot;
use crate::bytecode::PrintStyle;
use crate::dialect::StringSplitting;
use crate::host::Host;
use crate::number::{Notation, Number};
use crate::syntax::unescape;

const SPLIT: &[u8] = b"\\\n";

impl Machine {
    pub(crate) fn print(
        &mut self,
        value: Slot,
        style: PrintStyle,
        host: &mut dyn Host,
    ) -> Fallible {
        self.meter.poll()?;
        let number = match value {
            Slot::Text(text) => return self.print_string(&text, style, host),
            Slot::Number(number) => number,
            Slot::Shadowed(shadowed) => shadowed.number.clone(),
            Slot::Unset => Number::ZERO,
        };
        match style {
            PrintStyle::Stream => return self.stream(&number, host),
            PrintStyle::Silent => {}
            PrintStyle::Item => self.print_number(&number, self.notation(), false, host)?,
            PrintStyle::Result | PrintStyle::Literal => {
                self.print_number(&number, self.notation(), true, host)?
            }
        }
        self.state.last = number;
        Ok(())
    }

    pub(crate) fn notation(&self) -> Notation {
        Notation {
            base: self.state.settings.output_base,
            leading_zero: self.state.rules.printing.leading_zero,
        }
    }

    pub(crate) fn print_number(
        &mut self,
        number: &Number,
        notation: Notation,
        ends_line: bool,
        host: &mut dyn Host,
    ) -> io::Result<()> {
        let mut text = mem::take(&mut self.scratch);
        text.clear();
        number.write(notation, &mut text);
        let overhangs = ends_line && self.state.rules.printing.last_digit_overhangs;
        let overhang = if overhangs { overhanging_digits(number, notation.base) } else { 0 };
        let width = self.state.rules.printing.line_width;
        if width.is_none_or(|width| self.state.column + text.len() <= width + overhang) {
            self.state.column += text.len();
            host.write_number(number, notation.base, &text)?;
        } else {
            let mut lines = Vec::with_capacity(text.len() + text.len() / 32);
            self.split(&text, overhang, &mut lines);
            host.write_split(&text, &lines, Some((number, notation.base)))?;
        }
        self.scratch = text;
        if ends_line {
            self.state.column = 0;
            host.write(b"\n")?;
        }
        Ok(())
    }

    /// Appends `text`, which has no newline, to `lines`. Its last `overhang` bytes may pass the width.
    fn split(&mut self, mut text: &[u8], overhang: usize, lines: &mut Vec<u8>) {
        let column = &mut self.state.column;
        if let Some(width) = self.state.rules.printing.line_width {
            while text.len() > width.saturating_sub(*column) + overhang {
                let (line, rest) = text.split_at(width.saturating_sub(*column));
                lines.extend_from_slice(line);
                lines.extend_from_slice(SPLIT);
                (text, *column) = (rest, 0);
            }
        }
        lines.extend_from_slice(text);
        *column += text.len();
    }

    fn print_string(&mut self, text: &[u8], style: PrintStyle, host: &mut dyn Host) -> Fallible {
        let keeps_unknown = self.state.rules.printing.keeps_unknown_escapes;
        match style {
            PrintStyle::Silent => Ok(()),
            PrintStyle::Literal | PrintStyle::Stream => self.print_text(text, host),
            PrintStyle::Item if !text.contains(&b'\\') => self.print_text(text, host),
            PrintStyle::Item | PrintStyle::Result => {
                let mut text = unescape(text, keeps_unknown);
                text.extend((style == PrintStyle::Result).then_some(b'\n'));
                self.print_text(&text, host)
            }
        }
    }

    pub(crate) fn print_text(&mut self, text: &[u8], host: &mut dyn Host) -> Fallible {
        let (printing, column) = (&self.state.rules.printing, &mut self.state.column);
        if printing.strings == StringSplitting::LikeNumbers
            && printing.line_width.is_none_or(|width| *column + text.len() <= width)
        {
            let last_line = text.iter().rev().position(|&byte| byte == b'\n');
            *column = last_line.unwrap_or(*column + text.len());
            return Ok(host.write(text)?);
        }
        let mut lines = mem::take(&mut self.scratch);
        lines.clear();
        for (index, line) in text.split(|&byte| byte == b'\n').enumerate() {
            if index > 0 {
                lines.push(b'\n');
                self.state.column = 0;
            }
            match self.state.rules.printing.strings {
                StringSplitting::LikeNumbers => self.split(line, 0, &mut lines),
                StringSplitting::CountOnly => {
                    lines.extend_from_slice(line);
                    self.state.column += line.len();
                }
                StringSplitting::Ignored => lines.extend_from_slice(line),
            }
        }
        if lines.len() == text.len() {
            host.write(text)?;
        } else {
            host.write_split(text, &lines, None)?;
        }
        self.scratch = lines;
        Ok(())
    }

    /// Writes the whole part as bytes, the highest first.
    fn stream(&mut self, number: &Number, host: &mut dyn Host) -> Fallible {
        let mut bytes: Vec<u8> = number.to_natural().to_power_of_2_digits_desc(8);
        if bytes.is_empty() {
            bytes.push(0);
        }
        let before = if bytes.contains(&b'\n') { 0 } else { self.state.column };
        self.state.column = before + bytes.iter().rev().take_while(|&&byte| byte != b'\n').count();
        Ok(host.write(&bytes)?)
    }
}

/// How many final digits of a result Howard's bc lets run past the line width. It is one, except
/// for a fraction in another base, where it is the number of digits that the last decimal place
/// needs.
fn overhanging_digits(number: &Number, base: u32) -> usize {
    if number.scale() == 0 || matches!(base, 0 | 1 | 10) {
        return 1;
    }
    let digits_for =
        |places: u32| (f64::from(places) / f64::from(base).log10() - 1e-9).ceil() as usize;
    digits_for(number.scale()) - digits_for(number.scale() - 1)
}
