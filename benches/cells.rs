//! How a notebook's costs grow with its cells, and how soon an interruption takes hold.
//! Run with `cargo bench --bench cells`.

use std::process::Command;
use std::time::{Duration, Instant};

use bcnb::notebook::{Cell, Document, Notebook, Status, Waker};
use bcnb_engine::Options;

fn main() {
    let numbers: Vec<usize> =
        std::env::args().filter_map(|argument| argument.parse().ok()).collect();
    if let [count, variables] = numbers[..] {
        return measure(count, variables);
    }
    if std::env::args().any(|argument| argument == "definitions") {
        return all_definitions();
    }
    println!(
        " cells  variables  open and run  run after an edit   one key  write the file  peak memory"
    );
    let counts = ["1000", "10000", "100000"];
    for size in [counts.map(|count| [count, "100"]), counts.map(|count| [count; 2])].concat() {
        // A process for each size, so that each has its own peak memory.
        let this_program = std::env::current_exe().expect("the benchmark's own path");
        assert!(
            Command::new(this_program).args(size).status().is_ok_and(|status| status.success())
        );
    }
    all_definitions();
    interruption();
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    let start = Instant::now();
    (work(), start.elapsed())
}

/// Every cell sets a variable and adds to an array, so snapshots must share to stay small.
fn measure(count: usize, variables: usize) {
    let cell = |index: usize| {
        let (own, previous) = (index % variables, (index - 1) % variables);
        format!("v{own} = v{previous} + 1; a[{index}] = v{own} / 8; a[{index}]\n\n")
    };
    let file = format!("# bcnb 1 mathlib\nv0 = 0\n\n{}", (1..count).map(cell).collect::<String>());
    let flags = Options::default();
    let (mut notebook, open) = timed(|| {
        let document = Document::parse(file.as_bytes(), &flags).expect("a valid notebook");
        let mut notebook = Notebook::from_document(document, &flags, Waker::none());
        notebook.settle();
        notebook
    });
    let (first, last) = (notebook.cells()[0].id, notebook.cells()[count - 1].id);
    let ((), key) = timed(|| notebook.set_text(first, "v0 = 1"));
    let (_, edit) = timed(|| {
        notebook.run(first);
        notebook.settle()
    });
    let result = notebook.view(last).output.text().trim().parse::<f64>();
    assert_eq!(result, Ok(count as f64 / 8.0));
    let mut document = Document::new(&flags);
    document.cells = notebook.cells().to_vec();
    let (_, write) = timed(|| document.to_bytes());
    println!(
        "{count:6} {variables:10} {open:>13.1?} {edit:>18.1?} {key:>9.1?} {write:>15.1?} {:>12}",
        peak_memory()
    );
}

fn all_definitions() {
    definitions(100_000, 1);
    definitions(1, 100_000);
}

/// What it costs the screen's thread to keep the definitions cell: a poll does it after a change.
fn definitions(cells: usize, lines: usize) {
    let line = |index: usize| format!("a[{index}] = r({index} / 8, 2)\n");
    let mut document = Document::new(&Options::default());
    let cell = |first: usize| Cell::code(&(first..first + lines).map(line).collect::<String>());
    document.cells = (0..cells).map(cell).collect();
    let (mut notebook, open) =
        timed(|| Notebook::from_document(document, &Options::default(), Waker::none()));
    notebook.settle();
    let (_, idle) = timed(|| notebook.poll());
    let (_, insert) = timed(|| notebook.insert(usize::MAX, Cell::code("gcd(4, 6)")));
    let (_, later) = timed(|| notebook.poll());
    assert_eq!(notebook.portability().summary.as_deref(), Some("uses r, gcd"));
    println!(
        "definitions of {cells} cells of {lines} lines: opening {open:.1?}, one more cell {insert:.1?}, the poll after it {later:.1?}, any other poll {idle:.1?}"
    );
}

fn peak_memory() -> String {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))
        .unwrap_or("unknown")
        .trim()
        .to_owned()
}

fn interruption() {
    let mut notebook = Notebook::new(&Options::default(), Waker::none());
    notebook.insert(0, Cell::code("x = 1"));
    let giant = notebook.insert(1, Cell::code("y = 7 ^ 40000000; 0; while (1) z = y * y"));
    while notebook.view(giant).output.is_empty() {
        assert_eq!(notebook.view(giant).diagnostics, []);
        notebook.poll();
        std::thread::sleep(Duration::from_millis(20));
    }
    let (_, stopped) = timed(|| notebook.interrupt());
    assert_eq!(notebook.view(giant).status, Status::Interrupted);
    let (next, answered) = timed(|| {
        let next = notebook.insert(2, Cell::code("x + 1"));
        notebook.settle();
        next
    });
    assert_eq!(notebook.view(next).output.text(), "2\n");
    println!(
        "inside a 34-million-digit multiplication: stopped in {stopped:.1?}, next cell done in {answered:.1?}"
    );
}
