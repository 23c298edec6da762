//! Reports show the notebook, and whatever a notebook holds stays text in them.

use bcnb::notebook::export::{Code, Format, report};
use bcnb::notebook::{Cell, Notebook, Overwrite, SaveError, Waker};
use proptest::prelude::*;
use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag};
use regex::Regex;

use crate::properties::{seeded, text_of};
use crate::support::*;

fn exported(format: &str) -> String {
    let ran = Folder::new()
        .bcnb(&["--export", format, project("tests/fixtures/hostile.bc").to_str().unwrap()], "");
    assert_eq!((ran.status, &*ran.stderr), (Some(0), ""));
    ran.stdout
}

fn assert_harmless_address(address: &str) {
    let scheme = address.split_once(':').map(|(scheme, _)| scheme.to_lowercase());
    assert!(matches!(scheme.as_deref(), None | Some("http" | "https" | "mailto")), "{address}");
}

/// Gives the code blocks of bc, as a reader of the Markdown finds them.
fn assert_harmless_markdown(markdown: &str, options: Options) -> Vec<String> {
    assert!(
        !markdown.contains(|character: char| character.is_control() && !"\n\t".contains(character))
    );
    let (mut programs, mut is_in_program) = (Vec::new(), false);
    for event in Parser::new_ext(markdown, options) {
        match event {
            Event::Html(html) | Event::InlineHtml(html) => {
                panic!("{html} got through in\n{markdown}")
            }
            Event::Start(Tag::Link { dest_url, .. }) => assert_harmless_address(&dest_url),
            Event::Start(Tag::Image { dest_url, .. }) => {
                assert!(dest_url.starts_with("data:image/svg+xml;"), "{markdown}")
            }
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(language))) if &*language == "bc" => {
                is_in_program = true;
                programs.push(String::new());
            }
            Event::Text(text) if is_in_program => programs.last_mut().unwrap().push_str(&text),
            _ => is_in_program = false,
        }
    }
    programs
}

