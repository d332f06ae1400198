//! Refusing work that would not fit in memory, because GMP aborts when an allocation fails.

mod cgroup;

use std::fmt;
use std::fs;
use std::path::Path;

use rustix::process::{Resource, getrlimit};

const MEBIBYTE: u64 = 1 << 20;
/// Rust's default for a new thread.
const THREAD_STACK: u64 = 2 * MEBIBYTE;
/// The address space that glibc's malloc sets aside for each thread that allocates.
const THREAD_ARENA: u64 = 64 * MEBIBYTE;

/// An amount of memory or disk.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Bytes(pub u64);

impl fmt::Display for Bytes {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bytes = self.0 as f64;
        match self.0 {
            0..10_000 => write!(formatter, "{bytes} bytes"),
            10_000..10_000_000 => write!(formatter, "{:.0} kB", bytes / 1e3),
            10_000_000..10_000_000_000 => write!(formatter, "{:.0} MB", bytes / 1e6),
            _ => write!(formatter, "{:.1} GB", bytes / 1e9),
        }
    }
}

/// The work would need more memory than the process can have.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("this needs about {needed} of memory, but {limit} {available}")]
pub struct MemoryError {
    needed: Bytes,
    available: Bytes,
    limit: Limit,
}

impl MemoryError {
    /// The bytes that the work is estimated to need.
    pub fn needed(&self) -> u64 {
        self.needed.0
    }

    /// The bytes that the limit in the way leaves.
    pub fn available(&self) -> u64 {
        self.available.0
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
enum Limit {
    #[error("the machine can spare only")]
    Machine,
    #[error("the cgroup's limit leaves only")]
    Cgroup,
    #[error("`ulimit -v` allows only")]
    AddressSpace,
    #[error("`ulimit -d` allows only")]
    Data,
}

/// Fails unless the process can allocate `peak` more and start `threads` more threads.
/// A limit that cannot be read does not count.
pub fn require(peak: Bytes, threads: usize) -> Result<(), MemoryError> {
    let fits = |limit, available: Option<u64>, overhead: &dyn Fn() -> u64| {
        let Some(available) = available.map(Bytes) else {
            return Ok(());
        };
        match Bytes(peak.0.saturating_add(overhead())) {
            needed if needed > available => Err(MemoryError {
                needed,
                available,
                limit,
            }),
            _ => Ok(()),
        }
    };
    let mapped = |key| kibibytes(&read("/proc/self/status"), key).unwrap_or(0);
    let threads = threads as u64;
    fits(
        Limit::AddressSpace,
        getrlimit(Resource::As).current,
        &|| mapped("VmSize:") + threads * (THREAD_STACK + THREAD_ARENA),
    )?;
    fits(Limit::Data, getrlimit(Resource::Data).current, &|| {
        mapped("VmData:") + threads * THREAD_STACK
    })?;
    let cgroup = cgroup::room(&read("/proc/self/cgroup"), Path::new("/sys/fs/cgroup"));
    fits(Limit::Cgroup, cgroup, &|| 0)?;
    fits(Limit::Machine, machine_room(&read("/proc/meminfo")), &|| 0)
}

fn machine_room(meminfo: &str) -> Option<u64> {
    Some(kibibytes(meminfo, "MemAvailable:")? + kibibytes(meminfo, "SwapFree:").unwrap_or(0))
}

fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(path).unwrap_or_default()
}

/// The number after `key` in a table of the kernel's.
fn field(table: &str, key: &str) -> Option<u64> {
    table
        .split_whitespace()
        .skip_while(|&word| word != key)
        .nth(1)?
        .parse()
        .ok()
}

fn kibibytes(table: &str, key: &str) -> Option<u64> {
    Some(field(table, key)? * 1024)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_machine_offers_its_available_memory_and_free_swap() {
        let meminfo = "MemTotal: 900 kB\nMemFree: 1 kB\nMemAvailable:  500 kB\nSwapFree: 20 kB\n";
        assert_eq!(machine_room(meminfo), Some(520 * 1024));
        assert_eq!(machine_room(""), None);
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn a_petabyte_is_refused_and_a_megabyte_is_not() {
        let refusal = require(Bytes(10u64.pow(15)), 0).unwrap_err();
        assert!(refusal.needed() >= 10u64.pow(15) && refusal.available() < refusal.needed());
        assert!(refusal.to_string().contains("needs about 1000000."));
        assert_eq!(require(Bytes(MEBIBYTE), 1), Ok(()));
    }
}
