//! What holds for any text, any file and any sequence of edits.

use bcnb::notebook::{Cell, CellKind, Document, Notebook, Overwrite, Status};
use bcnb_engine::Dialect;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::support::*;

/// Seeded, so that CI is repeatable. PROPTEST_CASES and PROPTEST_RNG_SEED explore further.
pub fn seeded(cases: u32) -> ProptestConfig {
    let config = ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    };
    proptest::test_runner::contextualize_config(config)
}

/// Joins fragments that mean something to a format, and now and then any character.
pub fn text_of(fragments: &'static [&'static str], most: usize) -> impl Strategy<Value = String> {
    let fragment = prop_oneof![12 => select(fragments).prop_map(String::from), 1 => any::<char>().prop_map(String::from)];
    prop::collection::vec(fragment, 0..most).prop_map(|fragments| fragments.concat())
}

#[rustfmt::skip]
const FILE_FRAGMENTS: &[&str] = &[
    "\n", "\n", "\n", "\n", "\r", "\r\n", " ", "\t", "#", "# ", "%%", "# %%", "#%%", "[markdown]", "[code]", "#>", "#> ",
    "#>... ", "#! ", "#!", "#< ", "#|", "#| ", "#~ plot ", "a[]", "output", "# bcnb 1", "\"", "/*", "*/", "\\", "{", "}",
    "if (x)", "define f(x)", "x = 1", "2", "é", "\u{feff}", "\u{a0}", "\0",
];

fn any_cell() -> impl Strategy<Value = Cell> {
    let line = || {
        text_of(FILE_FRAGMENTS, 3)
            .prop_map(|text| text.replace(['\n', '\r'], " ").trim().to_owned())
    };
    let parts =
        (any::<bool>(), text_of(FILE_FRAGMENTS, 14), line(), prop::collection::vec(line(), 0..2));
    parts.prop_map(|(is_note, text, title, answers)| match is_note {
        true => Cell { title, ..Cell::note(&text) },
        false => Cell { title, answers, ..Cell::code(&text) },
    })
}

