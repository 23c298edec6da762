//! The ways of writing a number that the inspector lists.

use bcnb_engine::Number;

use crate::notebook::{Fraction, NumberFormat, NumberStyle, scientific, twos_complement};

const WIDTHS: [u32; 5] = [8, 16, 32, 64, 128];

/// One way of writing the result.
pub struct Form {
    pub label: String,
    pub content: Content,
    /// Shown beside the text, and not copied with it.
    pub remark: String,
}

pub enum Content {
    /// Any text, such as a cell's whole output.
    Text(String),
    Numeral(String),
    /// A numeral that is being worked out, which takes longer than a frame for a million digits.
    Pending(fn(&Number) -> String),
}

impl Form {
    pub fn new(label: impl Into<String>, content: Content) -> Self {
        Self { label: label.into(), content, remark: String::new() }
    }

    pub fn text(&self) -> Option<&str> {
        match &self.content {
            Content::Text(text) | Content::Numeral(text) => Some(text),
            Content::Pending(_) => None,
        }
    }
}

pub fn of(number: &Number) -> Vec<Form> {
    let mut forms = vec![
        Form::new("decimal", Content::Pending(Number::to_string)),
        Form::new("hex", Content::Pending(|number| number.to_base(16))),
        Form::new("octal", Content::Pending(|number| number.to_base(8))),
        Form::new("binary", Content::Pending(|number| number.to_base(2))),
        Form::new("scientific", Content::Pending(|number| scientific(number).unwrap_or_default())),
    ];
    forms.extend(fraction(number));
    forms.extend(machine_integers(number));
    forms
}

fn fraction(number: &Number) -> Option<Form> {
    let fraction = Fraction::nearest(number)?;
    let distance =
        NumberStyle::default().in_format(&fraction.distance, NumberFormat::Scientific(Some(2)));
    Some(Form {
        remark: distance.map_or_else(|| "exactly".to_owned(), |by| format!("off by {by}")),
        ..Form::new("fraction", Content::Numeral(fraction.to_string()))
    })
}

/// The bits in the least width that holds the number. A negative one also gets each width in hex.
fn machine_integers(number: &Number) -> Vec<Form> {
    let fitting = WIDTHS.map(|width| Some((width as usize, twos_complement(number, width)?)));
    let mut fitting = fitting.into_iter().flatten().peekable();
    let Some(&(least, bits)) = fitting.peek() else { return Vec::new() };
    let binary = Form {
        remark: format!("in {least} bits"),
        ..Form::new("two's complement", Content::Numeral(format!("{bits:0least$b}")))
    };
    let in_hex = fitting.filter(|(width, _)| number.is_negative() && *width <= least.max(64));
    let in_hex = in_hex.map(|(width, bits)| {
        Form::new(format!("  {width} bits, hex"), Content::Numeral(format!("{bits:X}")))
    });
    [binary].into_iter().chain(in_hex).collect()
}
