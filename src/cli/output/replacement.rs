//! Replacing a file in one step, so that it is always either the old one or the whole new one.

use std::fs::{File, Metadata};
use std::io;
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, fchown};
use std::path::{Path, PathBuf};

use tempfile::{Builder, TempPath};

use super::folder_of;

/// Read and write for all, less the umask: what any new file gets.
const NEW_FILE_MODE: u32 = 0o666;

/// A draft beside its target. Dropping it leaves nothing behind.
pub struct Replacement {
    target: PathBuf,
    draft: File,
    /// `None` while the draft has no name, so that even a killed process leaves nothing.
    name: Option<TempPath>,
}

impl Replacement {
    /// Opens the draft, with the owner and permissions of the `old` file if there is one.
    pub fn begin(target: PathBuf, old: Option<&Metadata>) -> io::Result<Self> {
        let folder = folder_of(&target);
        let (draft, name) = match unnamed::create(folder) {
            Some(draft) => (draft, None),
            None => named_draft(folder).map(|(draft, name)| (draft, Some(name)))?,
        };
        if let Some(old) = old {
            // Not every user may give a file away, and not every file system keeps permissions.
            let _ = fchown(&draft, Some(old.uid()), Some(old.gid()));
            let _ = draft.set_permissions(old.permissions());
        }
        Ok(Self {
            target,
            draft,
            name,
        })
    }

    pub fn draft(&self) -> &File {
        &self.draft
    }

    /// Puts the draft in the target's place.
    pub fn commit(self) -> io::Result<()> {
        self.draft.sync_all()?;
        let name = match self.name {
            Some(name) => name,
            None => draft_names()
                .make_in(folder_of(&self.target), |name| {
                    unnamed::link(&self.draft, name)
                })?
                .into_temp_path(),
        };
        // The draft is whole and may have taken hours, so it outlives a target that cannot be replaced.
        name.persist(&self.target)
            .map_err(|failed| match failed.path.keep() {
                Ok(kept) => io::Error::other(format!(
                    "{}; the whole result is in {}",
                    failed.error,
                    kept.display()
                )),
                Err(_) => failed.error,
            })
    }
}

fn draft_names() -> Builder<'static, 'static> {
    let mut names = Builder::new();
    names.prefix(".pifix-").suffix(".partial");
    names
}

fn named_draft(folder: &Path) -> io::Result<(File, TempPath)> {
    let create = |name: &Path| {
        File::options()
            .write(true)
            .create_new(true)
            .mode(NEW_FILE_MODE)
            .open(name)
    };
    Ok(draft_names().make_in(folder, create)?.into_parts())
}

#[cfg(target_os = "linux")]
mod unnamed {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    use super::{File, NEW_FILE_MODE, Path, PathBuf, io};

    /// `None` if the file system has no unnamed files, or there is no /proc to name one through.
    pub fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = rustix::fs::open(folder, flags, Mode::from_raw_mode(NEW_FILE_MODE)).ok()?;
        Some(File::from(file)).filter(|file| handle(file).exists())
    }

    pub fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(rustix::fs::linkat(
            CWD,
            handle(file),
            CWD,
            name,
            AtFlags::SYMLINK_FOLLOW,
        )?)
    }

    fn handle(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }
}

#[cfg(not(target_os = "linux"))]
mod unnamed {
    use super::{File, Path, io};

    pub fn create(_folder: &Path) -> Option<File> {
        None
    }

    pub fn link(_file: &File, _name: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
