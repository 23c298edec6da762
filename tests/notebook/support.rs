//! Shorthand for building notebooks, waiting on them, and running the binary and GNU bc.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use bcnb::notebook::{Cell, CellId, Document, Notebook, Status, Waker};
use bcnb_engine::Options;

pub use crate::process::{BCNB, Ran, clean, has_oracle, run};

pub fn flags() -> Options {
    Options::default()
}

pub fn parse(text: impl AsRef<[u8]>) -> Document {
    Document::parse(text.as_ref(), &flags()).unwrap()
}

pub fn document(cells: Vec<Cell>) -> Document {
    let mut document = Document::new(&flags());
    document.settings.automatic_scale = false;
    document.cells = cells;
    document
}

/// A notebook with the math library and scale 20, that has started on these cells.
pub fn started(texts: &[&str]) -> Notebook {
    let cells = texts.iter().map(|text| Cell::code(text)).collect();
    Notebook::from_document(document(cells), &flags(), Waker::none())
}

pub fn settled(texts: &[&str]) -> Notebook {
    let mut notebook = started(texts);
    notebook.settle();
    notebook
}

pub fn open(path: &Path) -> Notebook {
    let mut notebook = Notebook::open(path, &[], &flags(), Waker::none()).unwrap();
    notebook.settle();
    notebook
}

pub fn id(notebook: &Notebook, index: usize) -> CellId {
    notebook.cells()[index].id
}

/// Types a cell's new text and runs it to the end.
pub fn enter(notebook: &mut Notebook, index: usize, text: &str) {
    let cell = id(notebook, index);
    notebook.set_text(cell, text);
    notebook.run(cell);
    notebook.settle();
}

pub fn texts(cells: &[Cell]) -> Vec<&str> {
    cells.iter().map(|cell| &*cell.text).collect()
}

pub fn outputs(notebook: &Notebook) -> Vec<&str> {
    let output = |cell: &Cell| notebook.view(cell.id).output.text().trim_end();
    notebook.cells().iter().map(output).collect()
}

pub fn statuses(notebook: &Notebook) -> Vec<Status> {
    notebook.cells().iter().map(|cell| notebook.view(cell.id).status).collect()
}

#[track_caller]
pub fn wait_until(mut condition: impl FnMut() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(120);
    while !condition() {
        assert!(Instant::now() < deadline, "it never happened");
        std::thread::sleep(Duration::from_millis(2));
    }
}

#[track_caller]
pub fn poll_until(notebook: &mut Notebook, condition: impl Fn(&Notebook) -> bool) {
    wait_until(|| {
        notebook.poll();
        condition(notebook)
    });
}

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A folder that is removed afterwards.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, content).unwrap();
        path
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// Runs the binary in this folder.
    pub fn bcnb(&self, arguments: &[&str], input: &str) -> Ran {
        run(clean(BCNB).current_dir(self.root()).args(arguments), input)
    }
}

/// What GNU bc makes of a file, if it is installed.
pub fn gnu_bc(path: &Path, math_library: bool, input: &str) -> Option<Ran> {
    has_oracle("bc", "Free Software Foundation")
        .then(|| run(clean("bc").args(math_library.then_some("-l")).arg(path), input))
}
