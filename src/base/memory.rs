//! Noticing that memory is running out, while there is still enough to say so.
//!
//! The figures come from Linux's `/proc` and `/sys`. Elsewhere there are none, and only the
//! limits on depth, width and nodes apply.

use std::fs::read_to_string;
use std::sync::LazyLock;

/// What the process may map, in bytes, as `ulimit -v` and `ulimit -d` set it.
static MAPPABLE: LazyLock<Option<u64>> = LazyLock::new(|| {
    let limits = read_to_string("/proc/self/limits").ok()?;
    ["Max address space", "Max data size"]
        .into_iter()
        .filter_map(|name| figure(&limits, name))
        .min()
});

/// What the machine or the container has, in bytes.
static INSTALLED: LazyLock<Option<u64>> = LazyLock::new(|| {
    let read = |path, name| figure(&read_to_string(path).ok()?, name);
    let machine = read("/proc/meminfo", "MemTotal:").map(|kibibytes| kibibytes << 10);
    machine.into_iter().chain(read("/sys/fs/cgroup/memory.max", "")).min()
});

/// The number after `name`, at the start of a line.
fn figure(text: &str, name: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(name))?.split_whitespace().next()?.parse().ok()
}

/// The most bytes that the process can have, if that is known.
pub(crate) fn capacity() -> Option<u64> {
    MAPPABLE.iter().chain(&*INSTALLED).min().copied()
}

/// Whether to stop. It takes some microseconds, so callers ask once in thousands of steps.
pub(crate) fn is_short() -> bool {
    let Ok(status) = read_to_string("/proc/self/status") else { return false };
    let [mapped, resident] =
        ["VmSize:", "VmRSS:"].map(|name| figure(&status, name).unwrap_or(0) << 10);
    // What is resident may be one table, which is about to double.
    MAPPABLE.is_some_and(|limit| mapped + resident > limit)
        || INSTALLED.is_some_and(|limit| resident > limit / 4 * 3)
}
