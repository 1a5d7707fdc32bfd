//! Sorts the sections of a Pajek file into its networks, and what belongs to each.

use crate::error::{Result, refuse};
use crate::text::{lines, words};

const MAX_SECTIONS: usize = 10_000;
const ATTRIBUTES: [&str; 5] = ["partition", "vector", "permutation", "cluster", "hierarchy"];

/// A line that starts with `*`, and the lines under it.
#[derive(Clone)]
pub(super) struct Section<'a> {
    pub line: u32,
    pub keyword: String,
    pub arguments: &'a str,
    /// The file from the heading on.
    rest: &'a str,
}

impl<'a> Section<'a> {
    pub fn body(&self) -> impl Iterator<Item = (u32, &'a str)> + Clone + use<'a> {
        let before = self.line - 1;
        let below = lines(self.rest).skip(1).map(move |(line, text)| (before + line, text));
        below
            .filter(|(_, text)| !text.starts_with(['%', '#']))
            .take_while(|(_, text)| !text.starts_with('*'))
    }

    /// The number at this index among its arguments.
    pub fn number(&self, at: usize) -> Option<u64> {
        words(self.arguments, char::is_whitespace).nth(at)?.parse().ok()
    }
}

/// A network, or a partition or vector.
pub(super) struct Object<'a> {
    pub kind: String,
    pub name: &'a str,
    pub sections: Vec<Section<'a>>,
    /// How many networks start before it.
    networks_before: usize,
}

impl Object<'_> {
    /// One of the numbers after its `*Vertices`: at 0 the number of users, and at 1 the number in
    /// the first of two modes.
    pub fn size(&self, at: usize) -> Option<u64> {
        self.sections.iter().find(|section| section.keyword == "vertices")?.number(at)
    }
}

pub(super) struct Project<'a> {
    pub networks: Vec<Object<'a>>,
    pub attributes: Vec<Object<'a>>,
}

impl<'a> Project<'a> {
    pub fn read(text: &'a str) -> Result<Self> {
        let (mut networks, mut attributes) = (Vec::<Object>::new(), Vec::<Object>::new());
        let mut is_in_attribute = false;
        for (count, (line, whole)) in
            lines(text).filter(|(_, line)| line.starts_with('*')).enumerate()
        {
            if count == MAX_SECTIONS {
                refuse!(line, "there are more than 10,000 sections");
            }
            let (keyword, arguments) =
                whole[1..].split_once([' ', '\t']).unwrap_or((&whole[1..], ""));
            let (keyword, arguments) = (keyword.to_lowercase(), arguments.trim());
            let networks_before = networks.len();
            let object = |name| Object {
                kind: keyword.clone(),
                name,
                sections: Vec::new(),
                networks_before,
            };
            let is_its_values = std::mem::take(&mut is_in_attribute) && keyword == "vertices";
            if ATTRIBUTES.contains(&keyword.as_str()) {
                attributes.push(object(arguments.trim_matches('"')));
                is_in_attribute = true;
            } else if keyword == "network" {
                networks.push(object(arguments));
            } else {
                if !is_its_values && networks.is_empty() {
                    networks.push(object(""));
                }
                let rest = &text[whole.as_ptr().addr() - text.as_ptr().addr()..];
                let owner = if is_its_values { &mut attributes } else { &mut networks }.last_mut();
                owner.into_iter().for_each(|owner| {
                    owner.sections.push(Section { line, keyword: keyword.clone(), arguments, rest })
                });
            }
        }
        Ok(Self { networks, attributes })
    }

    /// The network that an attribute belongs to. Among the networks of the same size, it is the one
    /// that the attribute's name mentions, as in `of N2`, or else the nearest one before it.
    pub fn owner(&self, attribute: &Object) -> Option<usize> {
        let size = Some(attribute.size(0)?);
        let mentions = |at: usize| {
            let of = attribute.name.rsplit_once(" of ").map_or("", |(_, of)| of);
            let name = self.networks[at].name;
            !name.is_empty() && of == name || of.split(' ').next() == Some(&format!("N{}", at + 1))
        };
        let fitting = (0..self.networks.len())
            .filter(|&at| [0, 1].map(|mode| self.networks[at].size(mode)).contains(&size));
        fitting.min_by_key(|&at| {
            (!mentions(at), at >= attribute.networks_before, at.abs_diff(attribute.networks_before))
        })
    }
}
