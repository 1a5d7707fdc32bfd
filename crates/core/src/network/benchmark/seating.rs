//! Assigns users to communities that have room for their links. A *seat* is one position in a
//! community.

use crate::Random;
use crate::graph::Groups;

/// Returns the user in each seat. Starting with the highest need, each user takes a random free
/// seat whose capacity meets their need, or else the largest that is left. There are as many seats
/// as users.
///
/// Takes linear time, since the set of eligible seats only grows.
pub(crate) fn seat(needs: &[u32], capacities: &[u32], random: &mut Random) -> Vec<u32> {
    let most = needs.iter().copied().max().unwrap_or_default();
    let falling = |all: &[u32]| {
        let keys = all.iter().map(|&value| most - value.min(most));
        Groups::from_pairs(most + 1, keys.zip(0..))
    };
    let (users, seats) = (falling(needs), falling(capacities));
    let mut closed = seats.items().iter().copied().peekable();
    let (mut open, mut user_of) = (Vec::new(), vec![0; capacities.len()]);
    for &user in users.items() {
        let need = needs[user as usize];
        while let Some(seat) =
            closed.next_if(|&seat| capacities[seat as usize] >= need || open.is_empty())
        {
            open.push(seat);
        }
        let seat = open.swap_remove(random.below(open.len() as u32) as usize);
        user_of[seat as usize] = user;
    }
    user_of
}
