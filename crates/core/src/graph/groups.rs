use std::ops::Range;

/// Numbered lists of numbers, stored end to end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Groups {
    /// Starts at 0 and never falls; one longer than there are groups.
    starts: Vec<u32>,
    items: Vec<u32>,
}

impl Default for Groups {
    fn default() -> Self {
        Self { starts: vec![0], items: Vec::new() }
    }
}

impl Groups {
    /// None yet, with room for so many groups and items.
    pub(crate) fn with_capacity(groups: usize, items: usize) -> Self {
        let mut starts = Vec::with_capacity(groups + 1);
        starts.push(0);
        Self { starts, items: Vec::with_capacity(items) }
    }

    /// Sorts `(group, item)` pairs into `count` groups, keeping their order within each.
    pub fn from_pairs(count: u32, pairs: impl Iterator<Item = (u32, u32)> + Clone) -> Self {
        let mut starts = vec![0_u32; count as usize + 1];
        pairs.clone().for_each(|(group, _)| starts[group as usize + 1] += 1);
        for group in 0..count as usize {
            starts[group + 1] += starts[group];
        }
        let mut items = vec![0; starts[count as usize] as usize];
        let mut next = starts.clone();
        pairs.for_each(|(group, item)| {
            items[next[group as usize] as usize] = item;
            next[group as usize] += 1;
        });
        Self { starts, items }
    }

    /// The positions in `group_of`, by the group that each names.
    pub fn by_key(count: u32, group_of: &[u32]) -> Self {
        Self::from_pairs(count, group_of.iter().copied().zip(0..))
    }

    /// Adds a group at the end.
    pub fn push(&mut self, items: impl IntoIterator<Item = u32>) {
        self.items.extend(items);
        self.starts.push(self.items.len() as u32);
    }

    /// How many groups there are.
    pub fn count(&self) -> u32 {
        self.starts.len() as u32 - 1
    }

    /// Where a group lies in [`Groups::items`], for data kept beside them.
    #[inline]
    pub fn slots(&self, group: u32) -> Range<usize> {
        self.starts[group as usize] as usize..self.starts[group as usize + 1] as usize
    }

    /// One group's items.
    #[inline]
    pub fn of(&self, group: u32) -> &[u32] {
        &self.items[self.slots(group)]
    }

    /// Every group's items, end to end.
    pub fn items(&self) -> &[u32] {
        &self.items
    }

    /// The same, to change in place.
    pub(crate) fn items_mut(&mut self) -> &mut [u32] {
        &mut self.items
    }

    /// Each group in turn.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[u32]> + Clone {
        (0..self.count()).map(|group| self.of(group))
    }

    /// Sorts every group and drops its repeats.
    pub(crate) fn sort_and_dedup(&mut self) {
        let (mut start, mut kept) = (0, 0);
        for end in &mut self.starts[1..] {
            self.items[start..*end as usize].sort_unstable();
            let mut previous = None;
            for slot in start..*end as usize {
                let item = self.items[slot];
                if previous.replace(item) != Some(item) {
                    self.items[kept] = item;
                    kept += 1;
                }
            }
            start = *end as usize;
            *end = kept as u32;
        }
        self.items.truncate(kept);
        self.items.shrink_to_fit();
    }
}
