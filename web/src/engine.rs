//! The page's side of its channel to the worker.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use futures::channel::oneshot;
use throng_worker::ask::{Ask, Question};
use throng_worker::messages::{Failure, Job, Progress, Reply, Request};
use wasm_bindgen::JsValue;

use crate::browser::WorkerLink;

thread_local! {
    static ENGINE: RefCell<Engine> = RefCell::default();
}

#[derive(Default)]
struct Engine {
    worker: Option<WorkerLink>,
    is_ready: bool,
    last_id: u32,
    waiting: BTreeMap<u32, Waiting>,
}

struct Waiting {
    request: JsValue,
    progress: Rc<dyn Fn(Progress)>,
    answer: oneshot::Sender<Result<JsValue, Failure>>,
}

/// Asks about a job, which the worker runs first unless it just has.
pub async fn ask<Q: Question>(
    job: Job,
    question: Q,
    progress: impl Fn(Progress) + 'static,
) -> Result<Q::Answer, Failure> {
    let reply = send(job, question.into(), Rc::new(progress));
    let answer = reply.await.unwrap_or(Err(Failure::Cancelled))?;
    serde_wasm_bindgen::from_value(answer).map_err(|error| Failure::Died(error.to_string()))
}

/// Ends the worker in the middle of whatever it is doing, and starts another.
pub fn cancel() {
    ENGINE.with_borrow_mut(|engine| {
        engine.fail_all(&Failure::Cancelled);
        // One that is still loading has begun nothing, and its download would start over.
        if engine.is_ready || engine.worker.is_none() {
            engine.start();
        }
    });
}

fn send(
    job: Job,
    ask: Ask,
    progress: Rc<dyn Fn(Progress)>,
) -> oneshot::Receiver<Result<JsValue, Failure>> {
    let (answer, receiver) = oneshot::channel();
    ENGINE.with_borrow_mut(|engine| {
        engine.last_id += 1;
        let request = Request { id: engine.last_id, job, ask };
        let request = serde_wasm_bindgen::to_value(&request).unwrap_or_default();
        engine
            .waiting
            .insert(engine.last_id, Waiting { request: request.clone(), progress, answer });
        match &engine.worker {
            Some(worker) if engine.is_ready => worker.send(&request),
            Some(_) => {}
            None => engine.start(),
        }
    });
    receiver
}

impl Engine {
    /// Whatever is waiting goes to the new worker when it is ready.
    fn start(&mut self) {
        self.is_ready = false;
        self.worker =
            WorkerLink::start("throng-worker", receive, |_| ENGINE.with_borrow_mut(Self::on_death));
        if self.worker.is_none() {
            self.on_death();
        }
    }

    fn on_death(&mut self) {
        let reason = if self.is_ready {
            "The worker stopped, most likely for lack of memory. A new one has started, and \
             your settings and files are kept."
        } else {
            "The worker could not be loaded. Check the connection and press Generate, or \
             reload the page."
        };
        self.fail_all(&Failure::Died(reason.into()));
        self.worker = None;
        // One that never started would only fail again, so that waits for the next request.
        if self.is_ready {
            self.start();
        }
    }

    fn fail_all(&mut self, failure: &Failure) {
        for waiting in std::mem::take(&mut self.waiting).into_values() {
            let _ = waiting.answer.send(Err(failure.clone()));
        }
    }

    fn finish(&mut self, id: u32, outcome: Result<JsValue, Failure>) {
        if let Some(waiting) = self.waiting.remove(&id) {
            let _ = waiting.answer.send(outcome);
        }
    }
}

fn receive(message: JsValue) {
    match serde_wasm_bindgen::from_value(message) {
        Ok(Reply::Loading(done)) => {
            let listeners: Vec<_> = ENGINE.with_borrow(|engine| {
                engine.waiting.values().map(|waiting| waiting.progress.clone()).collect()
            });
            for listener in listeners {
                listener(Progress { activity: "Loading the generator".into(), done });
            }
        }
        Ok(Reply::Ready) => ENGINE.with_borrow_mut(|engine| {
            engine.is_ready = true;
            if let Some(worker) = &engine.worker {
                engine.waiting.values().for_each(|waiting| worker.send(&waiting.request));
            }
        }),
        Ok(Reply::Progress { id, progress }) => {
            let listener =
                ENGINE.with_borrow(|engine| Some(engine.waiting.get(&id)?.progress.clone()));
            listener.inspect(|listener| listener(progress));
        }
        Ok(Reply::Done { id, answer }) => {
            ENGINE.with_borrow_mut(|engine| engine.finish(id, Ok(answer)))
        }
        Ok(Reply::Failed { id, failure }) => {
            ENGINE.with_borrow_mut(|engine| engine.finish(id, Err(failure)))
        }
        Err(_) => ENGINE.with_borrow_mut(Engine::on_death),
    }
}
