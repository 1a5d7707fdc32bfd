//! The layout worker. It only works when asked for a frame, so a settled or hidden graph costs
//! nothing.

use js_sys::Date;
use serde::{Deserialize, Serialize};
use throng_core::graph::Graph;
use throng_core::layout::Layout;

use crate::{port, typed_array};

/// How long the worker may go without looking at its messages.
const SLICE_MILLISECONDS: f64 = 40.0;

/// Each order is answered with a [`Frame`].
#[derive(Serialize, Deserialize)]
pub enum Order {
    /// Starts anew, on the parts of a scene.
    Start {
        id: u32,
        #[serde(with = "typed_array")]
        communities: Vec<u32>,
        #[serde(with = "typed_array")]
        links: Vec<u32>,
    },
    /// Takes at most this many steps.
    Advance { steps: u32 },
}

#[derive(Serialize, Deserialize)]
pub enum Reply {
    /// From `start.js`: the share of the worker's code that has arrived.
    Loading(f64),
    /// The worker has started, and listens.
    Ready,
    Frame(Frame),
}

#[derive(Serialize, Deserialize)]
pub struct Frame {
    /// That of the last start.
    pub id: u32,
    /// Each place's x and y.
    #[serde(with = "typed_array")]
    pub positions: Vec<f32>,
    pub is_settled: bool,
}

pub fn serve() {
    let (mut started, mut layout) = (0, Layout::new(&Graph::default(), &[]));
    port::listen(move |order| {
        match order {
            Order::Start { id, communities, links } => {
                let pairs = links.as_chunks().0.iter().map(|&[a, b]| (a, b));
                let graph = Graph::from_links(communities.len() as u32, pairs);
                (started, layout) = (id, Layout::new(&graph, &communities));
            }
            Order::Advance { steps } => {
                let end = Date::now() + SLICE_MILLISECONDS;
                for _ in 0..steps {
                    if layout.is_settled() || Date::now() > end {
                        break;
                    }
                    layout.step();
                }
            }
        }
        let positions = layout.positions().as_flattened().to_vec();
        port::send(&Reply::Frame(Frame {
            id: started,
            positions,
            is_settled: layout.is_settled(),
        }));
    });
    port::send(&Reply::Ready);
}
