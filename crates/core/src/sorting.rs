//! Stable sorts that share their code. The standard library's sorts are compiled afresh for each
//! use, and each adds about 3 KB to the page's download, so they are used only where speed matters.

use std::cmp::Ordering;

/// Like the slice's own `sort_by`, but a few times as slow.
pub fn sort_by<T>(items: &mut [T], mut compare: impl FnMut(&T, &T) -> Ordering) {
    let order = order_by(items.len(), &mut |a, b| compare(&items[a], &items[b]));
    permute(items, order);
}

/// Like the slice's own `sort_by_cached_key`, and as fast. `!key` sorts in descending order.
pub fn sort_by_key<T>(items: &mut [T], mut key: impl FnMut(&T) -> u32) {
    let keyed =
        items.iter().zip(0_u32..).map(|(item, at)| u64::from(key(item)) << 32 | u64::from(at));
    let mut keyed: Vec<u64> = keyed.collect();
    keyed.sort_unstable();
    permute(items, keyed.into_iter().map(|both| both as u32).collect());
}

/// Sorts numbers in ascending order.
#[inline(never)]
pub fn sort_numbers(numbers: &mut [f64]) {
    numbers.sort_unstable_by(f64::total_cmp);
}

/// Avoids the sort that `collect` compiles in for a `BTreeSet` or a `BTreeMap`.
pub trait Inserted: Iterator + Sized {
    /// Like `collect`, an item at a time.
    fn inserted<Tree: Default + Extend<Self::Item>>(self) -> Tree {
        let mut tree = Tree::default();
        tree.extend(self);
        tree
    }
}

impl<T: Iterator> Inserted for T {}

#[inline(never)]
fn order_by(count: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<u32> {
    let mut order: Vec<u32> = (0..count as u32).collect();
    order.sort_by(|&a, &b| compare(a as usize, b as usize));
    order
}

/// Puts the item from `order[at]` at each `at`, a cycle at a time.
fn permute<T>(items: &mut [T], mut order: Vec<u32>) {
    for start in 0..order.len() {
        let mut at = start;
        while let next = std::mem::replace(&mut order[at], at as u32) as usize
            && next != start
            && next != at
        {
            items.swap(at, next);
            at = next;
        }
    }
}

#[test]
fn they_sort_as_the_standard_library_does() {
    for length in 0..60_u32 {
        let items: Vec<(u32, u32)> = (0..length).map(|at| (at * at * length % 7, at)).collect();
        let (mut expected, mut by_key, mut by_order) = (items.clone(), items.clone(), items);
        expected.sort_by_key(|item| item.0);
        sort_by_key(&mut by_key, |item| item.0);
        sort_by(&mut by_order, |a, b| a.0.cmp(&b.0));
        assert_eq!((&by_key, &by_order), (&expected, &expected));
    }
}
