//! The thread pool. rayon's global pool is never used: it would hang in a forked child.

use crate::memory::{ensure_spare, reserve};
use crate::{Error, Job, Result};
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::Duration;

/// How often the caller hears of progress and may cancel.
const POLL: Duration = Duration::from_millis(100);

/// The address space that a thread takes: 2 MiB of stack, and with glibc a heap of 64 MiB.
const THREAD_BYTES: usize =
    if cfg!(all(target_os = "linux", target_env = "gnu")) { 66 << 20 } else { 2 << 20 };

struct Kept {
    /// The process that owns the threads.
    owner: u32,
    asked: usize,
    pool: Arc<ThreadPool>,
}

static POOL: Mutex<Option<Kept>> = Mutex::new(None);

fn pool(asked: usize) -> Result<Arc<ThreadPool>> {
    let mut kept = POOL.lock().unwrap_or_else(PoisonError::into_inner);
    let owner = std::process::id();
    let pool = match kept.take() {
        // A fork copies the pool but not its threads, so it can be neither used nor dropped.
        Some(old) if old.owner != owner => {
            std::mem::forget(old);
            build(asked)?
        }
        Some(old) if old.asked == asked => old.pool,
        _ => build(asked)?,
    };
    *kept = Some(Kept { owner, asked, pool: Arc::clone(&pool) });
    Ok(pool)
}

/// A thread that finds no room for its heap still starts, but then any of its allocations can fail
/// once another thread has taken the last page. So the room is tried first, and threads take at
/// most half of it: glibc maps a heap at twice its size, and the work needs the rest. Every thread
/// then allocates before any work does.
fn build(asked: usize) -> Result<Arc<ThreadPool>> {
    let refused = |cause: &dyn Display| Error::Refused(format!("Cannot start threads: {cause}."));
    let no_room = || refused(&"there is not enough memory");
    let mut room = vec![Vec::<u8>::new(); 2 * asked];
    let shares = room.iter_mut().map_while(|share| reserve(share, THREAD_BYTES).ok()).count();
    drop(std::hint::black_box(room));
    if shares < 2 {
        return Err(no_room());
    }
    let pool = ThreadPoolBuilder::new().num_threads(shares / 2).build();
    let pool = pool.map_err(|cause| refused(&cause))?;
    let ready = pool.broadcast(|_| ensure_spare().is_ok());
    if ready.contains(&false) { Err(no_room()) } else { Ok(Arc::new(pool)) }
}

/// The number of threads that the machine offers this process.
pub fn available() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// Runs `work` on `threads` workers. Meanwhile the calling thread passes the share done to
/// `carry_on`, and cancels the job when that returns false.
pub fn watch<T: Send>(
    threads: usize,
    work: impl FnOnce(&Job) -> Result<T> + Send,
    mut carry_on: impl FnMut(f64) -> bool,
) -> Result<T> {
    let job = &Job::default();
    // A channel would park this thread, which macOS does by libdispatch, and that does not survive
    // a fork. rayon's scope waits on a condition variable too.
    let (outcome, ended) = (&Mutex::new(None), &Condvar::new());
    let lock = || outcome.lock().unwrap_or_else(PoisonError::into_inner);
    pool(threads)?.in_place_scope(|scope| {
        scope.spawn(move |_| {
            let result = catch_unwind(AssertUnwindSafe(|| work(job)));
            *lock() = Some(result);
            ended.notify_one();
        });
        loop {
            let waited = ended.wait_timeout_while(lock(), POLL, |outcome| outcome.is_none());
            let found = waited.unwrap_or_else(PoisonError::into_inner).0.take();
            match found {
                Some(result) => return result.unwrap_or_else(|panic| resume_unwind(panic)),
                None if carry_on(job.progress()) => {}
                None => {
                    job.cancel();
                    return Err(Error::Interrupted);
                }
            }
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_runs_on_the_threads_asked_for() {
        for threads in [1, 2] {
            assert_eq!(watch(threads, |_| Ok(rayon::current_num_threads()), |_| true), Ok(threads));
        }
    }

    #[test]
    #[should_panic(expected = "in the work")]
    fn a_panic_reaches_the_watcher() {
        let _ = watch(1, |_| -> Result<()> { panic!("in the work") }, |_| true);
    }

    #[test]
    fn the_watcher_can_cancel() {
        let endless = |job: &Job| -> Result<()> {
            loop {
                job.advance(1)?;
                std::thread::sleep(Duration::from_millis(1));
            }
        };
        assert_eq!(watch(1, endless, |_| false), Err(Error::Interrupted));
    }
}
