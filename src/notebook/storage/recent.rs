//! The notebooks that were opened or saved last.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::{Lock, Privacy, Storage, write_atomically};

const FILE_NAME: &str = "recent.toml";
const VERSION: u32 = 1;
const LIMIT: usize = 30;

#[derive(Serialize, Deserialize)]
struct Recent {
    version: u32,
    #[serde(default)]
    files: Vec<PathBuf>,
}

impl Recent {
    fn read(path: &Path) -> Self {
        let stored = fs::read_to_string(path).ok().and_then(|text| toml::from_str(&text).ok());
        stored.unwrap_or(Self { version: VERSION, files: Vec::new() })
    }
}

impl Storage {
    /// The recent files that still exist, newest first.
    pub fn recent_files(&self) -> Vec<PathBuf> {
        let files = self.path(FILE_NAME).map(|path| Recent::read(&path).files);
        files.into_iter().flatten().filter(|file| file.is_file()).collect()
    }

    pub fn add_recent_file(&self, file: &Path) -> io::Result<()> {
        let file = fs::canonicalize(file).or_else(|_| std::path::absolute(file))?;
        // TOML cannot hold a name that is not Unicode.
        let Some(path) = self.path(FILE_NAME).filter(|_| file.to_str().is_some()) else {
            return Ok(());
        };
        let _lock = Lock::wait_for(&path)?;
        let mut recent = Recent::read(&path);
        if recent.version > VERSION || recent.files.first() == Some(&file) {
            return Ok(());
        }
        recent.files.retain(|other| *other != file);
        recent.files.insert(0, file);
        recent.files.truncate(LIMIT);
        let text = toml::to_string_pretty(&recent).map_err(io::Error::other)?;
        write_atomically(&path, text.as_bytes(), Privacy::Private)
    }
}
