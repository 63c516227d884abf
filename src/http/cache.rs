//! The replies that have been computed since the latest batch. Clients that ask the same question
//! share one copy.

use std::collections::HashMap;
use std::sync::{PoisonError, RwLock};

use super::reply::Reply;

const BUDGET_BYTES: usize = 32 << 20;
/// Roughly what an entry costs beyond its key and body.
const ENTRY_BYTES: usize = 256;

#[derive(Default)]
pub struct Cache(RwLock<Replies>);

#[derive(Default)]
struct Replies {
    batch: u64,
    bytes: usize,
    replies: HashMap<String, Reply>,
}

// @req SCS-PERF-002
impl Cache {
    pub fn get(&self, batch: u64, key: &str) -> Option<Reply> {
        let kept = self.0.read().unwrap_or_else(PoisonError::into_inner);
        if kept.batch >= batch { kept.replies.get(key).cloned() } else { None }
    }

    /// Stores a reply. `batch` is the latest batch that had ended before the reply was computed.
    pub fn put(&self, batch: u64, key: String, reply: &Reply) {
        let mut kept = self.0.write().unwrap_or_else(PoisonError::into_inner);
        let bytes = key.len() + reply.body.len() + ENTRY_BYTES;
        if batch > kept.batch {
            *kept = Replies { batch, ..Replies::default() };
        }
        // A full cache keeps what it has. With eviction, a crawler would push out every useful
        // entry.
        if batch == kept.batch && kept.bytes + bytes <= BUDGET_BYTES {
            kept.bytes += bytes;
            kept.replies.insert(key, reply.clone());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn reply(bytes: usize) -> Reply {
        Reply::new("text/plain", vec![0; bytes])
    }

    // @req SCS-PERF-002
    #[test]
    fn a_reply_serves_only_until_the_next_batch() {
        let cache = Cache::default();
        cache.put(1, "a".into(), &reply(1));
        assert!(cache.get(1, "a").is_some() && cache.get(2, "a").is_none());
        cache.put(2, "b".into(), &reply(1));
        cache.put(1, "late".into(), &reply(1));
        assert!(cache.get(2, "a").is_none() && cache.get(2, "late").is_none());
    }

    // @req SCS-PERF-002
    #[test]
    fn the_budget_is_kept() {
        let cache = Cache::default();
        for (key, bytes) in [("a", BUDGET_BYTES / 2), ("b", BUDGET_BYTES / 2), ("c", 1)] {
            cache.put(0, key.into(), &reply(bytes));
        }
        assert_eq!(["a", "b", "c"].map(|key| cache.get(0, key).is_some()), [true, false, true]);
    }
}
