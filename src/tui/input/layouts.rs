//! Keyboard layouts, for terminals that name a shortcut's key without saying where it is.

const US: &str = "`1234567890-=qwertyuiop[]\\asdfghjkl;'zxcvbnm,./";
const US_SHIFTED: &str = "~!@#$%^&*()_+QWERTYUIOP{}|ASDFGHJKL:\"ZXCVBNM<>?";

/// Letters of other alphabets, each set with the US keys in the same places.
const ALPHABETS: [(&str, &str); 3] = [
    ("ёйцукенгшщзхъфывапролджэячсмитьбю", "`qwertyuiop[]asdfghjkl;'zxcvbnm,."),
    ("іїєў", "s]'o"),
    ("ςερτυθιοπασδφγηξκλζχψωβνμ", "wertyuiopasdfghjklzxcvbnm"),
];

/// The US key in the place of a Cyrillic or Greek letter. Any other character is returned as it is.
pub fn latin(character: char) -> char {
    let small = character.to_lowercase().next().unwrap_or(character);
    match ALPHABETS.iter().find_map(|(letters, keys)| counterpart(small, letters, keys)) {
        Some(key) if small != character => shifted(key),
        key => key.unwrap_or(character),
    }
}

/// What the key types with Shift on a US keyboard.
pub fn shifted(key: char) -> char {
    counterpart(key, US, US_SHIFTED).unwrap_or(key)
}

fn counterpart(character: char, from: &str, to: &str) -> Option<char> {
    from.chars().zip(to.chars()).find(|&(one, _)| one == character).map(|(_, other)| other)
}
