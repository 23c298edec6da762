//! For random notebooks, GNU `bc -l` prints from the saved file what the screen showed, or the
//! notebook says that it needs bcnb.

use std::cell::Cell;

use bcnb::notebook::Overwrite;
use bcnb_engine::{DiagnosticKind, Dialect, library, library_definition};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::TestRunner;

use crate::portability::{MINE, typed};
use crate::properties::seeded;
use crate::support::*;

/// Follows [`MINE`]. It shares names with the cells and with bcnb's own library.
const MORE: &str = "
y = 4; w = scale; scale = 3; third = 1/3; scale = w
for (i = 0; i < 4; i++) v[i] = i * y
define g(n) { return n + y + h(n) }
define max(a, b) { return a + b }
";

const VARIABLES: &[&str] = &["x", "y", "n", "p", "rate", "third", "v[2]", "last"];
const OWN_FUNCTIONS: &[&str] = &["g", "h", "f", "t", "gross", "cents", "l", "abs"];

/// What bcnb runs and GNU bc does not.
const EXTENSIONS: &[&str] = &[
    "1e2",
    "2.5$",
    "1@2",
    "1<<2",
    "+3",
    "z = \"a\"",
    "2×3",
    "irand(5)",
    "length(v[])",
    "stream 65",
];

/// Mistakes, and text that could be taken for one.
#[rustfmt::skip]
const ODDITIES: &[&str] = &[
    "1/0", "sqrt(-1)", "nothing(1)", "v[-1]", "2^.5", "break", "return 1", "x = hex(1)", "r(1)", "gcd(v[], 2)",
    "2+", "(1", "1)", "3 4", "*", "?", "else", "}", "{", "if (x)", "\"open", "/* open", "define", "define h(",
    "define h(x) { x + }", "define q(x, x) { 1 }", "define void h(n) { print n }", "auto x", "x = ", "1 \\",
    "define gross x", "define r(1) { }", "1; define f(n) { 2 }", "define t(n) { n + } 5", "define void t() { + }",
    "#> 3", "# %%", "\"a\n#> b\n\"", "/* 1 + */", "print \"a\", 1, \"\\n\"", "if (x) \"s\" else \"t\"", "",
    "scale = 0", "scale = 2", "scale = 7", "obase = 16", "obase = A", "ibase = 8", "ibase = A",
];

/// A call of any library function that has a definition and takes numbers, with small arguments.
fn library_call(is_void: bool) -> impl Strategy<Value = String> {
    let functions = library(Dialect::Gnu).filter(|function| {
        library_definition(function.name)
            .is_some_and(|text| text.starts_with("define void") == is_void)
            && !function.parameters.iter().any(|name| name.ends_with("[]"))
    });
    let argument = select(&["0", "1", "2", "3", "7", "12", ".5", "2.567", "-1", "-2.5"][..]);
    (select(functions.collect::<Vec<_>>()), prop::collection::vec(argument, 5)).prop_map(
        |(function, arguments)| {
            format!("{}({})", function.name, arguments[..function.parameters.len()].join(", "))
        },
    )
}

fn expression() -> impl Strategy<Value = String> {
    let leaf = prop_oneof![
        2 => (0..20_u8).prop_map(|number| number.to_string()),
        3 => select(VARIABLES).prop_map(String::from),
        2 => (select(OWN_FUNCTIONS), 1..6_u8).prop_map(|(name, number)| format!("{name}({number})")),
        3 => library_call(false),
    ];
    leaf.prop_recursive(2, 4, 2, |inner| {
        (inner.clone(), select(&["+", "-", "*", "/", "<"][..]), inner)
            .prop_map(|(left, operator, right)| format!("({left} {operator} {right})"))
    })
}

fn statement() -> impl Strategy<Value = String> {
    // A body calls only `h`, whose own calls nothing, so that no recursion runs for ever.
    let definition = (select(OWN_FUNCTIONS), select(VARIABLES), library_call(false)).prop_map(
        |(name, variable, call)| {
            let call = if name == "h" {
                "1".to_owned()
            } else if OWN_FUNCTIONS.iter().any(|own| call.starts_with(&format!("{own}("))) {
                "h(2)".to_owned()
            } else {
                call
            };
            format!("define {name}(n) {{\n  return n + {variable} + {call}\n}}")
        },
    );
    prop_oneof![
        40 => expression(),
        20 => (select(VARIABLES), select(&["=", "+="][..]), expression())
            .prop_map(|(name, operator, value)| format!("{name} {operator} {value}")),
        5 => expression().prop_map(|value| format!("for (i = 0; i < 2; i++) if (i) x = {value}")),
        5 => library_call(true),
        12 => definition,
        25 => select(ODDITIES).prop_map(String::from),
        1 => select(EXTENSIONS).prop_map(String::from),
    ]
}

fn cell() -> impl Strategy<Value = String> {
    let part = (statement(), select(&["\n", "\n", "; "][..]));
    (prop::collection::vec(part, 0..3), statement()).prop_map(|(parts, last)| {
        parts.iter().flat_map(|(text, separator)| [text.as_str(), separator]).collect::<String>()
            + &last
    })
}

#[test]
fn gnu_bc_prints_what_the_screen_showed_unless_the_notebook_needs_bcnb() {
    if !has_oracle("bc", "Free Software Foundation") {
        return;
    }
    let (all, portable) = (Cell::new(0), Cell::new(0));
    let notebooks = (prop::collection::vec(cell(), 1..7), any::<bool>());
    let outcome = TestRunner::new(seeded(300)).run(&notebooks, |(cells, has_library)| {
        let folder = Folder::new();
        folder.write("mine.bc", [MINE, MORE].concat());
        let cells: Vec<&str> = cells.iter().map(String::as_str).collect();
        let mut notebook = typed(&folder, if has_library { &["mine.bc"] } else { &[] }, &cells);
        notebook.save(Overwrite::Refuse).unwrap();
        let shown: String =
            notebook.cells().iter().map(|cell| notebook.view(cell.id).output.text()).collect();
        let file = folder.read("work.bc");

        // Whatever GNU bc makes of the file, it stands alone in bcnb.
        prop_assert_eq!(
            outputs(&open(&folder.path("work.bc"))).concat(),
            outputs(&notebook).concat(),
            "{}",
            file
        );
        let mut errors =
            notebook.cells().iter().flat_map(|cell| notebook.view(cell.id).diagnostics);
        prop_assert!(errors.all(|error| error.kind != DiagnosticKind::Internal), "{}", file);
        all.set(all.get() + 1);
        if notebook.portability().obstacles.is_empty() {
            portable.set(portable.get() + 1);
            let gnu = run(
                clean("bc").env("BC_LINE_LENGTH", "0").arg("-l").arg(folder.path("work.bc")),
                "",
            );
            // GNU bc 1.07.1 crashes if a redefinition of `l` is the 32nd function that it meets.
            prop_assume!(gnu.status.is_some() || !file.contains("define l("));
            prop_assert_eq!(gnu.stdout, shown, "{}", file);
        }
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
    println!("{} of {} notebooks do not need bcnb", portable.get(), all.get());
    assert!(portable.get() * 3 > all.get() * 2, "only {} of {}", portable.get(), all.get());
}
