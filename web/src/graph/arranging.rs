//! The page's side of its channel to the layout worker, and the dots' glide to their new places.

use throng_worker::layout::{Order, Reply};
use throng_worker::messages::Scene;
use wasm_bindgen::JsValue;

use super::camera::Point;
use crate::browser::{WorkerLink, prefers_stillness};
use crate::engine;
use crate::state::Arrangement;

/// In this time, a dot covers 63% of the remaining distance to its target.
const GLIDE_MILLISECONDS: f64 = 130.0;
/// With more dots than this, they jump to their targets, because drawing is too slow for a smooth
/// glide.
const MOST_GLIDING: usize = 20_000;
/// A dot has arrived once it is within this many pixels of its target.
const ARRIVED: f32 = 0.7;

#[derive(Default)]
pub struct LayoutDriver {
    worker: Option<WorkerLink>,
    is_listening: bool,
    /// The request to lay out the latest scene, which is held back until the worker is free. If
    /// each were sent at once, dragging a slider would pile them up.
    start: Option<Order>,
    is_waiting: bool,
    has_more: bool,
    /// On the map the places are given, so a frame of an earlier layout is ignored.
    is_on_map: bool,
    places: usize,
    /// Where the dots are heading. Empty once they are there.
    targets: Vec<Point>,
    /// When they last moved.
    moved_at: f64,
}

impl LayoutDriver {
    /// `on_message` must call [`LayoutDriver::receive`]. After `on_error`, make a new driver.
    pub fn connect(
        &mut self,
        on_message: impl Fn(JsValue) + 'static,
        on_error: impl Fn(String) + 'static,
    ) {
        if self.worker.is_none() {
            self.worker = engine::start_layout(on_message, on_error);
        }
    }

    /// Starts a layout. It will resemble `earlier`, if that has a point for each dot.
    pub fn start(&mut self, scene: &Scene, arrangement: Arrangement, earlier: &[Point]) {
        let Scene { communities, links, map } = scene.clone();
        self.places = communities.len();
        self.is_on_map = arrangement == Arrangement::Map && !map.is_empty();
        if self.is_on_map {
            (self.start, self.has_more, self.moved_at) = (None, false, js_sys::Date::now());
            self.targets = map.as_chunks().0.to_vec();
            return;
        }
        let is_grouped = arrangement == Arrangement::Grouped;
        self.targets.retain(|_| !earlier.is_empty());
        let earlier = if self.targets.is_empty() { earlier } else { &self.targets };
        let earlier = earlier.as_flattened().to_vec();
        self.start = Some(Order::Start { communities, links, is_grouped, earlier });
        self.advance();
    }

    pub fn is_settled(&self) -> bool {
        self.start.is_none() && !self.is_waiting && !self.has_more && self.targets.is_empty()
    }

    pub fn receive(&mut self, message: JsValue) {
        match serde_wasm_bindgen::from_value(message) {
            Ok(Reply::Frame(_)) if self.is_on_map => self.is_waiting = false,
            Ok(Reply::Frame(frame)) => {
                (self.is_waiting, self.has_more) = (false, !frame.is_settled);
                let is_shown = frame.is_settled || !prefers_stillness();
                if is_shown && frame.positions.len() == 2 * self.places {
                    self.targets = frame.positions.as_chunks().0.to_vec();
                    self.moved_at = js_sys::Date::now();
                }
            }
            Ok(Reply::Ready) => self.is_listening = true,
            Err(_) => {}
        }
    }

    /// Asks for the next frame. Called after drawing one, so a hidden page asks for none.
    pub fn advance(&mut self) {
        let (Some(worker), true) = (&self.worker, self.is_listening && !self.is_waiting) else {
            return;
        };
        let more = self.has_more.then_some(Order::Advance { steps: u32::MAX });
        if let Some(order) = self.start.take().or(more) {
            worker.send(&serde_wasm_bindgen::to_value(&order).unwrap_or_default());
            self.is_waiting = true;
        }
    }

    /// Moves the dots towards their places, and returns whether any moved. `scale` is in pixels for
    /// a unit of the layout.
    pub fn glide(&mut self, positions: &mut Vec<Point>, scale: f32) -> bool {
        if self.targets.is_empty() {
            return false;
        }
        let now = js_sys::Date::now();
        let time = now - std::mem::replace(&mut self.moved_at, now);
        let share = 1.0 - (-time.abs() / GLIDE_MILLISECONDS).exp() as f32;
        let mut is_far = false;
        if positions.len() == self.places && self.places <= MOST_GLIDING && !prefers_stillness() {
            for (position, target) in
                positions.as_flattened_mut().iter_mut().zip(self.targets.as_flattened())
            {
                *position += share * (target - *position);
                is_far |= (target - *position).abs() * scale > ARRIVED;
            }
        }
        if !is_far {
            *positions = std::mem::take(&mut self.targets);
        }
        true
    }
}
