//! `--replay`, `--check` and `--update`, through the binary; and the example notebooks.

use std::fs;

use crate::support::*;

const NOTEBOOK: &str = "# bcnb 1 mathlib\n\n# %%\nx = read()\n#< 3\n\n# %% third\nx\n1 / x\n#> 3\n#> .33333333333333333333\n";

fn silent(status: i32) -> Ran {
    Ran { stdout: String::new(), stderr: String::new(), status: Some(status) }
}

#[test]
fn each_example_replays_to_its_saved_results_and_to_what_gnu_bc_prints() {
    for name in ["loan", "number-theory", "bases", "solar", "tour"] {
        let path = project(&format!("assets/{name}.bc"));
        let folder = Folder::new();
        assert_eq!(folder.bcnb(&["--check", path.to_str().unwrap()], ""), silent(0), "{name}");
        let replayed = folder.bcnb(&["--replay", path.to_str().unwrap()], "");
        assert!(replayed.stderr.is_empty() && !replayed.stdout.is_empty(), "{name}");

        let notebook = open(&path);
        let views = || notebook.cells().iter().map(|cell| notebook.view(cell.id));
        assert!(views().flat_map(|view| view.charts).all(Result::is_ok), "{name}");
        assert_eq!(
            views().flat_map(|view| view.diagnostics).count(),
            2 * usize::from(name == "tour"),
            "{name}"
        );
        let answers: String = views()
            .flat_map(|view| view.answers)
            .map(|answer| format!("{}\n", answer.text))
            .collect();
        if let Some(gnu) = gnu_bc(&path, notebook.settings().math_library, &answers) {
            assert_eq!(replayed, gnu, "{name}");
        }
    }
}

#[test]
fn the_version_1_fixture_still_gives_its_saved_results() {
    let path = project("tests/fixtures/notebook-1.bc");
    assert_eq!(Folder::new().bcnb(&["--check", path.to_str().unwrap()], ""), silent(0));
}

#[test]
fn replay_is_plain_mode_on_the_same_file() {
    let programs = [
        "print \"abc\"\n\n2 ^ 300\n\n1 / 0\n\n\n3 +\n\ndefine f(x) {\n\n  return 1 / x\n}\n\nf(0)\n4\nhalt\n\n5\n",
        "#!/bin/bc\n# bcnb 1\n\n# %%\n1\n#> 1\n\n# %% two\n\n2\n2 / 0\n\n# %%\n3 *\n\n# %%\nread() * 2\n",
        "1\n\n2\nif (1) {\n",
    ];
    let folder = Folder::new();
    for program in programs {
        folder.write("a.bc", program);
        let input = if program.contains("read") { "21\n" } else { "" };
        assert_eq!(
            folder.bcnb(&["--replay", "a.bc"], input),
            folder.bcnb(&["--plain", "a.bc"], input),
            "{program}"
        );
    }
    folder.write("a.bc", "# bcnb 1\n\n# %%\ndefine g(x) { return x }\n\n# %%\ny = g(2); y\n");
    let traced = folder.bcnb(&["--replay", "--trace", "a.bc"], "");
    assert_eq!((&*traced.stdout, &*traced.stderr), ("2\n", "7: g(2)\n  4: return 2\n7: y = 2\n"));
}

#[test]
fn replay_stops_at_an_error_where_the_dialect_does() {
    let folder = Folder::new();
    folder.write("a.bc", "# bcnb 1 dialect=howard\n# %%\n1\n# %%\n1 / 0\n# %%\n2\n");
    let ran = folder.bcnb(&["--replay", "a.bc"], "");
    assert_eq!((&*ran.stdout, ran.status), ("1\n", Some(1)));
}

#[test]
fn replay_takes_kept_answers_before_standard_input() {
    let folder = Folder::new();
    folder.write("a.bc", "# bcnb 1\n# %%\nread() - read()\n#< 10\n");
    assert_eq!(folder.bcnb(&["--replay", "a.bc"], "3\n").stdout, "7\n");
}

#[test]
fn replay_passes_the_bytes_of_a_legacy_encoding_through() {
    let folder = Folder::new();
    folder.write("a.bc", b"\"caf\xe9\r\n\"\r\n");
    assert_eq!(folder.bcnb(&["--replay", "a.bc"], "").stdout, "caf\\xe9\n");
}

