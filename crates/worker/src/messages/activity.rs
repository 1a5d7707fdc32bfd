//! What the page shows of posts, likes and messages.

use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub struct ActivityCharts {
    /// The events in each hour of the week from Monday, for each time that the hour occurs.
    pub hours: Vec<f64>,
    /// How many events each tenth of the users made, the most active first.
    pub tenths: Vec<u32>,
    /// The posts that were reshared most.
    pub cascades: Vec<ShownPost>,
}

#[derive(Serialize, Deserialize)]
pub struct Feed {
    /// What the user made, in words.
    pub counts: String,
    pub posts: Vec<ShownPost>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct ShownPost {
    /// That of the post which started the thread.
    pub id: u32,
    /// Who, when and where.
    pub byline: String,
    pub text: String,
    /// Its reactions in words, unless it has none.
    pub reactions: Option<String>,
}
