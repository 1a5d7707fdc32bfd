//! Private messages. A sitting starts a few conversations, which go to and fro at a pace of their own.

use super::actors::Sitting;
use super::events::Events;
use super::{Message, World};
use crate::Random;

/// The chance of an answer follows the share that has been answered so far, at this rate, since
/// many messages cannot be answered at all.
const ADAPTING: f64 = 0.005;
const HIGHEST_CHANCE: f64 = 0.9;
/// How much a delay is like the one before it in its conversation.
const STEADINESS: f64 = 0.8;
/// So many contacts are tried for one whose link is there, before the sitting moves to another time.
const CONTACT_TRIES: u32 = 4;
/// The chance that a user turns to the next contact whom they have not turned to yet, whatever the
/// strength of that tie. Many real pairs have just one such message.
const REACHING_OUT: f64 = 0.5;

struct Mail<'a> {
    world: &'a World<'a>,
    messages: &'a mut Vec<Message>,
    total: usize,
    answering: f64,
    /// By user: how many contacts they have reached out to.
    reached: Vec<u32>,
    random: Random,
}

pub(super) fn add(world: &World, total: u64, events: &mut Events) {
    let Some(senders) = world.actors.among(&world.ties.contacts) else { return };
    let (answering, random) = (world.settings.replies, Random::new(world.seed, "messages"));
    let mut mail = Mail {
        world,
        messages: &mut events.messages,
        total: total as usize,
        answering,
        reached: vec![0; world.actors.weights.len()],
        random,
    };
    while mail.messages.len() < mail.total {
        let mut sitting = world.sitting(&senders, &mut mail.random);
        loop {
            let recipient = mail.recipient(&mut sitting);
            mail.converse(&sitting, recipient);
            if mail.messages.len() == mail.total || !world.goes_on(&mut sitting, &mut mail.random) {
                break;
            }
        }
    }
}

impl Mail<'_> {
    fn recipient(&mut self, sitting: &mut Sitting) -> u32 {
        let (ties, mut slot) = (self.world.ties, 0);
        let is_there = (0..CONTACT_TRIES).any(|_| {
            let reached = &mut self.reached[sitting.user as usize];
            let mut slots = ties.contacts.users.slots(sitting.user);
            let new = slots.nth(*reached as usize).filter(|_| self.random.chance(REACHING_OUT));
            *reached += u32::from(new.is_some());
            slot = new.unwrap_or_else(|| ties.draw_contact(sitting.user, &mut self.random));
            ties.contacts.times[slot].contains(&sitting.time)
        });
        if !is_there {
            *sitting = self.world.sitting_within(
                sitting.user,
                &ties.contacts.times[slot],
                &mut self.random,
            );
        }
        ties.contacts.users.items()[slot]
    }

    fn converse(&mut self, &Sitting { user, time, place, .. }: &Sitting, recipient: u32) {
        let mut next = Some(Message { sender: user, recipient, time, reply_to: None, place });
        let mut slowness = self.random.normal();
        while let Some(message) = next.filter(|_| self.messages.len() < self.total) {
            self.messages.push(message);
            next = self.answer(message, slowness);
            let shortfall = self.world.settings.replies - f64::from(u8::from(next.is_some()));
            self.answering = (self.answering + ADAPTING * shortfall).clamp(0.0, HIGHEST_CHANCE);
            slowness = STEADINESS * slowness
                + (1.0 - STEADINESS * STEADINESS).sqrt() * self.random.normal();
        }
    }

    /// To the last message, if it gets one. `slowness` is the standard score of its delay.
    fn answer(
        &mut self,
        Message { sender, recipient, time, reply_to, .. }: Message,
        slowness: f64,
    ) -> Option<Message> {
        let (world, random) = (self.world, &mut self.random);
        let time = random
            .chance(self.answering)
            .then(|| world.clock.after(time, world.delay(slowness)))?;
        world.ties.contacts.end_of(recipient, sender, time)?;
        // Whoever answers again within the hour is still where they were.
        let earlier =
            reply_to.map(|own| self.messages[own as usize]).filter(|own| time - own.time < 3600);
        let place = earlier.map_or_else(|| world.places.draw(recipient, random), |own| own.place);
        let reply_to = Some(self.messages.len() as u32 - 1);
        Some(Message { sender: recipient, recipient: sender, time, reply_to, place })
    }
}
