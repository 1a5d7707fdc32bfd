//! How far the links between a column's values are from their targets, kept up to date while users
//! swap their values. Unlike in [`Mixing`](crate::measures::Mixing), blanks may move too.

use super::LinkPattern;
use super::deal::classes_of;
use super::terms::{mid_ranks, slot_counts};
use crate::data::TypedColumn;
use crate::graph::Graph;
use crate::people::BLANK_LEVEL;

/// How much more a homophily weighs than a correlation.
pub(super) const HOMOPHILY_WEIGHT: f64 = 400.0;
/// A rarer kind of link weighs as if it had this share.
const LEAST_SHARE: f64 = 0.02;
const SMALL_ERROR: f64 = 0.05;
const NO_GROUP: u16 = u16::MAX;

/// What the links need to know of a user.
#[derive(Clone, Copy)]
struct End {
    /// Their value, as the index of its line in the mixing matrix.
    class: u16,
    group: u16,
    /// The rank of their number, from −0.5 to 0.5.
    rank: f32,
}

/// Sums over the links whose two ends have values.
#[derive(Clone, Copy, Default)]
struct Sums {
    links: f64,
    /// How many join equal classes, and the sum of the squares of the classes' ends.
    equal: f64,
    squared_ends: f64,
    /// Of the ranks: the sum of their products, and over both ends their sum and their squares.
    products: f64,
    ranks: f64,
    squares: f64,
    /// Within groups and across them: the links, and those that join equal classes.
    by_group: [[f64; 2]; 2],
}

pub(super) struct Links<'a> {
    graph: &'a Graph,
    ends: Vec<End>,
    blank: u16,
    /// The assortativity of the classes and that of the ranks.
    targets: [Option<f64>; 2],
    by_group: [Option<f64>; 2],
    sums: Sums,
    ends_of_class: Vec<f64>,
    /// For two classes, lower first: how many links too many join them, and how much that weighs.
    /// It is empty without a mixing matrix.
    cells: Vec<[f64; 2]>,
    /// The last trial: its sums, and how many more friends of each class one user has than the
    /// other.
    tried: Sums,
    surplus: Vec<i32>,
    touched: Vec<u16>,
}

impl<'a> Links<'a> {
    /// `groups` is the column that the pattern's `by` names.
    pub fn new(
        graph: &'a Graph,
        column: &TypedColumn,
        homophily: Option<f64>,
        pattern: Option<&LinkPattern>,
        groups: Option<&TypedColumn>,
    ) -> Self {
        let labels =
            Vec::from_iter(pattern.iter().flat_map(|pattern| &pattern.values).map(String::as_str));
        let (class_of, of_labels) = classes_of(column, &labels);
        let blank = class_of[class_of.len() - 1];
        let counts = slot_counts(column);
        let (ranks, filled) =
            (mid_ranks(column, &counts), counts[..counts.len() - 1].iter().sum::<f64>());
        let end = |user| End {
            class: class_of[column.slot(user)],
            group: groups
                .and_then(|groups| groups.position(user)?.try_into().ok())
                .unwrap_or(NO_GROUP),
            rank: column.position(user).map_or(0.0, |at| ranks[at as usize] / filled - 0.5) as f32,
        };
        let classes = usize::from(blank) + 1;
        let mut all = Self {
            graph,
            ends: (0..graph.users()).map(end).collect(),
            blank,
            targets: match column.is_quantity() {
                true => [pattern.and_then(|pattern| pattern.as_codes), homophily],
                false => [homophily, None],
            },
            by_group: pattern
                .filter(|_| groups.is_some())
                .map_or([None; 2], |it| [it.within, it.across]),
            sums: Sums::default(),
            ends_of_class: vec![0.0; classes],
            cells: Vec::new(),
            tried: Sums::default(),
            surplus: vec![0; classes],
            touched: Vec::new(),
        };
        let (users, links) = (f64::from(graph.users()), f64::from(graph.links()));
        for (row, shares) in pattern.iter().flat_map(|pattern| pattern.mixing.iter().enumerate()) {
            all.cells.resize(classes * classes, [0.0; 2]);
            for (other, share) in (row..).zip(shares) {
                let [a, b] = [row, other]
                    .map(|at| if labels[at] == BLANK_LEVEL { blank } else { of_labels[at] });
                let cell = all.cell(a, b);
                all.cells[cell] =
                    [-share * links, users / (links * links * share.max(LEAST_SHARE))];
            }
        }
        all.count_links();
        all
    }

    #[inline]
    fn cell(&self, a: u16, b: u16) -> usize {
        usize::from(a.min(b)) * self.surplus.len() + usize::from(a.max(b))
    }

