//! Filler text. It is put together when it is asked for, and so takes little memory.

mod phrases;
mod plain;
mod varied;

use std::borrow::Cow;

pub(super) use plain::USUAL_TOPICS;
pub(super) use varied::VariedText;

use super::Activity;

impl Activity {
    /// The text of a post or a comment. A reshare has none.
    pub fn post_text(&self, id: u32) -> Cow<'static, str> {
        match &self.varied_text {
            Some(varied) => varied.of_post(self, id).into(),
            None => plain::of_post(self, id),
        }
    }

    /// The text of a message.
    pub fn message_text(&self, id: u32) -> Cow<'static, str> {
        plain::of_message(self, id)
    }
}
