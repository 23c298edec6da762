//! Very large input: below a limit it works, and past one it is refused and the next line runs.

use crate::support::{BCNB, Ran, clean, run};

/// Runs with 4 GiB of address space, and a stack of 1 MiB.
fn capped(program: String) -> Ran {
    run(
        clean("sh").args([
            "-c",
            "ulimit -v 4194304 -s 1024 2>/dev/null || ulimit -v 4194304; exec \"$0\" --plain",
            BCNB,
        ]),
        program,
    )
}

#[track_caller]
fn assert_prints(program: String, expected: &str) {
    let ran = capped(program);
    assert_eq!((ran.stdout.as_str(), ran.stderr.as_str(), ran.status), (expected, "", Some(0)));
}

#[track_caller]
fn assert_refused(program: String, cause: &str) {
    let ran = capped(program + "\n7\n");
    assert!(ran.stderr.contains(cause), "{}", ran.stderr);
    assert_eq!((ran.stdout.as_str(), ran.status), ("7\n", Some(0)));
}

#[test]
fn a_flat_sum_of_a_million_terms_works() {
    assert_prints(format!("0{}\n", "+3".repeat(1_000_000)), "3000000\n");
    assert_prints(format!("if (1{}) 5\n", "&&x<2".repeat(200_000)), "5\n");
}

#[test]
fn a_line_of_100_megabytes_works() {
    assert_prints(format!("1 /*{}*/ + 2\n", "=".repeat(100_000_000)), "3\n");
}

#[test]
fn a_number_string_or_comment_of_many_lines_takes_no_quadratic_time() {
    assert_prints(format!("length(1{})\n", "0\\\n".repeat(300_000)), "300001\n");
    assert_prints(format!("length(\"{}\")\n", "a\n".repeat(300_000)), "600000\n");
    assert_prints(format!("/*{}*/ 1\n", "*\n".repeat(300_000)), "1\n");
}

fn nested(depth: usize) -> [String; 9] {
    let around = |opening: &str, core: &str, closing: &str| {
        opening.repeat(depth) + core + &closing.repeat(depth)
    };
    [
        around("(", "1", ")"),
        around("{", "1", "}"),
        around("- ", "1", ""),
        around("1^", "1", ""),
        around("if (0) 0 else ", "1", ""),
        around("x+(", "1", ")"),
        around("x=", "1", "") + ";x",
        around("sqrt(", "1", ")"),
        format!("1+{}", around("a[", "0", "]")),
    ]
}

#[test]
fn nesting_ten_thousand_deep_works() {
    nested(10_000).into_iter().for_each(|program| assert_prints(program + "\n", "1\n"));
}

#[test]
fn nesting_past_the_limit_is_refused() {
    nested(100_000).into_iter().for_each(|program| assert_refused(program, "nested too deep"));
}

#[test]
fn a_million_calls_can_be_under_way() {
    assert_prints(
        "define f(n) { auto a[]; if (n) return 1 + f(n - 1) }\nf(1000000)\n".into(),
        "1000000\n",
    );
}

#[test]
fn memory_past_the_limit_is_refused() {
    assert_refused("x = 2^80000000; while (1) a[i++] = x + i".into(), "out of memory");
}

#[test]
fn a_result_past_the_digit_limit_is_refused_by_every_way_to_it() {
    for expression in [
        "scale = 200000000; 1/3; scale = 0",
        "scale = 200000000; sqrt(2)",
        "1e200000000",
        "1 << 200000000",
        "1 >> 200000000",
        "1 @ 200000000",
        ".1^-(10^12)",
        "1.1^(10^12)",
    ] {
        assert_refused(expression.into(), "number too large");
    }
}

/// Runs with the memory that `ulimit` is told.
#[cfg(target_os = "linux")]
fn with_little_memory(limit: &str, program: &str) -> Ran {
    run(clean("sh").args(["-c", &format!("ulimit {limit}; exec \"$0\" --plain -l"), BCNB]), program)
}

#[cfg(target_os = "linux")]
#[test]
fn with_less_memory_than_the_limit_assumes_running_out_is_an_ordinary_error() {
    for limit in ["-v 200000", "-d 200000"] {
        for line in [
            "x = 7^170000000",
            "x = f(15000000)",
            "x = 2^8000000; while (1) a[i++] = x + i",
            "define g(n) { auto a, b, c, d; return g(n + 1) }; g(1)",
        ] {
            let ran = with_little_memory(limit, &format!("1\n{}\n2\n", line.replace("}; ", "}\n")));
            assert!(
                ran.stderr.starts_with("Runtime error") && ran.stderr.contains("out of memory"),
                "{ran:?}"
            );
            assert_eq!((ran.stdout.as_str(), ran.status), ("1\n2\n", Some(0)), "{line}");
        }
    }
    assert_eq!(with_little_memory("-v 200000", "length(7^20000000)\n").stdout, "16901961\n");
}

#[cfg(target_os = "linux")]
#[test]
fn if_an_allocation_fails_the_output_so_far_is_kept_and_the_cause_is_named() {
    let folder = tempfile::tempdir().unwrap();
    // In a file, since output is flushed anyway before a read from a pipe. Source text is not counted.
    let file = folder.path().join("long.bc");
    std::fs::write(&file, format!("1\n0{}\n", "+a[1]".repeat(4_000_000))).unwrap();
    let limited = "ulimit -v 150000; exec \"$0\" --plain \"$1\"";
    let ran = run(clean("sh").args(["-c", limited, BCNB]).arg(file), "");
    let cause = "bcnb: out of memory: the system would give no more\n";
    assert_eq!((&*ran.stdout, &*ran.stderr, ran.status), ("1\n", cause, Some(1)));
}
