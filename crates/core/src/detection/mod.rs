//! Community detection by maximising modularity. Both the communities stage and the look-alike's
//! generator use it.

mod exact_count;
mod leiden;
mod level;
mod louvain;
mod moving;

pub(crate) use exact_count::exactly;
pub(crate) use leiden::leiden;
pub(crate) use level::Level;
pub(crate) use louvain::louvain;

use crate::Random;

/// A detection method: it returns each node's community for a given resolution.
pub(crate) type Method<'a> = &'a dyn Fn(&Level, f64, &mut Random) -> Vec<u32>;

/// Numbers groups from 0 in order of appearance, and returns how many there are.
pub(crate) fn renumber(groups: &mut [u32]) -> u32 {
    let mut numbers = vec![u32::MAX; groups.iter().max().map_or(0, |&most| most as usize + 1)];
    let mut count = 0;
    for group in groups {
        let number = &mut numbers[*group as usize];
        if *number == u32::MAX {
            *number = count;
            count += 1;
        }
        *group = *number;
    }
    count
}
