//! Reading and writing files.

use bcnb::notebook::{Cell, CellKind, Document, Notebook, Plot, SIZE_LIMIT, Waker};
use bcnb_engine::Dialect;

use crate::support::*;

fn written(document: &Document) -> String {
    String::from_utf8(document.to_bytes().unwrap()).unwrap()
}

fn refusal(bytes: impl AsRef<[u8]>) -> String {
    Document::parse(bytes.as_ref(), &flags()).unwrap_err().to_string()
}

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn the_version_1_fixture_opens_whole() {
    let document = parse(std::fs::read(project("tests/fixtures/notebook-1.bc")).unwrap());
    let settings = &document.settings;
    assert!(settings.math_library && settings.exact);
    assert_eq!((settings.dialect, settings.seed.clone()), (Dialect::Howard, Some(42.into())));
    let cells = &document.cells;
    assert_eq!(
        texts(cells),
        [
            "# Mortgage\n\n%% is no marker here.",
            "rate = 0.045 / 12\nyears = read()",
            "250000 * rate / (1 - (1 + rate) ^ -(years * 12))",
            "#> typed, not printed\nprint \"two\n# %%\nlines\\n\"\n",
            "define f(x) { return x ^ 2 }\nfor (i = 0; i < 200; i++) (square[i] = f(i))",
            "1 / 0",
            "if (years) {",
        ]
    );
    assert_eq!((cells[0].kind, &*cells[0].title), (CellKind::Note, "about"));
    assert_eq!(cells[1].answers, ["30"]);
    assert_eq!(
        (&*cells[2].title, cells[2].stored.output()),
        ("payment", &["1266.71327456470172830797".to_owned()][..])
    );
    let plots: Vec<String> = cells[4].plots.iter().map(Plot::to_string).collect();
    assert_eq!(plots, ["square[]", "output", "f(x) from -1 to years / 2"]);
    assert!(cells[4].stored.digest().is_some());
    assert_eq!(cells[5].stored.diagnostics(), ["error: Divide by zero"]);
}

#[test]
fn an_edit_to_the_fixture_changes_nothing_else_in_it() {
    let file = std::fs::read_to_string(project("tests/fixtures/notebook-1.bc")).unwrap();
    let mut document = parse(&file);
    document.cells[5].text = "2 / 0".into();
    assert_eq!(written(&document), file.replace("\n1 / 0\n", "\n2 / 0\n"));
}

#[test]
fn lines_that_look_like_markers_and_unfinished_cells_are_quoted() {
    let cells = vec![
        Cell::code("\n# %% x\n1\n#| 2"),
        Cell::code("x = 1\n\"open"),
        Cell::note("%%\n> quote"),
    ];
    let expected = "# bcnb 1 mathlib\n\n# %%\n#|\n#| # %% x\n1\n#| #| 2\n\n# %%\n#| x = 1\n#| \"open\n\n\
                    # %% [markdown]\n#| %%\n# > quote\n";
    assert_eq!(written(&document(cells)), expected);
}

#[test]
fn a_marker_in_a_string_or_a_block_comment_is_text() {
    let document = parse("# bcnb 1\n# %%\n\"a\n# %%\n#> b\"\n/*\n# %%\n*/\n# %%\n2\n");
    assert_eq!(texts(&document.cells), ["\"a\n# %%\n#> b\"\n/*\n# %%\n*/", "2"]);
}

#[test]
fn a_file_with_no_markers_is_cut_at_blank_lines_between_statements() {
    let program = "x = 1\ny = 2\n\n\n/* Doubles. */\n\ndefine f(x) {\n\n  return 2 * x\n}\n\n\"a\n\nb\"\n\n#> 3\nf(1)";
    assert_eq!(
        texts(&parse(program).cells),
        [
            "x = 1\ny = 2",
            "/* Doubles. */\n\ndefine f(x) {\n\n  return 2 * x\n}",
            "\"a\n\nb\"",
            "#> 3\nf(1)"
        ]
    );
}

#[test]
fn a_brace_or_quote_that_is_never_closed_spoils_only_its_own_definition() {
    for faulty in [
        "define f(x) {\n  if (x) {\n\n  return 1\n}",
        "define f(x) {\n  return 1",
        "define f(x) {\n  print \"a\n}",
    ] {
        let cells =
            ["x = 1", faulty, "/* Doubles. */\ndefine g(x) {\n\n  return 2 * x\n}", "g(1)", "g(2)"];
        assert_eq!(texts(&parse(cells.join("\n\n")).cells), cells);
    }
}

#[test]
fn a_file_with_no_header_runs_as_the_flags_say_and_a_header_overrules_them() {
    let mut flags = flags();
    flags.math_library = true;
    let has_library =
        |text: &str| Document::parse(text.as_bytes(), &flags).unwrap().settings.math_library;
    assert!(has_library("1/3\n") && has_library("# bcnb is a calculator\n"));
    assert!(!has_library("# bcnb 1\n1/3\n") && !parse("1/3\n").settings.math_library);
}

