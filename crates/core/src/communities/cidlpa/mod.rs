//! CIDLPA: label propagation weighed by cascade information diffusion, from the formulas in the
//! report by Kumar, Pandey, Sugandhi, Choudhury and Singh.

mod propagation;

use serde::{Deserialize, Serialize};

use super::{Communities, Context, Cover};
use crate::graph::{Graph, Labels};
use crate::history::{MemberSpell, Span};
use crate::settings::{Fields, Kind, Parameter, Settings, choices, settings};
use crate::{Problem, Warning, WarningCode};
use propagation::Propagation;

settings! {
    /// Finds overlapping communities in each snapshot, working only where links changed. A
    /// community keeps its label from one snapshot to the next.
    ///
    /// A sweep takes time in proportion to the links of the users who are still changing.
    #[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
    #[non_exhaustive]
    pub struct Cidlpa {
        /// How much a user must belong to a community to be in it. Lower gives more overlap.
        ///
        /// A label with a lower belonging factor is dropped, unless it is the user's strongest.
        #[setting("Threshold", Kind::Number(0.05, 1.0), symbol("r"))]
        pub threshold: f64 = 0.3,
        /// How many rounds of voting each snapshot gets. Voting stops sooner when no label changes.
        #[setting("Limit on rounds", Kind::Whole(1, 1000), expert)]
        pub sweeps: u32 = 50,
        /// Which of their labels neighbours pass on.
        #[setting("Neighbours vote for", Vote::KIND, expert)]
        pub vote: Vote = Vote::Top,
        /// A community is found afresh once this share of its links has changed, so that it can
        /// split.
        #[setting("Renewal", Kind::Number(0.0, 1000.0), expert)]
        pub renewal: f64 = 0.35,
    }
}

choices! {
    /// Which of their labels neighbours vote for.
    Vote { Top "top" "Their strongest label", All "all" "Every label they hold" }
}

impl Settings for Cidlpa {
    const LABEL: &str = "CIDLPA";
    const HELP: &str =
        "Finds overlapping communities, and follows them over time. It needs clear ones.";
    const PARAMETERS: &[Parameter] = Self::FIELDS;
}

impl Cidlpa {
    pub(crate) fn find(
        &self,
        Context { network, random, .. }: Context,
    ) -> Result<Communities, Problem> {
        let everyone =
            network.history.as_ref().map_or(network.graph.users(), |history| history.ids.count());
        let mut propagation = Propagation::new(self, everyone, random);
        let mut log =
            MembershipLog { open: vec![Vec::new(); everyone as usize], ended: Vec::new() };
        let remaining = match &network.history {
            Some(history) => {
                let mut earlier = Graph::from_links(everyone, std::iter::empty());
                for snapshot in 0..history.snapshots() {
                    let graph = history.graph_at(snapshot);
                    propagation.advance(&earlier, &graph, history.users_at(snapshot));
                    log.note(&propagation, snapshot);
                    earlier = graph;
                }
                history.remaining()
            }
            None => {
                propagation.advance(
                    &Graph::from_links(everyone, std::iter::empty()),
                    &network.graph,
                    0..everyone,
                );
                (0..everyone).collect()
            }
        };
        let mut cover =
            Cover { labels: Labels::numbered(propagation.label_count()), ..Cover::default() };
        remaining.iter().for_each(|&user| cover.push(&mut propagation.labels(user).to_vec()));
        let mut communities = Communities::of_cover(network, &cover, log.finish());
        // A community that is found afresh starts with a label for each member, and its neighbours'
        // established labels outvote those. Only renewing all at once is free of that.
        let renews_in_turn = network.history.is_some() && self.renewal > 0.0;
        if communities.count() == 1 && network.graph.users() > 10 {
            let advice = "One label took over the whole network, as happens where communities are \
                faint. Louvain or Leiden will still divide it.";
            let code = WarningCode::DegenerateCommunities;
            communities.warn(Warning::new(code, "communities.method", advice));
        } else if renews_in_turn {
            let advice = "Over a history, CIDLPA's communities tend to merge. With a renewal \
                (communities.renewal) of 0, it finds them afresh in each snapshot.";
            communities.warn_if_collapsed(network, "communities.renewal", advice);
        } else {
            let advice = "CIDLPA's labels run together where communities are faint.";
            communities.warn_if_collapsed(network, "communities.method", advice);
        }
        if network.history.is_none() && self.renewal != Self::default().renewal {
            let message = "\"Renewal\" (communities.renewal) has no effect, because the network \
                has no history.";
            communities.warn(Warning::new(WarningCode::NoEffect, "communities.renewal", message));
        }
        Ok(communities)
    }
}

/// Turns each snapshot's labels into spells.
struct MembershipLog {
    /// Each user's labels, with the snapshot since which they have held them.
    open: Vec<Vec<(u32, u16)>>,
    ended: Vec<MemberSpell>,
}

impl MembershipLog {
    fn note(&mut self, propagation: &Propagation, now: u16) {
        for (open, user) in self.open.iter_mut().zip(0..) {
            let labels = propagation.labels(user);
            let lost =
                open.extract_if(.., |(held, _)| labels.iter().all(|(label, _)| label != held));
            self.ended.extend(lost.map(|(community, start)| MemberSpell {
                user,
                community,
                span: Span { start, end: now },
            }));
            for &(label, _) in labels {
                if open.iter().all(|&(held, _)| held != label) {
                    open.push((label, now));
                }
            }
        }
    }

    fn finish(mut self) -> Vec<MemberSpell> {
        for (open, user) in self.open.iter().zip(0..) {
            self.ended.extend(open.iter().map(|&(community, start)| MemberSpell {
                user,
                community,
                span: Span::since(start),
            }));
        }
        self.ended
    }
}
