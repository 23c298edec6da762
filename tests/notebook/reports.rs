//! What reports make of tables, pasted data and the values in notes, with and without the code.

use bcnb::notebook::export::{Code, Format, report};
use bcnb::notebook::{Cell, Notebook, Pasted, Reading, Waker, read_pasted};
use bcnb_engine::Dialect;

use crate::support::*;

/// A text that starts with `:` is a note.
fn notebook(texts: &[&str]) -> Notebook {
    let cell = |text: &&str| text.strip_prefix(':').map_or_else(|| Cell::code(text), Cell::note);
    let document = document(texts.iter().map(cell).collect());
    let mut notebook = Notebook::from_document(document, &flags(), Waker::none());
    notebook.settle();
    notebook
}

/// The report without the code. The blanks that stand for digits and points are written as `_`.
fn results(notebook: &Notebook, format: Format) -> String {
    report(notebook, format, Code::LeftOut).replace(['\u{2007}', '\u{2008}'], "_")
}

/// The words of the notes, as a reader of the report sees them.
fn words(notebook: &Notebook) -> Vec<String> {
    let html = results(notebook, Format::Html);
    let notes = html.split("<section class=\"note\">\n").skip(1);
    let inside = |note: &str| {
        note.split_once("\n</section>").unwrap().0.replace("<p>", "").replace("</p>", "")
    };
    notes.map(inside).collect()
}

const PRICES: &str = r#"print "Prices\nItem\tCost\n------------\nTea\t", 1.5, "\nA|<b>\t", -120, "\nJam\t", .125, "\nDone\n""#;

