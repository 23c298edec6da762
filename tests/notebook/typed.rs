//! Typed text, and the bc that is saved under it.

use bcnb::notebook::{Cell, Notebook, Overwrite, Status};

use crate::support::*;

/// Each cell's last number, as the screen shows it.
fn shown(notebook: &Notebook) -> Vec<String> {
    let last = |cell: &Cell| {
        let view = notebook.view(cell.id);
        Some(view.shown(view.output.numbers().next_back()?, notebook.number_style()).to_string())
    };
    notebook.cells().iter().filter_map(last).collect()
}

fn saved(notebook: &mut Notebook, folder: &Folder) -> String {
    notebook.save_as(&folder.path("a.bc"), Overwrite::Allow).unwrap();
    folder.read("a.bc")
}

#[test]
fn the_fixture_with_typed_text_keeps_its_results_and_prints_them_in_gnu_bc() {
    let path = project("tests/fixtures/notebook-1-typed.bc");
    let bcnb = |command: &str| Folder::new().bcnb(&[command, path.to_str().unwrap()], "");
    assert_eq!(bcnb("--check").status, Some(0));
    assert!(gnu_bc(&path, true, "").is_none_or(|gnu| gnu.stdout == bcnb("--replay").stdout));
    let notebook = open(&path);
    assert!(texts(notebook.cells()).contains(&"total + tip") && !notebook.is_modified());
}

#[test]
fn a_change_of_kind_translates_the_cells_below_again_also_after_reopening() {
    let (folder, mut notebook) = (Folder::new(), settled(&["v = 25%", "w = v + v", "$200 + w"]));
    assert_eq!(shown(&notebook), ["$300.00"]);
    assert!(
        saved(&mut notebook, &folder).starts_with("# bcnb 1 mathlib typed\n\n# %%\n#= v = 25%\n")
    );
    let mut notebook = open(&folder.path("a.bc"));
    assert_eq!((shown(&notebook), notebook.is_modified()), (vec!["$300.00".into()], false));
    enter(&mut notebook, 0, "v = 25");
    assert_eq!(shown(&notebook), ["$250.00"]);
}

#[test]
fn a_change_of_kind_reaches_the_end_of_a_long_notebook_even_if_it_is_saved_at_once() {
    let mut notebook = settled(&[&["v = 25%"][..], &["$200 + v"; 200]].concat());
    enter(&mut notebook, 0, "v = 25");
    assert_eq!(shown(&notebook), ["$225.00"; 200]);

    notebook.set_text(id(&notebook, 0), "v = 50%");
    notebook.run(id(&notebook, 0));
    assert_eq!(saved(&mut notebook, &Folder::new()).matches("200 * (1 + v)").count(), 200);
    notebook.settle();
    assert_eq!(shown(&notebook), ["$300.00"; 200]);
}

#[test]
fn a_cell_that_has_not_run_is_saved_with_its_bc() {
    let (folder, mut notebook) = (Folder::new(), settled(&["1", "2"]));
    notebook.set_text(id(&notebook, 0), "5k");
    assert!(saved(&mut notebook, &folder).contains("#= 5k\n5000\n"));
    notebook.set_text(id(&notebook, 0), "1");
    assert_eq!(statuses(&notebook), [Status::Done; 2]);
}

#[test]
fn a_total_goes_back_to_the_last_note_and_follows_its_amounts() {
    let mut notebook = settled(&["a: $1", "b: $20", "$300", "total"]);
    assert_eq!(shown(&notebook)[3], "$321.00");
    notebook.insert(1, Cell::note("So far {{a}}, or {{a + 50%}}."));
    notebook.settle();
    assert_eq!(shown(&notebook)[3], "$320.00");
    let note = &notebook.cells()[1];
    let values = notebook.note_values(note.id);
    let filled = bcnb::notebook::NoteValues::fill(values, &note.text, notebook.number_style());
    assert_eq!(filled.replace('\\', ""), "So far $1.00, or $1.50.");
    notebook.remove(id(&notebook, 2));
    notebook.settle();
    assert_eq!(shown(&notebook)[2], "$300.00");
}

