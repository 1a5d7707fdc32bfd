use super::Attribute;
use super::People;

/// Gives links their weight: 1 minus the mean distance between the two users' values.
#[derive(Clone, Debug)]
pub struct LinkWeights {
    /// Each user's values side by side, since a link needs all of them at once.
    rows: Vec<u16>,
    /// For each attribute: its number of values, and the distance between every two.
    distances: Vec<(usize, Vec<f64>)>,
}

impl LinkWeights {
    /// `attributes` are those that `people` were made with.
    pub fn new(attributes: &[Attribute], people: &People) -> Self {
        let row = |user| people.columns.iter().map(move |column| column.values[user]);
        let table = |attribute: &Attribute| {
            let size = attribute.values.len();
            (size, (0..size * size).map(|at| attribute.distance(at / size, at % size)).collect())
        };
        Self {
            rows: (0..people.class.len()).flat_map(row).collect(),
            distances: attributes.iter().map(table).collect(),
        }
    }

    /// The weight of a link between two users, the same both ways; 1 without attributes.
    #[inline]
    pub fn between(&self, a: u32, b: u32) -> f64 {
        let width = self.distances.len();
        let row = |user: u32| self.rows[user as usize * width..][..width].iter();
        let pairs = row(a).zip(row(b)).zip(&self.distances);
        let sum: f64 = pairs
            .map(|((&x, &y), (size, table))| table[usize::from(x) * size + usize::from(y)])
            .sum();
        1.0 - sum / width.max(1) as f64
    }
}
