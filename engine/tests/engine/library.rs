//! Every function in the library's table gives its example's result, and is in docs/library.md.

use std::path::Path;

use bcnb_engine::{DiagnosticKind, Dialect, LibraryFunction, library};

use crate::support;

/// All that follows this line in the page is generated.
const MARK: &str =
    "<!-- From engine/src/library/table.rs: UPDATE_DOCS=1 cargo test --test engine library -->\n";

#[test]
fn every_function_gives_the_result_of_its_example() {
    for function in library(Dialect::Gnu) {
        let (program, expected) = function.example;
        assert!(program.contains(&format!("{}(", function.name)) && !function.summary.is_empty());
        let ran = support::run(program, |options| options.math_library = true);
        assert_eq!((&*ran.text(), &ran.diagnostics[..]), (expected, &[][..]), "{program}");
    }
}

#[test]
fn the_default_dialect_has_every_function_that_another_has() {
    for function in Dialect::ALL.iter().flat_map(|&dialect| library(dialect)) {
        assert_eq!(
            library(Dialect::Gnu).filter(|ours| ours.name == function.name).count(),
            1,
            "{}",
            function.name
        );
    }
}

#[test]
fn without_the_math_library_its_functions_ask_for_it_and_the_others_work() {
    for function in library(Dialect::Gnu) {
        let errors = support::run(function.example.0, |_| ()).diagnostics;
        let expected = function.needs_math_library.then_some(DiagnosticKind::MissingLibrary);
        assert_eq!(errors.first().map(|error| error.kind), expected, "{}", function.name);
    }
}

fn row(function: &LibraryFunction) -> String {
    let (program, output) = function.example;
    let lines: Vec<String> =
        output.replace("\\\n", "").lines().map(|line| format!("`{line}`")).collect();
    let LibraryFunction { name, summary, .. } = function;
    format!(
        "| `{name}({})` | {summary} | `{program}` | {} |\n",
        function.parameters.join(", "),
        lines.join("<br>")
    )
}

#[test]
fn the_library_page_is_current() {
    let functions: Vec<&LibraryFunction> = library(Dialect::Gnu).collect();
    let section = |group: &[&LibraryFunction]| {
        let rows: String = group.iter().map(|function| row(function)).collect();
        format!(
            "\n## {}\n\n| function | what it gives | example | prints |\n|---|---|---|---|\n{rows}",
            group[0].group
        )
    };
    let tables: String =
        functions.chunk_by(|one, next| one.group == next.group).map(section).collect();

    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/library.md");
    let page = std::fs::read_to_string(&path).unwrap();
    let (introduction, stored) = page.split_once(MARK).unwrap();
    if std::env::var_os("UPDATE_DOCS").is_some() {
        return std::fs::write(path, [introduction, MARK, &tables].concat()).unwrap();
    }
    assert!(
        stored == tables,
        "docs/library.md is out of date; its comment has the command that rewrites it"
    );
}
