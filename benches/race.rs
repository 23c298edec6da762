//! Races bcnb against the bc binaries that it is given, as whole processes, and checks the answers.
//!
//! `cargo bench --bench race -- bc OTHER_BC... [--only=WORD,WORD...]`. The answers of the first peer
//! that finishes are the right ones, so name GNU bc first. `--only` picks the tables and rows of those
//! names. With `gp` on the path, it also races PARI/GP on the work in `pari.toml`.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitCode, Stdio};
use std::sync::Mutex;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

const BCNB: &str = env!("CARGO_BIN_EXE_bcnb");
/// Each command runs again and again until it has had this long, and its best time counts.
const TIME_PER_COMMAND: Duration = Duration::from_millis(700);
/// A slower one still gets this many turns, so that one busy moment does not decide, unless it
/// has had five seconds.
const FEWEST_TURNS: u32 = 5;
const MOST_TIME: Duration = Duration::from_secs(5);
/// A turn is ended after this long. GNU bc would take hours over some of the large programs.
const PATIENCE: Duration = Duration::from_secs(10);

/// Each table's name, and its folder in `benches/programs`.
const TABLES: [(&str, &str); 4] =
    [("twelve", "."), ("large", "large"), ("more", "more"), ("more-large", "more-large")];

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

    fn has_finished(&self) -> bool {
        self.best < PATIENCE
    }
}

/// The time and the output of one run.
fn take_turn(command: &mut Command) -> io::Result<(Duration, Vec<u8>)> {
    let running = &Mutex::new(None::<Child>);
    let with_child = |act: fn(&mut Child) -> io::Result<()>| {
        running.lock().expect("neither thread panics").as_mut().map_or(Ok(()), act)
    };
    std::thread::scope(|scope| {
        let (_held_until_done, done) = mpsc::channel::<()>();
        scope.spawn(move || match done.recv_timeout(PATIENCE + Duration::from_millis(100)) {
            Err(RecvTimeoutError::Timeout) => with_child(Child::kill),
            _ => Ok(()),
        });
        let (start, mut output) = (Instant::now(), Vec::new());
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
        let mut pipe = child.stdout.take().expect("it is piped");
        *running.lock().expect("neither thread panics") = Some(child);
        pipe.read_to_end(&mut output)?;
        with_child(|child| child.wait().map(drop))?;
        Ok((start.elapsed(), output))
    })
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
            let (time, output) = take_turn(command.stdin(File::open(input)?))?;
            if time < lap.best {
                (lap.best, lap.output) = (time, output);
            }
            (lap.spent, lap.turns) = (lap.spent + time, lap.turns + 1);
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
    /// The tables and rows to run; all, if it is empty.
    only: Vec<String>,
    wrong: usize,
}

impl Standings {
    fn wants(&self, table: &str, row: &str) -> bool {
        self.only.is_empty() || self.only.iter().any(|name| name == table || name == row)
    }

    /// Prints a row, and gives the fastest peer's time over bcnb's, if any peer finished.
    fn row(&mut self, program: &Path) -> io::Result<Option<f64>> {
        let names = [BCNB].into_iter().chain(self.peers.iter().map(String::as_str));
        let laps = race(&mut names.map(|name| (bc(name), program)).collect::<Vec<_>>())?;
        let time = |lap: &Lap| match lap.has_finished() {
            true => milliseconds(lap.best),
            false => format!("{:>13} s", format!("over {}", PATIENCE.as_secs())),
        };
        print!("{:16}{}", name_of(program), laps.iter().map(time).collect::<String>());
        let mut finished = laps[1..].iter().filter(|lap| lap.has_finished());
        let Some(first) = finished.next() else {
            println!("  unchecked");
            return Ok(None);
        };
        let fastest = finished.map(|lap| lap.best).fold(first.best, Duration::min);
        let ratio = fastest.div_duration_f64(laps[0].best);
        let agrees = laps[0].output == first.output && !first.output.is_empty();
        self.wrong += usize::from(!agrees);
        println!("{ratio:9.1}x{}", if agrees { "" } else { "  WRONG" });
        Ok(Some(ratio))
    }

    fn table(&mut self, table: &str, programs: &[PathBuf]) -> io::Result<()> {
        let mut ratios = Vec::new();
        for program in programs {
            if self.wants(table, &name_of(program)) {
                ratios.extend(self.row(program)?);
            }
        }
        summarize(table, &ratios);
        Ok(())
    }
}

