//! Saving never loses work: not to a crash, a failed write, or somebody else's change.

use std::fs;
use std::time::Instant;

use bcnb::notebook::{Cell, Notebook, OnDisk, Overwrite, SaveError, Status, Waker};

use crate::support::*;

#[test]
fn a_new_name_is_a_new_notebook_that_is_saved_with_its_results() {
    let folder = Folder::new();
    let mut notebook = open(&folder.path("new.bc"));
    notebook.insert(0, Cell::code("1 / 4"));
    notebook.insert(1, Cell::code(""));
    notebook.settle();
    assert!(notebook.is_modified() && !folder.path("new.bc").exists());
    notebook.save(Overwrite::Refuse).unwrap();
    assert!(!notebook.is_modified());
    assert_eq!(
        folder.read("new.bc"),
        "# bcnb 1 mathlib scale=auto\n\n# %% [definitions]\n#~ this notebook's own\nscale = 20\n\n# %%\n1 / 4\n#> .25000000000000000000\n"
    );
    assert!(matches!(started(&[]).save(Overwrite::Refuse), Err(SaveError::Unnamed)));
}

#[test]
fn opened_run_and_saved_without_an_edit_a_file_is_unchanged() {
    let folder = Folder::new();
    for file in ["rand()\r\n\r\n\r\n2", "# bcnb   1\n# %%\n1 + 1\n#> 3\n\n\n"] {
        let mut notebook = open(&folder.write("a.bc", file));
        notebook.insert(9, Cell::code(""));
        notebook.run(id(&notebook, 0));
        notebook.settle();
        notebook.save(Overwrite::Refuse).unwrap();
        assert_eq!(folder.read("a.bc"), file);
    }
}

#[test]
fn a_result_that_is_out_of_date_is_not_saved() {
    let folder = Folder::new();
    let mut notebook = settled(&["1", "x = 2", "x"]);
    notebook.set_text(id(&notebook, 1), "x = 3");
    notebook.save_as(&folder.path("a.bc"), Overwrite::Refuse).unwrap();
    assert!(folder.read("a.bc").ends_with("1\n#> 1\n\n# %%\nx = 3\n\n# %%\nx\n"));
    notebook.run_all();
    notebook.settle();
    notebook.save(Overwrite::Refuse).unwrap();
    assert!(folder.read("a.bc").ends_with("x\n#> 3\n"));
}

#[test]
fn saved_results_show_as_stale_and_are_kept_while_the_replay_has_yet_to_reach_them() {
    let folder = Folder::new();
    let file = "# bcnb 1\n\n# %%\nread()\n\n# %%\n2\n#> 2\n";
    let mut notebook = open(&folder.write("a.bc", file));
    assert_eq!(
        (statuses(&notebook), outputs(&notebook)),
        (vec![Status::Asking, Status::Queued], vec!["", "2"])
    );
    notebook.insert(2, Cell::code("3"));
    notebook.save(Overwrite::Refuse).unwrap();
    assert_eq!(folder.read("a.bc"), format!("{file}\n# %%\n3\n"));
}

#[test]
fn a_change_by_something_else_is_not_overwritten_without_asking_and_can_be_reloaded() {
    let folder = Folder::new();
    let path = folder.write("a.bc", "1\n");
    let mut notebook = open(&path);
    enter(&mut notebook, 0, "2");
    // The same length and the same time: only the content tells.
    let time = fs::metadata(&path).unwrap().modified().unwrap();
    folder.write("a.bc", "7\n");
    fs::File::options().write(true).open(&path).unwrap().set_modified(time).unwrap();
    assert_eq!(notebook.look_at_file(), OnDisk::Changed);
    assert!(matches!(notebook.save(Overwrite::Refuse), Err(SaveError::ChangedOnDisk(_))));
    assert_eq!(folder.read("a.bc"), "7\n");

    notebook.reload().unwrap();
    notebook.settle();
    assert_eq!(
        (outputs(&notebook), notebook.look_at_file() != OnDisk::Same, notebook.is_modified()),
        (vec!["7"], false, false)
    );
    folder.write("a.bc", "88\n");
    assert_eq!(notebook.look_at_file(), OnDisk::Changed);
    notebook.save(Overwrite::Allow).unwrap();
    assert_eq!(folder.read("a.bc"), "7\n");
}

#[test]
fn a_file_that_was_only_touched_or_was_deleted_is_no_conflict() {
    let folder = Folder::new();
    let mut notebook = open(&folder.write("a.bc", "1\n"));
    folder.write("a.bc", "1\n");
    assert_eq!(notebook.look_at_file(), OnDisk::Same);
    fs::remove_file(folder.path("a.bc")).unwrap();
    notebook.save(Overwrite::Refuse).unwrap();
    assert_eq!(folder.read("a.bc"), "1\n");
}

#[test]
fn another_file_is_not_replaced_without_asking() {
    let folder = Folder::new();
    let mut notebook = open(&folder.path("late.bc"));
    folder.write("late.bc", "1\n");
    assert!(matches!(notebook.save(Overwrite::Refuse), Err(SaveError::ChangedOnDisk(_))));
    assert!(matches!(
        notebook.save_as(&folder.write("b.bc", "2\n"), Overwrite::Refuse),
        Err(SaveError::Exists(_))
    ));
}

