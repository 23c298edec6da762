//! What the analysis says of sound, unfinished, faulty and everyday text.

use bcnb_engine::Dialect::{self, Gnu, Howard};
use bcnb_engine::NameKind;
use bcnb_engine::unstable::analysis::*;

/// Each mention as `access name`, with `()` after a function, and a `.` before a local.
fn mentions(text: &str, dialect: Dialect) -> String {
    let describe = |mention: &Mention| {
        assert!(text[mention.span.clone()].eq_ignore_ascii_case(&mention.name.word));
        let local = if mention.scope == Scope::Local { "." } else { "" };
        let call = if mention.name.kind == NameKind::Function { "()" } else { "" };
        format!("{:?} {local}{}{call}", mention.access, mention.name)
    };
    Analysis::of_typed(text, dialect).mentions().map(describe).collect::<Vec<_>>().join(", ")
}

/// One letter for each byte.
fn colours(text: &str) -> String {
    let mut letters = vec![' '; text.len()];
    for (span, class) in classes(text, 0..text.len(), Gnu) {
        letters[span].fill(match class {
            Class::Keyword => 'k',
            Class::Variable => 'v',
            Class::Function => 'f',
            Class::Number => '9',
            Class::String => 's',
            Class::Comment => 'c',
            Class::Sign => '+',
            Class::Invalid => '!',
        });
    }
    text.char_indices().map(|(at, _)| letters[at]).collect()
}

#[test]
fn every_way_to_assign_is_seen() {
    assert_eq!(
        mentions("a = 1; b *= 2; c ^= d; --e; f[g]++; h(i[]); j == k(1)", Gnu),
        "Set a, Change b, Change c, Read d, Change e, Change f[], Read g, Run h(), Change i[], \
         Read j, Read k()"
    );
    assert_eq!(mentions("x=-1", Dialect::Sco), "Change x");
}

#[test]
fn a_definition_declares_its_name_and_its_locals() {
    let text =
        "define void a(a, *a[]) { auto b; b = a /* a */ (\"a\"); a \\\n[0] = c }\na\n(1) # a";
    for dialect in [Gnu, Howard] {
        assert_eq!(
            mentions(text, dialect),
            "Declare a(), Declare .a, Declare .a[], Declare .b, Set .b, Read a(), Change .a[], \
             Read c, Read a"
        );
    }
    assert_eq!(mentions("f(x) = 2x + y", Gnu), "Declare f(), Declare .x, Read .x, Read y");
}

#[test]
fn the_words_of_everyday_notation_are_no_names() {
    assert_eq!(mentions("Size = 20% of x mod 3 x 4 KiB", Gnu), "Set size, Read x");
    assert_eq!(mentions("0xff + n to hex", Gnu), "Read n");
    assert_eq!(mentions("(3 x 4 KiB + n) *", Gnu), "Read n");
}

#[test]
fn unfinished_and_faulty_text_has_its_names() {
    assert_eq!(mentions("t += f(a[1], b[", Gnu), "Read t, Read f(), Read a[], Read b[]");
    assert_eq!(mentions("x = 1; print \"not a name", Gnu), "Set x");
    for dialect in [Gnu, Howard] {
        assert_eq!(
            mentions("define void g(p, ) { q }\nr = 1", dialect).split(", Read q").next(),
            Some("Declare g(), Read p")
        );
        assert_eq!(mentions("1 +* u v(w)\nr = 1", dialect), "Read u, Read v(), Read w, Set r");
    }
}

#[test]
fn a_statement_reads_only_what_it_does_not_first_set() {
    let text =
        "x = y; x = x + 1; for (i = 0; i < n; i++) s += i; define f(a) { scale = a; return g(b) }";
    let analysis = Analysis::of_bc(text, Howard);
    let words =
        |names: Vec<&Name>| names.iter().map(|name| &*name.word).collect::<Vec<_>>().join(" ");
    let found: Vec<[String; 4]> = (analysis.statements())
        .map(|it| {
            let first = it.sets().or(it.defines()).into_iter().collect();
            let span = text[it.span.clone()].chars().rev().take(3).collect();
            [span, words(first), words(it.reads().collect()), words(it.writes().collect())]
        })
        .collect();
    assert_eq!(
        found,
        [
            ["y =", "x", "y", "x"],
            ["1 +", "", "x", "x"],
            ["i =", "i", "n s", "i i s"],
            ["} )", "f", "g b", "scale"]
        ]
    );
}