#[test]
fn tabbed_output_is_a_markdown_table_between_the_other_lines() {
    let expected = "\
```text
Prices
```

| Item       |     Cost |
| ---------- | -------: |
| Tea        |    1.5__ |
| A\\|&lt;b\\> | -120____ |
| Jam        |    0.125 |

```text
Done
```
";
    assert_eq!(results(&notebook(&[PRICES]), Format::Markdown), expected);
}

#[test]
fn tabbed_output_is_an_html_table() {
    let html = results(&notebook(&[PRICES]), Format::Html);
    let expected = r#"<table class="results">
<tr><th>Item</th><th class="figure">Cost</th></tr>
<tr><td>Tea</td><td class="figure">1.5__</td></tr>
<tr><td>A|&lt;b&gt;</td><td class="figure">-120____</td></tr>
<tr><td>Jam</td><td class="figure">0.125</td></tr>
</table>"#;
    assert!(html.contains(expected), "{html}");
}

#[test]
fn a_table_in_a_report_keeps_its_verdicts() {
    let notebook = notebook(&[r#"scale = 2; print 1, "\t", 1 / 3 * 1800, "\n", 2, "\t", 3, "\n""#]);
    let markdown = results(&notebook, Format::Markdown);
    assert!(markdown.contains("| ≠594.00 | true value 600.00 |"), "{markdown}");
    assert!(results(&notebook, Format::Html).contains(r#"<span class="doubted">594.00</span>"#));
}

#[test]
fn pasted_data_is_one_line_that_opens_and_its_totals() {
    let empty = notebook(&[""]);
    let state = empty.state_after(id(&empty, 0));
    let pasted = read_pasted("1.50\n\n-2\n9", Reading::default(), state, Dialect::Gnu);
    let Pasted::Data(program) = pasted else { panic!("{pasted:?}") };
    let notebook = notebook(&[&program]);
    let markdown = results(&notebook, Format::Markdown);
    assert!(markdown.contains("|     3 | 8.50 | ≈2.8333 |    -2 |        9 |"), "{markdown}");
    assert!(markdown.contains("Left out: 1 empty row") && !markdown.contains("data[0]"));
    for format in Format::ALL {
        assert!(report(&notebook, format, Code::Shown).contains(">pasted data: data[]</summary>"));
    }
}

#[test]
fn an_expression_in_a_note_has_its_value_as_of_that_place() {
    let mut notebook =
        notebook(&["p = 10.5", ":{{p * 12}} or {{ p/4 }}", "p = -1", ":# {{p}}\n{{p}}."]);
    assert_eq!(words(&notebook), ["126.0 or 2.625", "<h1>-1</h1>\n-1."]);
    enter(&mut notebook, 0, "p = 1");
    assert_eq!(words(&notebook)[0], "12 or 0.25");
    assert!(results(&notebook, Format::Markdown).starts_with("12 or 0.25\n"));
}

#[test]
fn an_expression_in_a_note_may_use_everyday_notation() {
    let data = "data[0] = 10; data[1] = 30.5; data_count = 2";
    let notebook = notebook(&[data, ":{{sum(data)}} {{15% of 80}} {{round(2pi, 2)}} {{log(100)}}"]);
    assert_eq!(words(&notebook), ["40.5 12.00 6.28 {{log(100)}}"]);
}

#[test]
fn an_expression_in_a_note_has_no_side_effects() {
    let define = "x = 1; 7\ndefine f() { x += 1; scale = 0; print \"noise\"; return x }";
    let notebook =
        notebook(&[define, ":{{f()}} {{f() }} {{x = 5}} {{x}} {{x / 4}}", "last; x; scale"]);
    assert_eq!(words(&notebook), ["2 2 5 1 0.25"]);
    assert_eq!(outputs(&notebook)[2], "7\n1\n20");
}

#[test]
fn an_expression_that_fails_reads_as_it_was_typed_and_spares_the_others() {
    let functions = "define forever() { while (1) {} }\ndefine stop() { halt }";
    let typed =
        "{{1/0}} {{2*x*3}} {{2 +}} {{}} {{forever()}} {{stop()}} {{read()}} {{9^9^9}} {{quit}}";
    let notebook = notebook(&[functions, &format!(":{typed} {{{{sqrt(4)}}}}"), ":{{5}}"]);
    assert_eq!(words(&notebook), [format!("{typed} 2"), "5".into()]);
}

#[test]
fn braces_in_code_or_after_a_backslash_are_only_quoted() {
    let notebook = notebook(&[":`{{1}}` \\{{2}} {{{3}}} {{4\n}} {{5\n\n    {{6}}"]);
    let expected = "<code>{{1}}</code> {{2}} {3} {{4\n}} {{5\n<pre><code>{{6}}</code></pre>";
    assert_eq!(words(&notebook), [expected]);
}

#[test]
fn a_string_stays_text_and_a_vast_number_is_given_by_its_size() {
    let notebook = notebook(&["s = \"*a* <i>\n# b\"", ":{{s}} {{2^10000}}"]);
    assert_eq!(words(&notebook), ["*a* &lt;i&gt; # b ≈1.995063117e3010"]);
}

#[test]
fn a_report_has_no_value_that_is_out_of_date() {
    let mut notebook = notebook(&["x = 1", ":{{x}}"]);
    notebook.set_text(id(&notebook, 0), "x = 2");
    notebook.settle();
    assert_eq!(words(&notebook), ["{{x}}"]);
}

#[test]
fn export_can_leave_the_code_out() {
    let folder = Folder::new();
    let cells = "# %% Setup\nrate = 3\n# %% [markdown]\n# Rate {{rate}}\n# %% Twice\nrate * 2\n";
    folder.write("loan.bc", format!("# bcnb 1\n{cells}"));
    let ran = folder.bcnb(&["--export", "md", "--no-code", "loan.bc"], "");
    assert_eq!(ran.stdout, "Rate 3\n\n**Twice**\n\n```text\n6\n```\n");
    let html = folder.bcnb(&["--no-code", "--export", "html", "loan.bc"], "").stdout;
    assert!(html.contains("<p>Rate 3</p>") && html.contains("<b>6</b>") && !html.contains("rate"));
    let refused = folder.bcnb(&["--no-code", "--replay", "loan.bc"], "");
    assert!(refused.status == Some(1) && refused.stderr.contains("--no-code goes with --export"));
}
