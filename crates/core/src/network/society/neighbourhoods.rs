//! Neighbourhoods, which lean young or old, and so decide where each household lives.

use super::SocietyModel;
use super::map::{Map, Point};
use super::seating::Home;
use crate::Random;
use crate::sorting::sort_by_key;

const USUAL_SIZE: u32 = 1500;
/// Finding a household's nearest centre takes time in proportion to those of its district.
const MOST_IN_A_DISTRICT: u32 = 1000;
const STARTS: &str = "Oak Mill North Ash Stone Fair Elm West Bridge Rose Green Lake High Willow \
    East Maple Spring South Birch Cedar King Holly Fox Hazel Alder Red Long Cherry Linden Clay \
    Heather";
const ENDS: &str = "field brook gate side wood hill ford view dale bank ridge haven croft park \
    mead bury wick grove stead worth land well moor";

pub(super) struct Neighbourhoods {
    /// For each household of the map.
    pub of_household: Vec<u32>,
    pub names: Vec<String>,
}

impl Neighbourhoods {
    /// Each household belongs to the nearest of a few random centres in its district.
    pub fn new(model: &SocietyModel, map: &Map, random: &mut Random) -> Self {
        let size = model.neighbourhood.unwrap_or((model.users / 6).clamp(20, USUAL_SIZE));
        let each = ((model.users / map.districts + size / 2) / size).clamp(1, MOST_IN_A_DISTRICT);
        let (mut of_household, mut count) = (Vec::new(), 0);
        for district in 0..map.districts {
            let homes = &map.homes[map.households_of(district)];
            // Centres are spaced along the curve, so that no neighbourhood is tiny.
            let stretches = homes.chunks(homes.len().div_ceil(each as usize));
            let centres = Vec::from_iter(stretches.filter_map(|stretch| random.pick(stretch)));
            of_household.extend(homes.iter().map(|&home| count + nearest(&centres, home)));
            count += centres.len() as u32;
        }
        Self { of_household, names: names(count, random) }
    }

    /// Puts the homes in the order of the map's households.
    pub fn settle(&self, homes: &mut [Home], random: &mut Random) {
        let key = |score: f64| (1e4 * (score + 1000.0)) as u32;
        sort_by_key(homes, |home| key(f64::from(home.seats[0].age) + 15.0 * random.normal()));
        let leanings = Vec::from_iter(self.names.iter().map(|_| 0.5 * random.normal()));
        let mut places = Vec::from_iter(0..homes.len() as u32);
        sort_by_key(&mut places, |&place| {
            key(leanings[self.of_household[place as usize] as usize] + random.normal())
        });
        let mut places = places.into_iter();
        sort_by_key(homes, |_| places.next().unwrap_or_default());
    }
}

fn nearest(centres: &[Point], [x, y]: Point) -> u32 {
    let distances = centres.iter().map(|[a, b]| (a - x) * (a - x) + (b - y) * (b - y)).zip(0..);
    distances.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |(_, at)| at)
}

/// Both lists have a prime length, so every pair of a start and an end comes up before any repeats.
fn names(count: u32, random: &mut Random) -> Vec<String> {
    let [starts, ends] = [STARTS, ENDS].map(|words| {
        let mut words = Vec::from_iter(words.split_whitespace());
        random.shuffle(&mut words);
        words
    });
    let name = |at: usize| {
        let name = [starts[at % starts.len()], ends[at % ends.len()]].concat();
        match at / (starts.len() * ends.len()) {
            0 => name,
            round => format!("{name} {}", round + 1),
        }
    };
    (0..count as usize).map(name).collect()
}

#[test]
fn no_two_neighbourhoods_share_a_name() {
    let all = names(3000, &mut Random::new(1, "test"));
    assert_eq!(std::collections::BTreeSet::from_iter(&all).len(), 3000);
}
