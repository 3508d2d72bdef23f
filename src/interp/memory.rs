//! How much memory the process has, and how much the system would let it have.

use std::path::Path;

/// The resident set, in bytes.
pub fn in_use() -> usize {
    memory_stats::memory_stats().map_or(0, |usage| usage.physical_mem)
}

/// The first number on the line of a file that starts with a label.
fn figure(path: impl AsRef<Path>, label: &str) -> Option<usize> {
    let text = std::fs::read_to_string(path).ok()?;
    text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse().ok()
}

/// The least that a cgroup of the process, or one around that, has left. `membership` is the text of
/// `/proc/self/cgroup`. Cached files give way, so they count as room.
fn cgroup_room(membership: &str, mounted: &Path) -> Option<usize> {
    let of_line = |line: &str| {
        let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
        let (root, limit, used) = match controllers {
            "" => (mounted.to_owned(), "memory.max", "anon "),
            _ if controllers.split(',').any(|name| name == "memory") => {
                (mounted.join("memory"), "memory.limit_in_bytes", "total_rss ")
            }
            _ => return None,
        };
        let room = |group: &Path| {
            let folder = root.join(group);
            Some(
                figure(folder.join(limit), "")?
                    .saturating_sub(figure(folder.join("memory.stat"), used).unwrap_or(0)),
            )
        };
        Path::new(path.trim_start_matches('/')).ancestors().filter_map(room).min()
    };
    membership.lines().filter_map(of_line).min()
}

/// The resident set at which to stop, if the user has set none.
pub fn cap() -> usize {
    let available = |mut system: sysinfo::System| {
        system.refresh_memory();
        usize::try_from(system.available_memory()).ok().filter(|&free| free > 0)
    };
    let (free, own) = (sysinfo::System::new().ok().and_then(available), in_use());
    let membership = std::fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let room = free.into_iter().chain(cgroup_room(&membership, Path::new("/sys/fs/cgroup"))).min();
    // A growing table takes twice its size or more in addresses, and a refusal of those ends the process.
    let addresses = figure("/proc/self/limits", "Max address space")
        .map(|limit| limit.saturating_sub(super::STACK_BYTES) / 5 * 2);
    room.map(|room| (own + room) / 5 * 4).into_iter().chain(addresses).min().unwrap_or(usize::MAX)
}

#[test]
fn the_tightest_cgroup_counts() {
    let mounted = tempfile::tempdir().unwrap();
    for (path, text) in [
        ("jobs/memory.max", "1000\n"),
        ("jobs/memory.stat", "anon 300\nanon_thp 9\nfile 600\n"),
        ("jobs/7/memory.max", "800\n"),
        ("jobs/7/step/memory.max", "max\n"),
        ("memory/memory.limit_in_bytes", "500\n"),
    ] {
        let path = mounted.path().join(path);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    assert_eq!(cgroup_room("0::/jobs/7/step\n", mounted.path()), Some(700));
    assert_eq!(cgroup_room("5:cpu:/a\n4:memory:/docker/abc\n", mounted.path()), Some(500));
    assert_eq!(cgroup_room("0::/\n", mounted.path()), None);
}
