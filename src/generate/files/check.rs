//! `generate --check`: is a folder what the templates give?

use std::io::{self, Write};
use std::path::Path;

use super::request::{self, File, INDEX, Request};
use super::{Stop, folder};
use crate::cli::outcome::{Failure, Outcome, note};
use crate::generate::KernelFormat;

/// Without a `request`, the folder's own files say what belongs in it.
pub fn run(folder: &Path, request: Option<Request>) -> Result<Outcome, Stop> {
    if !folder.exists() {
        return Err(Failure::new(format_args!(
            "there is no folder {}; name the one with the kernels: --check DIR",
            folder.display()
        ))
        .into());
    }
    let requests = match request {
        Some(request) => vec![request],
        None => recorded_requests(folder)?,
    };
    let mut files = Vec::new();
    for request in &requests {
        files.extend(request.files()?);
    }

    let mut faults = Vec::new();
    for file in &files {
        let path = folder.join(&file.name);
        if !path.exists() {
            faults.push(("missing", path));
        } else if !folder::holds(&path, &file.text) {
            faults.push(("stale", path));
        }
    }
    let outdated = faults.len();
    let orphans = orphans(folder, &requests, &files)?;
    faults.extend(orphans.iter().map(|name| ("orphaned", folder.join(name))));

    if faults.is_empty() {
        let count = super::count_of_files(files.len());
        writeln!(io::stdout(), "{}: {count}, up to date", folder.display())
            .map_err(Failure::from)?;
        return Ok(Outcome::Done);
    }
    for (fault, path) in &faults {
        // The verdict must reach the exit code even if nobody reads the list.
        let _ = writeln!(io::stdout(), "{fault}: {}", path.display());
    }
    for request in requests.iter().filter(|_| outdated > 0) {
        let (arguments, folder) = (request.arguments(), super::shell_word(folder));
        note(format_args!(
            "To rewrite: pifix generate {arguments} --out {folder}"
        ));
    }
    if !orphans.is_empty() {
        note("No command that was checked writes the orphaned files; remove them.");
    }
    Ok(Outcome::Refuted)
}

/// The request in the index, if there is one. Otherwise the kernels that are there, by format.
fn recorded_requests(folder: &Path) -> Result<Vec<Request>, Failure> {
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
        return Err(Failure::new(format_args!(
            "{} has no kernels, such as p4.rs",
            folder.display()
        )));
    }
    Ok(requests)
}

/// Files that `requests` do not explain. Self-contained kernels may lie among other sources, but
/// every Rust file beside an index must be part of it.
pub fn orphans(
    folder: &Path,
    requests: &[Request],
    files: &[File],
) -> Result<Vec<String>, Failure> {
    let asks_for = |format| requests.iter().any(|request| request.format == format);
    let mut orphans = Vec::new();
    for name in folder::names(folder)? {
        let is_ours =
            || folder::first_line(&folder.join(&name)).map(|line| request::is_generated(&line));
        let is_orphan = match name.rsplit_once('.') {
            _ if files.iter().any(|file| file.name == name) => false,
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
