//! What is kept between launches: recovery files, the history and recent files.

use std::fs;
use std::path::Path;
use std::time::{Duration, UNIX_EPOCH};

use bcnb::notebook::{
    Cell, History, HistoryEntry, Notebook, Overwrite, Recovery, SaveError, Status, Storage, Waker,
};

use crate::support::*;

fn fixture(name: &str) -> Vec<u8> {
    fs::read(project("tests/fixtures").join(name)).unwrap()
}

fn unsaved(text: &str) -> Notebook {
    let mut notebook = started(&[""]);
    notebook.set_text(id(&notebook, 0), text);
    notebook
}

fn recovery_files(folder: &Folder) -> Vec<String> {
    let paths = fs::read_dir(folder.path("recovery"))
        .into_iter()
        .flatten()
        .map(|entry| entry.unwrap().path());
    let stored = paths.filter(|path| path.extension().is_some_and(|extension| extension == "toml"));
    stored.filter_map(|path| fs::read_to_string(path).ok()).collect()
}

/// As an instance that ends without a word would.
fn abandon(storage: &Storage, notebook: &Notebook) {
    Recovery::start(storage, Waker::none()).keep(notebook);
}

fn entry(input: &str) -> HistoryEntry {
    let time = UNIX_EPOCH + Duration::from_secs(1_790_000_000);
    HistoryEntry {
        time,
        cell: 1,
        input: input.into(),
        output: "4".into(),
        error: None,
        base: None,
        lines: None,
        amount: None,
    }
}

#[test]
fn half_typed_work_reaches_the_disk_while_typing_goes_on() {
    let folder = Folder::new();
    let (mut recovery, mut notebook) =
        (Recovery::start(&Storage::at(folder.root()), Waker::none()), unsaved(""));
    let mut text = String::from("define f(x) { ");
    wait_until(|| {
        text.push('1');
        notebook.set_text(id(&notebook, 0), &text);
        recovery.keep(&notebook);
        recovery_files(&folder).concat().contains("define f(x) { 1")
    });
}

#[test]
fn the_next_launch_gets_the_work_back_and_does_not_run_what_had_not_run() {
    let folder = Folder::new();
    let storage = Storage::at(folder.root());
    let mut lost = settled(&["x = 6", "x * 7", ""]);
    lost.set_text(id(&lost, 2), "while (1) { \"\u{1b}\r\n\" }");
    abandon(&storage, &lost);

    let [orphan] = &storage.orphans()[..] else { panic!("one orphan") };
    let mut recovered = Notebook::recover(orphan, &[], &flags(), Waker::none());
    recovered.settle();
    assert_eq!(texts(recovered.cells()), texts(lost.cells()));
    assert_eq!((outputs(&recovered)[1], statuses(&recovered)[2]), ("42", Status::Stale));
    assert!(recovered.is_modified() && recovered.path().is_none());
}

#[test]
fn recovery_does_not_start_a_cell_that_was_interrupted() {
    let folder = Folder::new();
    let storage = Storage::at(folder.root());
    let mut lost = settled(&["1", "read()", ""]);
    lost.interrupt();
    enter(&mut lost, 2, "2");
    abandon(&storage, &lost);
    let mut recovered = Notebook::recover(&storage.orphans()[0], &[], &flags(), Waker::none());
    recovered.settle();
    assert_eq!(statuses(&recovered), [Status::Done, Status::Stale, Status::Stale]);
}

#[test]
fn recovered_work_saves_to_its_file_unless_that_changed_meanwhile() {
    let folder = Folder::new();
    let storage = Storage::at(folder.root());
    let mut lost = open(&folder.write("a.bc", "1\n"));
    enter(&mut lost, 0, "2");
    abandon(&storage, &lost);
    let orphans = storage.orphans();
    let save =
        || Notebook::recover(&orphans[0], &[], &flags(), Waker::none()).save(Overwrite::Refuse);
    save().unwrap();
    assert!(folder.read("a.bc").contains("# %%\n2\n"));
    assert!(matches!(save(), Err(SaveError::ChangedOnDisk(_))));
}

