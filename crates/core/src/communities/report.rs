//! The communities' part of the measures.

use super::sources::planted;
use super::{Communities, CommunityMethod, Cover, Detector, Planted};
use crate::batches;
use crate::measures::{Agreement, CommunitySummary, Measures, ari, nmi, overlapping_nmi, rounded};
use crate::network::Network;

impl Measures {
    /// Measures a network whose `communities` came from `method`. `triangles` is each user's count.
    pub fn of(
        network: &Network,
        triangles: &[u32],
        communities: &Communities,
        method: &CommunityMethod,
        seed: u64,
    ) -> Self {
        let summary = CommunitySummary {
            communities: communities.count(),
            modularity: communities.modularity,
            cover: &communities.as_cover(),
            overlaps: communities.overlaps.is_some(),
        };
        let (ground_truth, others) = batches::both(
            || Agreement::of(network, communities, method, seed),
            || Self::with_communities(network, triangles, summary),
        );
        Self { ground_truth, ..others }
    }
}

impl Agreement {
    /// How well a detector with default settings agrees with the ground truth, if there is one.
    /// That is `communities` if those were given, and otherwise what the model planted.
    pub(crate) fn of_detector(
        compare_with: Detector,
        network: &Network,
        communities: &Communities,
        method: &CommunityMethod,
        seed: u64,
    ) -> Option<Self> {
        let comparing = CommunityMethod::Planted(Planted { compare_with });
        let score = |truth: &Communities| Self::of(network, truth, &comparing, seed);
        match method.compared_with() {
            Some(_) => score(communities),
            None => score(&planted(network, network.planted.as_ref()?, Vec::new())),
        }
    }

    /// Communities that were given are compared with a detection, and detected ones with those
    /// that were planted.
    fn of(
        network: &Network,
        current: &Communities,
        method: &CommunityMethod,
        seed: u64,
    ) -> Option<Self> {
        let (detector, other) = match method.compared_with() {
            Some(detector) => (detector.variant(), detector.find_in(network, seed).ok()?),
            None => (method.variant(), planted(network, network.planted.as_ref()?, Vec::new())),
        };
        let detected = if method.compared_with().is_some() { &other } else { current };
        let overlap = current.overlaps.is_some() || other.overlaps.is_some();
        let scored: Vec<u32> = (0..network.graph.users())
            .filter(|user| {
                [current, &other]
                    .iter()
                    .all(|communities| communities.unlisted.binary_search(user).is_err())
            })
            .collect();
        let [current_homes, other_homes] = [current, &other].map(|communities| {
            scored.iter().map(|&user| communities.of_user[user as usize]).collect::<Vec<_>>()
        });
        let cover = |communities: &Communities| {
            let all = communities.as_cover();
            let mut cover = Cover { labels: all.labels.clone(), ..Cover::default() };
            scored.iter().for_each(|&user| cover.push(&mut all.of(user).collect::<Vec<_>>()));
            cover
        };
        Some(Self {
            method: detector.key.into(),
            detected_communities: detected.count(),
            detected_modularity: rounded(detected.modularity),
            nmi: rounded(nmi(&current_homes, &other_homes)),
            ari: rounded(ari(&current_homes, &other_homes)),
            overlapping_nmi: overlap
                .then(|| rounded(overlapping_nmi(&cover(current), &cover(&other)))),
            scored_users: scored.len() as u32,
        })
    }
}
