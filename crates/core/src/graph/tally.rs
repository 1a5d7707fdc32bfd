use std::ops::AddAssign;

/// Adds up weights by key. Clearing takes time in proportion to the keys that were used, not to all
/// possible keys.
pub(crate) struct Tally<Weight = u32> {
    sums: Vec<Weight>,
    /// The first `used` are the keys with a sum, in the order met.
    keys: Vec<u32>,
    used: usize,
}

impl<Weight: Copy + Default + PartialOrd + AddAssign> Tally<Weight> {
    /// For keys below `end`.
    pub fn new(end: usize) -> Self {
        Self { sums: vec![Weight::default(); end], keys: vec![0; end + 1], used: 0 }
    }

    /// `weight` must be above 0.
    #[inline]
    pub fn add(&mut self, key: u32, weight: Weight) {
        self.add_all([(key, weight)]);
    }

    /// Like [`Tally::add`] for each, but the loop keeps its state in registers.
    #[inline]
    pub fn add_all(&mut self, weights: impl IntoIterator<Item = (u32, Weight)>) {
        let (sums, keys, mut used) = (&mut self.sums[..], &mut self.keys[..], self.used);
        for (key, weight) in weights {
            let sum = &mut sums[key as usize];
            let is_new = *sum == Weight::default();
            *sum += weight;
            // Written without a branch, which would be mispredicted half of the time.
            keys[used] = key;
            used += usize::from(is_new);
        }
        self.used = used;
    }

    #[inline]
    pub fn get(&self, key: u32) -> Weight {
        self.sums[key as usize]
    }

    #[inline]
    pub fn keys(&self) -> &[u32] {
        &self.keys[..self.used]
    }

    /// The key with the highest sum, or the lowest such key in a tie.
    pub fn commonest(&self) -> Option<u32> {
        let beats = |a: u32, b: u32| (self.get(a), b) > (self.get(b), a);
        self.keys().iter().copied().reduce(|best, key| if beats(key, best) { key } else { best })
    }

    /// Hands over each key with its sum, in the order met, and leaves the tally clear.
    #[inline]
    pub fn drain(&mut self, mut visit: impl FnMut(u32, Weight)) {
        let sums = &mut self.sums[..];
        for &key in &self.keys[..std::mem::take(&mut self.used)] {
            visit(key, std::mem::take(&mut sums[key as usize]));
        }
    }

    #[inline]
    pub fn clear(&mut self) {
        self.drain(|_, _| ());
    }
}
