//! Community sizes from a power law, with a given sum.

use std::ops::RangeInclusive;

use crate::Random;
use crate::apportion::take_fairly;
use crate::random::Categorical;

/// Draws sizes that add up to `seats`, in descending order. That sum must be possible within
/// `bounds`.
pub(super) fn draw(
    seats: u32,
    bounds: RangeInclusive<u32>,
    exponent: f64,
    random: &mut Random,
) -> Vec<u32> {
    let (least, most) = (*bounds.start(), *bounds.end());
    let distribution = Categorical::new(bounds.map(|size| libm::pow(size.into(), -exponent)));
    let (mut sizes, mut left) = (Vec::new(), seats);
    while left >= least {
        sizes.push(left.min(least + distribution.quantile(random.unit()) as u32));
        left -= sizes[sizes.len() - 1];
    }
    // The remaining users are too few for a community. They join communities with room, or else
    // form one with members whom others can spare.
    let room: Vec<u32> = sizes.iter().map(|size| (most - size).min(left)).collect();
    if room.iter().copied().map(u64::from).sum::<u64>() >= left.into() {
        sizes.iter_mut().zip(take_fairly(left, &room)).for_each(|(size, more)| *size += more);
    } else {
        let spare: Vec<u32> = sizes.iter().map(|size| size - least).collect();
        let given = take_fairly(least - left, &spare);
        sizes.iter_mut().zip(given).for_each(|(size, given)| *size -= given);
        sizes.push(least);
    }
    sizes.sort_unstable();
    sizes.reverse();
    sizes
}

#[test]
fn every_sum_that_can_be_met_is() {
    let mut random = Random::new(1, "sizes");
    for (least, most) in [(1, 1), (5, 5), (5, 6), (10, 12), (3, 40)] {
        for seats in (1..150_u32).filter(|seats| seats.div_ceil(most) <= seats / least) {
            let sizes = draw(seats, least..=most, 1.5, &mut random);
            assert_eq!(sizes.iter().sum::<u32>(), seats);
            assert!(sizes.iter().all(|size| (least..=most).contains(size)), "{sizes:?}");
        }
    }
}
