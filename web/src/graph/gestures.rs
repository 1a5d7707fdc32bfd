//! Pointer, wheel and keys on the graph.

use gloo::events::{EventListener, EventListenerOptions};
use leptos::prelude::*;
use leptos::task::spawn_local;
use throng_worker::ask;
use throng_worker::messages::Who;
use wasm_bindgen::JsCast;
use web_sys::{
    Event, HtmlCanvasElement, KeyboardEvent, MouseEvent, PointerEvent, TouchEvent, WheelEvent,
};

use super::GraphState;
use super::camera::Point;
use crate::state::{App, Mode, Results, Runner, ViewState, app};

/// A press counts as a click if the pointer moves fewer pixels than this.
const CLICK_TRAVEL: f32 = 5.0;
const KEY_STEP: f32 = 60.0;

/// The pointers that are down, and how far they have moved.
#[derive(Default)]
struct Press {
    pointers: Vec<(i32, Point)>,
    travel: f32,
}

fn point(event: &MouseEvent) -> Point {
    [event.offset_x() as f32, event.offset_y() as f32]
}

fn distance(a: Point, b: Point) -> f32 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

pub(super) fn on<T: JsCast>(
    canvas: &HtmlCanvasElement,
    name: &'static str,
    handle: impl Fn(&T) + 'static,
) {
    let handle = move |event: &Event| handle(event.unchecked_ref());
    EventListener::new_with_options(
        canvas,
        name,
        EventListenerOptions::enable_prevent_default(),
        handle,
    )
    .forget();
}

pub(super) fn listen(canvas: &HtmlCanvasElement, results: Results, state: GraphState) {
    let App { runner, view, .. } = app();
    let (surface, press) = (state.surface, StoredValue::new(Press::default()));
    let hover = move |hovered| {
        if state.hovered.get_untracked() != hovered {
            state.hovered.set(hovered);
        }
    };
    on(canvas, "pointerdown", move |event: &PointerEvent| {
        let _ = event_target::<HtmlCanvasElement>(event).set_pointer_capture(event.pointer_id());
        let mut press = press.write_value();
        press.travel = if press.pointers.is_empty() { 0.0 } else { CLICK_TRAVEL };
        press.pointers.push((event.pointer_id(), point(event)));
    });
    on(canvas, "pointermove", move |event: &PointerEvent| {
        if press.read_value().pointers.is_empty() {
            let is_left =
                event.offset_x() * 2 < event_target::<HtmlCanvasElement>(event).client_width();
            return hover(surface.place_at(point(event), 2.0).map(|place| (place, is_left)));
        }
        drag(&mut press.write_value(), event, state);
    });
    for name in ["pointerup", "pointercancel"] {
        on(canvas, name, move |event: &PointerEvent| {
            let mut press = press.write_value();
            press.pointers.retain(|(id, _)| *id != event.pointer_id());
            if name == "pointerup" && press.travel < CLICK_TRAVEL {
                let reach = if event.pointer_type() == "touch" { 16.0 } else { 5.0 };
                select(view, runner, results, surface.place_at(point(event), reach));
            }
        });
    }
    on(canvas, "pointerleave", move |_: &Event| hover(None));
    // One finger may scroll the page, but two fingers zoom the picture.
    on(canvas, "touchmove", |event: &TouchEvent| {
        if event.touches().length() > 1 && event.cancelable() {
            event.prevent_default();
        }
    });
    on(canvas, "wheel", move |event: &WheelEvent| {
        if is_in_scrolling_page(view) && !event.ctrl_key() {
            return;
        }
        event.prevent_default();
        // Some mice count lines, and a trackpad's pinch comes as small steps with Ctrl.
        let speed = if event.delta_mode() != 0 {
            0.05
        } else if event.ctrl_key() {
            0.01
        } else {
            0.002
        };
        let factor = (-event.delta_y() * speed).clamp(-0.5, 0.5).exp() as f32;
        surface.move_camera(|camera| camera.zoom(factor, Some(point(event))));
    });
    on(canvas, "keydown", move |event: &KeyboardEvent| on_key(view, state, event));
}

/// In a page that scrolls, the wheel must scroll it, or the picture would trap the user.
fn is_in_scrolling_page(view: ViewState) -> bool {
    let root = document().document_element();
    view.mode.get_untracked() == Mode::Embedded
        || root.is_some_and(|root| root.scroll_height() > root.client_height() + 1)
}

/// One pointer pans; two also zoom.
fn drag(press: &mut Press, event: &PointerEvent, state: GraphState) {
    let other =
        press.pointers.iter().find(|(id, _)| *id != event.pointer_id()).map(|&(_, point)| point);
    let Some((_, last)) = press.pointers.iter_mut().find(|(id, _)| *id == event.pointer_id())
    else {
        return;
    };
    let (from, to) = (std::mem::replace(last, point(event)), point(event));
    press.travel += distance(from, to);
    state.surface.move_camera(|camera| match other {
        Some(other) => {
            camera.zoom(distance(to, other).max(1.0) / distance(from, other).max(1.0), Some(other))
        }
        None => camera.pan([to[0] - from[0], to[1] - from[1]]),
    });
}

/// Pins the card of the user whose dot has this index. With no dot, it unpins the card.
fn select(view: ViewState, runner: Runner, results: Results, place: Option<u32>) {
    let (Some(place), Some(shown)) = (place, results.shown().get_untracked()) else {
        return view.selected.set(None);
    };
    if runner.task().read_untracked().is_none() {
        spawn_local(async move {
            let question = ask::Card { who: Who::Dot(place), snapshot: None };
            let card = results.side().ask(shown.job.clone(), question, |_| {}).await;
            view.selected.set(card.ok().flatten().map(|card| card.person.id));
        });
    }
}

fn on_key(view: ViewState, state: GraphState, event: &KeyboardEvent) {
    let pan = |by: Point| state.surface.move_camera(|camera| camera.pan(by));
    let zoom = |factor: f32| state.surface.move_camera(|camera| camera.zoom(factor, None));
    match event.key().as_str() {
        _ if event.ctrl_key() || event.meta_key() || event.alt_key() => return,
        "ArrowLeft" => pan([KEY_STEP, 0.0]),
        "ArrowRight" => pan([-KEY_STEP, 0.0]),
        "ArrowUp" => pan([0.0, KEY_STEP]),
        "ArrowDown" => pan([0.0, -KEY_STEP]),
        "+" | "=" => zoom(1.3),
        "-" => zoom(1.0 / 1.3),
        "0" => state.surface.move_camera(|camera| camera.refit()),
        "Escape" if view.selected.read_untracked().is_some() => {
            view.selected.set(None);
            event.stop_propagation();
        }
        _ => return,
    }
    event.prevent_default();
}