#[test]
fn check_shows_what_differs_and_update_stores_it() {
    let folder = Folder::new();
    folder.write("good.bc", NOTEBOOK);
    folder.write("bad.bc", NOTEBOOK.replace("1 / x", "3 / x"));
    assert_eq!(folder.bcnb(&["--check", "good.bc"], ""), silent(0));
    let difference = "--- bad.bc (saved)\n+++ bad.bc (now)\n@@ cell 2, line 8 @@ third\n x\n 3 / x\n #> 3\n\
                      -#> .33333333333333333333\n+#> 1.00000000000000000000\n";
    assert_eq!(
        folder.bcnb(&["--check", "bad.bc", "good.bc"], ""),
        Ran { stdout: difference.into(), ..silent(1) }
    );
    assert_eq!(folder.bcnb(&["--update", "bad.bc"], ""), silent(0));
    assert_eq!(
        folder.read("bad.bc"),
        NOTEBOOK
            .replace("1 / x", "3 / x")
            .replace(".33333333333333333333", "1.00000000000000000000")
    );
}

#[test]
fn check_notices_a_new_error_a_missing_answer_and_a_result_that_is_no_longer_reached() {
    let folder = Folder::new();
    for (old, new) in [("1 / x\n", "1 / x\n1 / 0\n"), ("#< 3\n", ""), ("x = read()", "halt")] {
        folder.write("a.bc", NOTEBOOK.replace(old, new));
        assert_eq!(folder.bcnb(&["--check", "a.bc"], "3\n").status, Some(1), "{new}");
    }
}

#[test]
fn long_output_is_stored_as_its_head_and_a_hash_that_covers_the_rest() {
    let folder = Folder::new();
    folder.write("a.bc", "for (i = 0; i < 200000; i++) i\n");
    assert_eq!(folder.bcnb(&["--update", "a.bc"], ""), silent(0));
    let stored = folder.read("a.bc");
    // The hash is that of `seq 0 199999 | sha256sum`.
    assert!(stored.ends_with("#> 9\n#>... 1288890 bytes in all, sha256 6f90caf91bd7362f38cdd423e205c1738dd29f3ff95e6db3cc2b0eafc806547a\n"), "{stored}");
    assert_eq!(folder.bcnb(&["--check", "a.bc"], ""), silent(0));
    folder.write("a.bc", stored.replace("i++) i", "i++) i + (i == 199999)"));
    assert_eq!(folder.bcnb(&["--check", "a.bc"], "").status, Some(1));
}

#[test]
fn control_characters_in_output_are_stored_as_text() {
    let folder = Folder::new();
    folder.write("a.bc", "print \"\\a\\r1\\n\"\n");
    folder.bcnb(&["--update", "a.bc"], "");
    assert!(folder.read("a.bc").contains("\n#> \\x07\\x0d1\n#>... 4 bytes in all"));
    assert_eq!(folder.bcnb(&["--check", "a.bc"], ""), silent(0));
}

#[test]
fn saved_results_written_by_hand_need_not_be_split_or_cut_as_ours_are() {
    let folder = Folder::new();
    let lines: String = (0..150).map(|number| format!("#> {number}\n")).collect();
    let file = format!(
        "# bcnb 1\n# %%\n10 ^ 99\n#> 1{}\n# %%\nfor (i = 0; i < 150; i++) i\n{lines}",
        "0".repeat(99)
    );
    folder.write("a.bc", &file);
    assert_eq!(folder.bcnb(&["--check", "a.bc"], ""), silent(0));
    folder.bcnb(&["--update", "a.bc"], "");
    assert_eq!(folder.read("a.bc"), file);
}

#[test]
fn check_passes_after_an_editor_has_stripped_or_added_blanks_at_line_ends() {
    let folder = Folder::new();
    let file =
        "# bcnb 1 \n# %% \nprint \"a \\n\"; 2; 1 / 0\n#> a\n#> 2  \n#! error: Divide by zero \n";
    folder.write("a.bc", file);
    assert_eq!(folder.bcnb(&["--check", "a.bc"], ""), silent(0));
}

#[test]
fn update_keeps_a_seed_so_that_random_results_check() {
    let folder = Folder::new();
    folder.write("a.bc", "# bcnb 1\n# %%\nirand(10 ^ 30)\n");
    folder.bcnb(&["--update", "a.bc"], "");
    assert!(folder.read("a.bc").starts_with("# bcnb 1 seed="));
    assert_eq!(folder.bcnb(&["--check", "a.bc"], ""), silent(0));
}

