//! Pasted data: which texts are data, what numbers they hold, and the bc that they become.

use bcnb::notebook::{DataCell, Pasted, Reading, read_pasted};
use bcnb_engine::{Dialect, Number, Session, SourceId, Surroundings, Value};
use proptest::prelude::*;

use crate::properties::seeded;
use crate::support::*;

fn read_after(above: &str, text: &str, reading: Reading) -> Pasted {
    let notebook = settled(&[above]);
    read_pasted(text, reading, notebook.state_after(id(&notebook, 0)), Dialect::Gnu)
}

fn read(text: &str) -> Pasted {
    read_after("", text, Reading::default())
}

#[track_caller]
fn program(pasted: Pasted) -> String {
    match pasted {
        Pasted::Data(program) => program,
        other => panic!("not data: {other:?}"),
    }
}

/// The arrays that the program fills, as `name: 1 2 3`.
fn arrays(program: &str) -> Vec<String> {
    let notebook = settled(&[program]);
    assert_eq!(notebook.view(id(&notebook, 0)).diagnostics, [], "{program}");
    let state = notebook.state_after(id(&notebook, 0));
    let listed = state.arrays().into_iter().map(|(name, array)| {
        let count = Value::Number((array.len() as i64).into());
        assert!(state.variables().contains(&(&format!("{name}_count"), count)), "{program}");
        let values = (0..array.len()).map(|index| match array.get(index) {
            Value::Number(number) => format!(" {number}"),
            other => panic!("{other:?}"),
        });
        format!("{name}:{}", values.collect::<String>())
    });
    listed.collect()
}

#[track_caller]
fn arrays_of(text: &str) -> Vec<String> {
    arrays(&program(read(text)))
}

#[track_caller]
fn remarks_on(text: &str) -> Vec<String> {
    DataCell::of(&program(read(text))).unwrap().remarks().map(str::to_owned).collect()
}

/// The labels of the answers, with the arrays that each gives.
#[track_caller]
fn readings_of(text: &str) -> [(String, String); 2] {
    let Pasted::Ambiguous { answers, .. } = read(text) else { panic!("{text} asks nothing") };
    answers
        .map(|(label, reading)| (label, arrays(&program(read_after("", text, reading))).concat()))
}

#[test]
fn numbers_are_read_as_spreadsheets_write_them() {
    for (text, expected) in [
        ("10\n20\n30.5\n", "10 20 30.5"),
        ("1,430.07\n980.10\n1,150", "1430.07 980.10 1150"),
        ("1.234,50\n2,25\n1.000", "1234.50 2.25 1000"),
        ("1,234\n1,234,567", "1234 1234567"),
        ("1,234\n0,125", "1.234 .125"),
        ("1.234\n1234.567", "1.234 1234.567"),
        ("1 234,5\n1\u{a0}000\n2\u{202f}000\u{202f}000", "1234.5 1000 2000000"),
        ("1'234.50\n1’000", "1234.50 1000"),
        ("₹12,34,567.50\n₹1,000", "1234567.50 1000"),
        ("$1,200\n$950", "1200 950"),
        ("100.00\n(40.00)\n-3\n−4\n5-\n+6\n-0.0", "100.00 -40.00 -3 -4 -5 6 0"),
        (" $ (40.00)\n($1.50)\n-$2\n$-3\n $ -   ", "-40.00 -1.50 -2 -3 0"),
        ("12,50 €\n-3,00\u{a0}€", "12.50 -3.00"),
        ("CHF 5.50\n6 CHF", "5.50 6"),
        ("Fr. 12.-\n5,– CHF", "12 5"),
        ("RM12.50\nNT$1,200\n￦3,000\nRs.50\n100 USD\n$.50", "12.50 1200 3000 50 100 .50"),
        ("Rp1.500.000\n12,50 lei\n3 грн.\nR 1 200,50", "1500000 12.50 3 1200.50"),
        ("%15,00\n-%2,5", ".1500 -.025"),
        ("\u{202d}1,250.5\u{202c}\n\u{200e}-\u{200e}٣٫٥\n१२", "1250.5 -3.5 12"),
        ("15%\n2.5 %\n(4%)\n0\n100%", ".15 .025 -.04 0 1.00"),
        ("1.5E+03\n2e-3\n1.234E2", "1500 .002 123.4"),
        ("\"1,250.50\"\n\"3\"", "1250.50 3"),
        ("007\n.5\n5.", "7 .5 5"),
        ("１２．５\n－３", "12.5 -3"),
        ("1\t2\t3", "1 2 3"),
        (
            "123456789012345678901234567890.123456789\n1",
            "123456789012345678901234567890.123456789 1",
        ),
    ] {
        assert_eq!(arrays_of(text), [format!("data: {expected}")], "{text}");
    }
}

