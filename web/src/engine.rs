//! The page's side of its channels to the workers that hold results.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use futures::channel::oneshot;
use throng_worker::ask::{Ask, Question};
use throng_worker::layout;
use throng_worker::messages::{Failure, Job, Progress, Reply, Request};
use wasm_bindgen::JsValue;

use crate::browser::WorkerLink;

/// Which result a worker holds. The pinned result has a separate worker, so that neither result is
/// computed twice.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Side {
    Pinned,
    #[default]
    Present,
    /// The runs of an experiment, which must not hold up the result on screen.
    Experiment,
}

thread_local! {
    static ENGINES: [RefCell<Engine>; 3] = [Side::Pinned, Side::Present, Side::Experiment]
        .map(|side| Engine { side, ..Engine::default() }.into());
    /// The name and the compiled code of the last program that started.
    static PROGRAM: RefCell<Option<(&'static str, JsValue)>> = RefCell::default();
}

#[derive(Default)]
struct Engine {
    side: Side,
    /// Whether the worker runs the program with the file readers, as it does once a file is opened.
    reads_files: bool,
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

/// Starts a layout worker from the compiled code that has already been fetched.
pub fn start_layout(
    on_message: impl Fn(JsValue) + 'static,
    on_error: impl Fn(String) + 'static,
) -> Option<WorkerLink> {
    let (program, code) = PROGRAM.with_borrow(Clone::clone)?;
    let worker = WorkerLink::start(&format!("{program}{}", layout::NAME), on_message, on_error)?;
    worker.send(&code);
    Some(worker)
}

impl Side {
    /// The index in an array of the pinned result and the present one.
    pub fn index(self) -> usize {
        self as usize
    }

    fn with<T>(self, work: impl FnOnce(&mut Engine) -> T) -> T {
        ENGINES.with(|engines| work(&mut engines[self.index()].borrow_mut()))
    }

    /// Asks a question about a job. The worker runs the job first, unless it was the last one run.
    pub async fn ask<Q: Question>(
        self,
        job: Job,
        question: Q,
        progress: impl Fn(Progress) + 'static,
    ) -> Result<Q::Answer, Failure> {
        let reply = self.send(job, question.into(), Q::NEEDS_READERS, Rc::new(progress));
        let answer = reply.await.unwrap_or(Err(Failure::Cancelled))?;
        serde_wasm_bindgen::from_value(answer).map_err(|error| Failure::Died(error.to_string()))
    }

    /// Ends the worker in the middle of whatever it is doing, and starts another.
    pub fn cancel(self) {
        self.with(|engine| {
            engine.fail_all(&Failure::Cancelled);
            // A worker that is still loading has no work to end, and restarting it would repeat its
            // download.
            if engine.is_ready || engine.worker.is_none() {
                engine.start();
            }
        });
    }

    /// Ends the worker, and frees its memory.
    pub fn stop(self) {
        self.with(|engine| {
            engine.fail_all(&Failure::Cancelled);
            (engine.worker, engine.is_ready) = (None, false);
        });
    }

    fn send(
        self,
        job: Job,
        ask: Ask,
        needs_readers: bool,
        progress: Rc<dyn Fn(Progress)>,
    ) -> oneshot::Receiver<Result<JsValue, Failure>> {
        let (answer, receiver) = oneshot::channel();
        self.with(|engine| {
            if !engine.reads_files && (needs_readers || job.files.each().next().is_some()) {
                (engine.reads_files, engine.worker) = (true, None);
            }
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

    fn receive(self, message: JsValue) {
        match serde_wasm_bindgen::from_value(message) {
            Ok(Reply::Loading(done)) => {
                let listeners: Vec<_> = self.with(|engine| {
                    engine.waiting.values().map(|waiting| waiting.progress.clone()).collect()
                });
                for listener in listeners {
                    listener(Progress { activity: "Loading the generator".into(), done });
                }
            }
            Ok(Reply::Program(code)) => {
                PROGRAM.set(Some((self.with(|engine| engine.program()), code)))
            }
            Ok(Reply::Ready) => self.with(|engine| {
                engine.is_ready = true;
                if let Some(worker) = &engine.worker {
                    engine.waiting.values().for_each(|waiting| worker.send(&waiting.request));
                }
            }),
            Ok(Reply::Progress { id, progress }) => {
                let listener = self.with(|engine| Some(engine.waiting.get(&id)?.progress.clone()));
                listener.inspect(|listener| listener(progress));
            }
            Ok(Reply::Done { id, answer }) => self.with(|engine| engine.finish(id, Ok(answer))),
            Ok(Reply::Failed { id, failure }) => {
                self.with(|engine| engine.finish(id, Err(failure)))
            }
            Err(_) => self.with(Engine::on_death),
        }
    }
}

impl Engine {
    fn program(&self) -> &'static str {
        if self.reads_files { "throng-file-worker" } else { "throng-worker" }
    }

    /// Whatever is waiting goes to the new worker when it is ready.
    fn start(&mut self) {
        let side = self.side;
        self.is_ready = false;
        self.worker = WorkerLink::start(
            self.program(),
            move |message| side.receive(message),
            move |_| side.with(Self::on_death),
        );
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
        // A worker that never started would only fail again, so it is retried at the next request.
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