#[test]
fn a_file_that_cannot_be_opened_is_named_left_alone_and_does_not_stop_the_others() {
    let folder = Folder::new();
    folder.write("newer.bc", "# bcnb 2\n1\n");
    folder.write("a.bc", "1\n");
    let ran = folder.bcnb(&["--update", "missing.bc", "newer.bc", "a.bc"], "");
    assert!(
        ran.stderr.contains("cannot open missing.bc")
            && ran.stderr.contains("newer.bc: it has format version 2")
    );
    assert_eq!((ran.status, &*folder.read("newer.bc")), (Some(2), "# bcnb 2\n1\n"));
    assert!(
        folder.read("a.bc").ends_with("#> 1\n") && !fs::exists(folder.path("missing.bc")).unwrap()
    );
    assert_eq!(folder.bcnb(&["--replay", "missing.bc"], "").status, Some(1));
}

#[test]
fn a_merge_conflict_is_refused_with_its_line_and_the_file_is_left_alone() {
    let conflicts = [
        "<<<<<<< HEAD\nx = 1\n=======\nx = 2\n>>>>>>> theirs\n",
        "<<<<<<< HEAD\nx = 1\n||||||| base\nx = 0\n=======\nx = 2\n>>>>>>> theirs\n",
        "<<<<<<<<<<\nx = 1\n==========\n>>>>>>>>>>\n",
        "<<<<<<< HEAD\nprint \"a\n=======\nprint \"b\n>>>>>>> theirs\n\"\n",
        ">>>>>>> left over\n",
    ];
    for (conflict, line_end) in conflicts.iter().flat_map(|text| [(text, "\n"), (text, "\r\n")]) {
        let text = format!("# bcnb 1 mathlib\n\n# %%\n{conflict}x\n").replace('\n', line_end);
        let folder = Folder::new();
        folder.write("a.bc", &text);
        for (command, status) in
            [("--check", 2), ("--update", 2), ("--export=md", 2), ("--replay", 1)]
        {
            let ran = folder.bcnb(&[command, "a.bc"], "");
            assert_eq!((ran.status, &*ran.stdout), (Some(status), ""), "{command} {text}");
            assert!(ran.stderr.contains("line 4 has a merge conflict"), "{}", ran.stderr);
            assert_eq!(folder.read("a.bc"), text);
        }
    }
}

#[test]
fn markers_in_a_string_and_a_rule_in_a_comment_are_no_conflict() {
    let folder = Folder::new();
    folder.write("a.bc", "/* Title\n=======\n*/\n\"\n<<<<<<< a\n=======\n>>>>>>> b\n\"\n");
    assert_eq!(folder.bcnb(&["--update", "a.bc"], ""), silent(0));
}

#[test]
fn the_flags_of_an_interpreter_line_count_unless_there_is_a_header() {
    let has_library = |line: &str| parse(format!("#!{line}\n1/8\n")).settings.math_library;
    for line in [
        "/usr/bin/bc -l",
        " /bin/bc -ql\r",
        "/usr/bin/bc -q --mathlib",
        "/usr/bin/env -S bc -lq",
        "/usr/bin/env -Sbcnb --plain --math",
        "/bin/busybox bc -l",
    ] {
        assert!(has_library(line), "{line}");
    }
    for line in ["/usr/bin/bc -q", "/bin/bc -flib.bc", "/bin/sh -l", "/bin/bc -l\n# bcnb 1"] {
        assert!(!has_library(line), "{line}");
    }
    let settings = parse("#!/usr/bin/env -S bcnb --dialect howard --exact\n").settings;
    assert_eq!((settings.dialect.name(), settings.exact), ("howard", true));
}

#[test]
fn a_limit_on_the_size_of_files_is_reported_like_a_full_disk() {
    let (folder, text) = (Folder::new(), "2 ^ 20000\n");
    folder.write("a.bc", text);
    let script = format!("ulimit -f 1; exec '{BCNB}' --update a.bc");
    let ran = run(clean("sh").current_dir(folder.root()).args(["-c", &script]), "");
    assert!(ran.status == Some(2) && ran.stderr.contains("too large"), "{ran:?}");
    assert_eq!((&*folder.read("a.bc"), fs::read_dir(folder.root()).unwrap().count()), (text, 1));
}
