//! Recovery files: each instance keeps its unsaved work in one, and holds a lock on it while it
//! lives. A file whose lock is free is an orphan, which the next launch offers back.

use std::fs;
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant, SystemTime, UNIX_EPOCH};

use bcnb_engine::Options;
use serde::{Deserialize, Serialize};

use super::{Lock, Privacy, Storage, write_atomically};
use crate::notebook::file::Home;
use crate::notebook::format::{self, Encoding, LineEnd};
use crate::notebook::{Cell, Document, Notebook};

const FOLDER: &str = "recovery";
const EXTENSION: &str = "toml";
const VERSION: u32 = 1;

/// Changes are gathered for this long, so that typing does not sync the disk at every key.
const DELAY: Duration = Duration::from_millis(400);

pub struct Work {
    pub document: Document,
    pub home: Option<Home>,
    /// How many of the cells had run.
    pub cells_run: usize,
}

/// A recovery file.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
struct Stored {
    version: u32,
    /// Seconds since 1970.
    time: u64,
    path: Option<String>,
    /// Of the file that the work started from.
    sha256: Option<String>,
    cells_run: usize,
    line_end: LineEnd,
    /// In the notebook format.
    notebook: String,
    encoding: Encoding,
}

impl Stored {
    fn of(work: &Work) -> Self {
        let path = work.home.as_ref().and_then(|home| std::path::absolute(&home.path).ok());
        Self {
            version: VERSION,
            time: SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs(),
            path: path.and_then(|path| path.into_os_string().into_string().ok()),
            sha256: work.home.as_ref().and_then(|home| home.hash.clone()),
            cells_run: work.cells_run,
            line_end: work.document.form.line_end,
            notebook: format::write(&work.document),
            encoding: work.document.form.encoding,
        }
    }

    fn read(path: &Path) -> Option<(Work, SystemTime)> {
        let stored: Self = toml::from_str(&fs::read_to_string(path).ok()?).ok()?;
        if stored.version != VERSION {
            return None;
        }
        let mut document = Document::parse(stored.notebook.as_bytes(), &Options::default()).ok()?;
        (document.form.encoding, document.form.line_end) = (stored.encoding, stored.line_end);
        document.original = None;
        let home = stored.path.map(|path| Home::new(Path::new(&path), stored.sha256));
        let time = UNIX_EPOCH.checked_add(Duration::from_secs(stored.time))?;
        Some((Work { document, home, cells_run: stored.cells_run }, time))
    }
}

/// A recovery file that is ours for as long as we hold this.
struct Claim {
    path: PathBuf,
    _lock: Lock,
}

impl Claim {
    fn remove(self) -> io::Result<()> {
        let removed = fs::remove_file(&self.path);
        let _ = fs::remove_file(Lock::path(&self.path));
        removed.or_else(
            |error| {
                if error.kind() == io::ErrorKind::NotFound { Ok(()) } else { Err(error) }
            },
        )
    }
}

/// Unsaved work of an instance that is gone. Dropping it leaves it for the next launch.
pub struct Orphan {
    claim: Claim,
    work: Work,
    time: SystemTime,
}

impl Orphan {
    /// The notebook's name, if it had one.
    pub fn path(&self) -> Option<&Path> {
        self.work.home.as_ref().map(|home| home.path.as_path())
    }

    pub fn time(&self) -> SystemTime {
        self.time
    }

    pub fn cells(&self) -> &[Cell] {
        &self.work.document.cells
    }

    pub(in crate::notebook) fn work(&self) -> &Work {
        &self.work
    }

    /// If the file cannot be removed, it is only offered again.
    pub fn discard(self) {
        let _ = self.claim.remove();
    }
}

impl Storage {
    /// Newest first. No other instance is offered one while it is held. Files that we do not
    /// understand are left alone.
    pub fn orphans(&self) -> Vec<Orphan> {
        let entries = self.path(FOLDER).and_then(|folder| fs::read_dir(folder).ok());
        let mut orphans: Vec<Orphan> = (entries.into_iter().flatten())
            .filter_map(|entry| Some(entry.ok()?.path()))
            .filter(|path| path.extension().is_some_and(|extension| extension == EXTENSION))
            .filter_map(|path| {
                let claim = Claim { _lock: Lock::try_for(&path)?, path };
                let (work, time) = Stored::read(&claim.path)?;
                Some(Orphan { claim, work, time })
            })
            .collect();
        orphans.sort_by_key(|orphan| std::cmp::Reverse(orphan.time));
        orphans
    }
}

