//! The memory limit of a container or a service.

use std::path::Path;

use super::{field, read};

/// What one version of cgroups calls things.
struct Names {
    folder: &'static str,
    limit: &'static str,
    usage: &'static str,
    /// The entries of `memory.stat` for cached files, which give way when memory is wanted.
    cache: [&'static str; 2],
}

const VERSION_1: Names = Names {
    folder: "memory",
    limit: "memory.limit_in_bytes",
    usage: "memory.usage_in_bytes",
    cache: ["total_inactive_file", "total_active_file"],
};

const VERSION_2: Names = Names {
    folder: "",
    limit: "memory.max",
    usage: "memory.current",
    cache: ["inactive_file", "active_file"],
};

/// The least room in the process's group and those above it, if any has a limit.
/// `membership` is the text of /proc/self/cgroup, and the groups are mounted at `mount`.
pub fn room(membership: &str, mount: &Path) -> Option<u64> {
    let rooms = membership.lines().filter_map(|line| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let names = match controllers {
            "" => &VERSION_2,
            _ if controllers.split(',').any(|name| name == "memory") => &VERSION_1,
            _ => return None,
        };
        // A container may see its own group as the root, so that only the last of these exists.
        let groups = Path::new(group.trim_start_matches('/')).ancestors();
        groups
            .filter_map(|group| room_in(&mount.join(names.folder).join(group), names))
            .min()
    });
    rooms.min()
}

fn room_in(group: &Path, names: &Names) -> Option<u64> {
    /// Version 1 writes "no limit" as a number near 2^63.
    const NO_LIMIT: u64 = 1 << 62;
    let number = |name| read(group.join(name)).trim().parse::<u64>().ok();
    let limit = number(names.limit).filter(|&limit| limit < NO_LIMIT)?;
    let statistics = read(group.join("memory.stat"));
    let cache = names
        .cache
        .iter()
        .filter_map(|key| field(&statistics, key))
        .sum();
    Some(limit.saturating_sub(number(names.usage).unwrap_or(0).saturating_sub(cache)))
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    fn room_with(membership: &str, files: &[(&str, &str)]) -> Option<u64> {
        let mount = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = mount.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        room(membership, mount.path())
    }

    #[test]
    fn the_tightest_group_above_counts_and_cached_files_do_not() {
        let files = [
            ("a/b/c/memory.max", "max\n"),
            ("a/b/memory.max", "5000\n"),
            ("a/memory.max", "1000\n"),
            ("a/memory.current", "900\n"),
            (
                "a/memory.stat",
                "anon 200\ninactive_file 600\nactive_file 100\n",
            ),
        ];
        assert_eq!(room_with("0::/a/b/c\n", &files), Some(800));
    }

    #[test]
    fn a_version_1_container_finds_its_limit_at_the_root() {
        let files = [
            ("memory/memory.limit_in_bytes", "1000\n"),
            ("memory/memory.usage_in_bytes", "300\n"),
        ];
        assert_eq!(
            room_with("5:cpu:/x\n4:memory:/docker/1\n", &files),
            Some(700)
        );
    }

    #[test]
    fn groups_without_a_limit_set_none() {
        let files = [
            ("memory.max", "max\n"),
            ("memory/memory.limit_in_bytes", "9223372036854771712\n"),
        ];
        assert_eq!(room_with("4:memory:/\n0::/\n", &files), None);
    }
}
