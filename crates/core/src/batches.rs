//! Long loops, cut into batches. The results never depend on how many threads there are.
//!
//! With the feature `parallel`, independent batches share the cores. In a browser, batches have
//! another purpose. It first runs each function as quickly compiled code, and switches to the
//! optimised code only at the next call, so a loop that stays in one call takes up to three times
//! as long.

use std::ops::Range;
#[cfg(feature = "parallel")]
use std::sync::atomic::{AtomicBool, Ordering};
#[cfg(feature = "parallel")]
use std::{cell::Cell, cell::OnceCell, sync::Arc};

#[cfg(feature = "parallel")]
use rayon::prelude::*;

/// The number of users in a batch. Their neighbours fit into the processor's cache.
pub(crate) const BATCH: usize = 512;

/// With fewer values than this, it is not worth waking another thread.
#[cfg(feature = "parallel")]
const MIN_PARALLEL: usize = 16 * BATCH;

#[cfg(feature = "parallel")]
thread_local! {
    static IS_CANCELLED: OnceCell<Arc<AtomicBool>> = const { OnceCell::new() };
    /// While this thread works in the background: whether the foreground is still at work.
    static FOREGROUND: Cell<Option<Arc<AtomicBool>>> = const { Cell::new(None) };
}

/// Makes this thread's work end at its next [`checkpoint`] once the flag is set. The thread then
/// unwinds as in a panic, but prints nothing.
#[cfg(feature = "parallel")]
pub fn cancel_when(flag: Arc<AtomicBool>) {
    IS_CANCELLED.with(|cell| drop(cell.set(flag)));
}

/// A place where cancelled work ends. There is one between any two batches.
#[inline]
pub fn checkpoint() {
    #[cfg(feature = "parallel")]
    if IS_CANCELLED.with(|flag| flag.get().is_some_and(|flag| flag.load(Ordering::Relaxed))) {
        std::panic::resume_unwind(Box::new("cancelled"));
    }
    #[cfg(feature = "parallel")]
    if let Some(foreground) = FOREGROUND.take().filter(|it| it.load(Ordering::Relaxed)) {
        while rayon::yield_now() == Some(rayon::Yield::Executed) {}
        FOREGROUND.set(Some(foreground));
    }
}

/// Calls `batch` until it returns false.
#[inline(never)]
pub(crate) fn repeat(batch: &mut dyn FnMut() -> bool) {
    while batch() {
        checkpoint();
    }
}

/// Like a `for` loop.
pub fn for_each<T>(mut items: impl Iterator<Item = T>, mut work: impl FnMut(T)) {
    repeat(&mut || (0..BATCH).all(|_| items.next().map(&mut work).is_some()));
}

/// Hands `work` the numbers below `end`, one batch after another.
#[inline(never)]
pub(crate) fn in_turn(end: usize, work: &mut dyn FnMut(Range<usize>)) {
    for start in (0..end).step_by(BATCH) {
        checkpoint();
        work(start..end.min(start + BATCH));
    }
}

/// Makes a list of `count` values. `work` fills in `size` of them at a time, in any order.
pub(crate) fn filled<T: Clone + Default + Send>(
    count: usize,
    size: usize,
    work: impl Fn(Range<usize>, &mut [T]) + Sync,
) -> Vec<T> {
    let mut values = vec![T::default(); count];
    fill(&mut values, size, work);
    values
}

/// The same for a list that is already there.
pub(crate) fn fill<T: Send>(
    values: &mut [T],
    size: usize,
    work: impl Fn(Range<usize>, &mut [T]) + Sync,
) {
    let fill = |(at, chunk): (usize, &mut [T])| {
        checkpoint();
        work(at * size..at * size + chunk.len(), chunk)
    };
    #[cfg(feature = "parallel")]
    if has_spare_cores() && values.len() > MIN_PARALLEL {
        return values.par_chunks_mut(size).enumerate().for_each(fill);
    }
    let mut batches = values.chunks_mut(size).enumerate();
    repeat(&mut || batches.next().map(fill).is_some());
}

/// The result for each of some tasks, which may be done at the same time.
pub(crate) fn each<R: Send>(tasks: Range<usize>, work: impl Fn(usize) -> R + Sync) -> Vec<R> {
    #[cfg(feature = "parallel")]
    if has_spare_cores() {
        return tasks.into_par_iter().with_max_len(1).map(&work).collect();
    }
    tasks.map(work).collect()
}

/// The results of two tasks, which may be done at the same time. The first stays on this thread.
pub(crate) fn both<A, B: Send>(
    here: impl FnOnce() -> A,
    anywhere: impl FnOnce() -> B + Send,
) -> (A, B) {
    #[cfg(feature = "parallel")]
    if has_spare_cores() {
        let mut second = None;
        let first = rayon::in_place_scope(|scope| {
            scope.spawn(|_| second = Some(anywhere()));
            here()
        });
        return (first, second.expect("a scope waits for its tasks"));
    }
    (here(), anywhere())
}

/// Like [`both`], but with only two cores the background gives way whenever the foreground has
/// batches to share. It then fills the time in which the foreground can use only one.
pub(crate) fn with_background<A>(foreground: impl FnOnce() -> A, work: impl FnOnce() + Send) -> A {
    #[cfg(feature = "parallel")]
    if threads() == 2 {
        let is_at_work = Arc::new(AtomicBool::new(true));
        let foreground = || (foreground(), is_at_work.store(false, Ordering::Relaxed)).0;
        let background = || {
            FOREGROUND.set(Some(is_at_work.clone()));
            work();
            FOREGROUND.take();
        };
        return both(foreground, background).0;
    }
    both(foreground, work).0
}

pub(crate) fn threads() -> usize {
    #[cfg(feature = "parallel")]
    return rayon::current_num_threads();
    #[cfg(not(feature = "parallel"))]
    1
}

pub(crate) fn has_spare_cores() -> bool {
    // Batches that the background shared would not give way.
    #[cfg(feature = "parallel")]
    if let Some(foreground) = FOREGROUND.take() {
        FOREGROUND.set(Some(foreground));
        return false;
    }
    threads() > 1
}