/// The values that a text may have when it is typed.
fn typed_values(text: &str) -> Vec<Number> {
    let mut session = Session::default();
    #[allow(deprecated)]
    let hints = session.review(SourceId(0), text, Surroundings::default());
    let programs: Vec<String> = match hints.first() {
        Some(hint) => hint.fixes.iter().filter_map(|fix| fix.apply(text)).collect(),
        None => vec![text.to_owned()],
    };
    let values = programs.iter().filter_map(|program| session.evaluate(program).ok());
    values.filter_map(|value| value.as_number().cloned()).collect()
}

/// The values that a text may have when it is pasted above a zero.
fn pasted_values(text: &str) -> Vec<Number> {
    let (text, state) = (format!("Value\n0\n{text}"), Session::default().snapshot());
    let read = |reading| read_pasted(&text, reading, &state, Dialect::Gnu);
    let pastes = match read(Reading::default()) {
        Pasted::Ambiguous { answers, .. } => answers.map(|(_, reading)| read(reading)).into(),
        pasted => vec![pasted],
    };
    let value = |pasted| match pasted {
        Pasted::Data(program) => program.split_once("value[1] = ")?.1.lines().next()?.parse().ok(),
        _ => None,
    };
    pastes.into_iter().filter_map(value).collect()
}

#[test]
fn a_number_means_the_same_typed_as_pasted() {
    let tails = [",", ".", " ", "\u{202f}", "'", "_"]
        .map(|separator| ["5", "25", "250", "2500"].map(|digits| format!("{separator}{digits}")));
    let tails: Vec<&str> = tails.iter().flatten().map(String::as_str).chain([""]).collect();
    let mut figures = Vec::new();
    for first in ["0", "1", "123", "1234"] {
        for second in &tails {
            figures.extend(tails.iter().map(|third| format!("{first}{second}{third}")));
        }
    }
    figures.extend(["1,23,456,789", "12,34,567", "1.23.456"].map(str::to_owned));
    let mut counts = [0; 3];
    for dress in ["#", "$#", "£#", "# €", "#e−2"] {
        for text in figures.iter().map(|figure| dress.replace('#', figure)) {
            let (typed, mut pasted) = (typed_values(&text), pasted_values(&text));
            // Typed text is bc, so there `1.250` is not in doubt unless it is in euros.
            if pasted.len() == 2 && !text.contains([',', '€']) {
                pasted.sort_by(Number::compare);
                pasted.pop();
            }
            let is_same = typed.len() == pasted.len()
                && typed.iter().zip(&pasted).all(|(one, other)| one.compare(other).is_eq());
            assert!(is_same, "{text}: typed {typed:?}, pasted {pasted:?}");
            counts[typed.len()] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 10), "{counts:?} have no, one and two readings");
}

