//! How much memory this process may really have.

use std::sync::LazyLock;

use nix::sys::resource::{Resource, getrlimit};

/// The least of its resource limits, its container's limit and the machine's memory, in bytes.
pub fn ceiling() -> u64 {
    static CEILING: LazyLock<u64> = LazyLock::new(|| {
        let limits = [
            resource_limit(Resource::RLIMIT_DATA),
            #[cfg(any(target_os = "linux", target_os = "android", target_os = "macos"))]
            resource_limit(Resource::RLIMIT_AS),
            #[cfg(target_os = "freebsd")]
            resource_limit(Resource::RLIMIT_VMEM),
            #[cfg(target_os = "linux")]
            linux::container(std::path::Path::new("/")),
            #[cfg(target_os = "linux")]
            linux::machine(),
        ];
        limits.into_iter().flatten().min().unwrap_or(u64::MAX)
    });
    *CEILING
}

#[allow(clippy::useless_conversion, reason = "a limit has another type on some systems")]
fn resource_limit(resource: Resource) -> Option<u64> {
    let (limit, _) = getrlimit(resource).ok()?;
    u64::try_from(limit).ok().filter(|_| limit != nix::libc::RLIM_INFINITY)
}

/// Makes allocations fail once this process holds this many bytes.
#[cfg(target_os = "linux")]
pub fn limit_data(bytes: u64) {
    let _ = nix::sys::resource::setrlimit(Resource::RLIMIT_DATA, bytes as _, bytes as _);
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[allow(unsafe_code)]
pub fn share_one_heap_if_limited() {
    if resource_limit(Resource::RLIMIT_AS).is_some() {
        // SAFETY: it takes no pointer, and only affects the threads that start later.
        unsafe { nix::libc::mallopt(nix::libc::M_ARENA_MAX, 1) };
    }
}

#[cfg(target_os = "linux")]
mod linux {
    use std::fs;
    use std::path::Path;

    pub fn machine() -> Option<u64> {
        nix::sys::sysinfo::sysinfo().ok().map(|machine| machine.ram_total() + machine.swap_total())
    }

    /// The lowest limit of the process's control group and those above it, in either version.
    pub fn container(root: &Path) -> Option<u64> {
        let groups = fs::read_to_string(root.join("proc/self/cgroup")).ok()?;
        let limit_of = |line: &str| {
            let (controllers, group) = line.split_once(':')?.1.split_once(":/")?;
            let (folder, file) = match controllers {
                "" => ("sys/fs/cgroup", "memory.max"),
                "memory" => ("sys/fs/cgroup/memory", "memory.limit_in_bytes"),
                _ => return None,
            };
            let read = |group: &Path| fs::read_to_string(root.join(folder).join(group).join(file));
            // A group with no limit says `max`.
            Path::new(group)
                .ancestors()
                .filter_map(|group| read(group).ok()?.trim().parse().ok())
                .min()
        };
        groups.lines().filter_map(limit_of).min()
    }

    #[test]
    fn a_containers_limit_is_found_at_any_level_in_either_version() {
        let limit_with = |files: &[(&str, &str)]| {
            let root = tempfile::tempdir().unwrap();
            for (name, content) in files {
                fs::create_dir_all(root.path().join(name).parent().unwrap()).unwrap();
                fs::write(root.path().join(name), content).unwrap();
            }
            container(root.path())
        };
        let group = ("proc/self/cgroup", "0::/pod/job\n");
        let own = ("sys/fs/cgroup/pod/job/memory.max", "max\n");
        assert_eq!(limit_with(&[group, own]), None);
        assert_eq!(limit_with(&[group, own, ("sys/fs/cgroup/pod/memory.max", "500\n")]), Some(500));
        let group = ("proc/self/cgroup", "5:cpu:/a\n4:memory:/docker/1f\n");
        let top = ("sys/fs/cgroup/memory/memory.limit_in_bytes", "700\n");
        assert_eq!(limit_with(&[group, top]), Some(700));
    }
}
