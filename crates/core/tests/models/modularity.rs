//! What maximising modularity does with users who have no links.

use serde_json::json;

use crate::support::run;

#[test]
fn a_network_without_links_has_singletons() {
    let data = run(&json!({
        "network": { "model": "rmat", "users": 30, "links": 0 },
        "communities": { "method": "louvain" },
    }));
    assert_eq!((data.communities.count(), data.communities.modularity), (30, 0.0));
}

#[test]
fn an_exact_count_has_no_last_bucket() {
    // A quarter of these users have no links; they are shared out, not swept together.
    let data = run(&json!({
        "network": { "model": "rmat", "users": 4000, "links": 4000 },
        "communities": { "method": "louvain", "count": 10 },
    }));
    for members in data.communities.members.iter() {
        let unlinked = members.iter().filter(|&&user| data.network.graph.degree(user) == 0);
        assert!(unlinked.count() * 2 < members.len());
    }
}
