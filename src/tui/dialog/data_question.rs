//! The question that is asked when pasted numbers can be read in two ways.

use super::question::Question;
use super::reply::Choice;
use crate::notebook::Reading;

/// Its answers have no letter keys, because it opens by itself and the user may already be typing.
pub fn ask(question: String, answers: [(String, Reading); 2]) -> Question {
    let mut question = Question::new("Pasted data", question);
    for (label, reading) in answers {
        question = question.answer(None, label, Choice::ReadAsData(reading));
    }
    question.answer(None, "Leave it as text", Choice::Nothing)
}