fn any_file() -> impl Strategy<Value = Vec<u8>> {
    prop_oneof![
        3 => text_of(FILE_FRAGMENTS, 40).prop_map(String::into_bytes),
        3 => text_of(FILE_FRAGMENTS, 40).prop_map(|body| format!("# bcnb 1\n{body}").into_bytes()),
        1 => text_of(FILE_FRAGMENTS, 40).prop_map(|text| text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        1 => any::<Vec<u8>>(),
    ]
}

fn content(cells: &[Cell]) -> Vec<(CellKind, &str, &str, &[String])> {
    cells.iter().map(|cell| (cell.kind, &*cell.title, &*cell.text, &cell.answers[..])).collect()
}

#[rustfmt::skip]
const PROGRAMS: &[&str] = &[
    "", "x = 1", "x += 2", "x", "y = x * 3; y", "last + 1", "a[x] = y; a[1]", "scale = 3", "x / 7", "1 / 0; 5", "1 +",
    "define own(n) { return n + x }", "define own(n) { return -n }", "own(2)", "obase = 16", "ibase = 8; 17", "x = read(); x",
    "if (x > 2) halt", "if (x) {", "\"open", "print \"no newline\"", "2 ^ 300", "for (i = 0; i < 300; i++) y += i",
    "# %%\n#> 1\nx--",
];

#[derive(Clone, Debug)]
enum Step {
    Type(Index, &'static str),
    Enter(Index, &'static str),
    Insert(Index, &'static str),
    Remove(Index),
    Move(Index, Index),
    Convert(Index, bool),
    Run(Index),
    AskAfresh(Index),
    Undo,
    Interrupt,
    Poll,
    Settle,
}

fn any_step() -> impl Strategy<Value = Step> {
    let (at, program) = (any::<Index>, || select(PROGRAMS));
    prop_oneof![
        2 => (at(), program()).prop_map(|(at, text)| Step::Type(at, text)),
        3 => (at(), program()).prop_map(|(at, text)| Step::Enter(at, text)),
        4 => (at(), program()).prop_map(|(at, text)| Step::Insert(at, text)),
        1 => at().prop_map(Step::Remove),
        2 => (at(), at()).prop_map(|(from, to)| Step::Move(from, to)),
        1 => (at(), any::<bool>()).prop_map(|(at, is_note)| Step::Convert(at, is_note)),
        1 => at().prop_map(Step::Run),
        1 => at().prop_map(Step::AskAfresh),
        5 => select(&[Step::Undo, Step::Interrupt, Step::Poll, Step::Settle, Step::Settle][..]),
    ]
}

fn settle_answering(notebook: &mut Notebook) {
    notebook.settle();
    while notebook.active().is_some() {
        notebook.answer(&(notebook.cells().len() % 7).to_string());
        notebook.settle();
    }
}

fn apply(notebook: &mut Notebook, step: &Step, undo: &mut Vec<Vec<Cell>>) {
    if notebook.cells().is_empty() {
        notebook.insert(0, Cell::code(""));
    }
    let cells = notebook.cells().to_vec();
    let cell = |at: &Index| at.get(&cells).id;
    match step {
        Step::Type(at, text) => {
            notebook.set_text(cell(at), text);
            notebook.preview(cell(at));
        }
        Step::Enter(at, text) => {
            notebook.set_text(cell(at), text);
            notebook.run(cell(at));
        }
        Step::Insert(at, text) => _ = notebook.insert(at.index(cells.len() + 1), Cell::code(text)),
        Step::Remove(at) => _ = notebook.remove(cell(at)),
        Step::Move(from, to) => notebook.move_to(cell(from), to.index(cells.len())),
        Step::Convert(at, true) => notebook.set_kind(cell(at), CellKind::Note),
        Step::Convert(at, false) => notebook.set_kind(cell(at), CellKind::Code),
        Step::Run(at) => notebook.run(cell(at)),
        Step::AskAfresh(at) => notebook.ask_afresh(cell(at)),
        Step::Undo => return notebook.replace_cells(undo.pop().unwrap_or(cells)),
        Step::Interrupt => _ = notebook.interrupt(),
        Step::Poll => _ = notebook.poll(),
        Step::Settle => settle_answering(notebook),
    }
    undo.push(cells);
}

/// What a person sees of each cell.
fn results(notebook: &Notebook) -> Vec<(Status, String, Vec<String>)> {
    let result = |cell: &Cell| {
        let view = notebook.view(cell.id);
        let causes = view.diagnostics.iter().map(|diagnostic| diagnostic.cause.clone());
        (view.status, view.output.text().to_owned(), causes.collect())
    };
    notebook.cells().iter().map(result).collect()
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn save_then_open_is_the_identity(
        mut cells in prop::collection::vec(any_cell(), 0..4),
        dialect in select(Dialect::ALL),
        start in select(&["", "\r\n", "\r", "\u{feff}#!/bin/bc\n"][..]),
    ) {
        cells.push(Cell::code("0"));
        let mut document = parse(start);
        (document.cells, document.settings.dialect) = (cells, dialect);
        let opened = parse(document.to_bytes().unwrap());
        prop_assert_eq!(content(&opened.cells), content(&document.cells));
        prop_assert_eq!(opened.settings, document.settings);
    }

    #[test]
    fn any_file_is_refused_or_saved_unchanged_and_loses_nothing_to_an_edit(file in any_file()) {
        let Ok(mut document) = Document::parse(&file, &flags()) else { return Ok(()) };
        prop_assert_eq!(&document.to_bytes().unwrap(), &file);
        document.cells.push(Cell::code("0"));
        let opened = parse(document.to_bytes().unwrap());
        prop_assert_eq!(content(&opened.cells), content(&document.cells));
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn after_any_edits_each_result_is_that_of_a_fresh_replay(steps in prop::collection::vec(any_step(), 1..30)) {
        let folder = Folder::new();
        let (mut notebook, mut undo) = (started(&["x = 1", "x"]), Vec::new());
        for step in &steps {
            apply(&mut notebook, step, &mut undo);
        }
        settle_answering(&mut notebook);
        let unprompted = results(&notebook);
        notebook.run_all();
        settle_answering(&mut notebook);
        notebook.save_as(&folder.path("a.bc"), Overwrite::Refuse).unwrap();

        let (seen, mut replayed) = (results(&notebook), results(&open(&folder.path("a.bc"))));
        replayed.resize(seen.len(), (Status::Inert, String::new(), Vec::new()));
        prop_assert_eq!(&seen, &replayed);
        // Even before everything was asked for, nothing wrong was shown as current.
        let above_any_interruption = unprompted.iter().take_while(|result| result.0 != Status::Interrupted);
        for (earlier, right) in above_any_interruption.zip(&replayed) {
            prop_assert!(earlier.0.is_stale() || earlier == right, "{:?} should be {:?}", earlier, right);
        }

        // GNU bc knows nothing of cells or snapshots.
        let used = notebook.cells().iter().flat_map(|cell| notebook.view(cell.id).answers);
        let input: String = used.map(|answer| format!("{}\n", answer.text)).collect();
        if let Some(gnu) = gnu_bc(&folder.path("a.bc"), true, &input) {
            let printed: String = seen.iter().map(|result| &*result.1).collect();
            prop_assert_eq!(gnu.stdout.replace("\\\n", ""), printed.replace("\\\n", ""));
        }
    }
}