#[test]
fn running_instances_keep_their_own_files_and_an_orphan_goes_to_only_one() {
    let folder = Folder::new();
    let storage = Storage::at(folder.root());
    let (mut first, mut second) =
        (Recovery::start(&storage, Waker::none()), Recovery::start(&storage, Waker::none()));
    first.keep(&unsaved("first"));
    second.keep(&unsaved("second"));
    wait_until(|| recovery_files(&folder).len() == 2);
    assert!(storage.orphans().is_empty());

    drop(first);
    let offered = storage.orphans();
    assert_eq!(
        (offered.len(), texts(offered[0].cells()), storage.orphans().len()),
        (1, vec!["first"], 0)
    );
    drop(offered);
    storage.orphans().pop().unwrap().discard();
    assert!(matches!(&recovery_files(&folder)[..], [only] if only.contains("second")));
}

#[test]
fn adopted_work_has_one_file_until_it_is_saved() {
    let folder = Folder::new();
    let storage = Storage::at(folder.root());
    abandon(&storage, &unsaved("1 +"));
    for is_saved in [false, true] {
        let [orphan] = <[_; 1]>::try_from(storage.orphans()).ok().unwrap();
        let (mut notebook, mut recovery) = (
            Notebook::recover(&orphan, &[], &flags(), Waker::none()),
            Recovery::start(&storage, Waker::none()),
        );
        recovery.adopt(orphan, &notebook);
        if is_saved {
            notebook.save_as(&folder.path("a.bc"), Overwrite::Refuse).unwrap();
            recovery.keep(&notebook);
        }
    }
    assert_eq!(fs::read_dir(folder.path("recovery")).unwrap().count(), 0);
}

#[test]
fn leaving_on_purpose_leaves_nothing_to_recover() {
    let folder = Folder::new();
    let mut recovery = Recovery::start(&Storage::at(folder.root()), Waker::none());
    recovery.keep(&unsaved("1"));
    wait_until(|| recovery_files(&folder).len() == 1);
    recovery.keep(&unsaved("2"));
    recovery.discard();
    drop(recovery);
    assert!(recovery_files(&folder).is_empty());
}

#[test]
fn a_recovery_file_that_cannot_be_written_is_reported() {
    let folder = Folder::new();
    let mut recovery =
        Recovery::start(&Storage::at(&folder.write("not-a-folder", "")), Waker::none());
    recovery.keep(&unsaved("1"));
    wait_until(|| recovery.take_error().is_some());
}

#[test]
fn the_version_1_recovery_fixture_opens_whole() {
    let folder = Folder::new();
    folder.write("recovery/a.toml", fixture("recovery-1.toml"));
    let orphan = Storage::at(folder.root()).orphans().pop().unwrap();
    assert_eq!(orphan.time(), UNIX_EPOCH + Duration::from_secs(1_790_000_000));
    let mut notebook = Notebook::recover(&orphan, &[], &flags(), Waker::none());
    notebook.settle();
    assert_eq!(notebook.path(), Some(Path::new("/no/such/folder/loan.bc")));
    assert_eq!(texts(notebook.cells()), ["years = read()", "years * 12", "define half(x) {"]);
    assert_eq!(outputs(&notebook), ["", "360", ""]);
    notebook.insert(3, Cell::note("é"));
    notebook.save_as(&folder.path("a.bc"), Overwrite::Refuse).unwrap();
    assert!(fs::read(folder.path("a.bc")).unwrap().ends_with(b"# \xe9\r\n"));
}

#[test]
fn the_version_1_history_fixture_opens_whole_and_is_what_we_write() {
    let (old, new) = (Folder::new(), Folder::new());
    old.write("history", fixture("history-1"));
    let entries = History::load(&Storage::at(old.root())).entries().to_vec();
    let failed = HistoryEntry {
        lines: None,
        amount: None,
        time: UNIX_EPOCH + Duration::from_secs(1_790_000_060),
        cell: 2,
        input: "define f(x) {\n\treturn 1 / x\n}\nprint \"é\\n\"; f(0)".into(),
        output: "é".into(),
        error: Some("Divide by zero".into()),
        base: None,
    };
    assert_eq!(entries, [entry("2 + 2"), failed]);
    History::load(&Storage::at(new.root())).record(entries).unwrap();
    assert_eq!(new.read("history"), old.read("history"));
}

#[test]
fn the_history_fixture_with_bases_opens_whole_and_is_what_we_write() {
    let (old, new) = (Folder::new(), Folder::new());
    old.write("history", fixture("history-1-bases"));
    let entries = History::load(&Storage::at(old.root())).entries().to_vec();
    let numbers: Vec<_> = entries.iter().map(|run| (run.base, run.number())).collect();
    assert_eq!(numbers, [(Some(10), Some(10.into())), (Some(2), None), (None, None)]);
    History::load(&Storage::at(new.root())).record(entries).unwrap();
    assert_eq!(new.read("history"), old.read("history"));
}

