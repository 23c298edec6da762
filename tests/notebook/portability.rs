//! The saved file runs in GNU bc: the definitions cell, a person's libraries, and what needs bcnb.

use bcnb::notebook::export::{Code, Format, report};
use bcnb::notebook::{Cell, Notebook, Overwrite, SaveError, Settings, Site, Status, Waker};
use bcnb_engine::Dialect;

use crate::support::*;

pub const MINE: &str = "/* Mine. */

rate = 1.2; other = 7 # not used
# With tax.
define gross(x) { return cents(x * rate) }
define cents(x) {
    auto s
    s = scale; scale = 2; x /= 1; scale = s
    return x
}
define unused(x) { return 0 }
print \"loaded\\n\"
";

/// Opens work.bc in the folder with these libraries, and types the cells at its end.
pub fn typed(folder: &Folder, libraries: &[&str], cells: &[&str]) -> Notebook {
    let libraries: Vec<_> = libraries.iter().map(|name| folder.path(name)).collect();
    let mut notebook =
        Notebook::open(&folder.path("work.bc"), &libraries, &flags(), Waker::none()).unwrap();
    for text in cells {
        let cell = notebook.insert(usize::MAX, Cell::code(text));
        notebook.run(cell);
    }
    notebook.settle();
    notebook
}

fn with_library(library: &str, cells: &[&str]) -> (Folder, Notebook) {
    let folder = Folder::new();
    folder.write("mine.bc", library);
    let notebook = typed(&folder, &["mine.bc"], cells);
    (folder, notebook)
}

fn summary(notebook: &Notebook) -> &str {
    notebook.portability().summary.as_deref().unwrap_or_default()
}

fn reasons(notebook: &Notebook) -> Vec<&str> {
    notebook.portability().obstacles.iter().map(|obstacle| &*obstacle.reason).collect()
}

/// Saves, and asserts that GNU bc and a replay, with no library at hand, print what the cells did.
#[track_caller]
fn assert_portable(folder: &Folder, notebook: &mut Notebook) {
    notebook.save(Overwrite::Refuse).unwrap();
    assert_eq!(reasons(notebook), [""; 0]);
    let shown: String =
        notebook.cells().iter().map(|cell| notebook.view(cell.id).output.text()).collect();
    let file = folder.read("work.bc");
    assert_eq!(folder.bcnb(&["--replay", "work.bc"], "").stdout, shown, "{file}");
    assert_eq!(folder.bcnb(&["--check", "work.bc"], "").status, Some(0), "{file}");
    if let Some(gnu) = gnu_bc(&folder.path("work.bc"), true, "") {
        assert_eq!(gnu.stdout, shown, "{file}");
    }
}

fn take_new_text(notebook: &mut Notebook) {
    notebook.set_settings(notebook.with_new_library_text().unwrap());
    notebook.settle();
}

#[test]
fn the_file_carries_the_built_in_functions_that_it_calls_and_drops_the_rest() {
    let folder = Folder::new();
    let mut notebook = typed(&folder, &[], &["r(2.567, 2)", "gcd(84, 36) + s(0)", "hex(255)"]);
    assert_eq!(summary(&notebook), "uses r, gcd, hex");
    assert_portable(&folder, &mut notebook);
    assert!(folder.read("work.bc").contains("\n\n# %% [definitions]\n#~ built in\n"));

    let mut reopened = typed(&folder, &[], &[]);
    assert_eq!(texts(reopened.cells()), texts(notebook.cells()));
    assert!(!reopened.is_modified());
    enter(&mut reopened, 1, "12");
    assert_portable(&folder, &mut reopened);
    assert!(!folder.read("work.bc").contains("define gcd"));
    (0..3).for_each(|index| enter(&mut reopened, index, "1"));
    assert_portable(&folder, &mut reopened);
    assert!(!folder.read("work.bc").contains("define "));
}

#[test]
fn a_function_that_the_notebook_defines_before_it_is_called_is_not_carried() {
    let cells = ["define g(n) { return f(n) }", "define f(n) { if (n) return f(n-1); }", "g(3)"];
    assert_eq!(summary(&settled(&cells)), "");
    assert_eq!(summary(&settled(&[cells[0], cells[2], cells[1]])), "uses f");
    assert_eq!(summary(&settled(&["r = 1; r[2] = 3; \"r(1)\" /* r(2) */"])), "");
}

#[test]
fn using_one_more_function_runs_no_cell_again() {
    let (_folder, mut notebook) = with_library(MINE, &["2 + 2", ""]);
    let before = notebook.view(id(&notebook, 0)).elapsed;
    enter(&mut notebook, 1, "r(gross(10), 0)");
    assert_eq!(summary(&notebook), "uses r, gross (mine.bc)");
    assert_eq!(notebook.view(id(&notebook, 0)).elapsed, before);
}