#[test]
fn a_program_or_prose_stays_text() {
    for text in [
        "",
        "42",
        "x\n5",
        "x = 2\ny = 3\nx * y",
        "scale=2\n1\n2",
        "sqrt(2)\n1\n2",
        "1/3\n2\n3",
        "0xff\n1\n2",
        "print 1\n2\n3",
        "# two numbers\n1\n2",
        "1\n2 + 2\n3 * 3\n4",
        "1;2\n3;4",
        "1,\n2,\n3,",
        "max(1,2,3)\nmax(4,5,6)",
        "print a,2\nprint b,4",
        "x = 1; 2\ny = 3; 4",
        "s(1); 2\nc(1); 3",
        "for (i = 0; i < 3; i++) 1; 2",
        "rent: 1,200\nfood: 1,300",
        "Rent $1,200\nCar $1,300",
        "1,200*3\n2,400*2",
        "print \"a\",1\nprint \"b,2",
        "define f() {\n\t1\n\t2\n}",
        "if (x)\n\t1\nelse\n\t2",
        "x =\t1\ny =\t2",
        "1\t# one\n2\t# two",
        "1\t+\t2",
        "2024-01-05\n2024-01-06",
        "01.02.2024\n02.02.2024",
        "R1\nR2",
        "1e999999999\n2e999999999",
        "Name\tCity\nAda\tOslo",
    ] {
        assert!(matches!(read(text), Pasted::Text), "{text}: {:?}", read(text));
    }
}

#[test]
fn a_column_with_one_slip_stays_text_and_the_slip_is_named() {
    let fault = |text| match read(text) {
        Pasted::Malformed(fault) => fault,
        other => panic!("{other:?}"),
    };
    assert_eq!(fault("Cost\nabout 1.5\n2\n3"), "“about 1.5” in line 2 is not a number");
    assert_eq!(fault("1\n2\n\n3O\n4"), "“3O” in line 4 is not a number");
    assert_eq!(
        fault("1.5\n2,5"),
        "“2,5” in line 2 has another decimal mark than the numbers above it"
    );
}

#[test]
fn two_readings_are_asked_about_unless_another_column_settles_it() {
    let pairs = |pairs: [(&str, &str); 2]| pairs.map(|(one, other)| (one.into(), other.into()));
    assert_eq!(
        readings_of("1,250\n900"),
        pairs([
            ("1250: the comma parts thousands", "data: 1250 900"),
            ("1.250: a decimal comma", "data: 1.250 900")
        ])
    );
    assert_eq!(readings_of("1.250\n2.500")[0].1, "data: 1.250 2.500");
    assert_eq!(readings_of("1.250 €\n2.500 €")[0].1, "data: 1250 2500");
    let [(_, pesos), (_, dollars)] = readings_of("$1.500\n$ -2.750\n$990");
    assert_eq!([pesos, dollars], ["data: 1500 -2750 990", "data: 1.500 -2.750 990"]);
    assert_eq!(
        readings_of("15%\n20"),
        pairs([("No, it is 20", "data: .15 20"), ("Yes, it is 20%", "data: .15 .20")])
    );
    assert_eq!(arrays_of("1.250\t0,5\n2.500\t1,5"), ["data: 1250 2500", "data2: .5 1.5"]);
}

#[test]
fn arrays_are_named_after_the_header() {
    let header = "Unit price\tGröße (cm)\tLength\t2nd try\t価格\tQ1\tQ1\t\"Net\n\"\"pay\"\"\"";
    let text = format!("{header}\n1\t2\t3\t4\t5\t6\t7\t8");
    let program = program(read(&text));
    assert_eq!(
        DataCell::of(&program).unwrap().arrays().collect::<Vec<&str>>(),
        ["unit_price", "grosse_cm", "length_data", "data_2nd_try", "data", "q1", "q1_2", "net_pay"]
    );
    assert_eq!(arrays(&program).len(), 8);
    assert_eq!(arrays_of("Parcels in May\nWeight\n(kg)\n1\n2"), ["weight: 1 2"]);
    assert_eq!(arrays_of("From\tTo\n2023\t2024\n1\t2"), ["from: 2023 1", "to: 2024 2"]);
    assert_eq!(arrays_of("Rent\t900\t950"), ["rent: 900 950"]);
    assert_eq!(
        arrays_of("Region\t2023\t2024\nNorth\t1\t2\nSouth\t3\t4"),
        ["data_2023: 1 3", "data_2024: 2 4"]
    );
    assert_eq!(arrays_of("2023\t5\n2024\t6"), ["data: 2023 2024", "data2: 5 6"]);
}

