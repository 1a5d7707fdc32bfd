//! Keeps what was learnt intact while attributes and values are renamed or removed.

use super::{DEGREE_TERMS, Leaf, Relations, Tree};
use crate::people::{PeopleSettings, Selection};

impl Tree {
    /// Changes every node, each after its branches.
    fn change(&mut self, change: &mut dyn FnMut(&mut Self)) {
        if let Self::Split { branches, .. } = self {
            branches.iter_mut().for_each(|branch| branch.change(change));
        }
        change(self);
    }

    /// Replaces a question by one of its branches.
    fn keep_branch(&mut self, branch: usize) {
        if let Self::Split { branches, .. } = self {
            *self = std::mem::replace(&mut branches[branch], Self::Leaf(Leaf::default()));
        }
    }
}

/// Renames the entries that are called `old`, or with `None` removes them.
fn respell<T>(list: &mut Vec<T>, name: fn(&mut T) -> &mut String, old: &str, new: Option<&str>) {
    list.retain_mut(|entry| {
        let name = name(entry);
        name != old || new.map(|new| *name = new.into()).is_some()
    });
}

impl Relations {
    /// Follows the renaming of another attribute, or with `None` its removal. A question about a
    /// removed attribute gives way to its larger branch.
    pub(in crate::people) fn respell_attribute(&mut self, old: &str, new: Option<&str>) {
        if let Some(tree) = &mut self.tree {
            tree.change(&mut |node| match (&mut *node, new) {
                (Tree::Split { by, .. }, Some(new)) if by == old => *by = new.into(),
                (Tree::Split { by, branches, .. }, None) if by == old => {
                    let larger = usize::from(branches[1].people() > branches[0].people());
                    node.keep_branch(larger);
                }
                _ => {}
            });
        }
        self.follows
            .take_if(|lookup| lookup.by == old && new.map(|new| lookup.by = new.into()).is_none());
        for bounds in [&mut self.at_least, &mut self.at_most] {
            let offset = bounds.remove(old);
            bounds.extend(new.map(String::from).zip(offset));
        }
        respell(&mut self.with, |(name, _)| name, old, new);
        if let Some(links) = self.links.as_mut().filter(|links| links.by == old) {
            links.by = new.unwrap_or_default().into();
            if new.is_none() {
                (links.within, links.across) = (None, None);
            }
        }
    }

    /// Follows a change to a value of the attribute `owner`, which is not its own.
    fn respell_their_value(&mut self, owner: &str, old: &str, new: Option<&str>) {
        if let Some(tree) = &mut self.tree {
            tree.change(&mut |node| {
                if let Tree::Split { by, when: Selection::Values(values), .. } = node
                    && by == owner
                {
                    respell(values, |value| value, old, new);
                    if values.is_empty() {
                        node.keep_branch(1);
                    }
                }
            });
        }
        self.follows.take_if(|lookup| {
            if lookup.by == owner {
                respell(&mut lookup.values, |(value, _)| value, old, new);
            }
            lookup.values.is_empty()
        });
    }

    fn respell_own_value(&mut self, old: &str, new: Option<&str>) {
        if let Some(tree) = &mut self.tree {
            tree.change(&mut |node| {
                if let Tree::Leaf(leaf) = node {
                    respell(&mut leaf.counts, |(value, _)| value, old, new);
                }
            });
        }
        self.follows.take_if(|lookup| {
            respell(&mut lookup.values, |(_, value)| value, old, new);
            lookup.values.is_empty()
        });
        respell(&mut self.terms, |term| term, old, new.or(Some(old)));
        // The shares of the links no longer add up without one of the values.
        self.links.take_if(|links| {
            respell(&mut links.values, |value| value, old, new.or(Some(old)));
            new.is_none()
        });
    }

    /// The number of its questions, bounds, lookups and lists of correlations.
    pub(crate) fn parts(&self) -> usize {
        self.tree.iter().flat_map(Tree::questions).count()
            + self.follows.iter().len()
            + self.at_least.len()
            + self.at_most.len()
            + self.with.len()
    }
}

impl PeopleSettings {
    /// Follows the renaming of a value of the attribute at `place`, or with `None` its removal.
    pub(in crate::people) fn respell_learnt(&mut self, place: usize, old: &str, new: Option<&str>) {
        let owner = self.attributes[place].name.clone();
        for (at, attribute) in self.attributes.iter_mut().enumerate() {
            match &mut attribute.learnt {
                Some(relations) if at == place => relations.respell_own_value(old, new),
                Some(relations) => relations.respell_their_value(&owner, old, new),
                None => {}
            }
        }
        if new.is_none() {
            self.remove_term(place, old);
        }
    }

    /// Removes a term of the attribute at `place`, with its correlations.
    pub(crate) fn remove_term(&mut self, place: usize, term: &str) {
        let name = self.attributes[place].name.clone();
        let terms = self.terms_of(&name);
        let (count, Some(index)) = (terms.len(), terms.iter().position(|it| *it == term)) else {
            return;
        };
        for (at, attribute) in self.attributes.iter_mut().enumerate() {
            let Some(Relations { terms, with, .. }) = attribute.learnt.as_deref_mut() else {
                continue;
            };
            with.retain_mut(|(other, correlations)| {
                let (width, mut cell) = ((correlations.len() / terms.len().max(1)).max(1), 0..);
                correlations.retain(|_| {
                    let cell: usize = cell.next().unwrap_or_default();
                    !(at == place && cell / width == index
                        || *other == name && cell % count == index)
                });
                !correlations.is_empty()
            });
            if at == place {
                terms.remove(index);
            }
        }
    }

    /// Drops what treats the attribute at `place` as a number, if one of its values is now a word.
    pub(in crate::people) fn settle_learnt_numbers(&mut self, place: usize) {
        let attribute = &self.attributes[place];
        if !attribute.is_listed() || !attribute.empty_cells().schema.numbers.is_empty() {
            return;
        }
        let name = attribute.name.clone();
        DEGREE_TERMS.iter().for_each(|term| self.remove_term(place, term));
        for (at, attribute) in self.attributes.iter_mut().enumerate() {
            let Some(relations) = &mut attribute.learnt else { continue };
            for bounds in [&mut relations.at_least, &mut relations.at_most] {
                bounds.retain(|other, _| at != place && *other != name);
            }
        }
    }

    /// Makes the attribute at `place` an ordinary one, whose values spread from the profiles.
    #[doc(hidden)]
    pub fn forget_learnt(&mut self, place: usize) {
        let name = self.attributes[place].name.clone();
        for relations in
            self.attributes.iter_mut().filter_map(|attribute| attribute.learnt.as_mut())
        {
            respell(&mut relations.with, |(other, _)| other, &name, None);
        }
        let attribute = &mut self.attributes[place];
        let Some(relations) = attribute.learnt.take() else { return };
        // Ordinary picks are as many for everyone, and no value can be held by more than all.
        if let Some(mean) = relations.mean_picks(attribute.pick).filter(|_| attribute.pick > 1) {
            let commonest = attribute.shares().into_iter().fold(0.0, f64::max);
            attribute.pick = mean.round().min((1.0 / commonest).floor()).max(1.0) as u32;
            attribute.blank = if attribute.pick > 1 { 0.0 } else { attribute.blank };
        }
    }
}