#[test]
fn a_flag_that_no_header_can_hold_counts_only_without_one_and_is_not_dropped_silently() {
    let mut flags = flags();
    flags.scale = Some(3);
    for (file, output, is_noticed) in [("1/3\n", ".333", false), ("# bcnb 1\n1/3\n", "0", true)] {
        let document = Document::parse(file.as_bytes(), &flags).unwrap();
        let mut notebook = Notebook::from_document(document, &flags, Waker::none());
        notebook.settle();
        assert_eq!((outputs(&notebook)[0], notebook.notice().is_some()), (output, is_noticed));
    }
}

#[test]
fn jupytext_markers_are_read_and_code_after_a_note_stays_code() {
    let document = parse("# %% intro [markdown]\n# Hello\nx = 1\n#%% sum\n#| not ours\nx + 1\n");
    assert_eq!(texts(&document.cells), ["Hello", "x = 1", "#| not ours\nx + 1"]);
    let labels: Vec<_> = document.cells.iter().map(|cell| (cell.kind, &*cell.title)).collect();
    assert_eq!(labels, [(CellKind::Note, "intro"), (CellKind::Code, ""), (CellKind::Code, "sum")]);
}

#[test]
fn an_edited_program_gains_a_header_below_its_interpreter_line() {
    let mut document = parse("#!/usr/bin/bc -q\n1\n");
    document.cells.push(Cell::code("2"));
    assert_eq!(written(&document), "#!/usr/bin/bc -q\n# bcnb 1\n\n# %%\n1\n\n# %%\n2\n");
}

#[test]
fn a_header_that_cannot_be_followed_is_refused_with_the_cause() {
    assert_eq!(
        refusal("# bcnb 2 mathlib\n"),
        "it has format version 2, and this bcnb reads version 1; use a newer bcnb"
    );
    assert!(refusal("# bcnb 1 dialect=plan9\n").contains("howard"));
    assert_eq!(
        refusal("# bcnb 1 seed=1e999999999\n"),
        "its header is wrong: the seed `1e999999999` is not a number"
    );
}

#[test]
fn a_file_past_the_size_limit_or_damaged_utf16_is_refused() {
    assert!(refusal(vec![0; SIZE_LIMIT + 1]).contains("128 MiB"));
    assert!(refusal(b"\xff\xfe1\0\n").contains("UTF-16"));
}

#[test]
fn each_encoding_and_line_end_is_read_and_kept_through_an_edit() {
    type Encode = fn(&str) -> Vec<u8>;
    let forms: [Encode; 7] = [
        |text| text.replace('\n', "\r\n").into(),
        |text| format!("\u{feff}{text}").into(),
        |text| utf16(&format!("\u{feff}{text}").replace('\n', "\r\n"), u16::to_le_bytes),
        |text| utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
        |text| utf16(text, u16::to_le_bytes),
        |text| utf16(text, u16::to_be_bytes),
        |text| text.chars().map(|character| character as u8).collect(),
    ];
    let file = "# bcnb 1\n\n# %%\n\"café\n\"\n\n# %%\n1\n";
    for encode in forms {
        let mut document = parse(encode(file));
        assert_eq!(texts(&document.cells), ["\"café\n\"", "1"]);
        document.cells[1].text = "2".into();
        assert_eq!(document.to_bytes().unwrap(), encode(&file.replace("%%\n1", "%%\n2")));
    }
}

#[test]
fn lone_carriage_returns_and_mixed_line_ends_part_lines() {
    assert_eq!(texts(&parse("1\r2\r\r3\r").cells), ["1\n2", "3"]);
    assert_eq!(texts(&parse("1\n2\r\n\r\n3\r\n").cells), ["1\n2", "3"]);
}

#[test]
fn every_byte_of_an_unknown_code_page_survives_an_edit() {
    let string: Vec<u8> = b"\"".iter().copied().chain(0x80..=0xff).chain(*b"\"\n").collect();
    let mut document = parse(&string);
    document.cells.push(Cell::code("1"));
    assert_eq!(
        document.to_bytes().unwrap(),
        [b"# bcnb 1\n\n# %%\n", &string[..], b"\n# %%\n1\n"].concat()
    );
}

#[test]
fn a_string_that_opens_in_a_line_with_an_error_does_not_swallow_the_cells_below() {
    let file = b"# bcnb 1 dialect=howard\n\\\"\n#|\n\"";
    let mut document = Document::parse(file, &flags()).unwrap();
    document.cells.push(Cell::code("0"));
    let opened = Document::parse(&document.to_bytes().unwrap(), &flags()).unwrap();
    let texts: Vec<&str> = opened.cells.iter().map(|cell| &*cell.text).collect();
    assert_eq!(texts, ["\\\"\n#|\n\"", "0"]);
}