#[test]
fn a_column_of_one_currency_or_of_percentages_is_marked_with_its_sign() {
    let table = "A|B (EUR)|C|D|E / 1 USD|2|3%|$4|5 / $6|7|8%|€9|0";
    let first = "a[0] = 1 /* $ */; b_eur[0] = 2 /* € */; c[0] = .03 /* % */; d[0] = 4; e[0] = 5\n";
    assert!(program(read(&tabbed(table))).contains(first));
}

#[test]
fn a_name_that_is_in_use_is_not_taken() {
    let program = program(read_after("data[0] = 1; data2_count = 7", "1\n2", Reading::default()));
    assert_eq!(arrays(&program), ["data3: 1 2"]);
}

#[test]
fn what_is_left_out_is_counted() {
    let table =
        "Sales in May\n\nItem\tSold\tPrice\nTea\t2\t1.50\n\t\t\nJam\tn/a\t4\nTotal\t2\t5.50\n";
    assert_eq!(arrays_of(table), ["sold: 2", "price: 1.50 4"]);
    assert_eq!(
        remarks_on(table),
        [
            "Left out: 2 empty rows, 1 empty cell, 1 text row, 1 text column, the row of totals",
            "After an empty cell, the arrays' indexes no longer match"
        ]
    );
    assert_eq!(arrays_of("2024-01-05\t1\n2024-01-06\t\n2024-01-07\t3\n* estimated"), ["data: 1 3"]);
    assert_eq!(arrays_of("Test\tScore\na=1\t5\n+\t6"), ["score: 5 6"]);
    assert_eq!(arrays_of("# of items\tScore\n1\t5"), ["of_items: 1", "score: 5"]);
    assert_eq!(remarks_on("\n1\n2\n\n"), [""; 0]);
    assert_eq!(remarks_on("$1\n€2"), ["data[] mixes $ and €"]);
}

#[test]
fn commas_and_semicolons_part_fields_unless_they_are_a_numbers() {
    for (text, expected) in [
        ("Item,Price\n\"Desk, oak\",\"1,250.00\"\nLamp,9.50\n", "price: 1250.00 9.50"),
        ("Ware;Preis, netto\nTee;2,25\nBrot;10,50", "preis_netto: 2.25 10.50"),
        ("sep=|\nItem|Price\nTea|1\nJam|5", "price: 1 5"),
        ("x,y\n1,2\n3,4", "x: 1 3y: 2 4"),
        ("x;y\n1;2\n3;4", "x: 1 3y: 2 4"),
        ("Price, EUR\n12,50\n3,20", "price_eur: 12.50 3.20"),
        ("Tea,2\nJam,5", "data: 2 5"),
        ("Tee;2\nBrot;5", "data: 2 5"),
        ("1, 2, 4.5", "data: 1 2 4.5"),
        ("Tags,N\na;b,1\nc;d,5", "n: 1 5"),
        ("Note,N\n\"two\nlines, \"\"quoted\"\"\",1\n\nb,5,\n,,\nTotal,6", "n: 1 5"),
        ("Statement\nAccount,12345\n\nDate,Payee,Sum\n2024-01-05,A,1\n2024-01-06,B,5", "sum: 1 5"),
        ("Size\tN\n\"Big\t1\nSmall\t5", "n: 1 5"),
    ] {
        assert_eq!(arrays_of(text).concat(), expected, "{text}");
    }
    let Pasted::Malformed(fault) = read("Item,Price\nDesk,1,250.00\nLamp,9.50") else { panic!() };
    assert_eq!(fault, "line 2 has too many fields; put quotes round any that has a “,”");
}

/// `|` stands for a tab, and `/` for the end of a row.
fn tabbed(table: &str) -> String {
    table.replace('|', "\t").replace(" / ", "\n")
}