fn assert_harmless_html(html: &str) {
    const ELEMENTS: &str = "section|p|pre|code|samp|span|b|h[1-6]|em|strong|del|a|ul|ol|li|blockquote|hr|br|table|thead|\
                            tbody|tr|th|td|figure|figcaption|svg|text|path|polyline|circle";
    static OURS: std::sync::LazyLock<Regex> = std::sync::LazyLock::new(|| {
        Regex::new(&format!(r#"^/?({ELEMENTS})( [a-zA-Z-]+="[^"<>]*")* ?/?>"#)).unwrap()
    });
    let (head, body) = html.split_once("<body>").unwrap();
    assert_eq!(head.matches('<').count(), 11, "{head}");
    for tag in body.strip_suffix("</body>\n</html>\n").unwrap().split('<').skip(1) {
        let tag = OURS.find(tag).unwrap_or_else(|| panic!("<{tag} got through")).as_str();
        assert!(!tag.contains(" on") && !tag.contains(" src="), "{tag}");
        if let Some((_, address)) = tag.split_once(" href=\"") {
            assert_harmless_address(address);
        }
    }
}

#[test]
fn hostile_text_stays_text_in_markdown() {
    let markdown = exported("md");
    assert_eq!(assert_harmless_markdown(&markdown, Options::all()).len(), 5);
    insta::assert_snapshot!(Regex::new("base64,[^)]+").unwrap().replace_all(&markdown, "base64,…"));
}

#[test]
fn hostile_text_stays_text_in_html() {
    let html = exported("html");
    assert_harmless_html(&html);
    insta::assert_snapshot!(
        Regex::new("(?s)<style>.*</style>").unwrap().replace(&html, "<style>…</style>")
    );
}

#[test]
fn an_ordinary_note_means_the_same_after_it_is_written_out() {
    let note = "# Title\n\nSome *slanted*, **bold**, ~~struck~~ and `` a`b `` text,\\\nwith a [link](a%20b.html) and 2 * 3_000.\n\n\
                - one\n  - inner\n- two\n\n> 3. three\n> 4. four\n\n---\n\n| a | b |\n|:-:|---|\n| 1 | 2 |\n\n    x <- 1\n";
    let rendered = |markdown: &str| {
        let mut html = String::new();
        pulldown_cmark::html::push_html(
            &mut html,
            Parser::new_ext(markdown, Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH),
        );
        html
    };
    let notebook =
        Notebook::from_document(document(vec![Cell::note(note)]), &flags(), Waker::none());
    assert_eq!(rendered(&report(&notebook, Format::Markdown, Code::Shown)), rendered(note));
}

#[test]
fn a_tag_in_a_code_span_stays_text_for_a_reader_that_sees_math_there() {
    let cells = vec![Cell::note("$`$<b>` $`$[a](javascript:x)`")];
    let notebook = Notebook::from_document(document(cells), &flags(), Waker::none());
    assert_harmless_markdown(
        &report(&notebook, Format::Markdown, Code::Shown),
        Options::ENABLE_MATH,
    );
}

#[test]
fn a_report_from_the_screen_has_no_stale_result_and_asks_before_replacing_a_file() {
    let folder = Folder::new();
    let mut notebook = settled(&["1", "2"]);
    notebook.set_text(id(&notebook, 1), "3");
    let path = folder.write("a.md", "");
    assert!(matches!(
        notebook.export(Format::Markdown, &path, Overwrite::Refuse),
        Err(SaveError::Exists(_))
    ));
    notebook.export(Format::Markdown, &path, Overwrite::Allow).unwrap();
    assert_eq!(
        folder.read("a.md"),
        "```bc\n1\n```\n\n```text\n1\n```\n\n```bc\n3\n```\n\n```text\n(not run yet)\n```\n"
    );
}

#[rustfmt::skip]
const MARKUP_FRAGMENTS: &[&str] = &[
    "\n", "\n", "\n\n", " ", "    ", "\t", "`", "`", "``", "```", "~~~", "~~", "\\", "*", "**", "_", "!", "[", "]", "(", ")", "[a]",
    ": ", "](", "](javascript:x)", "](http://a)", "javascript:x", "javascript&colon;x", "&amp;", "&#10;", "&#96;", "<", ">", "<b>",
    "`<b>`", "<script>", "<!--", "<div>", "- ", "> ", "1. ", "# ", "|", "\n|-|-|\n", "\n-|-\n", "=", "-", "\"", "a", "$",
];

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn no_note_title_or_program_gets_markup_through_or_breaks_out(
        notes in [text_of(MARKUP_FRAGMENTS, 24), text_of(MARKUP_FRAGMENTS, 8)],
        title in text_of(MARKUP_FRAGMENTS, 6),
        comment in text_of(MARKUP_FRAGMENTS, 8),
    ) {
        let program = format!("/*{}*/", comment.replace(|character: char| character.is_control() && character != '\n', ""));
        let cells = vec![Cell::note(&notes[0]), Cell::note(&notes[1]), Cell { title, ..Cell::code(&program) }];
        let notebook = Notebook::from_document(document(cells), &flags(), Waker::none());
        assert_harmless_html(&report(&notebook, Format::Html, Code::Shown));
        for options in [Options::empty(), Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_MATH] {
            prop_assert_eq!(assert_harmless_markdown(&report(&notebook, Format::Markdown, Code::Shown), options), [format!("{program}\n")]);
        }
    }
}

#[test]
fn a_report_has_the_values_of_assignments_and_a_row_for_each_short_cell() {
    let folder = Folder::new();
    let cells = ["a = 2 ^ 10", "a / 4", "b = a + 1\nb * 2"].map(|cell| format!("\n# %%\n{cell}\n"));
    std::fs::write(folder.path("a.bc"), "# bcnb 1\n".to_owned() + &cells.concat()).unwrap();
    let markdown = folder.bcnb(&["--export", "md", "a.bc"], "").stdout;
    let sheet = "```text\na = 2 ^ 10    1024\na / 4          256\n```\n";
    assert_eq!(
        markdown,
        format!("{sheet}\n```bc\nb = a + 1\nb * 2\n```\n\n```text\nb = 1025\n2050\n```\n")
    );
    let html = folder.bcnb(&["--export", "html", "a.bc"], "").stdout;
    assert!(html.contains("</code></td><td><samp><b>256</b></samp></td></tr>"), "{html}");
    assert!(!folder.bcnb(&["--export", "md", "--no-code", "a.bc"], "").stdout.contains("102"));
}
