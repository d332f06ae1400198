//! `-o FILE` or stdout, with errors that name the file.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::outcome::Failure;
use crate::support::destination::Destination;
use crate::support::memory::Bytes;

/// A [`Destination`] and its name.
pub struct Output {
    /// `None` is stdout.
    path: Option<PathBuf>,
    destination: Destination,
}

impl Output {
    /// Tries `path` for writing. Call it before the work starts. `None` and `-` mean stdout.
    pub fn open(path: Option<&Path>) -> Result<Self, Failure> {
        let path = path.filter(|path| path.as_os_str() != "-");
        let destination = path.map_or_else(Destination::stdout, Destination::open);
        Ok(Self {
            destination: destination.map_err(|error| failure(path, error))?,
            path: path.map(Path::to_owned),
        })
    }

    pub fn is_file(&self) -> bool {
        self.destination.is_file()
    }

    pub fn require_room(&self, bytes: u64) -> Result<(), Failure> {
        (self.destination.require_room(Bytes(bytes)))
            .map_err(|error| failure(self.path.as_deref(), error))
    }

    pub fn write(self, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
        (self.destination.write(fill)).map_err(|error| failure(self.path.as_deref(), error))
    }
}

fn failure(path: Option<&Path>, error: io::Error) -> Failure {
    match path {
        Some(path) if error.kind() != io::ErrorKind::BrokenPipe => {
            Failure::new(format_args!("cannot write {}: {error}", path.display()))
        }
        _ => error.into(),
    }
}
