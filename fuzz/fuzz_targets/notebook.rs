//! The notebook reader and writer: any file is refused or kept, and any cell text comes back.
#![no_main]

use bcnb::notebook::{Cell, Document};
use bcnb_engine::Options;

fn assert_survives_saving(mut document: Document) {
    // An edit, and an end for the empty cells that saving would drop.
    document.cells.push(Cell::code("0"));
    let saved = document.to_bytes().expect("all of its text came from this encoding");
    let opened = Document::parse(&saved, &Options::default()).expect("what we wrote opens");
    assert_eq!(opened.cells.len(), document.cells.len());
    for (opened, saved) in opened.cells.iter().zip(&document.cells) {
        assert!(opened.has_same_content(saved), "{saved:?} came back as {opened:?}");
    }
}

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    if let Ok(document) = Document::parse(file, &Options::default()) {
        assert_eq!(document.to_bytes().ok().as_deref(), Some(file));
        assert_survives_saving(document);
    }
    let text = String::from_utf8_lossy(file);
    let mut typed = Document::new(&Options::default());
    typed.cells = vec![Cell::code(&text), Cell::note(&text)];
    assert_survives_saving(typed);
});
