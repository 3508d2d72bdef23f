//! How much memory the process has, and how much the system would let it have.

use crate::lang::eval::stack::STACK_SIZES;
use std::path::Path;

/// The resident set, in bytes.
pub fn in_use() -> usize {
    memory_stats::memory_stats().map_or(0, |usage| usage.physical_mem)
}

/// Whether a run may hold so much. `least` is the least that the process has held during it.
pub fn is_within(wanted: usize, limit: usize, least: usize) -> bool {
    wanted <= limit.max(least.saturating_add(limit / 32))
}

/// The first number on the line of a file that starts with a label.
fn figure(path: impl AsRef<Path>, label: &str) -> Option<usize> {
    let text = std::fs::read_to_string(path).ok()?;
    text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse().ok()
}

/// The least that a cgroup of the process, or one around that, has left. `membership` is the text of
/// `/proc/self/cgroup`. Cached files give way, so they count as room; shared memory and files in a tmpfs
/// do not. Past `memory.high` a process is slowed to a crawl, so that is a limit too.
fn cgroup_room(membership: &str, mounted: &Path) -> Option<usize> {
    let of_line = |line: &str| {
        let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
        let (root, limits, uses): (_, &[&str], _) = match controllers {
            "" => (mounted.to_owned(), &["memory.max", "memory.high"], ["anon ", "shmem "]),
            _ if controllers.split(',').any(|name| name == "memory") => {
                (mounted.join("memory"), &["memory.limit_in_bytes"], ["total_rss ", "total_shmem "])
            }
            _ => return None,
        };
        let room = |group: &Path| {
            let folder = root.join(group);
            let limit = limits.iter().filter_map(|file| figure(folder.join(file), "")).min()?;
            let used = uses.iter().filter_map(|label| figure(folder.join("memory.stat"), label));
            Some(used.fold(limit, usize::saturating_sub))
        };
        Path::new(path.trim_start_matches('/')).ancestors().filter_map(room).min()
    };
    membership.lines().filter_map(of_line).min()
}

/// What the system reports of the machine, in bytes.
struct Machine {
    total: usize,
    available: usize,
    /// macOS counts pages that are in use as available, since it can compress them.
    counts_own_pages: bool,
}

impl Machine {
    fn current() -> Option<Self> {
        let mut system = sysinfo::System::new().ok()?;
        system.refresh_memory();
        let bytes = |count: u64| usize::try_from(count).ok().filter(|&count| count > 0);
        Some(Self {
            total: bytes(system.total_memory())?,
            available: bytes(system.available_memory())?,
            counts_own_pages: cfg!(target_vendor = "apple"),
        })
    }

    /// The most that a process could hold which has `own` bytes now.
    fn most_for(&self, own: usize) -> usize {
        self.total.min(if self.counts_own_pages { self.available } else { self.available + own })
    }
}

/// The resident set at which to stop, if the user has set none.
pub fn cap() -> usize {
    let (own, membership) = (in_use(), std::fs::read_to_string("/proc/self/cgroup").unwrap_or_default());
    let in_cgroup =
        cgroup_room(&membership, Path::new("/sys/fs/cgroup")).map(|room| room.saturating_add(own));
    let most = Machine::current().map(|machine| machine.most_for(own)).into_iter().chain(in_cgroup).min();
    // A growing table takes twice its size or more in addresses, and a refusal of those ends the process.
    let addresses = figure("/proc/self/limits", "Max address space")
        .map(|limit| limit.saturating_sub(STACK_SIZES[0]) / 5 * 2);
    most.map(|most| most / 5 * 4).into_iter().chain(addresses).min().unwrap_or(usize::MAX)
}

#[test]
fn the_tightest_cgroup_counts() {
    let mounted = tempfile::tempdir().unwrap();
    for (path, text) in [
        ("jobs/memory.max", "1000\n"),
        ("jobs/memory.stat", "anon 300\nanon_thp 9\nfile 600\nshmem 50\nshmem_thp 7\n"),
        ("jobs/7/memory.max", "800\n"),
        ("jobs/7/step/memory.max", "max\n"),
        ("jobs/8/memory.max", "max\n"),
        ("jobs/8/memory.high", "400\n"),
        ("memory/memory.limit_in_bytes", "500\n"),
        ("memory/memory.stat", "shmem 1\ntotal_rss 20\ntotal_shmem 30\n"),
    ] {
        let path = mounted.path().join(path);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    assert_eq!(cgroup_room("0::/jobs/7/step\n", mounted.path()), Some(650));
    assert_eq!(cgroup_room("0::/jobs/8\n", mounted.path()), Some(400));
    assert_eq!(cgroup_room("5:cpu:/a\n4:memory:/docker/abc\n", mounted.path()), Some(450));
    assert_eq!(cgroup_room("0::/\n", mounted.path()), None);
}

#[test]
fn the_cap_does_not_grow_with_the_process() {
    for own in [0, 300, 900] {
        let linux = Machine { total: 1200, available: 1000 - own, counts_own_pages: false };
        let macos = Machine { total: 1200, available: 1000, counts_own_pages: true };
        assert_eq!([linux.most_for(own), macos.most_for(own)], [1000; 2]);
    }
}
