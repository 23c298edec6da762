//! Reads a TOML file leniently: valid entries are kept, and each problem is reported with its line.

use std::fmt::Display;
use std::io;
use std::ops::Range;
use std::path::Path;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

/// The version of config.toml and of theme files.
pub const VERSION: u32 = 1;

pub type Value<'a> = Spanned<DeValue<'a>>;

pub struct TomlFile {
    pub name: String,
    pub text: String,
}

impl TomlFile {
    /// `None` if the file cannot be read. A missing file is not reported as a problem.
    pub fn read(path: &Path, problems: &mut Vec<String>) -> Option<Self> {
        let name = path.display().to_string();
        match std::fs::read(path) {
            // `decode` follows a byte-order mark, so UTF-16 from a Windows editor is read too.
            Ok(bytes) => {
                Some(Self { name, text: encoding_rs::UTF_8.decode(&bytes).0.into_owned() })
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => {
                problems.push(format!("{name}: {error}"));
                None
            }
        }
    }

    /// All entries but `version`, in the file's order.
    pub fn entries(&self, problems: &mut Vec<String>) -> Vec<(String, Value<'_>)> {
        let (table, errors) = DeTable::parse_recoverable(&self.text);
        // Report only the first error, since it usually causes the later ones.
        problems.extend(
            errors.first().map(|error| self.problem(error.span().unwrap_or(0..0), error.message())),
        );
        let mut table = table.into_inner();
        if let Some(version) = table.remove("version")
            && self.text.get(version.span()) != Some(&VERSION.to_string())
        {
            let cause = format!("this bcnb reads version {VERSION}, and uses what it understands");
            problems.push(self.problem(version.span(), cause));
        }
        in_order(&table)
    }

    pub fn problem(&self, span: Range<usize>, cause: impl Display) -> String {
        let line = 1 + self.text.bytes().take(span.start).filter(|&byte| byte == b'\n').count();
        format!("{} line {line}: {cause}", self.name)
    }
}

pub fn string<'a>(key: &str, value: &'a Value<'_>) -> Result<&'a str, String> {
    value.get_ref().as_str().ok_or_else(|| format!("`{key}` takes text in quotes"))
}

pub fn boolean(key: &str, value: &Value<'_>) -> Result<bool, String> {
    value.get_ref().as_bool().ok_or_else(|| format!("`{key}` is true or false"))
}

pub fn table<'a>(key: &str, value: &Value<'a>) -> Result<Vec<(String, Value<'a>)>, String> {
    value
        .get_ref()
        .as_table()
        .map(in_order)
        .ok_or_else(|| format!("`{key}` is a table: write [{key}]"))
}

fn in_order<'a>(table: &DeTable<'a>) -> Vec<(String, Value<'a>)> {
    let mut entries: Vec<(String, Value<'a>)> =
        table.iter().map(|(key, value)| (key.get_ref().to_string(), value.clone())).collect();
    entries.sort_by_key(|(_, value)| value.span().start);
    entries
}
