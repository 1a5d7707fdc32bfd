//! The posts that start threads.

use super::events::Events;
use super::{Post, PostKind, World};
use crate::Random;

pub(super) fn add(world: &World, total: u64, events: &mut Events) {
    let Some(authors) = world.actors.among(&world.ties.lives) else { return };
    let (posts, random) = (&mut events.posts, &mut Random::new(world.seed, "posts"));
    let mut turns = Vec::from_iter(world.actors.weights.iter().map(|_| random.bits() as u8));
    while (posts.len() as u64) < total {
        let mut session = world.session(&authors, random);
        loop {
            let turn = &mut turns[session.user as usize];
            *turn = turn.wrapping_add(1);
            posts.push(Post {
                author: session.user,
                time: session.time,
                kind: PostKind::Post,
                parent: None,
                root: posts.len() as u32,
                topic: world.topics.draw(session.user, random),
                place: session.place,
                turn: *turn,
            });
            if posts.len() as u64 == total || !world.advance(&mut session, random) {
                break;
            }
        }
    }
}
