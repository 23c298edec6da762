//! What people ask of a calculator that this one does not do, so that the refusal can say so.

use crate::syntax::everyday::words::is_among;

const ZONES: &str =
    "UTC GMT EST EDT CST CDT MST MDT PST PDT CET CEST EET BST IST JST KST AEST ET PT";
const ALGEBRA: &str =
    "derivative derive differentiate diff integral integrate simplify expand limit taylor";

/// Why there is no answer, if the word that names nothing asks for one of those things.
pub(super) fn reason(word: &str) -> Option<&'static str> {
    Some(match word {
        "i" | "j" => "there are no complex numbers here, and no variable of this name",
        _ if is_among(word, ZONES) => "there are no time zones here; add or subtract the hours",
        _ if is_among(word, ALGEBRA) => {
            "there is no symbolic algebra here: every name stands for a number"
        }
        _ => return None,
    })
}