#[test]
fn a_character_that_the_legacy_encoding_lacks_stops_the_save_until_it_is_converted() {
    let folder = Folder::new();
    let path = folder.write("a.bc", b"# caf\xe9\n");
    let mut notebook = open(&path);
    assert!(notebook.notice().unwrap().contains("Windows-1252"));
    notebook.insert(1, Cell::note("π"));
    let refusal = notebook.save(Overwrite::Refuse).unwrap_err();
    assert_eq!(refusal.to_string(), "the file's legacy encoding has no 'π'; save it as UTF-8");
    assert_eq!(fs::read(&path).unwrap(), b"# caf\xe9\n");
    notebook.convert_to_utf8();
    notebook.save(Overwrite::Refuse).unwrap();
    assert_eq!(texts(&parse(folder.read("a.bc")).cells), ["# café", "π"]);
}

#[test]
fn a_save_that_fails_names_the_file_and_keeps_the_work() {
    let folder = Folder::new();
    let mut notebook = Notebook::new(&flags(), Waker::none());
    notebook.insert(0, Cell::code("1"));
    for path in [folder.path("no/such/a.bc"), folder.root().to_owned()] {
        let message = notebook.save_as(&path, Overwrite::Allow).unwrap_err().to_string();
        assert!(
            message.starts_with(&format!("cannot write {}: ", path.display()))
                && !message.contains(".bcnb-"),
            "{message}"
        );
        assert!(notebook.is_modified() && notebook.path().is_none());
    }
}

#[cfg(unix)]
#[test]
fn a_write_that_runs_out_of_room_leaves_the_old_file_whole_and_no_litter() {
    let folder = Folder::new();
    folder.write("a.bc", "2 ^ 9000\n");
    let limited = "trap '' XFSZ; ulimit -f 1; exec \"$0\" --update a.bc";
    let ran = run(clean("sh").args(["-c", limited, BCNB]).current_dir(folder.root()), "");
    assert!(
        ran.status == Some(2) && ran.stderr.starts_with("bcnb: cannot write a.bc: File too large"),
        "{ran:?}"
    );
    assert_eq!(
        (&*folder.read("a.bc"), fs::read_dir(folder.root()).unwrap().count()),
        ("2 ^ 9000\n", 1)
    );
}

#[cfg(unix)]
#[test]
fn a_save_follows_links_and_keeps_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::new();
    let target = folder.write("real/a.bc", "1\n");
    fs::set_permissions(&target, fs::Permissions::from_mode(0o751)).unwrap();
    symlink("real/a.bc", folder.path("link.bc")).unwrap();
    symlink("real/new.bc", folder.path("dangling.bc")).unwrap();
    let mut notebook = open(&folder.path("link.bc"));
    enter(&mut notebook, 0, "2");
    notebook.save(Overwrite::Refuse).unwrap();
    notebook.save_as(&folder.path("dangling.bc"), Overwrite::Refuse).unwrap();
    assert!(folder.path("link.bc").is_symlink() && folder.path("dangling.bc").is_symlink());
    assert!(
        folder.read("real/a.bc").ends_with("#> 2\n")
            && folder.read("real/new.bc").ends_with("#> 2\n")
    );
    assert_eq!(fs::metadata(&target).unwrap().permissions().mode() & 0o777, 0o751);
}

#[test]
fn killed_at_any_moment_of_a_save_the_file_is_the_old_or_the_new() {
    let folder = Folder::new();
    // Large, so that writing it takes long enough to be hit.
    let old = format!("# bcnb 1\n\n# %% [markdown]\n# {}\n\n# %%\n1\n", "padding ".repeat(40_000));
    let new = format!("{old}#> 1\n");
    let mut random = fastrand::Rng::with_seed(1);
    let mut save_time = None;
    for _ in 0..60 {
        let path = folder.write("a.bc", &old);
        let is_saving = || {
            fs::read_dir(folder.root()).unwrap().count() > 1
                || fs::metadata(&path).unwrap().len() != old.len() as u64
        };
        let mut child = clean(BCNB).arg("--update").arg(&path).spawn().unwrap();
        while !is_saving() && child.try_wait().unwrap().is_none() {
            std::thread::yield_now();
        }
        let since = Instant::now();
        // The first save is left to finish, to learn how long one takes.
        if let Some(save_time) = save_time {
            std::thread::sleep(std::time::Duration::mul_f64(save_time, random.f64().powi(3)));
            child.kill().unwrap();
        }
        child.wait().unwrap();
        let found = folder.read("a.bc");
        assert!(found == new || (found == old && save_time.is_some()), "{} bytes", found.len());
        save_time.get_or_insert(since.elapsed());
        for entry in fs::read_dir(folder.root()).unwrap() {
            fs::remove_file(entry.unwrap().path()).unwrap();
        }
    }
}