#[test]
fn a_definition_that_was_changed_in_the_file_is_the_one_that_runs() {
    let folder = Folder::new();
    let file = "# bcnb 1 mathlib\n\n# %% [definitions]\n#~ built in\ndefine r(x, p) { return 42 }\n\n# %%\nr(1, 2)\n";
    folder.write("work.bc", file);
    let mut notebook = typed(&folder, &[], &["r(3, 4)"]);
    assert_eq!(outputs(&notebook), ["42", "42"]);
    assert_portable(&folder, &mut notebook);
}

#[test]
fn what_is_written_into_the_definitions_cell_by_hand_is_never_lost() {
    for (text, is_kept_cell) in
        [("define spare() { return 1 }", true), ("x = 1\n6 * 7", false), ("define f( {", false)]
    {
        let folder = Folder::new();
        folder.write("work.bc", format!("# bcnb 1 mathlib\n# %% [definitions]\n{text}\n# %%\n1\n"));
        let mut notebook = typed(&folder, &[], &["2"]);
        assert_eq!(notebook.cells().len(), if is_kept_cell { 2 } else { 3 }, "{text}");
        notebook.save(Overwrite::Refuse).unwrap();
        assert!(folder.read("work.bc").contains(text), "{text}");
    }
    let titled = Cell { title: "[definitions]".into(), ..Cell::code("x = 1") };
    assert_eq!(texts(&parse(document(vec![titled]).to_bytes().unwrap()).cells), ["x = 1"]);
}

#[test]
fn a_library_function_is_copied_in_with_the_assignments_that_it_reads() {
    let (folder, mut notebook) = with_library(MINE, &["gross(10)"]);
    assert_eq!((outputs(&notebook), summary(&notebook)), (vec!["12.00"], "uses gross (mine.bc)"));
    assert_portable(&folder, &mut notebook);
    let file = folder.read("work.bc");
    assert!(file.contains("#~ from mine.bc\nrate = 1.2\n# With tax.\ndefine gross(x)"), "{file}");
    assert!(
        !["other", "unused", "loaded", "Mine"].iter().any(|word| file.contains(word)),
        "{file}"
    );
    assert_eq!(folder.read("mine.bc"), MINE);

    let mut elsewhere = typed(&folder, &[], &["gross(20)"]);
    assert_eq!(outputs(&elsewhere), ["12.00", "24.00"]);
    assert_portable(&folder, &mut elsewhere);
}

#[test]
fn what_only_a_plot_or_a_note_uses_is_carried_too() {
    let (_folder, mut notebook) = with_library(MINE, &["1"]);
    notebook.set_plots(id(&notebook, 0), vec!["gross(x) from 0 to other".parse().unwrap()]);
    notebook.insert(1, Cell::note("The rate is {{unused(1)}}, not cents(1)."));
    notebook.settle();
    assert_eq!(summary(&notebook), "uses gross, other, unused (mine.bc)");
}

#[test]
fn tables_and_settings_of_a_library_come_along() {
    for (library, cell, result, uses) in [
        ("scale = 3\nk = 1", "1/3", ".333", "uses scale (mine.bc)"),
        ("ibase = 16\nmask = FF\nibase = A", "mask", "255", "uses mask (mine.bc)"),
        ("ibase = 16\nmask = FF\nibase = A", "10", "10", ""),
        ("s = scale; scale = 2; third = 1/3; scale = s", "third", ".33", "uses third (mine.bc)"),
        ("for (i = 0; i < 5; i++) {\n t[i] = i^2\n}", "t[4]", "16", "uses t[] (mine.bc)"),
        ("define void fill() { t[1] = 9 }\nfill()", "t[1]", "9", "uses t[] (mine.bc)"),
        ("define fill(*a[]) { a[1] = 9 }\nz = fill(t[])", "t[1]", "9", "uses t[] (mine.bc)"),
        ("n = 1\nn += 2\nn++ * 0 + (m = 1) * 0 < 0 && (k = 1)\n", "n = 5; n", "5", ""),
        ("define s(x) { return 7 }", "s(1) + r(.5, 0)", "8", "uses r, s (mine.bc)"),
    ] {
        let (folder, mut notebook) = with_library(library, &[cell]);
        assert_eq!((outputs(&notebook), summary(&notebook)), (vec![result], uses), "{library}");
        assert_portable(&folder, &mut notebook);
        let again = typed(&folder, &["mine.bc"], &[]);
        assert_eq!((outputs(&again), &again.portability().outdated), (vec![result], &None));
    }
}

