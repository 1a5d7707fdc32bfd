//! The page's side of its channel to the layout worker.

use throng_worker::layout::{Order, Reply};
use throng_worker::messages::Scene;
use wasm_bindgen::JsValue;

use crate::browser::{WorkerLink, matches_media};

/// Few enough that the layout is seen to settle.
const STEPS_A_FRAME: u32 = 4;

#[derive(Default)]
pub struct Arranger {
    worker: Option<WorkerLink>,
    is_listening: bool,
    /// The order that starts the present scene, until the worker listens.
    start: Option<Order>,
    id: u32,
    is_waiting: bool,
    pub is_settled: bool,
}

impl Arranger {
    /// `on_message` is to call [`Arranger::receive`], and `on_error` [`Arranger::give_up`].
    pub fn start(
        &mut self,
        scene: &Scene,
        on_message: impl Fn(JsValue) + 'static,
        on_error: impl Fn(String) + 'static,
    ) {
        if self.worker.is_none() {
            self.worker = WorkerLink::start("throng-layout-worker", on_message, on_error);
        }
        self.id += 1;
        (self.is_waiting, self.is_settled) = (true, false);
        let (communities, links) = (scene.communities.clone(), scene.links.clone());
        self.start = Some(Order::Start { id: self.id, communities, links });
        self.send_start();
    }

    fn send_start(&mut self) {
        if let Some((worker, order)) =
            self.worker.as_ref().zip(self.start.take_if(|_| self.is_listening))
        {
            send(worker, &order);
        }
    }

    /// The next scene starts another worker.
    pub fn give_up(&mut self) {
        *self = Self { id: self.id, is_settled: true, ..Self::default() };
    }

    /// The positions to show, if the message has any.
    pub fn receive(&mut self, message: JsValue) -> Option<Vec<f32>> {
        let frame = match serde_wasm_bindgen::from_value(message).ok()? {
            Reply::Frame(frame) if frame.id == self.id => frame,
            Reply::Frame(_) | Reply::Loading(_) => return None,
            Reply::Ready => {
                self.is_listening = true;
                self.send_start();
                return None;
            }
        };
        (self.is_waiting, self.is_settled) = (false, frame.is_settled);
        if !frame.is_settled && matches_media("(prefers-reduced-motion: reduce)") {
            self.advance_by(u32::MAX);
            return None;
        }
        Some(frame.positions)
    }

    /// Asks for the next frame. Called after drawing one, so a hidden page asks for none.
    pub fn advance(&mut self) {
        self.advance_by(STEPS_A_FRAME);
    }

    fn advance_by(&mut self, steps: u32) {
        if let (Some(worker), false) = (&self.worker, self.is_waiting || self.is_settled) {
            send(worker, &Order::Advance { steps });
            self.is_waiting = true;
        }
    }
}

fn send(worker: &WorkerLink, order: &Order) {
    worker.send(&serde_wasm_bindgen::to_value(order).unwrap_or_default());
}
