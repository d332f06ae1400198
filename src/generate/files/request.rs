//! Which files a folder of kernels has, and what is in them.

use askama::Template;
use rayon::prelude::*;

use super::File;
use crate::generate::{self, KernelFormat, ORIGIN_MARK};
use crate::kernel::{KernelError, MAX_TERMS};
use crate::support::term_list;
use crate::support::units::Terms;

/// The module that gathers bare kernels.
pub const INDEX: &str = "mod.rs";

/// Some orders, in one format.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Request {
    /// Rising, each once.
    orders: Vec<Terms>,
    pub format: KernelFormat,
}

#[derive(Template)]
#[template(path = "index.rs.txt", escape = "none")]
struct Index<'a> {
    origin: String,
    orders: &'a [Terms],
}

impl Request {
    pub fn new(mut orders: Vec<Terms>, format: KernelFormat) -> Self {
        orders.sort();
        orders.dedup();
        Self { orders, format }
    }

    /// The request that the first line of a generated file records.
    pub fn recorded_in(first_line: &str) -> Option<Self> {
        let (arguments, _) = after_origin_mark(first_line)?.split_once('`')?;
        let format = [KernelFormat::BareRust, KernelFormat::Coq]
            .into_iter()
            .find(|format| arguments.contains(format.flag()))
            .unwrap_or_default();
        let orders = term_list::parse(arguments.split(' ').next()?, MAX_TERMS).ok()?;
        Some(Self::new(orders, format))
    }

    pub fn files(&self) -> Result<Vec<File>, KernelError> {
        let kernel = |&terms: &Terms| {
            Ok(File::new(
                file_name(terms, self.format),
                generate::generate(terms, self.format)?,
            ))
        };
        let kernels: Result<Vec<File>, KernelError> = self.orders.par_iter().map(kernel).collect();
        let mut files = kernels?;
        if self.format == KernelFormat::BareRust {
            let index = Index {
                origin: generate::origin(&format!("{} --out DIR", self.arguments())),
                orders: &self.orders,
            };
            files.push(File::new(INDEX, index.to_string()));
        }
        Ok(files)
    }

    /// As on the command line: `1..8,16 --bare`.
    pub fn arguments(&self) -> String {
        let runs = self.orders.chunk_by(|a, b| a.get() + 1 == b.get());
        let runs: Vec<String> = runs
            .map(|run| match run {
                [first, .., last] => format!("{first}..{last}"),
                _ => run[0].to_string(),
            })
            .collect();
        runs.join(",") + self.format.flag()
    }
}

/// Whether a file with this first line came from `pifix generate`.
pub fn is_generated(first_line: &str) -> bool {
    after_origin_mark(first_line).is_some()
}

fn after_origin_mark(first_line: &str) -> Option<&str> {
    let comment = first_line
        .strip_prefix("// ")
        .or(first_line.strip_prefix("(* "))?;
    comment.strip_prefix(ORIGIN_MARK)
}

fn file_name(terms: Terms, format: KernelFormat) -> String {
    match format {
        KernelFormat::Rust | KernelFormat::BareRust => format!("p{terms}.rs"),
        KernelFormat::Coq => format!("p{terms}.v"),
    }
}

/// The order and the language that a name such as `p4.rs` stands for.
pub fn named_by(name: &str) -> Option<(Terms, KernelFormat)> {
    let (digits, _) = name.strip_prefix('p')?.split_once('.')?;
    let terms = term_list::parse_one(digits, MAX_TERMS).ok()?;
    let mut formats = [KernelFormat::Rust, KernelFormat::Coq].into_iter();
    Some((
        terms,
        formats.find(|&format| file_name(terms, format) == name)?,
    ))
}
