//! Plots: their points, their axes, and what they do when some points fail.

use bcnb::notebook::export::{Code, Format, report};
use bcnb::notebook::{Axis, Chart, Notebook, Plot, Series, Waker, sparkline};
use proptest::prelude::*;

use crate::properties::seeded;
use crate::support::*;

fn plotted(program: &str, plot: &str) -> Notebook {
    let mut notebook = started(&[program]);
    notebook.set_digit_check(false);
    notebook.set_plots(id(&notebook, 0), vec![plot.parse().unwrap()]);
    notebook.settle();
    notebook
}

fn chart_of(notebook: &Notebook) -> Result<Chart, String> {
    notebook.view(id(notebook, 0)).charts[0].clone()
}

fn chart(program: &str, plot: &str) -> Chart {
    chart_of(&plotted(program, plot)).unwrap()
}

fn labels(axis: &Axis, most: usize) -> String {
    axis.ticks(most).into_iter().map(|tick| tick.label).collect::<Vec<_>>().join(" ")
}

/// The first series, in percent of each axis.
fn points(chart: &Chart) -> Vec<(i32, i32)> {
    percentages(&chart.series[0])
}

fn percentages(series: &Series) -> Vec<(i32, i32)> {
    let percent = |fraction: f64| (fraction * 100.0).round() as i32;
    series.lines.concat().iter().map(|&(x, y)| (percent(x), percent(y))).collect()
}

fn legend(chart: &Chart) -> Vec<&str> {
    chart.legend().iter().map(|series| &*series.name).collect()
}

/// The charts of a cell that was saved with these plots.
fn charts(program: &str, plots: &[&str]) -> Vec<Result<Chart, String>> {
    let plots: String = plots.iter().map(|plot| format!("#~ plot {plot}\n")).collect();
    let document = parse(format!("# bcnb 1 mathlib\n\n# %%\n{program}\n{plots}"));
    let mut notebook = Notebook::from_document(document, &flags(), Waker::none());
    notebook.settle();
    notebook.view(id(&notebook, 0)).charts.to_vec()
}

#[test]
fn a_plot_is_read_as_it_is_written_and_nonsense_is_refused() {
    for text in ["owed[]", "output", "f(x) from -a(1) to 2 * n"] {
        assert_eq!(text.parse::<Plot>().unwrap().to_string(), text);
    }
    assert_eq!(" f  from 1  to 2".parse::<Plot>().unwrap().to_string(), "f(x) from 1 to 2");
    for text in ["", "[]", "F[]", "f(x)", "f(x) from 1", "f(x) from  to 2", "f(1, 2) from 1 to 2"] {
        assert!(text.parse::<Plot>().is_err(), "{text}");
    }
}

#[test]
fn an_array_is_plotted_against_its_indexes() {
    let chart = chart("a[0] = 40; a[1] = -40; a[2] = 20", "a[]");
    assert_eq!(points(&chart), [(0, 100), (50, 0), (100, 75)]);
    assert_eq!(
        (labels(&chart.x, 3), labels(&chart.y, 5)),
        ("0 1 2".into(), "-40 -20 0 20 40".into())
    );
}

#[test]
fn one_printed_column_is_counted_and_of_several_each_is_plotted_against_the_first() {
    assert_eq!(points(&chart("0; 8; 4", "output")), [(0, 0), (50, 100), (100, 50)]);
    let table = r#"for (x = 0; x <= 4; x += 1 + 2 * x) print x, " ", 8, " ", x * x, "\n""#;
    let three = chart(table, "output");
    assert_eq!(legend(&three), ["column 2", "column 3"]);
    assert_eq!(points(&three), [(0, 50), (25, 50), (100, 50)]);
    assert_eq!(percentages(&three.series[1]), [(0, 0), (25, 6), (100, 100)]);
}

