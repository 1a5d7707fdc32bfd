//! Checks what was learnt of an attribute, since a recipe may have been edited by hand.

use super::{
    COMMUNITY, Correlation, DEGREE, DEGREE_TERMS, LOGARITHM, MAX_TERMS, NUMBER, Relations,
};
use crate::Problem;
use crate::data::{ColumnKind, TypedColumn};
use crate::people::{Attribute, MAX_VALUES, PeopleSettings, Selection};
use crate::problem::require;
use crate::words::{counted, quoted};

fn has_numbers(column: &TypedColumn) -> bool {
    column.is_quantity()
        || column.kind() == ColumnKind::Category && !column.schema.numbers.is_empty()
}

impl Relations {
    /// The checks that need no other attribute. `path` leads to the key `learnt`.
    pub(in crate::people) fn check(&self, path: &str, own: &Attribute) -> Result<(), Problem> {
        let (cells, name) = (own.empty_cells(), quoted(&own.name));
        let (column, at) = (cells.column(&own.name), |key: &str| format!("{path}.{key}"));
        let check_values = |key: &str, values: Vec<String>| match values.len() {
            0 => Ok(()),
            _ => Selection::Values(values).check(&at(key), &column),
        };
        require!(
            self.tree.is_none() || self.follows.is_none(),
            at("follows"),
            "{name} cannot have both a tree and a lookup"
        );
        if column.kind() == ColumnKind::Set {
            require!(
                self.tree.is_none() && self.follows.is_none() && self.links.is_none(),
                path,
                "{name} was learnt with one value for each user, so it cannot have several picks"
            );
            require!(!own.has_rules(), path, "{name} has learnt picks, which cannot have rules");
            require!(own.values.len() <= MAX_TERMS, path, "{name} has over {MAX_TERMS} values");
        }
        if let Some(tree) = &self.tree {
            let leaves = tree.leaves();
            require!(leaves.len() <= MAX_VALUES, at("tree"), "it has over {MAX_VALUES} leaves");
            for leaf in leaves {
                check_values("tree", leaf.counts.iter().map(|(value, _)| value.clone()).collect())?;
            }
            for (by, when) in tree.questions() {
                let is_whole = |text: &String| text.parse::<u32>().is_ok();
                let is_sound = match when {
                    Selection::Values(values) => values.iter().all(is_whole),
                    Selection::Range(least, greatest) => {
                        least.iter().chain(greatest).all(|end| !end.is_date())
                    }
                };
                let is_of_network = [DEGREE, COMMUNITY].contains(&by);
                require!(is_sound || !is_of_network, at("tree"), "the {by} is a whole number");
            }
        }
        if let Some(lookup) = &self.follows {
            require!(lookup.values.len() <= MAX_VALUES, at("follows"), "it lists too many values");
            check_values(
                "follows",
                lookup.values.iter().map(|(_, value)| value.clone()).collect(),
            )?;
        }
        let is_numeric = |term: &String| [NUMBER, LOGARITHM].contains(&term.as_str());
        require!(self.terms.len() <= MAX_TERMS, at("terms"), "there are over {MAX_TERMS} terms");
        require!(
            has_numbers(&column) || !self.terms.iter().any(is_numeric),
            at("terms"),
            "{name} has a value that is no number, so it cannot have the term {NUMBER}"
        );
        check_values(
            "terms",
            self.terms.iter().filter(|term| !is_numeric(term)).cloned().collect(),
        )?;
        for (key, bounds) in [("at_least", &self.at_least), ("at_most", &self.at_most)] {
            require!(bounds.is_empty() || has_numbers(&column), at(key), "{name} is no number");
        }
        let others = self.at_least.keys().chain(self.at_most.keys());
        let others = others.chain(self.follows.iter().map(|lookup| &lookup.by));
        for other in others.chain(self.links.iter().map(|links| &links.by)) {
            let is_attribute = ![DEGREE, COMMUNITY].contains(&other.as_str());
            require!(is_attribute, path, "only a tree can refer to the {other} in this way");
        }
        if let Some(links) = &self.links {
            let count = links.values.len();
            require!(
                (1..=MAX_TERMS).contains(&count),
                at("links"),
                "it needs 1 to {MAX_TERMS} values"
            );
            check_values("links", links.values.clone())?;
            let fits = |(row, shares): (usize, &Vec<f64>)| [1, count - row].contains(&shares.len());
            require!(
                links.mixing.is_empty()
                    || links.mixing.len() == count && links.mixing.iter().enumerate().all(fits),
                at("links.mixing"),
                "it needs a row for each value, with a share for that value alone or for each from \
                 there on"
            );
        }
        Ok(())
    }

    /// Checks what it says about the attribute or loaded column `other`.
    pub(in crate::people) fn check_parent(
        &self,
        path: &str,
        other: &TypedColumn,
        name: &str,
    ) -> Result<(), Problem> {
        for (_, when) in
            self.tree.iter().flat_map(|tree| tree.questions()).filter(|(by, _)| *by == name)
        {
            when.check(&format!("{path}.tree"), other)?;
        }
        if let Some(lookup) = self.follows.as_ref().filter(|lookup| lookup.by == name) {
            let values = lookup.values.iter().map(|(value, _)| value.clone()).collect();
            Selection::Values(values).check(&format!("{path}.follows"), other)?;
        }
        let is_bound = self.at_least.contains_key(name) || self.at_most.contains_key(name);
        require!(
            !is_bound || has_numbers(other),
            path,
            "{} is no number, so it is no bound",
            quoted(name)
        );
        Ok(())
    }

    /// Checks that each list of correlations has an entry for each two terms.
    pub(in crate::people) fn check_correlations(
        &self,
        path: &str,
        people: &PeopleSettings,
    ) -> Result<(), Problem> {
        for (name, correlations) in &self.with {
            let theirs = people.terms_of(name);
            let (path, expected) = (format!("{path}.with.{name}"), self.terms.len() * theirs.len());
            require!(
                correlations.len() == expected && expected > 0,
                path,
                "it has {}, but needs one for each of {} here and {} of {}",
                counted(correlations.len() as u64, "correlation"),
                counted(self.terms.len() as u64, "term"),
                theirs.len(),
                quoted(name)
            );
            let pairs =
                self.terms.iter().flat_map(|own| theirs.iter().map(move |other| [own, *other]));
            for (terms, _) in pairs.zip(correlations).filter(|(_, it)| **it == Correlation::Never) {
                let are_values = terms.iter().all(|term| !DEGREE_TERMS.contains(term));
                require!(are_values, &path, r#"only two values can be "never" together"#);
            }
        }
        Ok(())
    }
}

impl PeopleSettings {
    /// The terms of the attribute of this name, or those of the degree.
    pub(crate) fn terms_of(&self, name: &str) -> Vec<&str> {
        match self.attribute(name).and_then(|attribute| attribute.learnt.as_ref()) {
            Some(relations) => relations.terms.iter().map(String::as_str).collect(),
            None if name == DEGREE => DEGREE_TERMS.into(),
            None => Vec::new(),
        }
    }
}