#[test]
fn what_gnu_bc_refuses_is_found_only_where_it_refuses_it() {
    use Extension::*;
    for (text, expected) in [
        ("1e3; x = \"a\"; 2$", &[Exponent, StringValue, Truncation][..]),
        ("x @= 2; 1 << +2; 2 × 3", &[Places, LeadingPlus, Shift, TypographicSign]),
        ("define f() { return () }\nstream 1", &[EmptyReturn, Stream]),
        ("length(a[]); read(); random(); warranty", &[ArrayLength, Read, Random, Warranty]),
        ("1\u{A0}+ 2", &[ForeignBlank]),
        ("\"×\"; print \"a\", 1 + 2, length(a[0]); stream = 1 /* 1e3\u{A0} */", &[]),
        ("1e3 +* 2", &[]),
    ] {
        assert_eq!(Analysis::of_bc(text, Gnu).extensions, expected, "{text}");
    }
}

#[test]
fn everyday_notation_is_coloured_as_what_it_means() {
    for [text, expected] in [
        ["√2 + 3² ? 1", "+9 + 9+ ! 9"],
        ["0xff & 1,250 to hex", "9999 + 99999 kk kkk"],
        ["15% of f(x) # why", "99+ kk f+v+ ccccc"],
        ["if (sqrt(2pi) > a[", "kk +kkkk+9vv+ + v+"],
        ["quit; print \"open", "kkkk+ kkkkk sssss"],
    ] {
        assert_eq!(colours(text), expected, "{text}");
    }
}

#[test]
fn any_part_of_a_text_is_coloured_as_in_the_whole() {
    let text = "define f(x) {\n  /* a\n b */ y = 20% of x\n  print \"p\nq\", √g(0x1f)\n}\nf(2)";
    let whole = classes(text, 0..text.len(), Gnu);
    let ends: Vec<usize> = text.char_indices().map(|(at, _)| at).collect();
    for (&start, &end) in ends.iter().zip(&ends[5..]) {
        let part = classes(text, start..end, Gnu);
        let touched = whole.iter().filter(|(span, _)| span.end > start && span.start < end);
        let starts = |(span, class): &(std::ops::Range<usize>, Class)| (span.start, *class);
        assert!(part.iter().map(starts).eq(touched.map(starts)), "{:?}", &text[start..end]);
    }
}

#[test]
fn a_block_with_notation_in_it_is_unfinished_until_it_closes() {
    assert!(!is_complete_as_typed("if (n > 5!) {", Gnu));
    assert!(is_complete_as_typed("if (n > 5!) {\n1\n}", Gnu));
    assert!(is_complete_as_typed("if (n > ?) {", Gnu));
}

#[test]
fn heads_are_found_in_code_that_is_unfinished_but_not_in_strings_or_comments() {
    let text = "# define a()\n\"define b()\"\ndefine void c(x, * y [ ]) {}\ndefine d()\n{}\n\
                define\ndefine e(x,\n1 + 1";
    let describe = |head: Head| format!("{}:{}", head.name, head.parameters.join(" "));
    assert!(heads(text, Gnu).into_iter().map(describe).eq(["c:x *y[]", "d:", "e:x"]));
}

#[test]
fn brackets_in_strings_and_comments_do_not_match() {
    assert_eq!(matching_brackets("(1 /* ) */ )", 0, Gnu), Some([0, 11]));
    assert_eq!(matching_brackets("\"(\" )", 1, Gnu), None);
    assert_eq!(matching_brackets("(1]", 3, Gnu), None);
}

#[test]
fn the_open_call_is_the_innermost_and_counts_its_own_commas() {
    assert_eq!(open_call("pay(1, f(2, 3), (4 + ", Gnu), Some((0..3, 2)));
    assert_eq!(open_call("pay(1, sqrt(", Gnu), Some((7..11, 0)));
    assert_eq!(open_call("define pay(p, ", Gnu), None);
}

#[test]
fn the_last_comments_are_those_that_touch_the_end() {
    let last = |text| last_comments(text, true, Gnu);
    assert_eq!(last("# Old.\n\n# Payment.\n/* More. */\n"), "# Payment.\n/* More. */\n");
    assert_eq!(last("x = 1 # one\n"), "");
    assert_eq!(last("# Far.\n\n"), "");
}