#[test]
fn a_header_names_the_columns_and_a_total_is_not_plotted() {
    let rows = r#"for (x = 1; x <= 3; x++) print x, "\t", 2 * x, "\t", 3 * x, "\n""#;
    let table =
        format!(r#"print "Year\tPaid off\tOwed\n---\n"; {rows}; print "Sum\t", 12, "\t", 18"#);
    let table = chart(&table, "output");
    assert_eq!((&*table.title, legend(&table)), ("output against Year", vec!["Paid off", "Owed"]));
    assert_eq!(points(&table).len(), 3);
    let spaced = chart(r#"print "x y\n", 1, " ", 2, "\n", 3, " ", 4, "\n""#, "output");
    assert_eq!(spaced.title, "output: y against x");
}

#[test]
fn rows_that_start_with_a_label_are_counted() {
    let table = r#"print "\tIn\tOut\nMay\t", 0, "\t", 8, "\nJune\t", 4, "\t", 2, "\n""#;
    let table = chart(table, "output");
    assert_eq!((legend(&table), points(&table)), (vec!["In", "Out"], vec![(0, 0), (100, 50)]));
}

#[test]
fn columns_past_the_limit_are_not_dropped_in_silence() {
    let wide =
        r#"for (x = 1; x <= 3; x++) { for (n = 1; n <= 12; n++) print x * n, "\t"; print "\n" }"#;
    assert_eq!(chart(wide, "output").remark.as_deref(), Some("the first 8 of 11 series"));
}

#[test]
fn a_cells_arrays_share_one_chart_and_its_functions_another() {
    let plots = ["a[]", "s(x) from 0 to 3", "b[]", "c(x) from 0 to 3", "e(x) from -1 to 0"];
    let charts = charts("a[0] = 0; a[1] = 2; b[0] = 8; b[2] = 4", &plots);
    let [Ok(arrays), Ok(functions)] = &charts[..] else { panic!("{charts:?}") };
    assert_eq!(legend(arrays), ["a[]", "b[]"]);
    assert_eq!(points(arrays), [(0, 0), (50, 25)]);
    assert_eq!(percentages(&arrays.series[1]), [(0, 100), (50, 0), (100, 50)]);
    assert_eq!(functions.title, "s(x), c(x) from 0 to 3, e(x) from -1 to 0");
    assert_eq!(legend(functions), ["s(x)", "c(x)", "e(x)"]);
    assert_eq!(labels(&functions.x, 5), "-1 0 1 2 3");
}

#[test]
fn a_series_that_fails_is_named_and_the_others_are_drawn() {
    let chart = charts("a[1] = 2", &["gone[]", "a[]"]).remove(0).unwrap();
    assert_eq!(chart.series[0].name, "a[]");
    assert_eq!(chart.remark.unwrap(), "cannot plot gone[]: it has no elements after this cell");
}

#[test]
fn a_reports_chart_has_a_legend_whose_names_stay_text() {
    let table =
        r#"print "n\t<b>\tlast\n"; for (n = 1; n <= 3; n++) print n, "\t", 1, "\t", n, "\n""#;
    let html = report(&plotted(table, "output"), Format::Html, Code::Shown);
    assert_eq!([html.matches("<svg").count(), html.matches("<polyline").count()], [1, 2]);
    assert!(html.contains(">&lt;b&gt;</text>") && html.contains(">last</text>"), "{html}");
}

#[test]
fn a_function_follows_edits_to_itself_and_to_its_range_and_leaves_no_trace() {
    let mut notebook =
        plotted("n = 2\ndefine f(x) { calls += 1; return x * x * calls }", "f from -n to n");
    let parabola = chart_of(&notebook).unwrap();
    assert_eq!(
        [0, 50, 100, 200].map(|index| points(&parabola)[index]),
        [(0, 100), (25, 25), (50, 0), (100, 100)]
    );
    assert_eq!(notebook.state_after(id(&notebook, 0)).variables().len(), 1);
    enter(&mut notebook, 0, "n = .002\ndefine f(x) { return x }");
    assert_eq!(labels(&chart_of(&notebook).unwrap().y, 3), "-0.002 0 0.002");
}

#[test]
fn a_range_is_read_as_a_cell_would_read_it() {
    let wave = points(&chart("1", "s(x) from 0 to 2pi"));
    assert_eq!([0, 50, 150].map(|index| wave[index].1), [50, 100, 0]);
    assert_eq!(labels(&chart("n = 4", "s(x) from -√n to 1e1").x, 3), "0 5 10");
    assert_eq!(
        chart_of(&plotted("1", "s from 0 to n")).unwrap_err(),
        "cannot plot s(x) from 0 to n: in `n`: `n` has not been set"
    );
}

#[test]
fn at_scale_zero_a_function_gets_whole_arguments() {
    assert_eq!(points(&chart("scale = 0\ndefine f(n) { return n % 2 }", "f from 0 to 4")).len(), 5);
}

#[test]
fn points_that_fail_break_the_line_and_are_counted() {
    let pole = chart("define f(x) { return 1 / x }", "f from -1 to 1");
    assert_eq!(
        (pole.series[0].lines.len(), pole.remark.as_deref()),
        (2, Some("1 of 201 points failed: Divide by zero"))
    );
    let endless = chart("define f(x) { while (x == 0) {}; return x }", "f from -1 to 1");
    assert_eq!(endless.series[0].lines.len(), 2);
}

#[test]
fn a_plot_with_no_points_says_why() {
    let cause = |program, plot| chart_of(&plotted(program, plot)).unwrap_err();
    assert_eq!(cause("1", "a[]"), "cannot plot a[]: it has no elements after this cell");
    assert_eq!(cause("x = 1", "output"), "cannot plot output: it has no numbers");
    assert_eq!(cause("1", "s from 1 to 1"), "cannot plot s(x) from 1 to 1: the range is empty");
    assert_eq!(
        cause("1", "s from 1 to 1/0"),
        "cannot plot s(x) from 1 to 1/0: in `1/0`: Divide by zero"
    );
    assert!(cause("1", "nothing from 1 to 2").contains("every point failed"));
}

#[test]
fn values_beyond_floating_point_get_true_labels() {
    let huge = chart("for (i = -1; i <= 1; i++) i * 3 * 10 ^ 5000", "output");
    assert_eq!((labels(&huge.y, 3), points(&huge)[2]), ("-2e5000 0 2e5000".into(), (100, 100)));
    let tiny = chart("scale = 500; for (i = 1; i <= 3; i++) i / 10 ^ 400", "output");
    assert_eq!(labels(&tiny.y, 3), "1e-400 2e-400 3e-400");
    let vast = chart("for (i = 0; i <= 4; i++) 10 ^ (i * 1000)", "output");
    assert_eq!((labels(&vast.y, 3), points(&vast)[1]), ("1 1e2000 1e4000".into(), (25, 25)));
    assert_eq!(vast.remark.as_deref(), Some("logarithmic scale"));
}

#[test]
fn a_long_array_is_thinned_without_losing_a_spike() {
    let points = points(&chart("a[99999] = 0; a[12345] = 8", "a[]"));
    assert!(points.len() <= 1002 && points.contains(&(12, 100)));
}

#[test]
fn a_sparkline_fits_its_width() {
    let notebook = settled(&["for (i = 0; i < 8; i++) a[i] = i * 10 ^ 999"]);
    let (_, array) = notebook.state_after(id(&notebook, 0)).arrays()[0];
    assert_eq!([20, 2, 0].map(|width| sparkline(array, width)), ["▁▂▃▄▅▆▇█", "▁█", ""]);
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn ticks_are_few_ascending_and_true_to_the_points(
        values in prop::collection::vec((-2000..2000, -12..12), 1..4),
        most in 0..12usize,
    ) {
        let program: String = values.iter().map(|(digits, power)| format!("{digits} * 10 ^ {power}\n")).collect();
        let chart = chart(&program, "output");
        let ticks = chart.y.ticks(most);
        prop_assert!((2..=most.max(2)).contains(&ticks.len()));
        prop_assert!(ticks.is_sorted_by(|low, high| low.position < high.position));
        let (low, high) = (&ticks[0], &ticks[ticks.len() - 1]);
        let value = |label: &str| label.parse::<f64>().unwrap();
        let slope = (high.position - low.position) / (value(&high.label) - value(&low.label));
        for (&(digits, power), (_, height)) in values.iter().zip(chart.series[0].lines.concat()) {
            let expected = low.position + slope * (f64::from(digits) * 10f64.powi(power) - value(&low.label));
            prop_assert!((height - expected).abs() < 1e-6, "{} is not {}", height, expected);
        }
    }
}
