//! Races bcnb against the bc binaries that it is given, as whole processes, and checks the answers.
//!
//! `cargo bench --bench race -- bc OTHER_BC...`. The first peer's answers are the right ones, so
//! name GNU bc first. With `gp` on the path, it also races PARI/GP to a million digits of pi.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};
use std::time::{Duration, Instant};

const BCNB: &str = env!("CARGO_BIN_EXE_bcnb");
/// Each command runs again and again until it has had this long, and its best time counts.
const TIME_PER_COMMAND: Duration = Duration::from_millis(700);
/// A slower one still gets this many turns, so that one busy moment does not decide, unless it
/// has had ten seconds.
const FEWEST_TURNS: u32 = 5;
const MOST_TIME: Duration = Duration::from_secs(10);

type ProgramOfSize = fn(u64) -> String;

struct Lap {
    best: Duration,
    spent: Duration,
    turns: u32,
    output: Vec<u8>,
}

impl Lap {
    fn needs_a_turn(&self) -> bool {
        self.spent < if self.turns < FEWEST_TURNS { MOST_TIME } else { TIME_PER_COMMAND }
    }
}

/// The commands take turns, so that a busy moment on the machine slows all of them.
fn race(commands: &mut [(Command, &Path)]) -> io::Result<Vec<Lap>> {
    let mut laps: Vec<Lap> = commands
        .iter()
        .map(|_| Lap { best: Duration::MAX, spent: Duration::ZERO, turns: 0, output: Vec::new() })
        .collect();
    while laps.iter().any(Lap::needs_a_turn) {
        for ((command, input), lap) in
            commands.iter_mut().zip(&mut laps).filter(|(_, lap)| lap.needs_a_turn())
        {
            command.stdin(File::open(input)?);
            let start = Instant::now();
            lap.output = command.output()?.stdout;
            let time = start.elapsed();
            (lap.best, lap.spent, lap.turns) =
                (lap.best.min(time), lap.spent + time, lap.turns + 1);
        }
    }
    Ok(laps)
}

fn bc(program: &str) -> Command {
    let mut command = Command::new(program);
    command.arg("-lq");
    command
}

struct Standings {
    peers: Vec<String>,
    wrong: usize,
}

impl Standings {
    /// Prints a row, and gives the faster peer's time over bcnb's.
    fn row(&mut self, program: &Path) -> io::Result<f64> {
        let names = [BCNB].into_iter().chain(self.peers.iter().map(String::as_str));
        let laps = race(&mut names.map(|name| (bc(name), program)).collect::<Vec<_>>())?;
        let fastest = laps[1..].iter().map(|lap| lap.best).min().unwrap_or_default();
        let ratio = fastest.div_duration_f64(laps[0].best);
        let agrees = laps[0].output == laps[1].output && !laps[0].output.is_empty();
        self.wrong += usize::from(!agrees);
        let times: String = laps.iter().map(|lap| milliseconds(lap.best)).collect();
        let name = program.file_stem().unwrap_or_default().to_string_lossy();
        println!("{name:16}{times}{ratio:9.1}x{}", if agrees { "" } else { "  WRONG" });
        Ok(ratio)
    }

    fn table(&mut self, programs: &[PathBuf]) -> io::Result<()> {
        let ratios =
            programs.iter().map(|program| self.row(program)).collect::<io::Result<Vec<f64>>>()?;
        let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
        println!(
            "geometric mean {mean:.1}x, worst {:.1}x\n",
            ratios.into_iter().fold(f64::MAX, f64::min)
        );
        Ok(())
    }
}

fn milliseconds(time: Duration) -> String {
    format!("{:12.2} ms", time.as_secs_f64() * 1000.0)
}

fn programs_in(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut programs = fs::read_dir(folder)?
        .map(|entry| Ok(entry?.path()))
        .collect::<io::Result<Vec<PathBuf>>>()?;
    programs.retain(|path| path.extension().is_some_and(|extension| extension == "bc"));
    programs.sort();
    Ok(programs)
}

type LineOfNumber = fn(u64) -> String;

/// What a script might send down a pipe, a line for each number.
const ONE_LINERS: [(&str, LineOfNumber); 6] = [
    ("in-whole", |n| format!("{0}*{0}+{1}\n", n % 1000, n % 7)),
    ("in-decimal", decimal_formula),
    ("in-scale", |n| format!("scale=2; {n}/7\n")),
    ("in-variable", |n| format!("x = x + {n}; x\n")),
    ("in-if", |n| format!("if ({n} > 500) {n} * 2\n")),
    ("in-print", |n| format!("print \"n = \", {n} * 3, \"\\n\"\n")),
];