    fn count_links(&mut self) {
        for (a, b) in self.graph.pairs() {
            let [a, b] = [a, b].map(|user| self.ends[user as usize]);
            let cell = self.cell(a.class, b.class);
            self.cells.get_mut(cell).into_iter().for_each(|[error, _]| *error += 1.0);
            if a.class == self.blank || b.class == self.blank {
                continue;
            }
            let (sums, is_equal) = (&mut self.sums, f64::from(a.class == b.class));
            sums.links += 1.0;
            sums.equal += is_equal;
            sums.products += f64::from(a.rank) * f64::from(b.rank);
            for end in [a, b] {
                self.ends_of_class[usize::from(end.class)] += 1.0;
                sums.ranks += f64::from(end.rank);
                sums.squares += f64::from(end.rank) * f64::from(end.rank);
            }
            if a.group != NO_GROUP && b.group != NO_GROUP {
                let [links, equal] = &mut sums.by_group[usize::from(a.group != b.group)];
                (*links, *equal) = (*links + 1.0, *equal + is_equal);
            }
        }
        self.sums.squared_ends = self.ends_of_class.iter().map(|ends| ends * ends).sum();
    }

    /// The sum of the squared errors, and the number of targets.
    pub fn energy(&self) -> (f64, usize) {
        let aimed = self.cells.iter().filter(|[_, weight]| *weight > 0.0);
        let of_cells: f64 = aimed.clone().map(|[error, weight]| weight * error * error).sum();
        let others = self.targets.iter().chain(&self.by_group).flatten().count();
        (of_cells + self.energy_of(&self.sums), aimed.count() + others)
    }

    #[inline]
    fn energy_of(&self, sums: &Sums) -> f64 {
        let ends = 2.0 * sums.links;
        let (equal_by_chance, product_by_chance) =
            (sums.squared_ends / ends, sums.ranks * sums.ranks / ends);
        let fractions = [
            (2.0 * sums.equal - equal_by_chance, ends - equal_by_chance),
            (2.0 * sums.products - product_by_chance, sums.squares - product_by_chance),
        ];
        let mut energy = 0.0;
        for (target, (above, below)) in self.targets.iter().zip(fractions) {
            let error = target
                .map_or(0.0, |target| if below > 1e-9 { above / below - target } else { target });
            energy += huber_loss(error);
        }
        for (target, [links, equal]) in self.by_group.iter().zip(sums.by_group) {
            let error = target.filter(|_| links > 0.0).map_or(0.0, |target| equal / links - target);
            energy += huber_loss(error);
        }
        HOMOPHILY_WEIGHT * energy * self.ends.len() as f64
    }

    /// How much the energy would rise if two users swapped their values.
    #[inline]
    pub fn trial(&mut self, [a, b]: [u32; 2]) -> f64 {
        self.touched.drain(..).for_each(|class| self.surplus[usize::from(class)] = 0);
        let [x, y] = [a, b].map(|user| self.ends[user as usize]);
        let [has_x, has_y] = [x, y].map(|end| f64::from(end.class != self.blank));
        let (mut sums, [rank_x, rank_y]) = (self.sums, [x.rank, y.rank].map(f64::from));
        // Of the friends who have a value, those of `a` less those of `b`: how many, and their
        // ranks.
        let (mut friends, mut ranks, mut squares) = (0.0, 0.0, 0.0);
        for (user, other, group, sign) in [(a, b, x.group, 1), (b, a, y.group, -1)] {
            let (mut by_group, mut of_user) = ([[0; 3]; 2], [0.0_f32; 2]);
            // A link between the two joins the same values afterwards.
            for &friend in self.graph.neighbours(user).iter().filter(|&&friend| friend != other) {
                let end = self.ends[friend as usize];
                let surplus = &mut self.surplus[usize::from(end.class)];
                if *surplus == 0 {
                    self.touched.push(end.class);
                }
                // The lowest bit marks a class as touched, even if its surplus returns to 0.
                *surplus = (*surplus | 1) + 2 * sign;
                of_user = [of_user[0] + end.rank, of_user[1] + end.rank * end.rank];
                if group != NO_GROUP && end.group != NO_GROUP && end.class != self.blank {
                    let [all, like_x, like_y] = &mut by_group[usize::from(end.group != group)];
                    *all += sign;
                    *like_x += sign * i32::from(end.class == x.class);
                    *like_y += sign * i32::from(end.class == y.class);
                }
            }
            ranks += f64::from(sign) * f64::from(of_user[0]);
            squares += f64::from(sign) * f64::from(of_user[1]);
            for ([links, equal], [all, like_x, like_y]) in sums.by_group.iter_mut().zip(by_group) {
                *links += (has_y - has_x) * f64::from(all);
                *equal += f64::from(like_y - like_x);
            }
        }
        for &class in self.touched.iter().filter(|&&class| class != self.blank) {
            friends += self.surplus_of(class);
        }
        sums.links += (has_y - has_x) * friends;
        sums.equal += has_y * self.surplus_of(y.class) - has_x * self.surplus_of(x.class);
        sums.products += (rank_y - rank_x) * ranks;
        sums.ranks += (rank_y - rank_x) * friends + (has_y - has_x) * ranks;
        sums.squares += (rank_y * rank_y - rank_x * rank_x) * friends + (has_y - has_x) * squares;
        let mut rise = 0.0;
        self.changes(
            [x.class, y.class],
            |class, change| {
                sums.squared_ends += change * (2.0 * self.ends_of_class[class] + change)
            },
            |cell, change| {
                rise += self.cells[cell][1] * change * (2.0 * self.cells[cell][0] + change)
            },
        );
        self.tried = sums;
        rise + self.energy_of(&sums) - self.energy_of(&self.sums)
    }

