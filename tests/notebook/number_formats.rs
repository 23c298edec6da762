//! The rule for showing a number, in each format, and the other forms of a number.

use bcnb::notebook::{Document, Fraction, NumberFormat, NumberStyle, scientific, twos_complement};
use bcnb_engine::{Number, Options};

fn number(text: &str) -> Number {
    text.parse().unwrap()
}

#[track_caller]
fn check(format: NumberFormat, cases: &[(&str, &str)]) {
    let style = NumberStyle { format, ..NumberStyle::default() };
    for (value, expected) in cases {
        let shown = style.value(&number(value));
        assert_eq!(format!("{}{shown}", shown.mark()), *expected, "{value}");
    }
}

#[test]
fn places_are_rounded_half_away_and_filled_and_a_whole_number_gets_none() {
    let cases = [
        ("2.675", "≈2.68"),
        ("-2.675", "≈-2.68"),
        ("2.674999", "≈2.67"),
        ("2.5", "2.50"),
        ("2.5000", "2.50"),
        (".999", "≈1.00"),
        ("-.001", "≈0.00"),
        (".05", "0.05"),
        ("12", "12"),
    ];
    check(NumberFormat::Places(2), &cases);
    check(NumberFormat::Places(0), &[("2.5", "≈3"), (".4", "≈0"), ("7.0", "7")]);
}

#[test]
fn significant_digits_keep_the_size_and_only_a_rounded_value_keeps_its_zeros() {
    let cases = [
        ("123456", "≈123000"),
        ("1.2345", "≈1.23"),
        ("9.996", "≈10.0"),
        ("999.6", "≈1000"),
        ("-.00012345", "≈-0.000123"),
        ("2.5001", "≈2.50"),
        ("2.50000", "2.5"),
        ("2.50", "2.50"),
        ("120000", "120000"),
        ("0", "0"),
    ];
    check(NumberFormat::Significant(3), &cases);
}

#[test]
fn scientific_and_engineering_forms_have_all_the_digits_or_so_many() {
    let all = [("-1250.0", "-1.25e3"), (".00375", "3.75e-3"), ("7", "7e0"), ("0", "0")];
    check(NumberFormat::Scientific(None), &all);
    check(NumberFormat::Scientific(Some(3)), &[("99960", "≈1.00e5"), ("1000", "1e3")]);
    check(NumberFormat::Engineering(None), &[("12500", "12.5e3"), ("-.00047", "-470e-6")]);
    check(NumberFormat::Engineering(Some(2)), &[("123456", "≈120e3"), (".9996", "≈1.0e0")]);
}

#[test]
fn a_number_of_thousands_of_digits_is_estimated_unless_every_digit_is_asked_for() {
    let (nines, zeros) = ("9".repeat(9000), "0".repeat(9000));
    check(NumberFormat::Significant(3), &[(&format!("4567{zeros}"), "≈4.57e9003")]);
    check(NumberFormat::EveryDigit, &[(&nines, "≈1e9000")]);
    assert_eq!(scientific(&number(&format!("1{zeros}"))).unwrap(), "1e9000");
    assert_eq!(scientific(&number(&nines)).unwrap(), format!("9.{}e8999", &nines[1..]));
}

#[test]
fn the_header_keeps_the_format_and_a_count_that_makes_no_sense_is_only_carried_along() {
    for (word, format) in [
        ("places=0", NumberFormat::Places(0)),
        ("significant=6", NumberFormat::Significant(6)),
        ("scientific", NumberFormat::Scientific(None)),
        ("engineering=4", NumberFormat::Engineering(Some(4))),
        ("places", NumberFormat::EveryDigit),
        ("significant=0", NumberFormat::EveryDigit),
        ("places=99999999999", NumberFormat::EveryDigit),
    ] {
        let header = format!("# bcnb 1 mathlib {word}\n");
        let mut document = Document::parse(header.as_bytes(), &Options::default()).unwrap();
        assert_eq!(document.settings.format, format);
        document.cells.push(bcnb::notebook::Cell::code("1"));
        assert!(document.to_bytes().unwrap().starts_with(header.as_bytes()), "{word}");
    }
}

#[test]
fn the_notebook_with_a_format_among_the_fixtures_opens_with_it() {
    let file = include_bytes!("../fixtures/notation-1.bc");
    let document = Document::parse(file, &Options::default()).unwrap();
    assert_eq!(document.settings.format, NumberFormat::Places(2));
}

#[test]
fn the_nearest_simple_fraction_is_in_lowest_terms() {
    for (value, expected) in [
        (".75", Some("3/4")),
        ("-1.33333333333333333333", Some("-4/3")),
        ("3.14159265358979323846", Some("355/113")),
        ("24.9275", Some("9971/400")),
        ("5.00", None),
        (".00000001", None),
    ] {
        let fraction = Fraction::nearest(&number(value)).map(|fraction| fraction.to_string());
        assert_eq!(fraction.as_deref(), expected);
    }
}

#[test]
fn twos_complement_is_only_of_whole_numbers_that_fit() {
    let bits = |value, width| twos_complement(&number(value), width);
    assert_eq!([bits("-128", 8), bits("127.0", 8)], [Some(0x80), Some(0x7F)]);
    assert_eq!([bits("-129", 8), bits("128", 8), bits("1.5", 8)], [None; 3]);
    assert_eq!(bits("-1", 128), Some(u128::MAX));
}