fn decimal_formula(n: u64) -> String {
    format!("({n} + {}.25) * {} / 7\n", n * 31 % 1009, n % 97)
}

fn printing(count: u64) -> String {
    format!("for (i = 0; i < {count}; i++) i * 7\n")
}

/// bcnb's time and peak memory in kB for a program, read while it waits for more input.
fn footprint(program: &str) -> io::Result<(Duration, u64)> {
    let start = Instant::now();
    let mut child = bc(BCNB).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let (Some(mut input), Some(output)) = (child.stdin.take(), child.stdout.take()) else {
        unreachable!("both are piped")
    };
    std::thread::scope(|scope| {
        scope.spawn(|| {
            input.write_all(program.as_bytes()).and_then(|()| input.write_all(b"\"end\n\"\n"))
        });
        BufReader::new(output).split(b'\n').map_while(Result::ok).find(|line| line == b"end");
    });
    let time = start.elapsed();
    let status = fs::read_to_string(format!("/proc/{}/status", child.id()))?;
    drop(input);
    child.wait()?;
    let peak = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse().ok());
    Ok((time, peak.ok_or(io::ErrorKind::NotFound)?))
}

fn footprints() -> io::Result<()> {
    for (name, program) in [("start-up", "1\n"), ("a[16777215] = 1", "a[16777215] = 1\n")] {
        println!("{name:38}{:15}{:9} kB", "", footprint(program)?.1);
    }
    let growing: [(&str, ProgramOfSize); 4] = [
        ("lines in", |count| (0..count).map(decimal_formula).collect()),
        ("lines out", printing),
        ("array elements", |count| format!("for (i = 0; i < {count}; i++) a[i] = i\n")),
        ("calls deep", |count| {
            format!("define g(n) {{ if (n) return 1 + g(n - 1) }}\ng({count})\n")
        }),
    ];
    for (name, program) in growing {
        for count in [300_000, 3_000_000] {
            let (time, peak) = footprint(&program(count))?;
            println!("{:38}{}{peak:9} kB", format!("{count} {name}"), milliseconds(time));
        }
    }
    Ok(())
}

/// Says whether the digits agree. PARI rounds, so it is asked for a whole number.
fn race_to_pi(write: impl Fn(&str, &str) -> io::Result<PathBuf>) -> io::Result<bool> {
    let (mut ours, mut pari) = (bc(BCNB), Command::new("gp"));
    ours.args(["--exact", "-L"]);
    pari.args(["-qf", "-s", "200M"]);
    let (our_input, their_input) = (
        write("pi.bc", "pi(1000000)\n")?,
        write("pi.gp", "localprec(1000020); print(floor(Pi * 10^1000000))\n")?,
    );
    let mut laps = race(&mut [(ours, &our_input), (pari, &their_input)])?;
    println!(
        "\npi(1000000): bcnb{}, PARI/GP{}",
        milliseconds(laps[0].best),
        milliseconds(laps[1].best)
    );
    laps[0].output.retain(|&byte| byte != b'.');
    Ok(laps[0].output == laps[1].output)
}

fn main() -> io::Result<ExitCode> {
    let mut peers: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with("--")).collect();
    if peers.is_empty() {
        peers.push("bc".to_owned());
    }
    println!("times of bcnb, {}; then the faster peer's over bcnb's\n", peers.join(", "));
    let mut standings = Standings { peers, wrong: 0 };
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/programs");
    let (start_up, programs): (Vec<PathBuf>, Vec<PathBuf>) =
        programs_in(&folder)?.into_iter().partition(|path| path.ends_with("startup.bc"));
    standings.table(&programs)?;
    standings.table(&programs_in(&folder.join("more"))?)?;

    let scratch = tempfile::tempdir()?;
    let write = |name: &str, text: &str| {
        fs::write(scratch.path().join(name), text).map(|()| scratch.path().join(name))
    };
    for program in start_up {
        standings.row(&program)?;
    }
    for (name, line) in ONE_LINERS {
        standings.row(&write(name, &(0..1_000_000).map(line).collect::<String>())?)?;
    }
    standings.row(&write("million-out", &printing(1_000_000))?)?;
    println!();
    if cfg!(target_os = "linux") {
        footprints()?;
    }
    match race_to_pi(write) {
        Ok(agrees) => standings.wrong += usize::from(!agrees),
        Err(error) => println!("\nno race with PARI/GP: {error}"),
    }
    println!("{} wrong", standings.wrong);
    Ok(if standings.wrong == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
