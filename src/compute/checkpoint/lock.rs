//! Keeps a second run out of a checkpoint folder. The system frees the lock however the run ends.
//!
//! The lock is on a file and not on the folder, because NFS locks only what is open for writing.

use std::fs::{self, File, Metadata, TryLockError};
use std::io::{self, ErrorKind};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

pub struct Lock {
    file: File,
    path: PathBuf,
    /// Whether the file goes with the lock. One that a killed run has left stays, unless it is adopted.
    is_ours: bool,
}

impl Lock {
    /// `None` if another run has it. A file system without locks lets every run in.
    pub fn take(folder: &Path) -> io::Result<Option<Self>> {
        let path = folder.join("pifix.lock");
        loop {
            let is_ours = !path.try_exists()?;
            let file = File::options().append(true).create(true).open(&path)?;
            if let Err(TryLockError::WouldBlock) = file.try_lock() {
                return Ok(None);
            }
            // A run that has just ended may have removed the file since it was opened.
            let identity = |found: Metadata| (found.dev(), found.ino());
            match fs::metadata(&path).map(identity) {
                Ok(named) if named == identity(file.metadata()?) => {
                    return Ok(Some(Self {
                        file,
                        path,
                        is_ours,
                    }));
                }
                Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
                _ => {}
            }
        }
    }

    pub fn adopt(&mut self) {
        self.is_ours = true;
    }

    pub fn file(&self) -> &File {
        &self.file
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        if self.is_ours {
            let _ = fs::remove_file(&self.path);
        }
        // A child that another thread is starting may hold a copy of the descriptor for a moment.
        let _ = self.file.unlock();
    }
}
