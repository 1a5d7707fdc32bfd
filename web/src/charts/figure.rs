use leptos::ev::PointerEvent;
use leptos::prelude::*;
use web_sys::Element;

use super::{Chart, Table};
use crate::browser;
use crate::engine::Side;
use crate::forms::{IconButton, Pager, positions};
use crate::state::{App, app};

/// A chart with its title, values on hover, the table behind it, and a button that saves it.
#[component]
pub fn Figure(
    #[prop(into)] title: Signal<String>,
    /// The chart of the pinned result, if there is one, and the chart of the present result.
    charts: [Memo<Option<Chart>>; 2],
    /// A line on how to read it.
    #[prop(into, optional)]
    help: Signal<String>,
) -> impl IntoView {
    let App { results, view, .. } = app();
    let joined =
        Memo::new(move |_| charts[1].read().as_ref()?.joined_with(charts[0].read().as_ref()?));
    let earlier = Signal::derive(move || charts[0].get().filter(|_| joined.read().is_none()));
    let chart = Signal::derive(move || joined.get().or_else(|| charts[1].get()));
    let is_paired = Memo::new(move |_| earlier.read().is_some());
    let shows_table = RwSignal::new(false);
    let tip = RwSignal::new(None::<(String, i32, i32)>);
    let point = move |event: PointerEvent| {
        let text = event_target::<Element>(&event).get_attribute("data-tip");
        tip.set(text.map(|text| (text, event.client_x(), event.client_y())));
    };
    let save = move || {
        let name: String = title
            .get()
            .chars()
            .take(60)
            .map(
                |c| if c.is_alphanumeric() || !c.is_ascii() { c.to_ascii_lowercase() } else { '-' },
            )
            .collect();
        let svg = chart.get().map(|chart| chart.svg(view.theme(), Some(&title.get())));
        svg.and_then(|svg| browser::text_blob(&svg))
            .inspect(|blob| browser::save(&format!("{name}.svg"), blob));
    };
    let part = move |side: Side, chart: Signal<Option<Chart>>| {
        let when = move || results.side_names()[side.index()];
        let name = Signal::derive(move || match is_paired.get() {
            true => format!("{}, {}", title.get(), when().to_lowercase()),
            false => title.get(),
        });
        let picture = move || {
            view! {
                <div
                    class="chart"
                    role="img"
                    aria-label=move || format!("Chart: {}. Its table has the values.", name.get())
                    on:pointermove=point
                    on:pointerdown=point
                    on:pointerleave=move |_| tip.set(None)
                    inner_html=move || chart.get().map(|chart| chart.svg(view.theme(), None))
                ></div>
            }
        };
        let table = move || chart.get().as_ref().map(Chart::table).unwrap_or_default();
        view! {
            <div>
                <p class="when" hidden=move || !is_paired.get()>
                    {when}
                </p>
                <Show when=move || shows_table.get() fallback=picture>
                    <TableView label=name table=table />
                </Show>
            </div>
        }
    };
    let tooltip = |(text, x, y): (String, i32, i32)| {
        view! {
            <div class="tip" role="tooltip" style=format!("--x: {x}px; --y: {y}px")>
                {text}
            </div>
        }
    };
    view! {
        <figure hidden=move || charts[1].read().is_none() aria-label=title>
            <figcaption>
                <h2>{title}</h2>
                <IconButton
                    icon=move || if shows_table.get() { "image" } else { "table" }
                    press=move || shows_table.update(|is| *is = !*is)
                    label=move || {
                        format!(
                            "Show {} as a {}",
                            title.get(),
                            if shows_table.get() { "chart" } else { "table" },
                        )
                    }
                />
                <IconButton
                    icon="download"
                    label=move || format!("Save {} as SVG", title.get())
                    press=save
                />
            </figcaption>
            <div class="sides">
                <Show when=move || is_paired.get()>{part(Side::Pinned, earlier)}</Show>
                {part(Side::Present, chart)}
            </div>
            <p class="help">{help}</p>
            {move || tip.get().map(tooltip)}
        </figure>
    }
}

/// A table in pages. Each row's first cell is its name.
#[component]
pub fn TableView(
    #[prop(into)] label: Signal<String>,
    #[prop(into)] table: Signal<Table>,
) -> impl IntoView {
    let (table, page) = (Memo::new(move |_| table.get()), RwSignal::new(0));
    let row = |cells: &Vec<String>| {
        let others =
            cells.iter().skip(1).map(|cell| view! { <td>{cell.clone()}</td> }).collect_view();
        view! {
            <tr>
                <th scope="row">{cells.first().cloned()}</th>
                {others}
            </tr>
        }
    };
    view! {
        <div
            class="scrolling"
            tabindex="0"
            role="group"
            aria-label=move || format!("Table: {}", label.get())
        >
            <table>
                <thead>
                    <tr>
                        {move || {
                            table
                                .read()
                                .columns
                                .iter()
                                .map(|name| view! { <th scope="col">{name.clone()}</th> })
                                .collect_view()
                        }}
                    </tr>
                </thead>
                <tbody>
                    {move || {
                        table
                            .with(|table| {
                                positions(page.get(), table.rows.len())
                                    .map(|at| row(&table.rows[at]))
                                    .collect_view()
                            })
                    }}
                </tbody>
            </table>
        </div>
        <Pager page=page total=move || table.read().rows.len() as u32 noun="rows" />
    }
}
