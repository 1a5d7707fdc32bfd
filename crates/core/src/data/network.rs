use std::borrow::Cow;
use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Cover, Society, Tie, UserColumn, UserTable};
use crate::graph::{Graph, Groups, Labels};
use crate::history::History;
use crate::{Warning, WarningCode};

/// Users and their links.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Network {
    /// The links, without direction.
    pub graph: Graph,
    /// Users' own ids.
    pub ids: Labels,
    /// If the network is directed: for each slot of the graph, whether an arc leads from the
    /// row's user to that neighbour.
    pub outgoing: Option<Vec<bool>>,
    /// If a file gave weights: for each slot, that of its link or outgoing arc, else 0.
    pub input_weights: Option<Vec<f64>>,
    /// What a file said about its users, such as their labels, or what a society made of them.
    pub columns: Vec<UserColumn>,
    /// The kinds of the links, and the households and groups, if the network is a society.
    #[doc(hidden)]
    pub society: Option<Society>,
    /// The communities that a model planted: the ground truth.
    pub planted: Option<Cover>,
    /// How it came to be, if it has time.
    pub history: Option<History>,
    /// The exponent of the degrees that a model's theory predicts.
    pub predicted_exponent: Option<f64>,
    /// The share of links inside the planted communities, where a model was asked for one.
    pub inside: Option<Target>,
    /// What else a model was asked for, by the key of its setting.
    pub targets: BTreeMap<String, Target>,
    /// Where the result departs from what was asked.
    pub warnings: Vec<String>,
    /// Those of `warnings` that this crate made, with their codes.
    pub(crate) coded_warnings: Vec<Warning>,
    /// In a look-alike: for each user, the row of the real communities that theirs imitates.
    pub(crate) imitated: Vec<u32>,
}

/// A figure that was asked for, beside what came of it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Target {
    /// What the recipe says.
    pub requested: f64,
    /// What the data has.
    pub achieved: f64,
}

/// A link, or an arc of a directed network.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Link {
    /// The lower user, or the one that the arc leaves.
    pub source: u32,
    /// The other user.
    pub target: u32,
    /// The weight that a file gave it.
    pub input_weight: Option<f64>,
    /// The graph's slot for the target, in the row of the source.
    #[doc(hidden)]
    pub slot: usize,
}

impl Network {
    /// An undirected network whose users' ids are their numbers.
    pub fn plain(graph: Graph) -> Self {
        Self { ids: Labels::numbered(graph.users()), graph, ..Self::default() }
    }

    /// Adds a warning about the part of the recipe at `field`.
    #[doc(hidden)]
    pub fn warn(
        &mut self,
        code: WarningCode,
        field: impl Into<String>,
        message: impl Into<String>,
    ) {
        let warning = Warning::new(code, field, message);
        self.warnings.push(warning.message.clone());
        self.coded_warnings.push(warning);
    }

    /// Its `warnings`, with their codes. Any that were added from outside this crate come from a
    /// reader, and so are doubts about a file.
    #[doc(hidden)]
    pub fn coded_warnings(&self) -> Vec<Warning> {
        let with_code = |message: &String| {
            let known = self.coded_warnings.iter().find(|warning| warning.message == *message);
            let of_reader = || Warning::new(WarningCode::DoubtfulReading, "network", message);
            known.cloned().unwrap_or_else(of_reader)
        };
        self.warnings.iter().map(with_code).collect()
    }

    /// The ids of everyone who was ever in it, which without a history are those of its users.
    #[doc(hidden)]
    pub fn ids_of_everyone(&self) -> &Labels {
        self.history.as_ref().map_or(&self.ids, |history| &history.ids)
    }

    /// How many arcs there are, if the network is directed.
    pub fn arcs(&self) -> Option<u32> {
        self.outgoing.as_ref().map(|slots| slots.iter().filter(|&&is_arc| is_arc).count() as u32)
    }

    /// Each link once, or each arc of a directed network, by source and then target.
    pub fn links(&self) -> impl Iterator<Item = Link> + Clone {
        (0..self.graph.users()).flat_map(move |source| {
            let targets = match self.outgoing {
                Some(_) => self.graph.neighbours(source),
                None => self.graph.later_neighbours(source),
            };
            let row = (self.graph.slots(source).end - targets.len()..).zip(targets);
            row.filter(move |&(slot, _)| self.outgoing.as_ref().is_none_or(|arcs| arcs[slot])).map(
                move |(slot, &target)| {
                    let input_weight = self.input_weights.as_ref().map(|weights| weights[slot]);
                    Link { source, target, input_weight, slot }
                },
            )
        })
    }

    /// What the link between two users of a society is like, if they have one.
    #[doc(hidden)]
    #[inline]
    pub fn tie(&self, a: u32, b: u32) -> Option<Tie> {
        let ties = &self.society.as_ref()?.ties;
        Some(ties[self.graph.slot(a, b)?])
    }

