//! Snapshots stay within a budget, and one that was dropped is worked out again.

use bcnb::notebook::{Cell, CellKind, NoteValues, Notebook, NumberStyle, Plot};

use crate::support::*;

const STEPS: usize = 60;

/// Each cell after the first leaves a snapshot of 4.8 MB that shares nothing.
fn heavy_cells() -> Vec<&'static str> {
    let step = "for (i = 0; i < 200000; i++) a[i] += 1; n += 1; a[3]";
    [vec!["for (i = 0; i < 200000; i++) a[i] = i / 4; n = 0"], vec![step; STEPS]].concat()
}

fn is_dropped(notebook: &Notebook, index: usize) -> bool {
    notebook.source_of_state(id(notebook, index)) != Some(id(notebook, index))
}

#[test]
fn a_dropped_snapshot_is_worked_out_again_for_whatever_needs_it() {
    let mut notebook = started(&heavy_cells());
    notebook.set_digit_check(false);
    notebook.settle();
    let dropped: Vec<usize> = (1..=STEPS).filter(|&index| is_dropped(&notebook, index)).collect();
    assert!((STEPS / 2..STEPS).contains(&dropped.len()), "{dropped:?}");
    let [viewed, edited, plotted, noted] = [1, 5, 10, 15].map(|nth| dropped[dropped.len() - nth]);

    notebook.look_at(id(&notebook, viewed));
    let plot = Plot::of_function("s", &format!("0 to 1 / (n - {plotted})")).unwrap();
    notebook.set_plots(id(&notebook, plotted), vec![plot]);
    let note = notebook.insert(noted + 1, Cell { kind: CellKind::Note, ..Cell::code("{{n}}") });
    notebook.settle();
    let variables = notebook.state_after(id(&notebook, viewed + 1)).variables();
    assert_eq!(variables[1].1.to_string(), viewed.to_string());
    let chart = &notebook.view(id(&notebook, plotted + 1)).charts[0];
    assert!(chart.as_ref().is_err_and(|cause| cause.ends_with("Divide by zero")), "{chart:?}");
    let filled = NoteValues::fill(notebook.note_values(note), "{{n}}", NumberStyle::default());
    assert_eq!(filled, noted.to_string());

    enter(&mut notebook, edited + 2, "n");
    assert_eq!(outputs(&notebook)[edited + 2], edited.to_string());
}

#[cfg(target_os = "linux")]
#[test]
fn a_command_with_no_screen_keeps_no_snapshots() {
    let folder = Folder::new();
    let cells: String = heavy_cells().iter().map(|text| format!("\n# %%\n{text}\n")).collect();
    folder.write("a.bc", format!("# bcnb 1 mathlib\n{cells}"));
    let script = format!("ulimit -d 80000; exec '{BCNB}' --update a.bc");
    run(clean("sh").current_dir(folder.root()).args(["-c", &script]), "");
    assert!(folder.read("a.bc").ends_with("#> 60.75000000000000000000\n"));
}

#[test]
fn a_misspelt_name_is_found_among_any_number_of_names() {
    let names: String = (0..5000).map(|number| format!("value{number} = 1\n")).collect();
    for typed in ["valeu4321", "vlue4321", "valuee4321", "walue4321"] {
        let notebook = settled(&[&names, typed]);
        let hint = &notebook.view(id(&notebook, 1)).diagnostics[0].hint;
        assert_eq!(hint.as_deref(), Some("did you mean `value4321`?"));
    }
}
