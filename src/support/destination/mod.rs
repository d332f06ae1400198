//! Where a result goes: stdout, a device, or a file that is tried first and replaced atomically.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::os::fd::{AsFd, BorrowedFd};
use std::path::{Path, PathBuf};

use super::disk;
use super::memory::Bytes;
use super::replacement::{self, Replacement, folder_of};

/// A place that is known to take writes. Nothing in it changes before [`Destination::write`].
pub enum Destination {
    /// Written in place: a device, a pipe, or whatever the shell has opened.
    Stream(File),
    File(Box<Replacement>),
}

impl Destination {
    pub fn stdout() -> io::Result<Self> {
        Self::inherited(io::stdout().as_fd())
    }

    /// Whether the result lands in a regular file, by name or through the shell's `>`.
    pub fn is_file(&self) -> bool {
        self.file().metadata().is_ok_and(|found| found.is_file())
    }

    /// Fails if the disk or `ulimit -f` leaves no room for `size`.
    pub fn require_room(&self, size: Bytes) -> io::Result<()> {
        match disk::require(self.file(), size, size) {
            Err(cause) if self.is_file() => Err(io::Error::other(format!("the result {cause}"))),
            _ => Ok(()),
        }
    }

    /// Lets `fill` write the result. A file is replaced only if all of it has reached the disk.
    pub fn write(self, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        let fill = |file: &File| {
            // A longer write, such as all the digits in one, goes past the buffer.
            let mut writer = BufWriter::with_capacity(1 << 16, file);
            fill(&mut writer).and_then(|()| writer.flush())
        };
        match self {
            Self::Stream(file) => fill(&file),
            Self::File(replacement) => replacement.commit(fill),
        }
    }

    /// As [`write`](Self::write), and a file that the shell has opened reaches the disk too.
    pub fn write_durably(
        self,
        fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        let unsynced = match &self {
            Self::Stream(file) if self.is_file() => Some(file.try_clone()?),
            _ => None,
        };
        self.write(fill)?;
        unsynced.as_ref().map_or(Ok(()), replacement::sync)
    }

    fn file(&self) -> &File {
        match self {
            Self::Stream(file) => file,
            Self::File(replacement) => replacement.draft(),
        }
    }

    /// A handle of our own, because `io::Stdout` searches all that it writes for line ends.
    fn inherited(descriptor: BorrowedFd<'_>) -> io::Result<Self> {
        Ok(Self::Stream(descriptor.try_clone_to_owned()?.into()))
    }

    /// Tries `path` for writing.
    pub fn open(path: &Path) -> io::Result<Self> {
        let target = follow_links(path)?;
        let append = || File::options().append(true).open(&target);
        if names_descriptor(&target) {
            return match target.file_name().and_then(|name| name.to_str()) {
                Some("1") => Self::stdout(),
                Some("2") => Self::inherited(io::stderr().as_fd()),
                _ => append().map(Self::Stream),
            };
        }
        let replace = |target, old| Ok(Self::File(Replacement::begin(target, old)?.into()));
        // Opening refuses a folder or a write-protected file, and changes nothing.
        match append() {
            // By name, since on the BSDs /dev/stdout is a device that opens as the file behind it.
            Ok(file) => match fs::metadata(&target)? {
                old if old.is_file() => replace(target, Some(old)),
                _ => Ok(Self::Stream(file)),
            },
            Err(error) if error.kind() == io::ErrorKind::NotFound && names_file(&target) => {
                replace(target, None)
            }
            Err(error) => Err(error),
        }
    }
}

/// The end of a chain of symbolic links, which need not exist. The links themselves stay.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    const MOST_LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        match fs::read_link(&path) {
            Ok(next) if !names_descriptor(&path) => path = folder_of(&path).join(next),
            _ => return Ok(path),
        }
    }
    Err(rustix::io::Errno::LOOP.into())
}

/// `/dev/stdout` leads to such a name. What is behind it belongs to the shell, even a regular file.
fn names_descriptor(path: &Path) -> bool {
    fs::canonicalize(folder_of(path)).is_ok_and(|folder| {
        folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd")
    })
}

/// False for `results/` and `results/.`, which can only be folders.
fn names_file(path: &Path) -> bool {
    let text = path.as_os_str().as_encoded_bytes();
    path.file_name()
        .is_some_and(|name| text.ends_with(name.as_encoded_bytes()))
}

#[cfg(test)]
mod tests;
