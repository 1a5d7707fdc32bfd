//! A small picture of a data set, for a notebook.

use serde_json::{Value, json};
use throng_core::Dataset;
use throng_core::graph::Graph;
use throng_core::layout::Layout;

/// With more than these, a picture takes too long and makes the notebook's file large.
const MOST_USERS: usize = 1500;
const MOST_LINKS: usize = 4000;
/// The layout follows more links than are drawn.
const MOST_LAYOUT_LINKS: usize = 40_000;

fn thinned(links: &[(u32, u32)], most: usize) -> impl Iterator<Item = (u32, u32)> + Clone {
    links.iter().copied().step_by(links.len().div_ceil(most).max(1))
}

/// The `dots` of the best connected users and some `links` among them. A dot is its position, the
/// rank of its community by size, and its degree. The positions follow the links alone.
pub fn sketch(data: &Dataset) -> Value {
    let graph = &data.network.graph;
    let mut drawn = Vec::from_iter(0..graph.users());
    drawn.sort_by_key(|&user| !graph.degree(user));
    drawn.truncate(MOST_USERS);
    drawn.sort_unstable();
    let mut links = Vec::new();
    for (&user, dot) in drawn.iter().zip(0..) {
        let friends = graph.later_neighbours(user).iter();
        let others = friends.filter_map(|friend| drawn.binary_search(friend).ok());
        links.extend(others.map(|other| (dot, other as u32)));
    }
    let among = Graph::from_links(drawn.len() as u32, thinned(&links, MOST_LAYOUT_LINKS));
    let mut layout = Layout::by_links(&among, &[]);
    while !layout.is_settled() {
        layout.step();
    }
    let mut ranks = vec![0; data.communities.count() as usize];
    for (rank, community) in data.communities.largest_first().into_iter().enumerate() {
        ranks[community as usize] = rank;
    }
    let dot = |(&user, [x, y]): (&u32, &[f32; 2])| {
        json!([x, y, ranks[data.communities.of_user[user as usize] as usize], graph.degree(user)])
    };
    json!({
        "dots": Vec::from_iter(drawn.iter().zip(layout.positions()).map(dot)),
        "links": Vec::from_iter(thinned(&links, MOST_LINKS)),
        "all_users": graph.users(),
        "all_links": graph.links(),
    })
}
