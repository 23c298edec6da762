//! A panic on a background thread is shown as an internal error, and the notebook stays usable.
//!
//! The notebook calls its waker on those threads, so a waker that panics makes a real panic there.

use std::sync::{Arc, Mutex};

use bcnb::notebook::Status::*;
use bcnb::notebook::{Cell, Notebook, NumberFormat, Plot, Settings, Waker};
use bcnb_engine::DiagnosticKind;

use crate::support::*;

/// The name of the thread on which the waker will panic, once.
#[derive(Clone, Default)]
struct Trap(Arc<Mutex<Option<&'static str>>>);

impl Trap {
    fn set(&self, thread: &'static str) {
        *self.0.lock().unwrap() = Some(thread);
    }

    fn notebook(&self, texts: &[&str]) -> Notebook {
        let trap = self.clone();
        let waker = Waker::new(move || {
            let is_here = |name: &mut &str| std::thread::current().name() == Some(name);
            let sprung = trap.0.lock().unwrap().take_if(is_here);
            if let Some(thread) = sprung {
                panic!("planted in {thread}");
            }
        });
        let cells = texts.iter().map(|text| Cell::code(text)).collect();
        Notebook::from_document(document(cells), &flags(), waker)
    }
}

fn causes(notebook: &Notebook, index: usize) -> Vec<&str> {
    let diagnostics = notebook.view(id(notebook, index)).diagnostics;
    diagnostics.iter().map(|diagnostic| diagnostic.cause.as_str()).collect()
}

#[test]
fn a_panic_in_the_worker_fails_its_cell_and_the_cells_below_still_run() {
    let trap = Trap::default();
    let mut notebook = trap.notebook(&["x = 1", "x = 2; while (1) x", "x + 10"]);
    poll_until(&mut notebook, |notebook| !outputs(notebook)[1].is_empty());
    trap.set("cells");
    notebook.settle();
    assert_eq!(statuses(&notebook), [Done, Failed, Done]);
    assert_eq!(causes(&notebook, 1), ["internal error: planted in cells"]);
    assert_eq!(notebook.view(id(&notebook, 1)).diagnostics[0].kind, DiagnosticKind::Internal);
    assert!(outputs(&notebook)[1].starts_with('2'));
    assert_eq!(outputs(&notebook)[2], "11");

    enter(&mut notebook, 1, "x = 2");
    assert_eq!((statuses(&notebook), outputs(&notebook)[2]), (vec![Done; 3], "12"));
}

#[test]
fn a_cell_that_panicked_can_be_run_again_unchanged() {
    let trap = Trap::default();
    trap.set("cells");
    let mut notebook = trap.notebook(&["x = 5", "x"]);
    notebook.settle();
    assert_eq!((statuses(&notebook), outputs(&notebook)[1]), (vec![Failed, Done], "0"));
    notebook.run(id(&notebook, 0));
    notebook.settle();
    assert_eq!((statuses(&notebook), outputs(&notebook)[1]), (vec![Done, Done], "5"));
}

// A thread calls the waker only if no other has since the last poll, so the tests below try until
// the panic comes where they want it.

#[test]
fn a_panic_in_a_proof_is_a_warning_on_the_cell_that_was_not_checked() {
    wait_until(|| {
        let trap = Trap::default();
        trap.set("proof");
        let mut notebook = trap.notebook(&["1", "2"]);
        notebook.settle();
        // Quick cells are proved by the worker, and in the background only if that is done again.
        let format = NumberFormat::Places(2);
        notebook.set_settings(Settings { format, ..notebook.settings().clone() });
        notebook.settle();
        assert_eq!(statuses(&notebook), [Done, Done]);
        causes(&notebook, 1) == ["not checked: internal error: planted in proof"]
    });
}

#[test]
fn a_panic_while_sampling_is_shown_in_place_of_the_plot() {
    wait_until(|| {
        let trap = Trap::default();
        trap.set("plots");
        let mut notebook = trap.notebook(&["1; 2", "3; 4"]);
        (0..2).for_each(|index| notebook.set_plots(id(&notebook, index), vec![Plot::Output]));
        notebook.settle();
        notebook.view(id(&notebook, 1)).charts[0]
            == Err("cannot plot output: internal error: planted in plots".to_owned())
    });
}

#[test]
fn a_panic_in_the_preview_leaves_the_cell_ready_to_run() {
    wait_until(|| {
        let trap = Trap::default();
        trap.set("preview");
        let mut notebook = trap.notebook(&[""]);
        notebook.set_text(id(&notebook, 0), "6 * 7");
        notebook.preview(id(&notebook, 0));
        notebook.settle();
        enter(&mut notebook, 0, "6 * 7");
        assert_eq!(outputs(&notebook), ["42"]);
        trap.0.lock().unwrap().is_none()
    });
}