fn summarize(table: &str, ratios: &[f64]) {
    if let Some(worst) = ratios.iter().copied().reduce(f64::min) {
        let mean = ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64;
        println!("{table}: geometric mean {:.1}x, worst {worst:.1}x\n", mean.exp());
    }
}

fn name_of(program: &Path) -> String {
    program.file_stem().unwrap_or_default().to_string_lossy().into_owned()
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

#[derive(serde::Deserialize)]
struct PariRace {
    name: String,
    #[serde(default)]
    args: Vec<String>,
    bc: String,
    gp: String,
}

/// Runs `benches/pari.toml`, and gives the count of wrong answers. PARI/GP is much the slower to
/// start, so each one's start-up is taken off.
fn race_pari(write: impl Fn(&str, &str) -> io::Result<PathBuf>) -> io::Result<usize> {
    /// Less than this is lost in the spread of the start-up times.
    const LEAST: Duration = Duration::from_millis(5);
    let laps = |args: &[String], our_text: &str, their_text: &str| {
        let (mut ours, mut pari) = (bc(BCNB), Command::new("gp"));
        ours.args(args);
        pari.args(["-qf", "-s", "200M"]);
        let our_input = write("race.bc", &format!("{our_text}\n"))?;
        race(&mut [(ours, &our_input), (pari, &write("race.gp", &format!("{their_text}\n"))?)])
    };
    let mut file: HashMap<String, Vec<PariRace>> =
        toml::from_str(include_str!("pari.toml")).map_err(io::Error::other)?;
    let (starts, mut ratios, mut wrong) = (laps(&[], "", "")?, Vec::new(), 0);
    println!("\ntimes of bcnb and PARI/GP, less start-up; then PARI's over bcnb's");
    for PariRace { name, args, bc, gp } in file.remove("race").unwrap_or_default() {
        let laps = laps(&args, &bc, &gp)?;
        let [ours, theirs] =
            [0, 1].map(|it| laps[it].best.saturating_sub(starts[it].best).max(LEAST));
        let agrees = laps[0].output == laps[1].output && !laps[0].output.is_empty();
        let (ratio, remark) = (theirs.div_duration_f64(ours), if agrees { "" } else { "  WRONG" });
        println!("{name:28}{}{}{ratio:9.1}x{remark}", milliseconds(ours), milliseconds(theirs));
        ratios.push(ratio);
        wrong += usize::from(!agrees);
    }
    summarize("pari", &ratios);
    Ok(wrong)
}

fn main() -> io::Result<ExitCode> {
    let (flags, mut peers): (Vec<String>, Vec<String>) =
        std::env::args().skip(1).partition(|argument| argument.starts_with("--"));
    if peers.is_empty() {
        peers.push("bc".to_owned());
    }
    let only = flags.iter().filter_map(|flag| flag.strip_prefix("--only="));
    let only = only.flat_map(|names| names.split(',')).map(str::to_owned).collect();
    println!("times of bcnb, {}; then the fastest peer's over bcnb's\n", peers.join(", "));
    let mut standings = Standings { peers, only, wrong: 0 };
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/programs");
    for (table, subfolder) in TABLES {
        let mut programs = programs_in(&folder.join(subfolder))?;
        programs.retain(|program| name_of(program) != "startup");
        standings.table(table, &programs)?;
    }
    if standings.wants("pipe", "startup") {
        standings.row(&folder.join("startup.bc"))?;
    }

    let scratch = tempfile::tempdir()?;
    let write = |name: &str, text: &str| {
        fs::write(scratch.path().join(name), text).map(|()| scratch.path().join(name))
    };
    for (name, line) in ONE_LINERS {
        if standings.wants("pipe", name) {
            standings.row(&write(name, &(0..1_000_000).map(line).collect::<String>())?)?;
        }
    }
    if standings.wants("pipe", "million-out") {
        standings.row(&write("million-out", &printing(1_000_000))?)?;
    }
    if cfg!(target_os = "linux") && standings.wants("memory", "") {
        println!();
        footprints()?;
    }
    match standings.wants("pari", "").then(|| race_pari(write)) {
        Some(Ok(wrong)) => standings.wrong += wrong,
        Some(Err(error)) => println!("\nno race with PARI/GP: {error}"),
        None => {}
    }
    println!("{} wrong", standings.wrong);
    Ok(if standings.wrong == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
