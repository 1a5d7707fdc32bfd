//! δ as a function of counts, and the skills' sizes that allow the lowest.

use super::SkillSettings;
use crate::Random;

/// Computes δ from a square matrix of counts, which has each skill's holders on its diagonal and
/// the holders of both skills elsewhere.
pub(super) struct Objective<'a> {
    settings: &'a SkillSettings,
    pub skills: usize,
    users: f64,
    /// How many users can hold a skill.
    pub eligible: u32,
    squared_weights: Vec<f64>,
}

impl<'a> Objective<'a> {
    pub fn new(settings: &'a SkillSettings, users: u32, eligible: u32) -> Self {
        let skills = settings.skills.len();
        let squared = |at: usize| {
            settings.weight(at / skills, at % skills) * settings.weight(at / skills, at % skills)
                / (skills * skills) as f64
        };
        Self {
            settings,
            skills,
            users: users.into(),
            eligible,
            squared_weights: (0..skills * skills).map(squared).collect(),
        }
    }

    fn cell(&self, row: usize, column: usize, count: f64, of: f64) -> f64 {
        let gap = self.settings.matrix[row][column] - if of > 0.0 { count / of } else { 0.0 };
        self.squared_weights[row * self.skills + column] * gap * gap
    }

    /// The part of δ that a skill's size adds.
    pub fn single(&self, skill: usize, size: f64) -> f64 {
        self.cell(skill, skill, size, self.users)
    }

    /// The part of δ that two skills add, given their sizes and how many hold both.
    pub fn pair(&self, [a, b]: [usize; 2], sizes: [f64; 2], both: f64) -> f64 {
        self.cell(a, b, both, sizes[0]) + self.cell(b, a, both, sizes[1])
    }

    /// That part is a parabola in the shared count. This gives its steepness and its lowest point.
    pub fn parabola(&self, [a, b]: [usize; 2], sizes: [f64; 2]) -> (f64, f64) {
        let (mut steepness, mut pull) = (0.0, 0.0);
        for (row, column, size) in
            [(a, b, sizes[0]), (b, a, sizes[1])].into_iter().filter(|side| side.2 > 0.0)
        {
            let weight = self.squared_weights[row * self.skills + column] / (size * size);
            (steepness, pull) =
                (steepness + weight, pull + weight * self.settings.matrix[row][column] * size);
        }
        (steepness, if steepness > 0.0 { pull / steepness } else { 0.0 })
    }

    /// The least that a skill of this size adds to δ, if every pair could have its best count.
    fn least_with(&self, skill: usize, size: f64, sizes: &[f64]) -> f64 {
        let with = |other: usize| {
            let (pair, sizes) = ([skill, other], [size, sizes[other]]);
            let fewest = (sizes[0] + sizes[1] - f64::from(self.eligible)).max(0.0);
            self.pair(
                pair,
                sizes,
                self.parabola(pair, sizes).1.round().clamp(fewest, sizes[0].min(sizes[1])),
            )
        };
        self.single(skill, size)
            + (0..self.skills).filter(|&other| other != skill).map(with).sum::<f64>()
    }

    /// The sizes that allow the lowest δ. Rounding to whole users makes δ rough in them, and a
    /// plain descent would stall, so the search is annealed.
    pub fn best_sizes(&self, random: &mut Random) -> Vec<u32> {
        let most = f64::from(self.eligible);
        let asked = |skill: usize| self.settings.matrix[skill][skill];
        // A skill that is asked for has a holder, and one that is not has none.
        let bounded = |skill: usize, size: f64| {
            if asked(skill) > 0.0 { size.round().clamp(1.0, most) } else { 0.0 }
        };
        let mut sizes: Vec<f64> =
            (0..self.skills).map(|skill| bounded(skill, asked(skill) * self.users)).collect();
        let halves = (0..self.skills).map(|skill| {
            self.least_with(skill, sizes[skill], &sizes) + self.single(skill, sizes[skill])
        });
        let mut delta = halves.sum::<f64>() / 2.0;
        let mut best = (delta, sizes.clone());
        let moves = 20_000 + 400 * self.skills as u32;
        for step in 0..moves {
            if best.0 <= self.settings.threshold / 4.0 {
                break;
            }
            let skill = random.below(self.skills as u32) as usize;
            let reach = libm::pow(sizes[skill].max(8.0) / 2.0, random.unit());
            let size =
                bounded(skill, sizes[skill] + if random.chance(0.5) { reach } else { -reach });
            let change =
                self.least_with(skill, size, &sizes) - self.least_with(skill, sizes[skill], &sizes);
            let temperature = 1.5 * best.0 / self.skills as f64
                * f64::from((moves - step) % (moves / 4))
                / f64::from(moves / 4);
            if change <= temperature * random.exponential() {
                (sizes[skill], delta) = (size, delta + change);
                if delta < best.0 {
                    best = (delta, sizes.clone());
                }
            }
        }
        best.1.into_iter().map(|size| size as u32).collect()
    }
}