#[test]
fn totals_and_other_summaries_are_left_out_and_named() {
    #[rustfmt::skip]
    let tables = [
        ("R|V / East|10 / West|25 / Total Result|35", "10 25", "the row of totals"),
        ("R|V / Grand total:|35 / East|10 / West|25", "10 25", "the row of totals"),
        ("R|V / East|10 / West|25 / |35", "10 25", "the summary “35” in line 4"),
        ("R|V / Rent|1,250 / Food|900 / Gesamtkosten|2,150 / Tax|1,000,000", "1250 900 1000000", "the row of totals"),
        ("R|V / a|10 / b|5 / East Sum|15 / c|20 / West Sum|20 / Grand Sum|35", "10 5 20", "3 summary rows (“East Sum” in line 4, "),
        ("R|V / Total|35 / Total East|15 / a|10 / b|5 / Total West|20 / c|20", "10 5 20", "3 summary rows"),
        ("R|C|V / N|a|1 / ||2 / |a Total|3 / |b|4 / |b Total|4 / N Total||7 / S|c|9 / S Total||9 / Total||16", "1 2 4 9", "5 summary rows"),
        // Each row is rounded for display, and so is their true sum.
        ("R|V / a|33.3 / b|33.3 / c|33.3 / Sous-total|100.0 / d|7", "33.3 33.3 33.3 7", "the row of totals"),
        // A pivot table of averages.
        ("R|C|V / East|a|10 / |b|20 / East Total||12.5 / West|c|7 / West Total||7", "10 20 7", "2 summary rows"),
        // A compact pivot table, of two levels and of three.
        ("R|V / East|15 / a|10 / b|5 / West|27 / a|20 / b|7 / Grand Total|42", "10 5 20 7", "3 summary rows (“East” in line 2, "),
        ("R|V / N|7 / x|3 / a|1 / b|2 / y|4 / c|4 / S|9 / z|9 / d|9 / Grand Total|16", "1 2 4 9", "6 summary rows"),
        ("R|V / a|1 / b|2 / c|9 / Total|12 / Average|4 / Count|3 / Median|2 / Max|9 / Std. dev.|4.4", "1 2 9", "6 summary rows"),
        ("R|V / a|1 / b|2 / c|9 / Min|1 / Max|9", "1 2 9", "2 summary rows"),
        ("R|V / a|2 / b|4 / Media|3", "2 4", "the summary “Media” in line 4"),
        ("R|V / Income| / a|2 / b|4 / Total income|6 / Costs| / c|1 / d|8 / Total costs|9", "2 4 1 8", "2 summary rows"),
        ("R|V / a|40 / b|60 / Subtotal|100 / Tax|19 / Total due|119", "40 60 19", "2 summary rows"),
    ];
    for (table, values, left_out) in tables {
        let (arrays, remarks) = (arrays_of(&tabbed(table)), remarks_on(&tabbed(table)));
        assert_eq!(arrays, [format!("v: {values}")], "{table}");
        assert!(remarks.len() == 1 && remarks[0].contains(left_out), "{table}: {remarks:?}");
    }
    let years = tabbed("Year|A|B|Total / 2020|1|2|3 / 2021|4|5|9 / Total|5|7|12");
    assert_eq!(arrays_of(&years), ["year: 2020 2021", "a: 1 4", "b: 2 5", "total: 3 9"]);
}

#[test]
fn a_total_is_known_in_the_major_languages() {
    let labels = "Summe,Gesamtergebnis,Total général,Totale complessivo,Suma,Eindtotaal,Razem,Celkem,\
                  Genel Toplam,ИТОГО,Общий итог,Всього,Σύνολο,合计,総計,東京 集計,합계,المجموع,סה\"כ,कुल,Tổng cộng";
    for label in labels.split(',') {
        let table = tabbed(&format!("R|V / a|10 / b|25 / {label}|35 / c|1"));
        assert_eq!(arrays_of(&table), ["v: 10 25 1"], "{label}");
    }
}

