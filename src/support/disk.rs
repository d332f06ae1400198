//! Refusing work whose files would not fit, before it starts.

use std::fs::File;

use rustix::process::{Resource, getrlimit};

use super::memory::Bytes;

/// Files would take more than there is room for. It reads on from a subject: "the result ...".
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("takes {needed}, but {limit} {room}")]
pub struct NoRoom {
    needed: Bytes,
    limit: &'static str,
    room: Bytes,
}

/// Fails unless the disk of `neighbour` has room for `total`, and `ulimit -f` allows the `largest` file.
pub fn require(neighbour: &File, total: Bytes, largest: Bytes) -> Result<(), NoRoom> {
    // A file system that does not count its blocks reports none at all.
    let disk = (rustix::fs::fstatvfs(neighbour).ok()).filter(|disk| disk.f_blocks > 0);
    let free = disk.map(|disk| disk.f_bavail.saturating_mul(disk.f_frsize));
    let fits = |needed, limit, room: Option<u64>| match room.map(Bytes) {
        Some(room) if room < needed => Err(NoRoom {
            needed,
            limit,
            room,
        }),
        _ => Ok(()),
    };
    fits(total, "the disk has room for", free)?;
    fits(
        largest,
        "`ulimit -f` allows",
        getrlimit(Resource::Fsize).current,
    )
}
