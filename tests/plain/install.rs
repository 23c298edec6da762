//! What comes with the binary: its help, its man page and its completions.

use std::path::Path;

fn output(arguments: &[&str]) -> String {
    let ran =
        assert_cmd::Command::new(env!("CARGO_BIN_EXE_bcnb")).args(arguments).assert().success();
    String::from_utf8(ran.get_output().stdout.clone()).unwrap()
}

#[test]
fn help_fits_one_screen_and_has_examples() {
    let help = output(&["--help"]);
    // The last row is for the shell's prompt.
    assert!(
        help.lines().count() < 24 && help.lines().all(|line| line.chars().count() <= 80),
        "{help}"
    );
    assert!(help.contains("Examples:\n  bcnb loan.bc"));
}

#[test]
fn the_man_page_and_completions_in_assets_are_current_and_name_every_flag() {
    let command = bcnb::cli::command();
    for (kind, file) in
        [("man", "bcnb.1"), ("bash", "bcnb.bash"), ("zsh", "_bcnb"), ("fish", "bcnb.fish")]
    {
        let generated = output(&["--generate", kind]);
        let stored = std::fs::read_to_string(
            Path::new(env!("CARGO_MANIFEST_DIR")).join("assets").join(file),
        )
        .unwrap();
        assert!(generated == stored, "run `cargo run -- --generate {kind} > assets/{file}`");
        for flag in command.get_arguments().filter_map(|argument| argument.get_long()) {
            assert!(generated.replace("\\-", "-").contains(flag), "{file} lacks --{flag}");
        }
    }
}

#[cfg(unix)]
#[test]
fn bash_completes_flags_and_their_values() {
    let complete = |words: &str| {
        let script = format!(
            "source assets/bcnb.bash; COMP_WORDS=(bcnb {words}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
             _bcnb bcnb \"${{COMP_WORDS[COMP_CWORD]}}\" \"${{COMP_WORDS[COMP_CWORD - 1]}}\"; echo \"${{COMPREPLY[@]}}\""
        );
        String::from_utf8(
            std::process::Command::new("bash").args(["-c", &script]).output().unwrap().stdout,
        )
        .unwrap()
    };
    assert_eq!(complete("--rep"), "--replay\n");
    assert_eq!(complete("--dialect s"), "sbase sco\n");
}