#[test]
fn where_label_and_numbers_disagree_a_remark_says_what_was_done() {
    let sum = "Counted, though equal to the sum of the rows";
    let label = "Counted, though labelled like a summary:";
    #[rustfmt::skip]
    let tables = [
        ("R|V / Mon|2 / Tue|4 / Wed|6", "2 4 6", format!("{sum} above: “Wed” in line 4")),
        ("V / 1 / 2 / 3 / 6", "1 2 3 6", format!("{sum} above: “6” in line 5")),
        ("R|V / World|9 / a|4 / b|5", "9 4 5", format!("{sum} below: “World” in line 2")),
        ("R|V / a|1 / b|4 / E|5 / c|2 / d|6 / W|8", "1 4 5 2 6 8", format!("{sum} above: “E” in line 4, “W” in line 7")),
        ("R|V / Shell|10 / Total|25 / BP|7", "10 25 7", format!("{label} “Total” in line 3")),
        ("R|V / Tea|10 / Jam|7 / Total Wine|30", "10 7 30", format!("{label} “Total Wine” in line 4")),
        ("R|V / Anna|3 / Ben|5 / Max|4 / Total|12", "3 5 4", format!("{label} “Max” in line 4")),
        ("R|V / a|10 / b|25 / Total|90", "10 25", "“Total” in line 4 is not the sum of the rows above it".into()),
        ("R|V / Social media|1 / Summer|2 / Pro Max|3 / Pro|4", "1 2 3 4", "Left out: 1 text column".into()),
        ("R|V / Mon|2 / Tue|4 / Wed|6 / Total|12", "2 4 6", "Left out: 1 text column, the row of totals".into()),
    ];
    for (table, values, remark) in tables {
        assert_eq!(arrays_of(&tabbed(table)), [format!("v: {values}")], "{table}");
        assert_eq!(remarks_on(&tabbed(table)).last(), Some(&remark), "{table}");
    }
}

#[test]
fn a_dash_is_zero_among_money_and_else_no_value() {
    for (text, values) in [
        (" -   \n 10 \n -   \n 25 \n -   ", "0 10 0 25 0"),
        ("$10\n-\n$25", "10 0 25"),
        ("1,200.00\n–\n3.50", "1200.00 0 3.50"),
        ("10\n-\n25", "10 25"),
    ] {
        assert_eq!(arrays_of(text), [format!("data: {values}")], "{text}");
    }
    assert_eq!(remarks_on("$10\n-\n$25"), ["A dash among amounts of money is read as 0"]);
}

#[test]
fn a_spreadsheets_error_is_left_out_and_is_never_the_header() {
    let errors = "#DIV/0!,#N/A,#NAME?,#ERROR!,#WERT!,#NV,#¡VALOR!,#¿NOMBRE?,#ДЕЛ/0!,#Н/Д,#####,Err:502,\
                  Err :502,Fehler:502";
    for error in errors.split(',') {
        let column = format!("Cost\n{error}\n1.5\n2.5");
        assert_eq!(arrays_of(&column), ["cost: 1.5 2.5"], "{error}");
        assert_eq!(remarks_on(&column), [format!("Left out: the error “{error}” in line 2")]);
        let table = tabbed(&format!("Item|Cost / a|{error} / b|1.5 / c|2.5 / Total|{error}"));
        assert_eq!(arrays_of(&table), ["cost: 1.5 2.5"], "{error}");
    }
}

#[test]
fn a_header_of_years_is_not_counted() {
    for header in ["Region|2020|2025", "|2020|2025", "Sales|Year / |2020|2025"] {
        let table = tabbed(&format!("{header} / East|1|2 / West|5|7"));
        assert_eq!(arrays_of(&table), ["data_2020: 1 5", "data_2025: 2 7"], "{header}");
    }
    let [(_, as_year), (_, as_number)] = readings_of(&tabbed("Region|2024 / East|1 / West|5"));
    assert_eq!([as_year, as_number], ["data_2024: 1 5", "data: 2024 1 5"]);
    assert_eq!(readings_of(&tabbed("Rent|1950|2000 / Food|1|2"))[1].1, "data: 1950 1data2: 2000 2");
    assert_eq!(arrays_of(&tabbed("Rent|2000 / Food|400")), ["data: 2000 400"]);
    assert_eq!(arrays_of("2021\n2022\n2023"), ["data: 2021 2022 2023"]);
}

