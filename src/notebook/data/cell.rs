//! The bc that pasted data becomes. The comments at its head say what it holds, and are all that
//! marks it as data, so any bc and any release runs it as an ordinary cell:
//!
//! ```text
//! /* Pasted data: quantity[], price[] */
//! /* Left out: 1 empty row */
//! quantity[0] = 1; price[0] = 9.99
//! quantity[1] = 4; price[1] = 2.50
//! quantity_count = 2; price_count = 2
//! ```

use std::fmt::Write;

use bcnb_engine::Number;

use super::names::Name;

const HEADING: &str = "Pasted data: ";

/// The comments at the head of a cell of pasted data.
#[derive(Clone, Copy, Debug)]
pub struct DataCell<'a> {
    arrays: &'a str,
    /// The text after the first line.
    rest: &'a str,
}

impl<'a> DataCell<'a> {
    /// `None` unless the text starts as such a cell does.
    pub fn of(text: &'a str) -> Option<Self> {
        let (first, rest) = text.strip_prefix("/* ")?.strip_prefix(HEADING)?.split_once('\n')?;
        Some(Self { arrays: first.strip_suffix(" */")?, rest })
    }

    /// The arrays' names, without their brackets.
    pub fn arrays(self) -> impl Iterator<Item = &'a str> {
        self.arrays.split(", ").filter_map(|array| array.strip_suffix("[]"))
    }

    /// The line that stands for the cell when it is folded.
    pub fn label(self) -> String {
        format!("pasted data: {}", self.arrays)
    }

    /// What was left out, and anything else that the reader should know.
    pub fn remarks(self) -> impl Iterator<Item = &'a str> {
        self.rest.lines().map_while(|line| line.strip_prefix("/* ")?.strip_suffix(" */"))
    }
}

/// The numerals are decimal, so any other `input_base` is set aside while they are read.
pub fn write(arrays: &[(Name, Vec<Number>)], remarks: &[String], input_base: u32) -> String {
    let names: Vec<String> = arrays.iter().map(|(name, _)| format!("{}[]", name.array)).collect();
    let mut text = format!("/* {HEADING}{} */\n", names.join(", "));
    for remark in remarks {
        // A remark may quote the paste, which must not end the comment.
        text += &format!("/* {} */\n", remark.replace("*/", "* /"));
    }
    if input_base != 10 {
        text += "ibase = A\n";
    }
    for index in 0..arrays.iter().map(|(_, values)| values.len()).max().unwrap_or(0) {
        let mut gap = "";
        for (name, values) in arrays {
            if let Some(value) = values.get(index) {
                let _ = write!(text, "{gap}{}[{index}] = {value}", name.array);
                gap = "; ";
            }
        }
        text.push('\n');
    }
    let counts = arrays.iter().map(|(name, values)| format!("{} = {}", name.count, values.len()));
    text += &counts.collect::<Vec<String>>().join("; ");
    if input_base != 10 {
        text += &format!("\nibase = {input_base}");
    }
    text
}
