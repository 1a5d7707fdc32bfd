//! R-MAT's quadrants, and its counts where redrawing is hard.

use serde_json::json;

use crate::{assert_near, generate, mean};

#[test]
fn lopsided_or_nearly_complete_networks_are_met() {
    for (users, links, a) in
        [(1500, 1_124_249, 0.45), (3000, 60_000, 0.997), (1025, 100_000, 0.001)]
    {
        let rest = (1.0 - a) / 3.0;
        let settings = json!({
            "model": "rmat", "users": users, "links": links,
            "a": a, "b": rest, "c": rest, "d": rest,
        });
        let graph = &generate(&settings, 1).graph;
        let pairs: Vec<_> = graph.pairs().collect();
        assert_eq!((graph.users(), pairs.len()), (users, links));
        assert!(pairs.is_sorted_by(|earlier, later| earlier < later));
        assert!(pairs.iter().all(|&(low, high)| low < high && high < users));
    }
}

#[test]
fn links_fall_into_the_quadrants_as_asked() {
    let settings = json!({
        "model": "rmat", "users": 1 << 15, "links": 40_000,
        "a": 0.5, "b": 0.1, "c": 0.1, "d": 0.3,
    });
    let graph = &generate(&settings, 1).graph;
    for bit in [14, 7, 0] {
        let share =
            |ones| mean(graph.pairs().map(|(a, b)| (a >> bit & 1) + (b >> bit & 1) == ones));
        assert_near(share(0), 0.5, 0.015);
        assert_near(share(2), 0.3, 0.015);
    }
}
