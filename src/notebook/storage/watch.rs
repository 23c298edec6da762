//! Gets notifications from the system when a file may have changed. It does not poll.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher};

use super::atomic::follow_links;
use crate::notebook::Waker;

pub struct FileWatch {
    _watcher: RecommendedWatcher,
    was_touched: Arc<AtomicBool>,
}

impl FileWatch {
    /// `None` if the system cannot watch the file. Its folder is what is watched, since many
    /// editors save by putting another file in its place. While that folder is missing, the nearest
    /// one above it is watched.
    pub fn start(path: &Path, waker: Waker) -> Option<Self> {
        let paths = [in_real_folder(path)?, in_real_folder(&follow_links(path).ok()?)?];
        let was_touched = Arc::new(AtomicBool::new(false));
        let (watched, flag) = (paths.clone(), Arc::clone(&was_touched));
        let mut watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
            if event.is_ok_and(|event| may_change(&watched, &event))
                && !flag.swap(true, Ordering::SeqCst)
            {
                waker.wake();
            }
        })
        .ok()?;
        for path in &paths {
            watcher.watch(path.parent()?, RecursiveMode::NonRecursive).ok()?;
        }
        Some(Self { _watcher: watcher, was_touched })
    }

    /// Whether the file was touched since the last call.
    pub fn take_changed(&self) -> bool {
        self.was_touched.swap(false, Ordering::SeqCst)
    }
}

/// The path as events name it, or else the first missing folder on the way to it.
fn in_real_folder(path: &Path) -> Option<PathBuf> {
    let path = std::path::absolute(path).ok()?;
    path.ancestors()
        .find_map(|step| Some(step.parent()?.canonicalize().ok()?.join(step.file_name()?)))
}

/// An event of the folder itself counts, as it may have been replaced with all that it holds.
fn may_change(watched: &[PathBuf], event: &Event) -> bool {
    let is_watched = |path: &PathBuf| watched.iter().any(|file| file.starts_with(path));
    event.need_rescan() || (!event.kind.is_access() && event.paths.iter().any(is_watched))
}