    /// The names of the columns that hold [`Network::arc_counts`].
    pub(crate) const ARC_COUNT_COLUMNS: [&str; 2] = ["followers", "following"];

    /// For each user of a directed network: how many follow them, and how many they follow.
    pub fn arc_counts(&self) -> Option<[Vec<u32>; 2]> {
        self.outgoing.as_ref()?;
        let mut counts = [(); 2].map(|()| vec![0; self.graph.users() as usize]);
        for link in self.links() {
            counts[0][link.target as usize] += 1;
            counts[1][link.source as usize] += 1;
        }
        Some(counts)
    }

    /// Each user's followers in ascending order, or their friends if the network is undirected.
    pub(crate) fn followers(&self) -> Cow<'_, Groups> {
        let arcs = self.links().map(|link| (link.target, link.source));
        match self.outgoing {
            Some(_) => Cow::Owned(Groups::from_pairs(self.graph.users(), arcs)),
            None => Cow::Borrowed(self.graph.rows()),
        }
    }

    /// The last snapshot of a history, which it keeps.
    pub fn at_end_of(history: History) -> Self {
        let (numbers, remaining) = (history.final_numbers(), history.remaining());
        let number = |user: u32| numbers[user as usize].unwrap_or_default();
        let links = history
            .links
            .iter()
            .filter(|link| link.span.is_open())
            .map(|link| (number(link.source), number(link.target)));
        let graph = Graph::from_links(remaining.len() as u32, links.clone());
        let planted =
            history.memberships.iter().map(|spell| spell.community + 1).max().map(|communities| {
                let lasting = history.memberships.iter().filter(|spell| spell.span.is_open());
                let mut of_user = Groups::from_pairs(
                    graph.users(),
                    lasting.map(|spell| (number(spell.user), spell.community)),
                );
                of_user.sort_and_dedup();
                Cover::weighed(&graph, Labels::numbered(communities), of_user)
            });
        let mut network = Self {
            ids: Labels::from_sorted(remaining.iter().map(|&user| history.ids.get(user))),
            outgoing: history.is_directed.then(|| graph.slots_of(links)),
            planted,
            graph,
            history: Some(history),
            ..Self::default()
        };
        if remaining.is_empty() {
            let message = "Nobody is left in the last snapshot, so only the history has users.";
            network.warn(WarningCode::SparseNetwork, "network", message);
        }
        network
    }

    /// This network, which has everyone and every link of `history`, as it is at the end of it.
    pub fn ending_as(&self, history: History) -> Self {
        let remaining = history.remaining();
        let mut network = Self::at_end_of(history);
        network.columns = self.columns.iter().map(|column| column.of_only(&remaining)).collect();
        network.input_weights = self.input_weights.as_ref().map(|weights| {
            let slots = network
                .graph
                .rows()
                .iter()
                .zip(&remaining)
                .flat_map(|(row, &user)| row.iter().map(move |&other| (user, other)));
            slots
                .map(|(user, other)| {
                    self.graph
                        .slot(user, remaining[other as usize])
                        .map_or(0.0, |slot| weights[slot])
                })
                .collect()
        });
        network
    }

    /// A copy that also has those of `ids` that it never had, as users without links.
    pub fn with_users(&self, ids: &Labels) -> Self {
        let has_left =
            |id: &str| self.history.as_ref().is_some_and(|history| history.ids.find(id).is_some());
        let new = Labels::from_sorted(ids.iter().filter(|id| !has_left(id)));
        let (ids, places) = self.ids.joined(&new);
        // Users keep their order, so every link keeps its slot.
        let moved = self.graph.pairs().map(|(a, b)| (places[a as usize], places[b as usize]));
        Self {
            graph: Graph::from_links(ids.count(), moved),
            columns: self.columns.iter().map(|column| column.moved(&places, ids.count())).collect(),
            ids,
            outgoing: self.outgoing.clone(),
            input_weights: self.input_weights.clone(),
            history: self.history.as_ref().map(|history| history.with_users(&new)),
            warnings: self.warnings.clone(),
            coded_warnings: self.coded_warnings.clone(),
            ..Self::default()
        }
    }

    /// A copy with the users and columns of `table`, which replace columns of the same name.
    pub fn with_table(&self, table: &UserTable) -> Self {
        let mut network = self.with_users(&table.ids);
        let rows: Vec<u32> =
            network.ids.iter().map(|id| table.ids.find(&id).unwrap_or(u32::MAX)).collect();
        network
            .columns
            .retain(|column| table.columns.iter().all(|given| given.name != column.name));
        network.columns.extend(table.columns.iter().map(|column| column.of_only(&rows)));
        network
    }

    /// The column that holds users' names, if a file gave one.
    pub fn label_column(&self) -> Option<&UserColumn> {
        let named =
            |name| self.columns.iter().find(|column| column.name.eq_ignore_ascii_case(name));
        named("label").or_else(|| named("name"))
    }
}
