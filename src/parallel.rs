//! Spreads work over the cores while one thread takes the results.

use std::convert::Infallible;
use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;

/// Calls `work` on every item in parallel, and `take` on this thread with each result, in no
/// particular order.
///
/// A worker gets at least `chunk` items at a time. If there is only one chunk, no thread is
/// started. Workers wait for a slow `take`, which limits the memory, and stop when it fails.
pub fn for_each<T: Sync, R: Send, E>(
    items: &[T],
    chunk: usize,
    work: impl Fn(&T) -> R + Sync,
    take: impl FnMut(&T, R) -> Result<(), E>,
) -> Result<(), E> {
    for_each_with(items, chunk, || (), |(), item| work(item), take)
}

/// As `for_each`, but each worker has a state of its own, which `new_state` makes.
pub fn for_each_with<T: Sync, S, R: Send, E>(
    items: &[T],
    chunk: usize,
    new_state: impl Fn() -> S + Sync,
    work: impl Fn(&mut S, &T) -> R + Sync,
    mut take: impl FnMut(&T, R) -> Result<(), E>,
) -> Result<(), E> {
    const CHUNKS_WAITING: usize = 8;
    if items.len() <= chunk {
        let mut state = new_state();
        return items.iter().try_for_each(|item| take(item, work(&mut state, item)));
    }
    // Use larger chunks for many items, because waking this thread costs more than a cheap item.
    let chunk = (items.len() / 100).clamp(chunk, chunk * 8);
    let next = AtomicUsize::new(0);
    let claim = || items.chunks(chunk).nth(next.fetch_add(1, Ordering::Relaxed));
    thread::scope(|scope| {
        let (sender, receiver) = mpsc::sync_channel(CHUNKS_WAITING);
        for _ in 0..thread::available_parallelism().map_or(1, NonZero::get) {
            let sender = sender.clone();
            let (new_state, work) = (&new_state, &work);
            scope.spawn(move || {
                let mut state = new_state();
                while let Some(claimed) = claim() {
                    let results: Vec<_> =
                        claimed.iter().map(|item| work(&mut state, item)).collect();
                    if sender.send((claimed, results)).is_err() {
                        break;
                    }
                }
            });
        }
        drop(sender);
        for (claimed, results) in receiver {
            for (item, result) in claimed.iter().zip(results) {
                take(item, result)?;
            }
        }
        Ok(())
    })
}

/// The result of `work` for each item, in the order of the items.
pub fn map<T: Sync, R: Send>(items: &[T], chunk: usize, work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let numbered: Vec<_> = items.iter().enumerate().collect();
    let mut results: Vec<_> = items.iter().map(|_| None).collect();
    let keep = |&(at, _): &(usize, _), result| {
        results[at] = Some(result);
        Ok::<_, Infallible>(())
    };
    let Ok(()) = for_each(&numbered, chunk, |(_, item)| work(item), keep);
    results.into_iter().flatten().collect()
}

/// Runs `elsewhere` on another thread while `here` runs on this one.
pub fn both<A: Send, B>(elsewhere: impl FnOnce() -> A + Send, here: impl FnOnce() -> B) -> (A, B) {
    thread::scope(|scope| {
        let other = scope.spawn(elsewhere);
        let ours = here();
        (other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)), ours)
    })
}