#[test]
fn a_field_that_a_remark_quotes_cannot_become_code() {
    let text = "1\t1\n2\t2\n3\t\"*/ 9\n\x1b\"\n4\t4";
    assert_eq!(remarks_on(text)[1], "A column is text because “* / 9 ␛” in line 3 is not a number");
    assert_eq!(outputs(&settled(&[&program(read(text))])), [""]);
}

#[test]
fn the_numbers_are_decimal_in_any_input_base_here_and_in_gnu_bc() {
    let column: String = (1..=12).map(|row| format!("{row}9.5\n")).collect();
    for base in [2, 8, 10, 16] {
        let above = format!("ibase = {base}");
        let data = program(read_after(&above, &column, Reading::default()));
        let cells = [&above, &data, "data[data_count - 1]; data_count; ibase"];
        let expected = format!("129.5\n12\n{base}");
        assert_eq!(outputs(&settled(&cells))[2], expected);
        let folder = Folder::new();
        if let Some(ran) = gnu_bc(&folder.write("data.bc", cells.join("\n") + "\n"), true, "") {
            assert_eq!((ran.stdout.trim_end(), &*ran.stderr), (&*expected, ""));
        }
    }
}

#[test]
fn in_the_posix_dialect_a_name_is_one_letter() {
    let notebook = settled(&[""]);
    let state = notebook.state_after(id(&notebook, 0));
    let text = "Price\tPaid\n1\t2\n3\t4";
    let data = program(read_pasted(text, Reading::default(), state, Dialect::Posix));
    let ran = Folder::new().bcnb(&["--plain", "-s"], &format!("{data}\np[p - 1]; a[a - 1]\n"));
    assert_eq!((&*ran.stdout, &*ran.stderr), ("3\n4\n", ""));
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn amounts_come_back_however_they_are_dressed(
        cents in prop::collection::vec(-99_999_999_999i64..99_999_999_999, 2..6),
        (separator, mark) in prop::sample::select(
            &[("", "."), (",", "."), (".", ","), (" ", ","), ("'", "."), ("", ",")][..]
        ),
        dress in prop::sample::select(&["#", "$#", "# €", "GBP #"][..]),
        negative in prop::sample::select(&["-#", "(#)", "#-"][..]),
    ) {
        let written = cents.iter().map(|cents| {
            let mut whole = (cents.abs() / 100).to_string();
            (1..=(whole.len() - 1) / 3).map(|group| (whole.len() - 1) % 3 + 3 * group - 2)
                .collect::<Vec<usize>>().into_iter().rev()
                .for_each(|at| whole.insert_str(at, separator));
            let amount = dress.replace('#', &format!("{whole}{mark}{:02}", cents.abs() % 100));
            (if *cents < 0 { negative.replace('#', &amount) } else { amount }) + "\n"
        });
        let data = program(read(&written.collect::<String>()));
        let notebook = settled(&[&data, "scale = 0; for (i = 0; i < data_count; i++) data[i] * 100 / 1"]);
        let expected: Vec<String> = cents.iter().map(i64::to_string).collect();
        prop_assert_eq!(outputs(&notebook)[1], expected.join("\n"));
    }

    #[test]
    fn whatever_becomes_data_runs_without_a_word(text in "([0-9]{1,4}|[-+.,()%$€e\"*/ a;]|\t|\n|\n){0,30}") {
        if let Pasted::Data(program) = read(&text) {
            prop_assert!(!arrays(&program).is_empty());
        }
    }
}
