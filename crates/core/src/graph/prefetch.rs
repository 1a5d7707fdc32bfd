//! Reads memory shortly before it is needed. In a large network nearly every neighbour is a cache
//! miss. The misses of a loop that only reads overlap, while those of one that also decides do not.

use std::hint::black_box;

use super::Groups;

/// How many users' data is read at a time: enough to overlap, and few enough to stay cached.
pub(crate) const PREFETCHED: usize = 32;

/// Reads the values at these indices into the processor's cache.
#[inline(always)]
pub(crate) fn prefetch<T: Copy + Into<u32>>(values: &[T], indices: impl IntoIterator<Item = u32>) {
    let mut seen = 0;
    for index in indices {
        seen ^= values[index as usize].into();
    }
    black_box(seen);
}

impl Groups {
    /// Reads the ends of these groups into the processor's cache.
    #[inline]
    pub(crate) fn prefetch(&self, groups: impl IntoIterator<Item = u32>) {
        let (items, mut seen) = (self.items(), 0);
        for slots in groups.into_iter().map(|group| self.slots(group)) {
            // An empty group reads a neighbour's item, which saves a branch.
            let at = |slot: usize| items.get(slot).copied().unwrap_or_default();
            seen ^= at(slots.start) ^ at(slots.end.wrapping_sub(1));
        }
        black_box(seen);
    }
}