#[test]
fn a_changed_library_is_offered_and_the_file_runs_until_it_is_taken() {
    let (folder, mut notebook) = with_library(MINE, &["gross(10)"]);
    notebook.save(Overwrite::Refuse).unwrap();
    folder.write("mine.bc", MINE.replace("With tax", "Reworded").replace("return 0", "return 5"));
    assert_eq!(typed(&folder, &["mine.bc"], &[]).portability().outdated, None);

    folder.write("mine.bc", MINE.replace("1.2", "1.5").replace("return 0", "return 5"));
    let mut notebook = typed(&folder, &["mine.bc"], &[]);
    assert_eq!(notebook.portability().outdated.as_deref(), Some("rate (mine.bc)"));
    assert_eq!((outputs(&notebook), notebook.is_modified()), (vec!["12.00"], false));
    take_new_text(&mut notebook);
    assert_eq!((outputs(&notebook), notebook.is_modified()), (vec!["15.00"], true));
    assert_eq!(notebook.portability().outdated, None);
    assert!(notebook.with_new_library_text().is_none());
    assert_portable(&folder, &mut notebook);
}

#[test]
fn reloading_takes_the_definitions_of_the_file() {
    let (folder, mut notebook) = with_library(MINE, &["gross(10)"]);
    notebook.save(Overwrite::Refuse).unwrap();
    folder.write("work.bc", folder.read("work.bc").replace("1.2", "2.0"));
    notebook.reload().unwrap();
    notebook.settle();
    assert_eq!((outputs(&notebook), notebook.is_modified()), (vec!["20.00"], false));
}

#[test]
fn a_library_does_not_change_the_results_of_a_notebook_that_was_saved_without_it() {
    let folder = Folder::new();
    let file = "# bcnb 1 mathlib\n\n# %%\nn += 1; n\n#> 1\n\n# %%\nr(1/3, 5)\n#> .33333\n";
    folder.write("work.bc", file);
    folder.write("mine.bc", "scale = 2\nn = 9\nthird = 1/3\ndefine r(x, p) { return 0 }\n");
    let mut notebook = typed(&folder, &["mine.bc"], &[]);
    assert_eq!((outputs(&notebook), notebook.is_modified()), (vec!["1", ".33333"], false));
    assert_eq!(notebook.portability().outdated.as_deref(), Some("n, r (mine.bc)"));
    notebook.save(Overwrite::Refuse).unwrap();
    assert_eq!(folder.read("work.bc"), file);
    assert!(reasons(&notebook)[0].contains("lacks definitions"));

    let mut notebook = typed(&folder, &["mine.bc"], &["third; scale"]);
    assert_eq!(outputs(&notebook), ["1", ".33333", ".33\n20"]);
    assert_portable(&folder, &mut notebook);
}

#[test]
fn a_notebook_that_calls_a_function_it_lacks_takes_it_from_the_library() {
    let folder = Folder::new();
    folder.write("work.bc", "# bcnb 1 mathlib\n# %%\ngross(10) + rate\n");
    folder.write("mine.bc", MINE);
    let notebook = typed(&folder, &["mine.bc"], &[]);
    assert_eq!((outputs(&notebook), notebook.is_modified()), (vec!["13.20"], false));
}

#[test]
fn a_missing_or_faulty_library_is_named_with_its_line_and_the_rest_works() {
    let folder = Folder::new();
    folder.write("bad.bc", "a = 1\n\ndefine f(x) {\n  return x +\n}\n\nb = 1/0\nc = 3\n");
    let notebook = typed(&folder, &["absent.bc", "bad.bc"], &["a + c"]);
    assert_eq!(outputs(&notebook), ["4"]);
    let [absent, syntax, runtime] = &notebook.portability().problems[..] else { panic!() };
    assert!(absent.ends_with("absent.bc: there is no such file"), "{absent}");
    assert!(syntax.starts_with("bad.bc line 4: expected"), "{syntax}");
    assert_eq!(runtime, "bad.bc line 7: Divide by zero");
}

#[test]
fn a_library_that_never_ends_can_be_stopped() {
    let folder = Folder::new();
    let library = [folder.write("mine.bc", "a = 1\nwhile (1) n += 1\nb = 2\n")];
    let cells = document(Vec::new());
    let mut notebook = Notebook::with_libraries(cells, &library, &flags(), Waker::none());
    notebook.insert(0, Cell::code("a + b"));
    poll_until(&mut notebook, |notebook| notebook.loading().is_none_or(|at| at.line == Some(2)));
    assert_eq!(statuses(&notebook), [Status::Queued]);
    assert!(notebook.interrupt());
    notebook.settle();
    assert_eq!(outputs(&notebook), ["3"]);
    assert!(notebook.portability().problems[0].starts_with("mine.bc line 2: "));
}

#[test]
fn a_library_is_never_written_to() {
    let (folder, mut notebook) = with_library(MINE, &["1"]);
    let library = folder.path("mine.bc");
    assert!(matches!(notebook.save_as(&library, Overwrite::Allow), Err(SaveError::Library(_))));
    assert!(notebook.export(Format::Html, &library, Overwrite::Allow).is_err());
    assert_eq!(folder.read("mine.bc"), MINE);
}

