//! The bc that pasted data becomes. Only the comment in its first line marks it as data, so any
//! bc and any release runs it as an ordinary cell:
//!
//! ```text
//! /* Pasted data */
//! /* Left out: 1 empty row */
//! quantity[0] = 1; price[0] = 9.99 /* $ */
//! quantity[1] = 4; price[1] = 2.50
//! quantity_count = 2; price_count = 2
//! ```

use std::fmt::Write;

use bcnb_engine::Number;
use bcnb_engine::unstable::PASTED_DATA;

use super::names::Name;

/// The text of a cell of pasted data, after its first line.
#[derive(Clone, Copy, Debug)]
pub struct DataCell<'a>(&'a str);

impl<'a> DataCell<'a> {
    /// `None` unless the text starts as such a cell does.
    pub fn of(text: &'a str) -> Option<Self> {
        text.strip_prefix(PASTED_DATA).map(Self)
    }

    /// The arrays' names, without their brackets. They are read from the first row, so they follow
    /// a renaming.
    pub fn arrays(self) -> impl Iterator<Item = &'a str> {
        let first_row = self.0.lines().find(|line| !line.starts_with("/*") && line.contains('['));
        let assignments = first_row.unwrap_or_default().split(';');
        assignments.filter_map(|assignment| Some(assignment.split_once('[')?.0.trim()))
    }

    /// The line that stands for the cell when it is folded.
    pub fn label(self) -> String {
        let arrays: Vec<String> = self.arrays().map(|array| format!("{array}[]")).collect();
        format!("pasted data: {}", arrays.join(", "))
    }

    /// What was left out, and anything else that the reader should know.
    pub fn remarks(self) -> impl Iterator<Item = &'a str> {
        self.0.lines().map_while(|line| line.strip_prefix("/* ")?.strip_suffix(" */"))
    }
}

pub struct Array {
    pub name: Name,
    pub values: Vec<Number>,
    /// The currency or percent sign that gives the array its kind.
    pub sign: Option<String>,
}

/// The numerals are decimal, so under another `input_base` the cell switches to ten and back.
pub fn write(arrays: &[Array], remarks: &[String], input_base: u32) -> String {
    let mut text = PASTED_DATA.to_owned();
    for remark in remarks {
        // A remark may quote the paste, which must not end the comment.
        text += &format!("/* {} */\n", remark.replace("*/", "* /"));
    }
    if input_base != 10 {
        text += "ibase = A\n";
    }
    for index in 0..arrays.iter().map(|array| array.values.len()).max().unwrap_or(0) {
        let mut gap = "";
        for Array { name, values, sign } in arrays {
            if let Some(value) = values.get(index) {
                let _ = write!(text, "{gap}{}[{index}] = {value}", name.array);
                if let Some(sign) = sign.as_ref().filter(|_| index == 0) {
                    text += &format!(" /* {sign} */");
                }
                gap = "; ";
            }
        }
        text.push('\n');
    }
    let counts = arrays
        .iter()
        .map(|Array { name, values, .. }| format!("{} = {}", name.count, values.len()));
    text += &counts.collect::<Vec<String>>().join("; ");
    if input_base != 10 {
        text += &format!("\nibase = {input_base}");
    }
    text
}
