//! One run of a contagion. All that happens on a day follows from the state at its start.

use super::contacts::Contacts;
use super::{ContagionSettings, Infection};
use crate::batches;

/// A day that never comes.
const NEVER: u32 = u32::MAX;

/// The finaliser of SplitMix64 (Steele, Lea and Flood, 2014), applied to a key and a number.
#[inline]
fn hash(key: u64, number: u32) -> u64 {
    let mut bits = key.wrapping_add(u64::from(number).wrapping_mul(0x9e37_79b9_7f4a_7c15));
    bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ bits >> 31
}

/// A link passes it on when the upper 53 bits of its hash are below this.
#[inline]
fn limit_of(chance: f64) -> u64 {
    (chance * (1_u64 << 53) as f64) as i64 as u64
}

pub(super) struct Outbreak<'a> {
    settings: &'a ContagionSettings,
    contacts: &'a Contacts<'a>,
    /// For each user, the first day on which they can catch it.
    susceptible_from: Vec<u32>,
    /// In the order of their days.
    infections: Vec<Infection>,
}

impl<'a> Outbreak<'a> {
    /// The infections of a run in order. `luck` decides every trial of a link in it.
    pub fn run(
        settings: &'a ContagionSettings,
        contacts: &'a Contacts<'a>,
        [first_cases, protected]: [&[u32]; 2],
        luck: u64,
    ) -> Vec<Infection> {
        let susceptible_from = vec![0; contacts.rows.count() as usize];
        let mut outbreak = Self { settings, contacts, susceptible_from, infections: Vec::new() };
        protected.iter().for_each(|&user| outbreak.susceptible_from[user as usize] = NEVER);
        first_cases.iter().for_each(|&user| outbreak.infect(user, 0, None));
        if settings.is_epidemic() {
            outbreak.epidemic(luck)
        } else {
            outbreak.threshold()
        }
        outbreak.infections.shrink_to_fit();
        outbreak.infections
    }

    fn infect(&mut self, user: u32, day: u32, source: Option<u32>) {
        self.susceptible_from[user as usize] = self.settings.course(day).susceptible;
        self.infections.push(Infection::new(user, day, source));
    }

    /// A link's luck is a hash of the run, the link, how often its source has had it before, and
    /// for how many days the source has been infectious. Other settings thus meet the same luck.
    fn epidemic(&mut self, luck: u64) {
        let mut episodes = vec![0_u32; self.susceptible_from.len()];
        let (mut recovered, mut hits) = (0, Vec::new());
        for day in 0..self.settings.days {
            batches::checkpoint();
            for infection in &self.infections[recovered..] {
                let (source, course) = (infection.user, self.settings.course(infection.day));
                if course.infectious > day {
                    break;
                }
                let episode = &mut episodes[source as usize];
                let key = hash(hash(hash(luck, source), *episode), day - course.infectious);
                self.try_links(source, day, key, &mut hits);
                if course.recovered == day + 1 {
                    (recovered, *episode) = (recovered + 1, *episode + 1);
                }
            }
            hits.sort_unstable();
            for of_user in hits.chunk_by(|a, b| a >> 32 == b >> 32) {
                // If several friends passed it on, each is as likely to count as the source.
                let user = (of_user[0] >> 32) as u32;
                let source =
                    of_user[(hash(hash(!luck, user), day) % of_user.len() as u64) as usize];
                self.infect(user, day + 1, Some(source as u32));
            }
            hits.clear();
        }
    }

    /// Adds each user who catches it from `source` today to `hits`, with the source in the lower
    /// half.
    #[inline(never)]
    fn try_links(&self, source: u32, day: u32, key: u64, hits: &mut Vec<u64>) {
        let (contacts, chance) = (self.contacts, self.settings.chance);
        let (are_plain, limit) = (contacts.are_plain(), limit_of(chance));
        for (slot, &user) in contacts.rows.slots(source).zip(contacts.rows.of(source)) {
            let draw = hash(key, user) >> 11;
            if draw < limit
                && self.susceptible_from[user as usize] <= day
                && (are_plain || draw < limit_of(chance * contacts.share(slot, day)))
            {
                hits.push(u64::from(user) << 32 | u64::from(source));
            }
        }
    }

    /// A friend behind a closed link counts among a user's friends, but never as one who adopted.
    fn threshold(&mut self) {
        let (contacts, threshold) = (self.contacts, self.settings.threshold);
        let (mut friends, mut adopters, mut counted) = (Vec::new(), Vec::new(), 0);
        for day in 0..self.settings.days {
            batches::checkpoint();
            if day == 0 || contacts.change_over_time() {
                friends = vec![0_u32; self.susceptible_from.len()];
                for (slot, &user) in contacts.rows.items().iter().enumerate() {
                    friends[user as usize] += u32::from(contacts.exists(slot, day));
                }
                (adopters, counted) = (vec![0_u32; friends.len()], 0);
            }
            let mut convinced = Vec::new();
            for &Infection { user: source, .. } in &self.infections[counted..] {
                for (slot, &user) in contacts.rows.slots(source).zip(contacts.rows.of(source)) {
                    let at = user as usize;
                    if self.susceptible_from[at] == NEVER || contacts.share(slot, day) == 0.0 {
                        continue;
                    }
                    adopters[at] += 1;
                    let whole = if threshold < 1.0 { friends[at] } else { 1 };
                    if f64::from(adopters[at]) / f64::from(whole) >= threshold {
                        self.susceptible_from[at] = NEVER;
                        convinced.push(user);
                    }
                }
            }
            counted = self.infections.len();
            convinced.sort_unstable();
            convinced.into_iter().for_each(|user| self.infect(user, day + 1, None));
        }
    }
}

/// The first day of each state that follows an infection.
pub(super) struct Course {
    pub infectious: u32,
    pub recovered: u32,
    pub susceptible: u32,
}

impl ContagionSettings {
    /// The course of an infection that starts on a day. First cases are infectious at once.
    #[inline]
    pub(super) fn course(&self, day: u32) -> Course {
        if !self.is_epidemic() {
            return Course { infectious: day, recovered: NEVER, susceptible: NEVER };
        }
        let infectious = if day == 0 { 0 } else { day + self.days_latent };
        let recovered = infectious + self.days_infectious;
        let susceptible = self.days_immune.map_or(NEVER, |days| recovered + days);
        Course { infectious, recovered, susceptible }
    }
}