#[test]
fn each_printed_number_has_the_kind_of_its_own_expression() {
    let notebook = settled(&["for (i = 1; i <= 2; i++) { i * $5; i }\nabs(-5%)"]);
    let view = notebook.view(id(&notebook, 0));
    let shown = view.output.numbers().map(|it| view.shown(it, notebook.number_style()).to_string());
    assert_eq!(shown.collect::<Vec<_>>(), ["$5.00", "1", "$10.00", "2", "5%"]);
}

#[test]
fn an_error_is_located_in_the_typed_text_of_the_cell_that_has_it() {
    let notebook = settled(&["f(x) = 5k + 2pi / x", "3k + f(0)"]);
    let error = &notebook.view(id(&notebook, 1)).diagnostics[0];
    assert!(notebook.cells()[0].text[error.location.span.clone()].contains('/'), "{error:?}");
    assert_eq!(&notebook.cells()[1].text[error.calls[0].location.span.clone()], "f(0)");
}

#[test]
fn the_saved_bc_runs_and_is_kept_when_the_text_means_something_else() {
    let (folder, text) = (Folder::new(), "# bcnb 1 mathlib typed\n\n# %%\n#= 5k\n5024\n");
    folder.write("a.bc", text);
    assert_eq!(folder.bcnb(&["--replay", "a.bc"], "").stdout, "5024\n");
    for command in ["--update", "--check"] {
        let ran = folder.bcnb(&[command, "a.bc"], "");
        assert!(ran.status == Some(0) && ran.stderr.contains("line 5: warning"), "{ran:?}");
        assert_eq!(folder.read("a.bc"), format!("{text}#> 5024\n"));
    }
}

#[test]
fn typed_text_with_no_bc_is_translated_and_update_saves_the_bc() {
    let folder = Folder::new();
    let path =
        folder.write("a.bc", "# bcnb 1 mathlib typed\n\n#= n = 3k\n\n#= 5! + n\n\n#= $1 + €1\n");
    let replayed = folder.bcnb(&["--replay", "a.bc"], "");
    assert!(replayed.stdout == "3120\n" && replayed.stderr.contains("a.bc 7:"), "{replayed:?}");
    assert_eq!(folder.bcnb(&["--update", "a.bc"], "").status, Some(0));
    assert!(folder.read("a.bc").contains("#= $1 + €1\n#! error"), "{}", folder.read("a.bc"));
    assert!(gnu_bc(&path, true, "").is_none_or(|gnu| gnu.stdout == "3120\n"));
    assert_eq!(folder.bcnb(&["--check", "a.bc"], "").status, Some(0));
}

#[test]
fn a_cell_that_was_opened_as_bc_stays_bc_until_it_is_edited() {
    let folder = Folder::new();
    let mut notebook = open(&folder.write("a.bc", "# bcnb 1\n\n# %%\nv = 1\n\n# %%\n200 + v\n"));
    enter(&mut notebook, 0, "v = 50%");
    assert_eq!(outputs(&notebook)[1].trim_end_matches('0'), "200.5");
    assert!(notebook.fixable(id(&notebook, 1)).is_some());
    enter(&mut notebook, 1, "100 + v");
    assert_eq!(outputs(&notebook)[1].parse(), Ok(150.0));
}

#[test]
fn a_comment_that_looks_like_typed_text_stays_a_comment() {
    let folder = Folder::new();
    let mut notebook = open(&folder.write("a.bc", "# bcnb 1\n\n# %%\n#= 5k\n1\n\n# %%\n2\n"));
    enter(&mut notebook, 1, "3");
    assert!(saved(&mut notebook, &folder).starts_with("# bcnb 1\n\n# %%\n#= 5k\n1\n"));
    enter(&mut notebook, 1, "3k");
    saved(&mut notebook, &folder);
    assert_eq!(texts(open(&folder.path("a.bc")).cells()), ["#= 5k\n1", "3k"]);
}
