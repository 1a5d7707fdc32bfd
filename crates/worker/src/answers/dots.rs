//! The categories and the shape of each dot, and the legend that counts them.

use super::View;
use super::categories::Categories;
use super::numbering::{DotIndex, HistoryUser};
use crate::messages::{Emphasis, NO_CATEGORY};

pub(super) struct Dots {
    pub categories: Vec<[u32; 2]>,
    pub emphasis: Vec<u8>,
    /// It counts the users who are not drawn too.
    pub legend: Vec<(String, u32)>,
    /// How many categories have users.
    pub category_count: u32,
    /// How many of the users have a dot.
    pub drawn: u32,
}

impl Dots {
    pub fn of(view: &View, by_user: &Categories, present: &[HistoryUser]) -> Self {
        let mut dots = Self {
            categories: vec![[NO_CATEGORY; 2]; view.drawn.len()],
            emphasis: vec![Emphasis::Absent as u8; view.drawn.len()],
            legend: by_user.names().into_iter().map(|name| (name, 0)).collect(),
            category_count: 0,
            drawn: 0,
        };
        let mut is_used = Vec::new();
        for &user in present {
            let (pair, emphasis) = by_user.of(user);
            let held = by_user.levels(user).unwrap_or(&pair[..1]);
            for at in held.iter().filter(|&&held| held != NO_CATEGORY).map(|&held| held as usize) {
                dots.legend.get_mut(at).into_iter().for_each(|(_, size)| *size += 1);
                is_used.resize(is_used.len().max(at + 1), false);
                dots.category_count += u32::from(!std::mem::replace(&mut is_used[at], true));
            }
            if let Some(DotIndex(dot)) = view.dot(user) {
                (dots.categories[dot as usize], dots.emphasis[dot as usize]) =
                    (pair, emphasis as u8);
                dots.drawn += 1;
            }
        }
        dots
    }

    pub fn is_present(&self, dot: u32) -> bool {
        self.emphasis[dot as usize] != Emphasis::Absent as u8
    }

    /// Rings the dots of a path and leaves all others without colour, unless the path is empty.
    pub fn single_out(&mut self, path: &[u32]) {
        if path.is_empty() {
            return;
        }
        let mut categories = vec![[NO_CATEGORY; 2]; self.categories.len()];
        for dot in path.iter().map(|&dot| dot as usize) {
            (categories[dot], self.emphasis[dot]) = (self.categories[dot], Emphasis::Ringed as u8);
        }
        self.categories = categories;
    }
}
