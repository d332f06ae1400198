//! Generated files on disk: which ones a request stands for, writing them, and finding stale ones.

pub mod check;
pub mod folder;
mod request;

use std::io;
use std::path::{Path, PathBuf};

pub use request::Request;

use crate::kernel::KernelError;

/// A path inside the target folder, and what belongs there.
pub struct File {
    pub name: PathBuf,
    pub text: String,
}

impl File {
    pub fn new(name: impl Into<PathBuf>, text: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            text: text.into(),
        }
    }
}

/// Why files were not written, or not checked.
#[derive(Debug, thiserror::Error)]
pub enum FilesError {
    #[error(transparent)]
    Kernel(#[from] KernelError),
    #[error("cannot {0} {1}: {2}")]
    Io(&'static str, PathBuf, io::Error),
    #[error("{0} is a folder; move it away. Nothing was written")]
    FolderInTheWay(PathBuf),
    #[error(
        "{0} was not written by pifix; move it away, or replace it with --force. Nothing was written"
    )]
    ForeignFile(PathBuf),
    #[error("{0} is not empty; name a new folder, or write over its files with --force")]
    NotEmpty(PathBuf),
    #[error("there is no folder {0}; name the one with the kernels: --check DIR")]
    NoFolder(PathBuf),
    #[error("{0} has no kernels, such as p4.rs")]
    NoKernels(PathBuf),
}

/// Names the path in an I/O error.
fn cannot(action: &'static str, path: &Path) -> impl Fn(io::Error) -> FilesError {
    move |error| FilesError::Io(action, path.to_owned(), error)
}