#[test]
fn lines_with_a_syntax_error_are_saved_quoted_and_come_back() {
    let folder = Folder::new();
    let cells = ["1; 2+", "6*7", "1\n2 3\n4", "5; *\n6\n7", "define g(x) {\n x +\n}", "g(1)", "8"];
    let mut notebook = typed(&folder, &[], &cells);
    assert_portable(&folder, &mut notebook);
    let file = folder.read("work.bc");
    assert!(file.contains("#| 1; 2+\n") && file.contains("\n1\n#| 2 3\n4\n"), "{file}");
    assert_eq!(texts(&parse(file).cells), cells);
}

#[test]
fn what_gnu_bc_cannot_run_is_named_with_its_cell() {
    for (text, reason) in [
        ("rand() * 0", "rand()"),
        ("define d() { return irand(6) }", "irand()"),
        ("x = \"a\"", "strings as values"),
        ("1.5@3", "`@`"),
        ("1.5$", "`$`"),
        ("1 << 2", "`<<`"),
        ("1e3", "exponents"),
        ("if (1) +2", "leading `+`"),
        ("2 × 3", "`×`"),
        ("1 +\u{a0}2", "no-break"),
        ("stream 65", "`stream`"),
        ("length(a[])", "length of an array"),
        ("define d() { return read() }", "read()"),
        ("define s(x) { x + }", "earlier s()"),
        ("if (0) y = hex(1)", "void"),
        ("5\n2+\n/* open", "syntax error"),
        ("r(1)", "wrong arguments"),
        ("2^(10^12)", "limit"),
    ] {
        let portable = Cell::code("print \"a\", 1, \"b\"; if (1) \"c\" else \"d\"; x++ + 1");
        let as_bc =
            Cell { pin: Some(bcnb::notebook::Pin::plain(&text.into())), ..Cell::code(text) };
        let mut notebook =
            Notebook::from_document(document(vec![portable, as_bc]), &flags(), Waker::none());
        notebook.settle();
        let [obstacle] = &notebook.portability().obstacles[..] else {
            panic!("{text}: {:?}", reasons(&notebook))
        };
        assert!(obstacle.reason.contains(reason), "{text}: {}", obstacle.reason);
        assert_eq!(obstacle.site, Site::Cell(id(&notebook, 1)), "{text}");
    }
}

#[test]
fn settings_and_files_that_gnu_bc_would_not_follow_need_bcnb() {
    let usual = settled(&[]).settings().clone();
    for (settings, reason) in [
        (Settings { exact: true, ..usual.clone() }, "exact"),
        (Settings { dialect: Dialect::Howard, ..usual.clone() }, "howard"),
        (Settings { math_library: false, ..usual.clone() }, "not `bc -l`"),
    ] {
        let mut notebook = settled(&["1/3"]);
        notebook.set_settings(settings);
        notebook.settle();
        assert!(reasons(&notebook)[0].contains(reason), "{reason}");
    }
    let folder = Folder::new();
    for (file, reason) in
        [("# bcnb 1 mathlib\r\n1\r\n", "CRLF"), ("# bcnb 1 mathlib\n# %%\n1; 2+\n", "quote")]
    {
        assert!(reasons(&open(&folder.write("old.bc", file)))[0].contains(reason), "{file}");
    }
    for file in
        ["1/3\n", "# bcnb 1\n6 * 7\n", "# bcnb 1\ndefine t() { return 1/3 }\nscale = 2; t()\n"]
    {
        assert_eq!(reasons(&open(&folder.write("fine.bc", file))), [""; 0], "{file}");
    }
}

#[test]
fn a_report_has_the_definitions_as_one_line_that_opens() {
    let (_folder, notebook) = with_library("define less(a, b) { return a<b }", &["less(1, 2)"]);
    let (html, markdown) = (
        report(&notebook, Format::Html, Code::Shown),
        report(&notebook, Format::Markdown, Code::Shown),
    );
    assert!(html.contains(">uses less (mine.bc)</summary>") && html.contains("a&lt;b"), "{html}");
    assert!(markdown.contains("<details>\n<summary>uses less (mine.bc)</summary>\n\n```bc\n"));
}

#[test]
fn the_stored_notebook_with_definitions_opens_checks_and_stays_as_it_is() {
    let path = project("tests/fixtures/definitions-1.bc");
    let notebook = open(&path);
    assert_eq!(summary(&notebook), "uses r, gross (mine.bc)");
    assert_eq!((outputs(&notebook), notebook.is_modified()), (vec!["2.57", "12.00"], false));
    assert_eq!(Folder::new().bcnb(&["--check", path.to_str().unwrap()], "").status, Some(0));
}
