//! The first line: `# bcnb 1 mathlib exact dialect=howard seed=42`.

use bcnb_engine::unstable::Comma;
use bcnb_engine::unstable::analysis::{Analysis, Mention, Scope};
use bcnb_engine::{Dialect, Options, library};

use super::{FormatError, VERSION};
use crate::notebook::{Cell, CellKind, Document, NumberFormat, Settings};

pub struct Header {
    pub settings: Settings,
    pub is_typed: bool,
    pub unknown_words: Vec<String>,
}

/// Parses the header. Gives `None` if the line is not a header.
pub fn read(line: &str) -> Result<Option<Header>, FormatError> {
    let mut words = line.split_ascii_whitespace();
    let (Some("#"), Some("bcnb"), Some(version)) = (words.next(), words.next(), words.next())
    else {
        return Ok(None);
    };
    if !version.starts_with(|first: char| first.is_ascii_digit()) {
        return Ok(None);
    }
    if version != VERSION {
        return Err(FormatError::Version(version.to_owned()));
    }
    let mut settings = Settings::from_flags(&Options::default());
    let (mut is_typed, mut unknown_words) = (false, Vec::new());
    for word in words {
        match word.split_once('=') {
            None if word == "mathlib" => settings.math_library = true,
            None if word == "exact" => settings.exact = true,
            None if word == "typed" => is_typed = true,
            Some(("comma", "thousands")) => settings.comma = Some(Comma::Thousands),
            Some(("comma", "decimal")) => settings.comma = Some(Comma::Decimal),
            Some(("scale", "auto")) => settings.automatic_scale = true,
            Some(("dialect", name)) => {
                settings.dialect =
                    name.parse().map_err(|error| FormatError::Header(format!("{error}")))?;
            }
            Some(("seed", seed)) => {
                let wrong = || FormatError::Header(format!("the seed `{seed}` is not a number"));
                // An exponent is refused, because a large one could use any amount of memory.
                let digits =
                    Some(seed).filter(|seed| !seed.contains(['e', 'E'])).ok_or_else(wrong)?;
                settings.seed = Some(digits.parse().map_err(|_| wrong())?);
            }
            _ => match NumberFormat::from_word(word) {
                Some(format) => settings.format = format,
                None => unknown_words.push(word.to_owned()),
            },
        }
    }
    Ok(Some(Header { settings, is_typed, unknown_words }))
}

pub fn write(document: &Document, is_typed: bool) -> String {
    let Document { settings, style, .. } = document;
    let mut words = vec![format!("# bcnb {VERSION}")];
    if settings.math_library {
        words.push("mathlib".into());
    }
    if is_typed {
        words.push("typed".into());
    }
    if settings.exact {
        words.push("exact".into());
    }
    if settings.dialect != Dialect::default() {
        words.push(format!("dialect={}", settings.dialect));
    }
    if let Some(seed) = &settings.seed
        && (settings.seed != style.generated_seed || draws_random_numbers(document))
    {
        words.push(format!("seed={seed}"));
    }
    words.extend(settings.comma.map(|comma| match comma {
        Comma::Thousands => "comma=thousands".into(),
        Comma::Decimal => "comma=decimal".into(),
    }));
    words.extend(settings.automatic_scale.then(|| "scale=auto".into()));
    words.extend(settings.format.word());
    words.extend(style.unknown_words.iter().cloned());
    words.join(" ")
}

fn draws_random_numbers(document: &Document) -> bool {
    let dialect = document.settings.dialect;
    let draws = |Mention { name, scope, .. }: &Mention| match &*name.word {
        "seed" => *scope == Scope::Reserved,
        word => word.ends_with("rand") && library(dialect).any(|function| function.name == word),
    };
    let code = document.cells.iter().filter(|cell| cell.kind == CellKind::Code);
    let definitions = document.definitions.iter().map(|definition| &definition.text);
    let texts = code.map(Cell::bc).chain(definitions);
    let mut likely = texts.filter(|text| text.contains("rand") || text.contains("seed"));
    likely.any(|text| Analysis::of_bc(text, dialect).mentions().any(draws))
}
