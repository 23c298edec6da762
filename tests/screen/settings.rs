//! The notebook's settings, config.toml and themes.

use bcnb::tui::ColorDepth;
use ratatui::style::Color;

use crate::harness::{Home, after};

const CONFIG: &str = ".config/config.toml";

#[test]
fn a_version_1_config_and_theme_are_read_whole() {
    let home = Home::new();
    home.write(CONFIG, include_str!("../fixtures/config-v1/config.toml"));
    home.write(
        ".config/themes/harbour.toml",
        include_str!("../fixtures/config-v1/themes/harbour.toml"),
    );
    let mut screen = home.launch();
    screen.lacks(" line ").keys("scale = 2; 9000 * (2/3)<f8>").shows("= 5940.00").lacks("≈");
    assert_eq!(screen.look_of("5940.00").fg, Color::Indexed(222));
    assert_eq!(screen.look_of("untitled").bg, Color::Rgb(0x00, 0x10, 0x20));
    assert!(!screen.keys("<ctrl+q>").has_quit());
    assert!(screen.keys("<f1>").shows("F8  Ctrl+Enter").keys("<esc><esc>gd").cells().is_empty());
}

#[test]
fn a_bad_config_names_the_file_and_line_and_the_rest_still_applies() {
    let faults = [
        ("autosave = maybe", "line 2: "),
        ("autosave = \"yes\"", "line 2: `autosave` is true or false"),
        ("colour = 1", "line 2: `colour` is not a setting"),
        ("theme = \"drak\"", "line 2: there is no theme `drak`; choose from terminal, dark"),
        ("version = 2", "line 2: this bcnb reads version 1"),
        ("[keys]\nfly = \"f8\"", "line 3: `fly` is not an action"),
        ("[keys]\nsave = \"hyper+s\"", "line 3: `hyper+s` is not a key"),
    ];
    for (fault, message) in faults {
        let mut screen =
            Home::new().write(CONFIG, format!("digit_grouping = false\n{fault}\n")).launch();
        screen
            .resize(300, 30)
            .shows(&format!("config.toml {message}"))
            .keys("1234<enter>")
            .shows("= 1234");
    }
}

#[test]
fn a_bad_theme_names_its_file_and_line() {
    for (theme, message) in [
        ("[styles]\nresult = \"blurple\"", "line 2: `blurple` is not a colour"),
        ("inherits = \"mine\"", "line 1: cannot inherit"),
    ] {
        let home = Home::new();
        home.write(CONFIG, "theme = \"mine\"").write(".config/themes/mine.toml", theme);
        home.launch().resize(300, 30).shows(&format!("mine.toml {message}"));
    }
}

#[test]
fn a_config_saved_by_a_windows_editor_is_read() {
    let text = "\u{feff}# Mine\r\ndigit_grouping = false\r\n";
    for bytes in
        [text.as_bytes().to_vec(), text.encode_utf16().flat_map(u16::to_le_bytes).collect()]
    {
        Home::new()
            .write(CONFIG, bytes)
            .launch()
            .lacks("config.toml")
            .keys("1234<enter>")
            .shows("= 1234");
    }
}

#[test]
fn themes_switch_as_they_are_pointed_at_and_the_chosen_one_is_remembered() {
    let home = Home::new();
    let mut screen = home.write(CONFIG, "# Mine.\ntheme = 'terminal' # for now\n[keys]\n").launch();
    let paper = Color::Rgb(0xfb, 0xfa, 0xf7);
    assert_eq!(screen.command("theme").keys("light").look_of("untitled").bg, paper);
    assert_eq!(screen.keys("<esc>").look_of("untitled").bg, Color::Reset);
    screen.command("theme").keys("light<enter>").command("autosave");
    assert_eq!(
        home.read(CONFIG),
        "autosave = true\n# Mine.\ntheme = \"light\" # for now\n[keys]\n"
    );
    assert_eq!(home.launch().look_of("untitled").bg, paper);
}

#[test]
fn without_colour_every_state_is_still_told_apart() {
    let home = Home::new();
    let mut screen = home.write(CONFIG, "theme = \"dark\"").launch_with(None, ColorDepth::None);
    screen
        .keys("1<enter>1/0<enter>2<enter>3<enter><up><up>0")
        .shows("= 1")
        .shows("✗")
        .shows("~ 3")
        .keys("<ctrl+p>");
    assert!(
        screen
            .buffer()
            .content
            .iter()
            .all(|cell| cell.fg == Color::Reset && cell.bg == Color::Reset)
    );
}

#[test]
fn undo_takes_back_a_change_of_library_and_the_results_follow() {
    let mut screen = Home::new().write("a.bc", "1/4\n").open("a.bc");
    screen.shows("scale 0").keys("<f8>").lacks("no -l").shows("= 0.25");
    screen.keys("<ctrl+z>").shows("no -l").shows("= 0");
    assert!(!screen.app.notebook().is_modified());
    screen.keys("<ctrl+z>").shows("Nothing to undo");
    screen.keys("<ctrl+y>").lacks("no -l").shows("= 0.25");
}

#[test]
fn each_change_to_the_notebooks_settings_is_one_undo_step_among_the_edits() {
    let mut screen = after("12");
    let original = screen.app.notebook().settings().clone();
    screen.command("dialect").keys("howard<enter>34").command("exact").shows("howard  exact");
    assert_eq!(screen.keys("<ctrl+z>").shows(" howard  ").lacks("howard  exact").cells(), ["1234"]);
    assert_eq!(screen.keys("<ctrl+z>").shows(" howard  ").cells(), ["12"]);
    assert_eq!(screen.keys("<ctrl+z>").cells(), ["12"]);
    assert_eq!(*screen.app.notebook().settings(), original);
    assert_eq!(screen.keys(&"<ctrl+y>".repeat(3)).shows("howard  exact").cells(), ["1234"]);
}

#[test]
fn a_preference_or_an_unchanged_dialect_is_not_an_undo_step() {
    let mut screen = after("12");
    screen.command("dialect").keys("<enter>").command("grouping").shows("Digit grouping is off");
    assert!(screen.keys("<ctrl+z>").cells().is_empty());
    screen.keys("1234<enter>").shows("= 1234");
}
