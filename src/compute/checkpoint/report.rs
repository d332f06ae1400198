//! What the user of a checkpoint folder is told: why it is refused, and what happens in it.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use super::format::{Job, VERSION};
use crate::support::disk::NoRoom;

/// Why a checkpoint folder cannot be used.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum CheckpointError {
    /// It holds the state of another count, base or P.
    #[error(
        "the checkpoint in {} is for {found}, not for {wanted}; ask for that, or name another folder",
        folder.display()
    )]
    #[non_exhaustive]
    OtherComputation {
        /// The folder.
        folder: PathBuf,
        /// Its computation, in words.
        found: String,
        /// This computation, in words.
        wanted: String,
    },
    /// A later release wrote it.
    #[error(
        "{} is in a newer format, version {version}, and this pifix reads up to version {VERSION}; \
         resume with the pifix that wrote it",
        file.display()
    )]
    #[non_exhaustive]
    NewerFormat {
        /// The file that says so.
        file: PathBuf,
        /// Its version of the format.
        version: u64,
    },
    /// Another run is at work in it.
    #[error("the checkpoint folder {} is in use by another run", .0.display())]
    InUse(PathBuf),
    /// It or a file in it cannot be made, read or removed, or the disk has too little room.
    #[error("cannot use {} for the checkpoint: {cause}", path.display())]
    #[non_exhaustive]
    Io {
        /// The folder or the file.
        path: PathBuf,
        /// What the system said. A lack of room has the kind [`io::ErrorKind::StorageFull`].
        cause: io::Error,
    },
}

impl CheckpointError {
    pub(super) fn at(path: &Path) -> impl Fn(io::Error) -> Self {
        |cause| Self::Io {
            path: path.to_owned(),
            cause,
        }
    }

    pub(super) fn no_room(folder: &Path, cause: NoRoom) -> Self {
        Self::at(folder)(io::Error::new(
            io::ErrorKind::StorageFull,
            format!("it {cause}"),
        ))
    }

    pub(super) fn other_computation(folder: &Path, found: Job, wanted: Job) -> Self {
        Self::OtherComputation {
            folder: folder.to_owned(),
            found: found.to_string(),
            wanted: wanted.to_string(),
        }
    }
}

/// Something that has happened in a checkpoint folder. It displays as a sentence for the user.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CheckpointEvent {
    /// The computation goes on from this file.
    Resumed(PathBuf),
    /// This file is damaged, for this reason. Its part is computed again.
    Damaged(PathBuf, String),
    /// This file could not be written, for this reason. The computation goes on without it.
    NotSaved(PathBuf, String),
}

impl fmt::Display for CheckpointEvent {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Resumed(file) => write!(formatter, "resuming from {}", file.display()),
            Self::Damaged(file, cause) => write!(
                formatter,
                "{} is damaged ({cause}), so that part is computed again if it is needed",
                file.display()
            ),
            Self::NotSaved(file, cause) => write!(
                formatter,
                "cannot save {} ({cause}); the computation goes on",
                file.display()
            ),
        }
    }
}
