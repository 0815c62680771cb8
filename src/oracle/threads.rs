//! Sharing numbered pieces of work among threads.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, PoisonError};
use std::thread;

const MAX_JOBS: usize = 256;

/// A thread with room to recurse over the deepest program that a reader lets in.
pub(crate) fn thread() -> thread::Builder {
    thread::Builder::new().stack_size(16 << 20)
}

/// A thread that also has room for derivations, whose terms may nest deeper than a program.
pub(crate) fn reading_thread() -> thread::Builder {
    thread::Builder::new().stack_size(128 << 20)
}

/// Does pieces 0, 1, 2, … on `jobs` threads, until `count` are done or no more are `wanted`.
///
/// Each thread gets a worker from `new_worker`. Pieces are started in order, each that is started
/// is finished, and `take` gets the results in order. So it makes no difference to `take` how many
/// threads there are, or which is faster.
pub(crate) fn in_order<T: Send, Worker: FnMut(u64) -> T>(
    (jobs, count): (usize, u64),
    wanted: impl Fn() -> bool + Sync,
    new_worker: impl Fn() -> Worker + Sync,
    take: impl FnMut(T) + Send,
) {
    let (next, results) = (AtomicU64::new(0), Mutex::new((take, 0, BTreeMap::new())));
    on_threads(jobs.min(count.try_into().unwrap_or(usize::MAX)), &|| {
        let mut worker = new_worker();
        while wanted() {
            let number = next.fetch_add(1, Ordering::Relaxed);
            if number >= count {
                return;
            }
            let result = worker(number);
            let (take, awaited, early) =
                &mut *results.lock().unwrap_or_else(PoisonError::into_inner);
            early.insert(number, result);
            while let Some(result) = early.remove(awaited) {
                take(result);
                *awaited += 1;
            }
        }
    });
}

/// Does `work` on each of `jobs` threads, or on this one if none can be started.
fn on_threads(jobs: usize, work: &(dyn Fn() + Sync)) {
    let spawned = thread::scope(|scope| {
        (0..jobs.min(MAX_JOBS)).map_while(|_| thread().spawn_scoped(scope, work).ok()).count()
    });
    if spawned == 0 {
        work();
    }
}
