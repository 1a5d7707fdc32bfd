//! What was learnt of an attribute, in plain words.

use super::{COMMUNITY, Correlation, DEGREE, Leaf, Tree};
use crate::people::{AttributeKind, PeopleSettings, Selection};
use crate::sorting::sort_by;
use crate::words::{counted, decimal, listed, shortened};

/// A sentence about a leaf names this many of its commonest values.
const NAMED_VALUES: usize = 3;
/// A sentence names this many attributes, if they have a correlation of this size.
const NAMED_CORRELATIONS: usize = 5;
const NOTABLE: f64 = 0.1;

/// What was learnt of an attribute, as sentences.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Description {
    /// One sentence for each leaf of the tree.
    pub groups: Vec<String>,
    /// The lookup, the bounds, the strongest correlations and the links.
    pub relations: Vec<String>,
}

impl PeopleSettings {
    /// Describes the attribute at `place`, if it was learnt.
    #[doc(hidden)]
    pub fn describe_learnt(&self, place: usize) -> Option<Description> {
        let attribute = self.attributes.get(place)?;
        let (relations, mut description) = (attribute.learnt.as_ref()?, Description::default());
        if let Some(tree) = &relations.tree {
            describe_tree(tree, &mut Vec::new(), &mut description.groups);
        }
        let lines = &mut description.relations;
        if let Some(lookup) = &relations.follows {
            let pairs = lookup
                .values
                .iter()
                .map(|(from, to)| format!("{} gives {}", short(from), short(to)));
            lines.push(format!("It follows from {}: {}.", short(&lookup.by), listed(pairs, "and")));
        }
        let is_date = attribute.kind == AttributeKind::Date;
        for (bounds, words) in
            [(&relations.at_least, ["below", "before"]), (&relations.at_most, ["above", "after"])]
        {
            lines.extend(bounds.iter().map(|(name, &offset)| {
                let amount = match is_date {
                    true => counted(offset.abs() as u64, "day"),
                    false => offset.abs().to_string(),
                };
                let offset = match offset {
                    0.0 => String::new(),
                    ..0.0 => format!(" minus {amount}"),
                    _ => format!(" plus {amount}"),
                };
                format!("It is never {} {}{offset}.", words[usize::from(is_date)], short(name))
            }));
        }
        if let Some(mean) = relations.mean_picks(attribute.pick) {
            lines.push(format!("Those who answer have {} picks on average.", decimal(mean, 1)));
        }
        if relations.few_blanks && attribute.blank == 0.0 {
            lines.push(
                "Too few were blank to reveal their number, so a single user is left blank.".into(),
            );
        }
        lines.extend(self.describe_correlations(place));
        if relations.links.is_some() {
            lines.push("It keeps which values are linked to which.".into());
        }
        Some(description)
    }

    fn describe_correlations(&self, place: usize) -> Vec<String> {
        let attribute = &self.attributes[place];
        let (own, mut strongest, mut nevers) =
            (self.terms_of(&attribute.name), Vec::new(), Vec::new());
        for (name, correlations) in attribute.learnt.iter().flat_map(|relations| &relations.with) {
            let (theirs, mut strength) = (self.terms_of(name), 0.0_f64);
            let pairs = own.iter().flat_map(|own| theirs.iter().map(move |other| (own, other)));
            for ((own, other), correlation) in pairs.zip(correlations) {
                match *correlation {
                    Correlation::Of(coefficient) => strength = strength.max(coefficient.abs()),
                    Correlation::Never => nevers.push(format!(
                        "{} where {} is {}",
                        short(own),
                        short(name),
                        short(other)
                    )),
                }
            }
            strongest.extend(
                (*name != attribute.name && strength >= NOTABLE).then_some((strength, name)),
            );
        }
        sort_by(&mut strongest, |a, b| b.0.total_cmp(&a.0));
        let strongest = strongest.iter().take(NAMED_CORRELATIONS).map(|(_, name)| subject(name));
        let lists = [
            ("It goes most closely with", strongest.collect(), "and"),
            ("It is never", nevers, "or"),
        ];
        let lists = lists.into_iter().filter(|(_, list, _)| !list.is_empty());
        lists.map(|(start, list, joint)| format!("{start} {}.", listed(list, joint))).collect()
    }
}