    #[inline]
    fn surplus_of(&self, class: u16) -> f64 {
        (self.surplus[usize::from(class)] >> 1).into()
    }

    /// Tells how the last trial changes the ends of each class, and the links of each cell. Its
    /// first user goes from the class `x` to `y`.
    #[inline]
    fn changes(
        &self,
        [x, y]: [u16; 2],
        mut of_ends: impl FnMut(usize, f64),
        mut of_cell: impl FnMut(usize, f64),
    ) {
        if x == y {
            return;
        }
        let gained = f64::from(y != self.blank) - f64::from(x != self.blank);
        let (mut friends, has_cells) = (0.0, !self.cells.is_empty());
        for &class in &self.touched {
            let surplus = self.surplus_of(class);
            friends += if class == self.blank { 0.0 } else { surplus };
            if class == x || class == y {
                continue;
            }
            if gained != 0.0 && class != self.blank {
                of_ends(class.into(), gained * surplus);
            }
            if has_cells {
                of_cell(self.cell(x, class), -surplus);
                of_cell(self.cell(y, class), surplus);
            }
        }
        for (class, sign) in [(x, -1.0), (y, 1.0)] {
            if class != self.blank {
                of_ends(class.into(), sign * friends + gained * self.surplus_of(class));
            }
            if has_cells {
                of_cell(self.cell(class, class), sign * self.surplus_of(class));
            }
        }
        if has_cells {
            of_cell(self.cell(x, y), self.surplus_of(x) - self.surplus_of(y));
        }
    }

    /// Makes the swap of the last trial.
    pub fn accept(&mut self, [a, b]: [u32; 2]) {
        let [x, y] = [a, b].map(|user| self.ends[user as usize]);
        let (mut of_ends, mut of_cells) = (Vec::new(), Vec::new());
        self.changes(
            [x.class, y.class],
            |class, change| of_ends.push((class, change)),
            |cell, change| of_cells.push((cell, change)),
        );
        of_ends.into_iter().for_each(|(class, change)| self.ends_of_class[class] += change);
        of_cells.into_iter().for_each(|(cell, change)| self.cells[cell][0] += change);
        self.ends[a as usize] = End { group: x.group, ..y };
        self.ends[b as usize] = End { group: y.group, ..x };
        self.sums = self.tried;
    }
}

/// The square of a small error. A larger one counts only in proportion, or a homophily that is out
/// of reach would pull everything else away from its target.
#[inline]
pub(super) fn huber_loss(error: f64) -> f64 {
    let small = error.abs().min(SMALL_ERROR);
    small * (2.0 * error.abs() - small)
}

#[test]
fn swaps_keep_the_energy_that_a_fresh_count_gives() {
    use crate::data::UserColumn;

    let mut random = crate::Random::new(1, "test");
    let links = Vec::from_iter((0..200).map(|_| (random.below(40), random.below(40))));
    let graph = Graph::from_links(40, links.into_iter().filter(|(a, b)| a != b));
    let mut draw = |values: &[&'static str]| {
        Vec::from_iter(
            (0..40).map(|_| random.pick(values)).map(|it| it.filter(|it| !it.is_empty())),
        )
    };
    let (mut values, groups) = (draw(&["0.5", "1.5", "2.5", ""]), draw(&["a", "b", ""]));
    let groups = UserColumn::of_texts("", groups.into_iter());
    let pattern = LinkPattern {
        values: ["0.5", "1.5", "2.5", BLANK_LEVEL].map(String::from).into(),
        mixing: (1..=4).rev().map(|length| vec![0.1; length]).collect(),
        as_codes: Some(0.2),
        within: Some(0.6),
        across: Some(0.1),
        ..LinkPattern::default()
    };
    let counted = |values: &[Option<&str>]| {
        let column = UserColumn::of_texts("", values.iter().copied());
        Links::new(&graph, &column.typed(), Some(0.4), Some(&pattern), Some(&groups.typed()))
    };
    let mut kept = counted(&values);
    for users in (0..300).map(|_| [random.below(40), random.below(40)]).filter(|[a, b]| a != b) {
        let expected = kept.energy().0 + kept.trial(users);
        kept.accept(users);
        values.swap(users[0] as usize, users[1] as usize);
        for energy in [kept.energy().0, counted(&values).energy().0] {
            assert!((energy / expected - 1.0).abs() < 1e-4, "{energy} for {expected}");
        }
    }
}
