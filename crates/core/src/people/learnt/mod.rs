//! Attributes that were learnt from real people. Their values do not spread from the seeds. A
//! decision tree deals them out, and users then swap them until the real correlations and homophily
//! are met. `docs/doubles.md` has the method.

mod check;
mod correlations;
mod deal;
mod edit;
mod json;
mod limits;
mod links;
mod making;
mod pool;
mod sentences;
mod sets;
mod steering;
mod terms;

use std::collections::BTreeMap;

pub(super) use json::read_relations;
pub(super) use making::LearntBuilder;
pub(crate) use pool::with_pool_spread;
pub use sentences::Description;
pub(crate) use terms::logarithm;

use super::Selection;

/// What trees and correlations call a user's number of friends. No attribute may have this name.
pub(crate) const DEGREE: &str = "degree";
/// What trees call the real community that a user's community imitates.
pub(crate) const COMMUNITY: &str = "community";
/// The terms that stand for an attribute's number and for its logarithm. Any other term is a value
/// or a range, and counts as 1 for those who have it.
pub(crate) const NUMBER: &str = "(number)";
pub(crate) const LOGARITHM: &str = "(logarithm)";
/// The terms of the degree, which a recipe does not list.
pub(crate) const DEGREE_TERMS: [&str; 2] = [NUMBER, LOGARITHM];
/// A user's terms, and their picks, are kept as the bits of a `u128`.
pub(crate) const MAX_TERMS: usize = 120;

/// How an attribute went with the earlier ones, and with the links, among real people.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Relations {
    /// How common each value is in each of some groups.
    pub tree: Option<Tree>,
    /// Takes the place of the tree, where an earlier category fixes the value.
    pub follows: Option<Lookup>,
    /// The value is at least each of these attributes plus its offset.
    pub at_least: BTreeMap<String, f64>,
    /// The value is at most each of these attributes plus its offset.
    pub at_most: BTreeMap<String, f64>,
    /// For several picks: how many people have one, two and so on.
    pub picks: Vec<f64>,
    /// Whether some people were blank, but too few to give their number. One user is then blank.
    pub few_blanks: bool,
    /// The variables that stand for the attribute in a correlation.
    pub terms: Vec<String>,
    /// For other attributes: the correlation of this one's first term with each of theirs, then
    /// that of its second term, and so on.
    pub with: Vec<(String, Vec<Correlation>)>,
    /// Which values are linked to which.
    pub links: Option<LinkPattern>,
}

/// A decision tree, which sorts people into groups by earlier attributes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Tree {
    /// A question about another attribute.
    Split {
        /// That attribute's name.
        by: String,
        /// Its values that lead to the first branch.
        when: Selection,
        /// The trees for those who have such a value, and for everyone else.
        branches: Box<[Tree; 2]>,
    },
    /// One group.
    Leaf(Leaf),
}

/// The values of one group of people.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Leaf {
    /// At least so many have each of these values or ranges.
    pub counts: Vec<(String, f64)>,
    /// So many more have one of the values that the leaves' counts leave over.
    pub other: f64,
}

/// A value for each value of another attribute.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Lookup {
    /// The other attribute.
    pub by: String,
    /// Each of its values, with the value that follows from it.
    pub values: Vec<(String, String)>,
}

/// How two terms go together.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Correlation {
    /// Pearson's coefficient.
    Of(f64),
    /// Nobody has both values.
    Never,
}

/// Who is linked to whom, in more detail than one homophily can say.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct LinkPattern {
    /// The attribute's homophily when this was learnt. The rest holds only while that is unchanged.
    pub homophily: Option<f64>,
    /// The values or ranges that the other fields are about.
    pub values: Vec<String>,
    /// For each of them, the share of all links that join it to itself, and optionally to each
    /// later one.
    pub mixing: Vec<Vec<f64>>,
    /// For numbers: the assortativity that they have if they are taken for codes.
    pub as_codes: Option<f64>,
    /// An earlier attribute whose values make groups, or nothing.
    pub by: String,
    /// The share of the links within its groups that join equal values.
    pub within: Option<f64>,
    /// The same for the links across its groups.
    pub across: Option<f64>,
}

impl Tree {
    /// Every node, each before its branches.
    fn nodes(&self) -> Vec<&Self> {
        let (mut nodes, mut waiting) = (Vec::new(), vec![self]);
        while let Some(node) = waiting.pop() {
            nodes.push(node);
            if let Self::Split { branches, .. } = node {
                waiting.extend(branches.iter().rev());
            }
        }
        nodes
    }

    /// The leaves, from first to last.
    pub fn leaves(&self) -> Vec<&Leaf> {
        let leaves = self.nodes().into_iter();
        leaves
            .filter_map(|node| if let Self::Leaf(leaf) = node { Some(leaf) } else { None })
            .collect()
    }

    /// Each question, as an attribute's name and some of its values.
    fn questions(&self) -> impl Iterator<Item = (&str, &Selection)> {
        self.nodes().into_iter().filter_map(|node| match node {
            Self::Split { by, when, .. } => Some((by.as_str(), when)),
            Self::Leaf(_) => None,
        })
    }

    /// How many people its leaves count.
    fn people(&self) -> f64 {
        self.leaves().into_iter().map(Leaf::people).sum()
    }
}

impl Leaf {
    /// How many people it counts.
    pub fn people(&self) -> f64 {
        self.counts.iter().map(|(_, count)| count).sum::<f64>() + self.other
    }
}

impl Relations {
    /// The other attributes that it refers to, some of them several times. `own` is the name of its
    /// own attribute.
    pub(crate) fn parents<'a>(&'a self, own: &'a str) -> impl Iterator<Item = &'a String> {
        let questions = self.tree.iter().flat_map(Tree::nodes).filter_map(|node| match node {
            Tree::Split { by, .. } => Some(by),
            Tree::Leaf(_) => None,
        });
        let correlated = self.with.iter().map(|(name, _)| name).filter(move |name| *name != own);
        let groups = self.links.iter().map(|links| &links.by).filter(|by| !by.is_empty());
        (questions.chain(self.follows.iter().map(|lookup| &lookup.by)))
            .chain(self.at_least.keys().chain(self.at_most.keys()))
            .chain(correlated.chain(groups))
            .filter(|name| ![DEGREE, COMMUNITY].contains(&name.as_str()))
    }

    /// How many picks those who are not blank have on average, if none may have over `most`.
    pub(super) fn mean_picks(&self, most: u32) -> Option<f64> {
        let picks =
            self.picks.iter().zip(1..).map(|(people, size)| people * f64::from(most.min(size)));
        let people: f64 = self.picks.iter().sum();
        (people > 0.0).then(|| picks.sum::<f64>() / people)
    }
}