#[test]
fn instances_that_write_the_history_at_once_lose_no_entry() {
    let folder = Folder::new();
    let storage = Storage::at(folder.root());
    std::thread::scope(|scope| {
        for instance in ["a", "b", "c"] {
            let mut history = History::load(&storage);
            scope.spawn(move || {
                (0..100).for_each(|run| {
                    history.record(vec![entry(&format!("{instance}{run}"))]).unwrap()
                })
            });
        }
    });
    let history = History::load(&storage);
    let inputs: std::collections::HashSet<&str> =
        history.entries().iter().map(|entry| &*entry.input).collect();
    assert_eq!(inputs.len(), 300);
}

#[test]
fn a_history_line_that_was_cut_short_spoils_no_other() {
    let folder = Folder::new();
    folder.write("history", "bcnb history 1\n1790000000\t1\tfirst\t4\t\n1790000000\t1\tsec");
    let storage = Storage::at(folder.root());
    History::load(&storage).record(vec![entry("\\\\n\\\r")]).unwrap();
    assert_eq!(History::load(&storage).entries(), [entry("first"), entry("\\\\n\\\r")]);
}

#[test]
fn a_long_history_is_cut_to_its_newest_entries() {
    let folder = Folder::new();
    let storage = Storage::at(folder.root());
    History::load(&storage)
        .record((0..=10_000).map(|run| entry(&run.to_string())).collect())
        .unwrap();
    let history = History::load(&storage);
    assert_eq!((history.entries().len(), history.entries().last()), (5_000, Some(&entry("10000"))));
    assert_eq!(folder.read("history").lines().count(), 5_001);
}

#[test]
fn files_of_a_later_release_are_left_alone() {
    let folder = Folder::new();
    let later = [
        ("history", "bcnb history 2\n"),
        ("recent.toml", "version = 2\n"),
        ("recovery/a.toml", "version = 2\n"),
    ];
    later.iter().for_each(|(name, content)| _ = folder.write(name, content));
    let storage = Storage::at(folder.root());
    History::load(&storage).record(vec![entry("1")]).unwrap();
    storage.add_recent_file(&folder.write("a.bc", "")).unwrap();
    assert!(storage.orphans().is_empty());
    later.iter().for_each(|(name, content)| assert_eq!(folder.read(name), *content));
}

#[test]
fn recent_files_are_newest_first_once_each_and_still_there() {
    let folder = Folder::new();
    folder.write("recent.toml", fixture("recent-1.toml"));
    let storage = Storage::at(folder.root());
    assert_eq!(storage.recent_files(), [Path::new("assets/loan.bc"), Path::new("assets/bases.bc")]);
    let [one, other] = ["a.bc", "b.bc"].map(|name| folder.write(name, "").canonicalize().unwrap());
    [&one, &other, &one].into_iter().for_each(|file| storage.add_recent_file(file).unwrap());
    assert_eq!(storage.recent_files()[..3], [one, other, "assets/loan.bc".into()]);
}

#[cfg(unix)]
#[test]
fn all_that_is_kept_is_private_to_the_user() {
    use std::os::unix::fs::PermissionsExt;
    let folder = Folder::new();
    let storage = Storage::at(&folder.path("state"));
    abandon(&storage, &unsaved("1"));
    History::load(&storage).record(vec![entry("1")]).unwrap();
    storage.add_recent_file(folder.root()).unwrap();
    let inside = |name| fs::read_dir(folder.path(name)).unwrap().map(|entry| entry.unwrap().path());
    let paths: Vec<_> =
        inside("state").chain(inside("state/recovery")).chain([folder.path("state")]).collect();
    assert_eq!(paths.len(), 8);
    for path in paths {
        assert_eq!(fs::metadata(&path).unwrap().permissions().mode() & 0o077, 0, "{path:?}");
    }
}

#[test]
fn recovered_work_on_a_plain_program_is_still_known_to_be_one() {
    let folder = Folder::new();
    let (storage, path) = (Storage::at(&folder.path("state")), folder.write("mine.bc", "1\n"));
    let (mut notebook, mut recovery) = (open(&path), Recovery::start(&storage, Waker::none()));
    enter(&mut notebook, 0, "2");
    recovery.keep(&notebook);
    drop(recovery);
    let recovered = Notebook::recover(&storage.orphans()[0], &[], &flags(), Waker::none());
    assert!(recovered.would_convert_program(&path));
}