enum Order {
    Keep(Box<Work>),
    Remove,
    /// The orphan's file becomes ours, in place of the one we had.
    Adopt(Claim),
}

/// This instance's recovery file, written by a thread that sleeps when there is nothing to do.
/// Dropping this, as a panic does too, writes what is pending and leaves the file.
pub struct Recovery {
    writer: Option<(Sender<Order>, JoinHandle<()>)>,
    errors: Receiver<io::Error>,
    /// The revision that was last handed over, and how far it had run.
    kept: Option<(u64, usize)>,
}

impl Recovery {
    pub fn start(storage: &Storage) -> Self {
        let (error_sender, errors) = mpsc::channel();
        let writer = storage.path(FOLDER).and_then(|folder| {
            let (sender, orders) = mpsc::channel();
            let writer =
                Writer { folder, claim: None, errors: error_sender.clone(), is_failing: false };
            match thread::Builder::new()
                .name("recovery".into())
                .spawn(move || writer.serve(&orders))
            {
                Ok(thread) => Some((sender, thread)),
                Err(error) => error_sender.send(error).ok().and(None),
            }
        });
        Self { writer, errors, kept: None }
    }

    /// Call after every update: it costs nothing when nothing changed. Modified work is on disk
    /// within a second, and an unmodified notebook removes the file.
    pub fn keep(&mut self, notebook: &Notebook) {
        let cells_run = notebook.runner.cells_run();
        let state = notebook.is_modified().then_some((notebook.revision(), cells_run));
        if self.writer.is_none() || state == std::mem::replace(&mut self.kept, state) {
            return;
        }
        self.send(match state {
            Some(_) => Order::Keep(Box::new(Work {
                document: notebook.with_results(),
                home: notebook.home.clone(),
                cells_run,
            })),
            None => Order::Remove,
        });
    }

    /// Call after [`Notebook::recover`]. The work is never without a file.
    pub fn adopt(&mut self, orphan: Orphan, notebook: &Notebook) {
        self.send(Order::Adopt(orphan.claim));
        self.kept = None;
        self.keep(notebook);
    }

    /// The user left on purpose: removes the file.
    pub fn discard(&mut self) {
        self.send(Order::Remove);
    }

    /// Why work is not being kept. A failure that goes on is told once.
    pub fn take_error(&mut self) -> Option<io::Error> {
        self.errors.try_recv().ok()
    }

    fn send(&self, order: Order) {
        if let Some((orders, _)) = &self.writer {
            let _ = orders.send(order);
        }
    }
}

impl Drop for Recovery {
    fn drop(&mut self) {
        if let Some((orders, thread)) = self.writer.take() {
            drop(orders);
            let _ = thread.join();
        }
    }
}

struct Writer {
    folder: PathBuf,
    claim: Option<Claim>,
    errors: Sender<io::Error>,
    is_failing: bool,
}

impl Writer {
    fn serve(mut self, orders: &Receiver<Order>) {
        let mut pending: Option<(Box<Work>, Instant)> = None;
        loop {
            let order = match &pending {
                Some((_, due)) => due
                    .checked_duration_since(Instant::now())
                    .and_then(|left| orders.recv_timeout(left).ok()),
                None => orders.recv().ok(),
            };
            let result = match (order, pending.take()) {
                (Some(Order::Keep(work)), earlier) => {
                    pending = Some((
                        work,
                        earlier.map_or_else(|| Instant::now() + DELAY, |(_, due)| due),
                    ));
                    continue;
                }
                (Some(Order::Remove), _) => self.claim.take().map_or(Ok(()), Claim::remove),
                (Some(Order::Adopt(claim)), _) => {
                    self.claim.replace(claim).map_or(Ok(()), Claim::remove)
                }
                (None, Some((work, _))) => self.write(&work),
                (None, None) => return,
            };
            let was_failing = std::mem::replace(&mut self.is_failing, result.is_err());
            if let (Err(error), false) = (result, was_failing) {
                let _ = self.errors.send(error);
            }
        }
    }

    fn write(&mut self, work: &Work) -> io::Result<()> {
        let claim = match &mut self.claim {
            Some(claim) => claim,
            unclaimed => {
                let name =
                    format!("{:016x}.{EXTENSION}", RandomState::new().hash_one(std::process::id()));
                let path = self.folder.join(name);
                unclaimed.insert(Claim { _lock: Lock::wait_for(&path)?, path })
            }
        };
        let text = toml::to_string(&Stored::of(work)).map_err(io::Error::other)?;
        write_atomically(&claim.path, text.as_bytes(), Privacy::Private)
    }
}
