//! The tables of events.

use throng_core::Dataset;
use throng_core::activity::Activity;

use super::network::user_column;
use super::{Cell, DataType, Table, category_column, column};

fn place(activity: &Activity, place: Option<u16>) -> Cell<'_> {
    place.map_or(Cell::Blank, |at| Cell::Text(&activity.places[usize::from(at)]))
}

pub(super) fn posts(data: &Dataset) -> Table<'_> {
    let mut columns = vec![
        column("id", DataType::Int32),
        user_column("author", data),
        column("created_at", DataType::Timestamp),
        category_column("kind"),
    ];
    columns
        .extend(["parent", "root"].map(|name| column(name, DataType::Int32).referring_to("posts")));
    columns.extend(["topic", "place"].map(category_column));
    columns.push(column("text", DataType::Text));
    Table::new(columns, 1, |rows| {
        let Some(activity) = &data.activity else { return Ok(()) };
        activity.posts.iter().zip(0..).try_for_each(|(post, id)| {
            rows(&[
                Cell::Whole(id),
                Cell::Label(&data.network.ids, post.author),
                Cell::Moment(activity.moment(post.time)),
                Cell::Text(post.kind.name()),
                Cell::whole_or_blank(post.parent),
                Cell::Whole(post.root),
                Cell::Text(&activity.topics[usize::from(post.topic)]),
                place(activity, post.place),
                Cell::Text(&activity.post_text(id)),
            ])
        })
    })
}

pub(super) fn likes(data: &Dataset) -> Table<'_> {
    let columns = vec![
        user_column("user_id", data),
        column("post_id", DataType::Int32).referring_to("posts"),
        column("created_at", DataType::Timestamp),
        category_column("place"),
    ];
    Table::new(columns, 2, |rows| {
        let Some(activity) = &data.activity else { return Ok(()) };
        activity.likes.iter().try_for_each(|like| {
            let (user, time) =
                (Cell::Label(&data.network.ids, like.user), activity.moment(like.time));
            rows(&[user, Cell::Whole(like.post), Cell::Moment(time), place(activity, like.place)])
        })
    })
}

pub(super) fn messages(data: &Dataset) -> Table<'_> {
    let columns = vec![
        column("id", DataType::Int32),
        user_column("sender", data),
        user_column("recipient", data),
        column("created_at", DataType::Timestamp),
        column("reply_to", DataType::Int32).referring_to("messages"),
        category_column("place"),
        column("text", DataType::Text),
    ];
    Table::new(columns, 1, |rows| {
        let Some(activity) = &data.activity else { return Ok(()) };
        activity.messages.iter().zip(0..).try_for_each(|(message, id)| {
            rows(&[
                Cell::Whole(id),
                Cell::Label(&data.network.ids, message.sender),
                Cell::Label(&data.network.ids, message.recipient),
                Cell::Moment(activity.moment(message.time)),
                Cell::whole_or_blank(message.reply_to),
                place(activity, message.place),
                Cell::Text(&activity.message_text(id)),
            ])
        })
    })
}
