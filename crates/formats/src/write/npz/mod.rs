//! Arrays for graph learning, under the keys of the heterophilous benchmarks (Platonov and others,
//! 2023).

mod arrays;
mod label;

use std::io::{self, Write};

use throng_core::{ColumnKind, Dataset, Random, TypedColumn};

use super::Export;
use super::tables::{ColumnOrigin, UserField, user_fields};
use arrays::Arrays;
use label::Label;

const SPLITS: u32 = 10;
const MASKS: [&str; 3] = ["train_masks", "val_masks", "test_masks"];
/// The users of each label are dealt to the masks in this order.
const DEALING: [u8; 4] = [0, 1, 0, 2];
const IN_NO_MASK: u8 = u8::MAX;

pub(super) fn write(data: &Dataset, export: Export, out: &mut dyn Write) -> io::Result<()> {
    let (fields, network, seed) = (user_fields(data), &data.network, data.recipe.seed);
    let label = Label::of(data, &fields, export)
        .ok_or_else(|| io::Error::other("this result has no such label; choose another"))?;
    let (mut features, mut left_out) = (Vec::new(), Vec::new());
    let is_feature =
        |field: &&UserField| field.origin != ColumnOrigin::Throng || field.is_further();
    let columns =
        Vec::from_iter(fields.iter().filter(is_feature).map(|field| (field, field.typed(data))));
    for (field, column) in &columns {
        let random = &mut Random::new(seed, "giveaways");
        if column.kind() == ColumnKind::Text || label.is_given_away_by(&field.name, column, random)
        {
            left_out.push(&field.name);
        } else {
            features.extend(Feature::all_of(&field.name, column));
        }
    }

    let (mut arrays, users) = (Arrays::new(out), network.graph.users());
    let row = |user| features.iter().map(move |feature| feature.of(user).to_le_bytes());
    let shape = [users as usize, features.len()];
    arrays.add("node_features", "<f4", &shape, &mut (0..users).flat_map(row))?;
    let mut labels = label.of_user.iter().map(|class| class.map_or(-1, i64::from).to_le_bytes());
    arrays.add("node_labels", "<i8", &[users as usize], &mut labels)?;
    let ends = network.links().flat_map(|link| [link.source, link.target]);
    let shape = [network.arcs().unwrap_or(network.graph.links()) as usize, 2];
    arrays.add("edges", "<i8", &shape, &mut ends.map(|end| i64::from(end).to_le_bytes()))?;
    let splits = Vec::from_iter((0..SPLITS).flat_map(|number| split(&label, seed, number)));
    for (name, mask) in MASKS.into_iter().zip(0..) {
        let mut cells = splits.iter().map(|&dealt| [u8::from(dealt == mask)]);
        arrays.add(name, "|b1", &[SPLITS as usize, users as usize], &mut cells)?;
    }
    arrays.add_texts(
        "feature_names",
        &Vec::from_iter(features.iter().map(|feature| &feature.name)),
    )?;
    arrays.add_texts("label_names", &label.values)?;
    arrays.add_texts("user_ids", &Vec::from_iter(network.ids.iter()))?;
    arrays.add_texts("left_out", &left_out)?;
    arrays.finish()
}

/// Each user's mask.
fn split(label: &Label, seed: u64, number: u32) -> Vec<u8> {
    let mut masks = vec![IN_NO_MASK; label.of_user.len()];
    let users = label.shuffled(&mut Random::numbered(seed, "splits", number));
    let turns = DEALING.iter().cycle().skip(number as usize);
    users.items().iter().zip(turns).for_each(|(&user, &mask)| masks[user as usize] = mask);
    masks
}

struct Feature<'a> {
    name: String,
    column: &'a TypedColumn<'a>,
    coding: Coding,
}

enum Coding {
    Level(u32),
    Standardised { mean: f64, spread: f64 },
}

impl<'a> Feature<'a> {
    fn all_of(name: &str, column: &'a TypedColumn<'a>) -> Vec<Self> {
        if !column.is_quantity() {
            let of_level = |(level, at)| Self {
                name: format!("{name}={level}"),
                column,
                coding: Coding::Level(at),
            };
            return column.levels().iter().zip(0..).map(of_level).collect();
        }
        let numbers = Vec::from_iter((0..column.users()).filter_map(|user| column.number(user)));
        let count = numbers.len() as f64;
        let mean = numbers.iter().map(|number| number / count).sum::<f64>();
        let spread = numbers
            .iter()
            .map(|number| (number - mean) * (number - mean) / count)
            .sum::<f64>()
            .sqrt();
        vec![Self { name: name.into(), column, coding: Coding::Standardised { mean, spread } }]
    }

    fn of(&self, user: u32) -> f32 {
        match self.coding {
            Coding::Level(level) => self.column.levels_of(user).contains(&level).into(),
            Coding::Standardised { mean, spread } => {
                let number =
                    self.column.number(user).map(|number| ((number - mean) / spread) as f32);
                number.filter(|number| number.is_finite()).unwrap_or_default()
            }
        }
    }
}
