//! Writes generated files without destroying anybody else's.

use std::fs;
use std::io::{self, BufRead, BufReader, ErrorKind, Read};
use std::path::Path;

use super::{File, FilesError, cannot, request};
use crate::support::replacement;

/// More than any first line that pifix writes.
const LONGEST_FIRST_LINE: u64 = 8192;

/// Empty for anything but a regular file, since reading a pipe may never end.
pub fn first_line(path: &Path) -> Result<String, FilesError> {
    let mut line = Vec::new();
    if path.is_file() {
        let file = fs::File::open(path).map_err(cannot("read", path))?;
        let mut start = BufReader::new(file.take(LONGEST_FIRST_LINE));
        start
            .read_until(b'\n', &mut line)
            .map_err(cannot("read", path))?;
    }
    Ok(String::from_utf8_lossy(&line).into_owned())
}

/// The names in a folder, sorted.
pub fn names(folder: &Path) -> Result<Vec<String>, FilesError> {
    let names: io::Result<Vec<String>> = fs::read_dir(folder).and_then(|entries| {
        entries
            .map(|entry| Ok(entry?.file_name().to_string_lossy().into_owned()))
            .collect()
    });
    let mut names = names.map_err(cannot("read the folder", folder))?;
    names.sort();
    Ok(names)
}

/// Comes before any look into the folder: `new/..` names nothing until `new` exists.
pub fn create(folder: &Path) -> Result<(), FilesError> {
    fs::create_dir_all(folder).map_err(cannot("create the folder", folder))
}

/// Writes all of `files`, or none if something is in the way of one. Only `force` lets a file go
/// that pifix did not write, and nothing lets a folder go.
pub fn write(folder: &Path, files: &[File], force: bool) -> Result<(), FilesError> {
    create(folder)?;
    for file in files {
        check_way(&folder.join(&file.name), force)?;
    }
    for file in files {
        let path = folder.join(&file.name);
        let parent = path.parent().unwrap_or(folder);
        create(parent)?;
        // An untouched time stamp spares the next build.
        if !holds(&path, &file.text) {
            replacement::replace(&path, file.text.as_bytes()).map_err(cannot("write", &path))?;
        }
    }
    Ok(())
}

/// Whether `path` is a file with exactly this text.
pub fn holds(path: &Path, text: &str) -> bool {
    let is_as_long = |found: fs::Metadata| found.is_file() && found.len() == text.len() as u64;
    fs::metadata(path).is_ok_and(is_as_long)
        && fs::read(path).is_ok_and(|bytes| bytes == text.as_bytes())
}

fn check_way(path: &Path, force: bool) -> Result<(), FilesError> {
    let found = match fs::symlink_metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(()),
        other => other.map_err(cannot("write", path))?,
    };
    if found.is_dir() {
        Err(FilesError::FolderInTheWay(path.to_owned()))
    } else if force || (found.is_file() && request::is_generated(&first_line(path)?)) {
        Ok(())
    } else {
        Err(FilesError::ForeignFile(path.to_owned()))
    }
}