fn short(name: &str) -> String {
    shortened(name, 40)
}

/// What a sentence calls an attribute, the degree or the community.
fn subject(name: &str) -> String {
    match name {
        DEGREE => "the number of friends".into(),
        COMMUNITY => "the real community".into(),
        name => short(name),
    }
}

/// `path` has the questions that lead to `tree`, each with whether the answer was yes.
fn describe_tree<'a>(
    tree: &'a Tree,
    path: &mut Vec<(&'a str, &'a Selection, bool)>,
    sentences: &mut Vec<String>,
) {
    match tree {
        Tree::Split { by, when, branches } => {
            for (branch, is_yes) in branches.iter().zip([true, false]) {
                path.push((by, when, is_yes));
                describe_tree(branch, path, sentences);
                path.pop();
            }
        }
        Tree::Leaf(leaf) if path.is_empty() => {
            sentences.push(format!("Of everyone, {}.", shares(leaf)))
        }
        Tree::Leaf(leaf) => {
            sentences.push(format!("Where {}, {}.", conditions(path), shares(leaf)))
        }
    }
}

/// The questions about each attribute are joined, and those that a later one implies are left out.
fn conditions(path: &[(&str, &Selection, bool)]) -> String {
    let mut parts = Vec::new();
    for (at, &(by, ..)) in path.iter().enumerate() {
        if path[..at].iter().any(|earlier| earlier.0 == by) {
            continue;
        }
        let (mut allowed, mut excluded) = (None::<Vec<String>>, Vec::new());
        let (mut lower, mut upper) = (None, None);
        for &(_, when, is_yes) in path.iter().filter(|step| step.0 == by) {
            match (when, is_yes) {
                (Selection::Values(values), true) => allowed = Some(values.clone()),
                (Selection::Values(values), false) => excluded.extend(values.iter().cloned()),
                (Selection::Range(None, Some(end)), true) => upper = Some(format!("up to {end}")),
                (Selection::Range(None, Some(end)), false) => lower = Some(format!("over {end}")),
                (Selection::Range(Some(end), None), true) => {
                    lower = Some(format!("at least {end}"))
                }
                (Selection::Range(Some(end), None), false) => upper = Some(format!("under {end}")),
                (range, true) => lower = Some(range.in_words()),
                (range, false) => excluded.push(range.in_words()),
            }
        }
        let values = match allowed {
            Some(mut allowed) => {
                allowed.retain(|value| !excluded.contains(value));
                Some(Selection::Values(allowed).in_words())
            }
            None if excluded.is_empty() => None,
            None => Some(format!("not {}", Selection::Values(excluded).in_words())),
        };
        let words = Vec::from_iter([lower, upper, values].into_iter().flatten());
        parts.push(format!("{} is {}", subject(by), words.join(" but ")));
    }
    parts.join(" and ")
}

fn shares(leaf: &Leaf) -> String {
    let (people, mut counts) = (leaf.people(), Vec::from_iter(&leaf.counts));
    sort_by(&mut counts, |a, b| b.1.total_cmp(&a.1));
    let named = counts.iter().take(NAMED_VALUES).filter(|(_, count)| *count > 0.0);
    let rest = people - named.clone().map(|(_, count)| count).sum::<f64>();
    let mut parts = Vec::from_iter(
        named.map(|(value, count)| format!("{:.0}% have {}", 100.0 * count / people, short(value))),
    );
    match parts.len() {
        0 => return "no value is common enough to be listed".into(),
        _ if rest > 0.0 => parts.push("the rest vary".into()),
        _ => {}
    }
    listed(parts, "and")
}
