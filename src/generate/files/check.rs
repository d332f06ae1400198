//! Is a folder of kernels what the templates give?

use std::path::{Path, PathBuf};

use super::request::{self, INDEX, Request};
use super::{File, FilesError, folder};
use crate::generate::KernelFormat;

/// How a folder differs from what `requests` would write.
pub struct Report {
    pub requests: Vec<Request>,
    /// How many files they write.
    pub expected: usize,
    /// Each with the word "missing" or "stale".
    pub outdated: Vec<(&'static str, PathBuf)>,
    pub orphans: Vec<String>,
}

/// Without a `request`, the folder's own files say what belongs in it.
pub fn run(folder: &Path, request: Option<Request>) -> Result<Report, FilesError> {
    if !folder.exists() {
        return Err(FilesError::NoFolder(folder.to_owned()));
    }
    let requests = request.map_or_else(|| recorded_requests(folder), |one| Ok(vec![one]))?;
    let mut files = Vec::new();
    for request in &requests {
        files.extend(request.files()?);
    }
    let outdated = files.iter().filter_map(|file| {
        let path = folder.join(&file.name);
        let fault = if path.exists() { "stale" } else { "missing" };
        (!folder::holds(&path, &file.text)).then_some((fault, path))
    });
    Ok(Report {
        expected: files.len(),
        outdated: outdated.collect(),
        orphans: orphans(folder, &requests, &files)?,
        requests,
    })
}

/// The request in the index, if there is one. Otherwise the kernels that are there, by format.
fn recorded_requests(folder: &Path) -> Result<Vec<Request>, FilesError> {
    let names = folder::names(folder)?;
    if let Some(request) = Request::recorded_in(&folder::first_line(&folder.join(INDEX))?) {
        return Ok(vec![request]);
    }
    let formats = [
        KernelFormat::Rust,
        KernelFormat::BareRust,
        KernelFormat::Coq,
    ];
    let mut groups = formats.map(|format| (format, Vec::new()));
    for name in names {
        if let Some((terms, language)) = request::named_by(&name) {
            let recorded = Request::recorded_in(&folder::first_line(&folder.join(name))?);
            let format = match recorded.map(|request| request.format) {
                Some(KernelFormat::BareRust) if language == KernelFormat::Rust => {
                    KernelFormat::BareRust
                }
                _ => language,
            };
            for (_, orders) in groups.iter_mut().filter(|group| group.0 == format) {
                orders.push(terms);
            }
        }
    }
    let found = groups.into_iter().filter(|(_, orders)| !orders.is_empty());
    let requests: Vec<_> = found
        .map(|(format, orders)| Request::new(orders, format))
        .collect();
    if requests.is_empty() {
        return Err(FilesError::NoKernels(folder.to_owned()));
    }
    Ok(requests)
}

/// Files that `requests` do not explain. Self-contained kernels may lie among other sources, but
/// every Rust file beside an index must be part of it.
pub fn orphans(
    folder: &Path,
    requests: &[Request],
    files: &[File],
) -> Result<Vec<String>, FilesError> {
    let asks_for = |format| requests.iter().any(|request| request.format == format);
    let mut orphans = Vec::new();
    for name in folder::names(folder)? {
        let is_ours =
            || folder::first_line(&folder.join(&name)).map(|line| request::is_generated(&line));
        let is_orphan = match name.rsplit_once('.') {
            _ if files.iter().any(|file| file.name == Path::new(&name)) => false,
            Some((_, "rs")) if asks_for(KernelFormat::BareRust) => true,
            Some((_, "rs")) if asks_for(KernelFormat::Rust) => is_ours()?,
            Some((_, "v")) if asks_for(KernelFormat::Coq) => is_ours()?,
            _ => false,
        };
        if is_orphan {
            orphans.push(name);
        }
    }
    Ok(orphans)
}
